// The promises to users. The files in each release-* folder are as that release had or wrote them, and never
// change.
#include <fmt/format.h>

#include <sstream>

#include "support/problems.h"
#include "support/workspace.h"

namespace odeseries::test {
namespace {

/// A workspace whose `golden` is the release's.
struct ReleaseWorkspace : Workspace {
  explicit ReleaseWorkspace(const std::string& version = "1.0") {
    output("rm golden && cp -r \"$SOURCE\"/tests/compatibility/release-" + version + "/* .");
  }

  /// What a program prints that is built against the installed library.
  std::string built_and_run(const std::string& program) const {
    return output(R"x(cmake --install "$BUILD" --prefix installed >/dev/null
        export PKG_CONFIG_PATH=$(dirname "$(find "$PWD" -name odeseries.pc)"):$PKG_CONFIG_PATH
        c++ -std=c++20 )x" +
                  program + " $(pkg-config --cflags --libs odeseries) && ./a.out");
  }

  /// Compiles each NAME.c beside the release's NAME.h, and runs signatures.c with them. With its guard
  /// undefined, a released header must agree with today's definitions; its enums alone would clash.
  std::string through_released_headers() const {
    return output(R"(set -e; for header in *.h; do
          { cat ${header%h}c; sed '/^enum {/,/^};/d; s/_DECLARED/_RELEASED/' $header; } | gcc -std=c99 -x c -c - -o ${header%h}o
        done
        gcc -std=c99 signatures.c *.o -lm; ./a.out)");
  }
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
    // That release gave the error on a limit cycle one digit more than the bound on the cycle supports.
    const double tolerance = path.starts_with("period.unknowns.x.error") ? 1e-11 : 1e-12;
    CHECK(now.get<double>() == doctest::Approx(released.get<double>()).epsilon(tolerance));
  } else if (released.is_null() && path.starts_with("sides.side_conditions") && path.ends_with(".below")) {
    // That release said "holds" of a side condition that it had tested only below some power.
    CHECK(now.is_number());
  } else if (released.is_null() && path.starts_with("fractional.unknowns")) {
    // That release had no true value for a fractional model.
    CHECK(now.is_number());
  } else if (path.starts_with("bagley.unknowns.y.components")) {
    // That release wrote 1/sqrt(pi) as sqrt(pi)/pi.
    CHECK_SAME(printed(now), printed(released));
  } else {
    CHECK(now == released);
  }
}

}  // namespace

TEST_CASE("programs written for release 1.0 build against the installed library, and print the same" *
          doctest::test_suite("unsanitized")) {
  const ReleaseWorkspace here;
  CHECK(here.built_and_run("example.cpp") == "-1/2*t^2\nx(t) = 1/2 + r*t/4 - r^3*t^3/48\n");
  CHECK(here.built_and_run("interface.cpp") == "y 1 2 t 0 a\n3 2/3 0 3\n1111 2\ninput1limit\n");
}

TEST_CASE("a program written for release 1.1 builds against the installed library, and prints the same" *
          doctest::test_suite("unsanitized")) {
  CHECK(ReleaseWorkspace("1.1").built_and_run("interface.cpp") ==
        "t^2 2111 1 1\n2*t 11 1/2*t^2 4 10\n0 15/16 2\n1 pade1_1 3 2.71828 110\n02 1 40 2 3 exp(t) 1\n"
        "1 0.693147 unstable node 1 200 one 5\n11111 900 100\n");
}

TEST_CASE(
    "Python written for release 1.1 runs with today's package, and that release's with today's program" *
    doctest::test_suite("unsanitized")) {
  const ReleaseWorkspace here("1.1");
  CHECK(here.output(R"(set -e; mkdir today; cp -r "$SOURCE/apps/python/odeseries" today
      for package in today python; do
        ln -s "$BUILD" $package/odeseries/bin; PYTHONPATH=$package "$PYTHON" interface.py
      done)") == "kept\nkept\n");
}

TEST_CASE("the JSON fields of each release keep their names and values") {
  for (const auto& [version, files] : {std::pair("1.0", 15), {"1.1", 21}}) {
    const ReleaseWorkspace here(version);
    std::istringstream lines(here.read("json/commands.txt"));
    int count = 0;
    for (std::string name, command; lines >> name && std::getline(lines, command); ++count) {
      const Outcome outcome = here.run("odeseries" + command + " --format json");
      REQUIRE_MESSAGE(outcome.status == (name == "check" ? 1 : 0), command, outcome.err);
      check_kept(nlohmann::json::parse(here.read("json/" + name + ".json")),
                 nlohmann::json::parse(outcome.out), name);
    }
    CHECK(count == files);
  }
}

TEST_CASE("C written against the headers of each release works with today's sources") {
  const ReleaseWorkspace first("1.0");
  first.output(R"(set -e; M=golden/lotka-volterra.model
      odeseries series $M --order 2 --name terms -o terms.c; odeseries pade $M --degrees 1/1 --name ratio -o ratio.c
      odeseries polynomials u^2 --order 2 --name square -o square.c; odeseries solver $M --name lv -o lv.c)");
  CHECK(first.through_released_headers() == "3 3 -1.5 4.5\n1 2 3.5 6.5\n4.2 1 4.2\n4 12 29\n1111 0 3 1 2\n");

  const ReleaseWorkspace second("1.1");
  second.output(R"(set -e
      odeseries series -e "u_t = k*u_xx; u(x,0) = x^2" --order 1 --name heat -o heat.c
      odeseries closed-form -e "y' = r*y; y(0) = c" --name growth -o growth.c
      odeseries series golden/van-der-pol.model --method lindstedt --small eps --order 2 --name cycle -o cycle.c)");
  CHECK(second.through_released_headers() == "25 12 37\n8.1548 4 3\n0.9375 2 2.0000\n");
}

TEST_CASE("the models of release 1.1 open, and the series that it wrote are right") {
  const ReleaseWorkspace here("1.1");
  CHECK(here.output("for m in golden/*.model; do odeseries show $m >/dev/null && echo; done | wc -l") ==
        "20\n");
  CHECK(here.output(R"(while read -r claim model _; do
      odeseries check $model claims/$claim | awk '/are right/ { print $2 }'
    done <claims/commands.txt | xargs)") == "6 6 3 19 6 7 8 6 6 6 4\n");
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
