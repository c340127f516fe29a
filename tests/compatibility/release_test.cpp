// The promises to users. The files in release-1.0 are as that release had or wrote them, and never change.
#include <fmt/format.h>

#include <sstream>

#include "support/workspace.h"

namespace odeseries::test {
namespace {

const std::string release = "tests/compatibility/release-1.0";

/// A workspace whose `golden` is the release's.
struct ReleaseWorkspace : Workspace {
  ReleaseWorkspace() { output("rm golden && cp -r \"$SOURCE\"/" + release + "/* ."); }
};

/// Fields may be added, and prose may change.
void check_kept(const nlohmann::json& released, const nlohmann::json& now, const std::string& path) {
  CAPTURE(path);
  if (released.is_object()) {
    for (const auto& field : released.items()) {
      REQUIRE_MESSAGE(now.contains(field.key()), field.key());
      if (field.key() != "notes" && field.key() != "substituted")
        check_kept(field.value(), now[field.key()], path + '.' + field.key());
    }
  } else if (released.is_array()) {
    REQUIRE(now.size() == released.size());
    for (std::size_t i = 0; i < released.size(); ++i)
      check_kept(released[i], now[i], fmt::format("{}[{}]", path, i));
  } else if (released.is_number_float()) {
    CHECK(now.get<double>() == doctest::Approx(released.get<double>()).epsilon(1e-12));
  } else if (released.is_null() && path.starts_with("fractional.unknowns")) {
    // That release had no true value for a fractional model.
    CHECK(now.is_number());
  } else {
    CHECK(now == released);
  }
}

}  // namespace

TEST_CASE("programs written for release 1.0 build against the installed library, and print the same" *
          doctest::test_suite("unsanitized")) {
  const ReleaseWorkspace here;
  here.output("cmake --install \"$BUILD\" --prefix installed");
  const auto run = [&](const std::string& program) {
    return here.output(
        "export PKG_CONFIG_PATH=$(dirname \"$(find \"$PWD\" -name odeseries.pc)\"):$PKG_CONFIG_PATH\nc++ "
        "-std=c++20 " +
        program + " $(pkg-config --cflags --libs odeseries) && ./a.out");
  };
  CHECK(run("example.cpp") == "-1/2*t^2\nx(t) = 1/2 + r*t/4 - r^3*t^3/48\n");
  CHECK(run("interface.cpp") == "y 1 2 t 0 a\n3 2/3 0 3\n1111 2\ninput1limit\n");
}

TEST_CASE("the JSON fields of release 1.0 keep their names and values") {
  const ReleaseWorkspace here;
  std::istringstream lines(here.read("json/commands.txt"));
  int count = 0;
  for (std::string name, command; lines >> name && std::getline(lines, command); ++count) {
    const Outcome outcome = here.run("odeseries" + command + " --format json");
    REQUIRE_MESSAGE(outcome.status == (name == "check" ? 1 : 0), command, outcome.err);
    check_kept(nlohmann::json::parse(here.read("json/" + name + ".json")), nlohmann::json::parse(outcome.out),
               name);
  }
  CHECK(count == 15);
}

TEST_CASE("C written against the headers of release 1.0 works with today's sources") {
  const ReleaseWorkspace here;
  // With its guard undefined, a released header must agree with today's definitions; its enums alone would
  // clash.
  CHECK(here.output(R"(set -e; M=golden/lotka-volterra.model
      odeseries series $M --order 2 --name terms -o terms.c; odeseries pade $M --degrees 1/1 --name ratio -o ratio.c
      odeseries polynomials u^2 --order 2 --name square -o square.c; odeseries solver $M --name lv -o lv.c
      for name in terms ratio square lv; do
        { cat $name.c; sed '/^enum {/,/^};/d; s/_DECLARED/_RELEASED/' $name.h; } | gcc -std=c99 -x c -c - -o $name.o
      done
      gcc -std=c99 signatures.c terms.o ratio.o square.o lv.o -lm; ./a.out)") ==
        "3 3 -1.5 4.5\n1 2 3.5 6.5\n4.2 1 4.2\n4 12 29\n1111 0 3 1 2\n");
}

TEST_CASE("the model, claim and golden files of release 1.0 open, and give the same verdicts") {
  const ReleaseWorkspace here;
  CHECK(here.output(
            "for m in golden/*.model golden/*.ode; do odeseries show $m >/dev/null && echo; done | wc -l") ==
        "14\n");
  CHECK(here.output(R"(for file in golden/expected/*.golden; do
      IFS=. read -r model section method _ <<<"${file##*/}"
      odeseries check golden/$model.model $file --case "${section#general}" --method $method >/dev/null && echo
    done | wc -l)") == "66\n");
  here.output("odeseries check golden/lotka-volterra.model golden/expected/lotka-volterra.tex");
  here.output("odeseries check golden/smugglers.model golden/expected/smugglers.tex --case 1");
  CHECK(here.output("odeseries series golden/lotka-volterra.model --order 4 --format latex") ==
        here.read("golden/expected/lotka-volterra.tex"));
  CHECK(here.output(R"(for file in golden/printed/*; do
      IFS=. read -r model section method _ <<<"${file##*/}"
      odeseries check golden/$model.model $file --case "${section#general}" --method ${method/claim/adm} | tail -n 1
    done | awk '/wrong/ { wrong += $1; all += $3 } /right/ { all += $2 } END { print wrong, all }')") ==
        "84 200\n");
}

}  // namespace odeseries::test
