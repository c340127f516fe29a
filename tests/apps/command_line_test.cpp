#include <regex>

#include "support/workspace.h"

namespace odeseries::test {

TEST_CASE("the same input gives the same bytes on every run, with any number of threads") {
  const Workspace here;
  here.write("m",
             "x' = (y - x)*z/(a - x) + sqrt(x - y)*(y - x) + exp(b - x); y' = (1 - x)*(z - y); z' = -x*y; "
             "x(0) = 2; y(0) = 1; z(0) = 1");
  for (const std::string command :
       {"series m --order 2", "series m --order 2 --format c",
        "series m --order 1 --format latex --show steps", "solver m", "show m",
        "eval m --set a=5,b=0 --at 0.1 --format json", "equilibria golden/lorenz.model",
        "compare golden/competition.model", "series golden/lotka-volterra.model --order 26",
        "series golden/lotka-volterra.model --case 2 --order 200"}) {
    CAPTURE(command);
    const std::string first = here.output("odeseries " + command + " --threads 1");
    CHECK_FALSE(first.empty());
    for (const char* threads : {"2", "3", "1", "2", "5"})
      CHECK((here.output("odeseries " + command + " --threads " + threads) == first));
  }
}

TEST_CASE("JSON and text have the contract's shape") {
  const Workspace here;
  const auto series = here.json("odeseries series - --order 1 <golden/lotka-volterra.model");
  CHECK(series["schema"] == 1);
  CHECK(series["method"] == "adm");
  CHECK(series["variable"] == "t");
  CHECK(series["parameters"] == nlohmann::json{"a", "b", "c", "k", "m0", "n0"});
  CHECK(series["unknowns"]["M"]["components"] == nlohmann::json{"m0", "m0*t*(a - b*n0)"});
  CHECK(here.output("odeseries series golden/lotka-volterra.model --case 1 --order 1 --show sum") ==
        "M(t) = 1/2 + 2*t/25\nN(t) = 3/10 + 3*t/200\n");
  CHECK(here.output("odeseries polynomials '-u^2' --order 1") == "A[0] = -u_0^2\nA[1] = -2*u_0*u_1\n");
  CHECK(here.json("odeseries show golden/smugglers.model")["cases"] == nlohmann::json{"1", "2"});
}

TEST_CASE("bad usage exits with 2 and a limit with 3, each saying what to change") {
  const Workspace here;
  const std::vector<std::tuple<std::string, int, std::string>> cases{
      {"seris x", 2, "did you mean 'series'?"},
      {"series", 2, "an operand is missing"},
      {"series nowhere.model", 2, "cannot read nowhere.model"},
      {"series \"x' = x\"", 2, "put -e before it"},
      {"series $M --ordr 3", 2, "did you mean '--order'?"},
      {"series $M --order -1", 2, "whole number"},
      {"series $M --order", 2, "--order"},
      {"series $M --format csv", 2, "text, latex, docx, c, json"},
      {"series $M --method euler", 2, "no method"},
      {"series $M --format c --name 'a b'", 2, "C name"},
      {"series $M --hbar 1", 2, "--method ham"},
      {"series $M -o no/such/folder", 2, "cannot write"},
      {"eval $M --case 1", 2, "--at is required"},
      {"eval $M --case 1 --at 0:1:0", 2, "never leads"},
      {"pade $M --degrees 3", 2, "L/M"},
      {"plot $M --case 1 --until 1 -o p.gif", 2, ".svg"},
      {"series $M --order 99999999999999999999", 3, "limit of 5000"},
      {"series $M --order 2000", 3, "--max-memory"},
      {"eval $M --case 1 --at 0:1:1e-9", 3, "longer step"},
      {"series /dev/zero", 3, "4 MB"},
      {"series -e \"x' = (a + b + c + d + x)^9999\"", 3, "too large"}};
  for (const auto& entry : cases) {
    CAPTURE(std::get<0>(entry));
    const Outcome outcome = here.run("M=golden/lotka-volterra.model; odeseries " + std::get<0>(entry));
    CHECK(outcome.status == std::get<1>(entry));
    CHECK(outcome.out.empty());
    CHECK_HAS(outcome.err, std::get<2>(entry));
  }
}

TEST_CASE("an existing output file survives an error, a full disk, the memory limit and Ctrl-C" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::string slow =
      "odeseries series golden/predator-harvesting.model --method picard --order 40 --degree 40 -o kept";
  const std::vector<std::pair<std::string, int>> failures{
      {"odeseries series -e \"y' = 1/y; y(0) = 0\" -o kept", 2},
      {"ulimit -f 1; odeseries series golden/competition.model -o kept", 2},
      {slow + " --max-memory 30M", 3},
      {"ulimit -v 150000; odeseries series golden/lotka-volterra.model --order 90 --threads 1 -o kept", 3},
      {"timeout --preserve-status -s INT 0.5 " + slow, 130}};
  for (const auto& entry : failures) {
    CAPTURE(entry.first);
    here.write("kept", "precious");
    CHECK(here.run(entry.first).status == entry.second);
    CHECK(here.read("kept") == "precious");
    CHECK(here.output("ls -A | grep -c odeseries- || true") == "0\n");
  }
}

TEST_CASE("a failed write is a failure, a closed pipe is quiet, and an input is never overwritten") {
  const Workspace here;
  CHECK(here.run("odeseries series golden/tanh.model >/dev/full").status == 2);
  const Outcome piped =
      here.run("set -o pipefail; odeseries series golden/lotka-volterra.model --order 25 | head -n 1");
  CHECK(piped.status == 0);
  CHECK(piped.out + piped.err == "M[0] = m0\n");
  CHECK(here.run("cp golden/tanh.model m; odeseries series m -o ./m").status == 2);
  CHECK(here.output("ln -s m link; chmod 640 m; odeseries series golden/tanh.model --order 0 --method hpm -o "
                    "link; stat -c %a m; tail -n 1 m") == "640\ny[0] = 0\n");
}

TEST_CASE("each command's help has an example that works, and the manual lists each option") {
  const Workspace here;
  const std::string overview = here.output("odeseries");
  CHECK_HAS(overview, "To start:");
  CHECK(here.output("odeseries --version").starts_with("odeseries 1."));
  const std::string manual = source_file("docs/commands.md");
  const std::string man_page = std::regex_replace(source_file("docs/odeseries.1"), std::regex(R"(\\-)"), "-");
  for (const std::string name : {"series", "polynomials", "compare", "check", "eval", "pade", "crossings",
                                 "equilibria", "plot", "report", "solver", "show"}) {
    CHECK_HAS(overview, "  " + name + ' ');
    const std::string help = here.output("odeseries " + name + " --help");
    const std::size_t example = help.find("Example:\n") + 9;
    here.output(help.substr(example, help.find('\n', example) - example));
    const std::regex option("\n  (?:-\\w,)?(--[a-z-]+)");
    for (std::sregex_iterator found(help.begin(), help.end(), option), end; found != end; ++found) {
      CHECK_MESSAGE((has(manual, found->str(1)) && has(man_page, found->str(1))), found->str(1));
    }
  }
}

}  // namespace odeseries::test
