#include <fmt/format.h>
#include <fmt/ranges.h>

#include "odeseries/emit/latex/latex_formula.h"
#include "odeseries/emit/latex/latex_lines.h"
#include "odeseries/model/canonical.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

std::string latex_of(const Formula& formula, const std::vector<std::string>& names = {}) {
  return typeset(formula, SymbolTable(names, {})).code;
}

void check_compiles(const Workspace& here, const std::string& file) {
  const std::string problems =
      here.run("pdflatex -interaction=nonstopmode -halt-on-error -draftmode " + file +
               " >log || tail -n 20 log; grep -E -A2 'Overfull|multiply|Missing char' log")
          .out;
  CHECK_MESSAGE(problems.empty(), problems);
}

/// Pastes the fragments that `commands` print into a document that loads only amsmath.
void check_fragments(const std::vector<std::string>& commands, int width) {
  const Workspace here;
  std::string document = fmt::format(
      "\\documentclass{{article}}\\usepackage{{amsmath}}\\setlength{{\\textwidth}}{{{}pt}}\\begin{{document}}"
      "\n",
      width);
  for (const std::string& command : commands) {
    document += here.output(
        fmt::format("odeseries {} --format latex --width {} --name n{}", command, width, document.size()));
  }
  here.write("paper.tex", document + "\\end{document}\n");
  check_compiles(here, "paper.tex");
}

}  // namespace

TEST_CASE("names, powers and numbers are typeset without ambiguity") {
  CHECK(latex_of(to_formula(expr("m0*x_10*alpha1*mu_beta"))) == "\\alpha_{1} \\mu_{\\beta} x_{10} m_{0}");
  CHECK(latex_of(Formula::symbol("prey_rate")) == "\\mathrm{prey}_{\\mathrm{rate}}");
  CHECK(latex_of(Formula::component(Formula::symbol("x_1"), Formula::integer(2))) == "x_{1,2}");
  CHECK(latex_of(Formula::symbol("a1"), {"a1", "a_1"}) != latex_of(Formula::symbol("a_1"), {"a1", "a_1"}));
  CHECK(latex_of(to_formula(expr("3*2^x"))) == "3 \\cdot 2^{x}");
  CHECK(latex_of(to_formula(expr("(x^a)^b"))) == "(x^{a})^{b}");
  CHECK(latex_of(Formula::power(Formula::builtin("exp", Formula::symbol("x")), Formula::symbol("a"))) ==
        "(\\mathrm{e}^{x})^{a}");
  CHECK(latex_of(Formula::power(Formula::number("1.5e-5"), Formula::integer(2))) ==
        "(1.5 \\times 10^{-5})^{2}");
  CHECK_HAS(Workspace().output(
                "odeseries series golden/lotka-volterra.model --format latex --symbol 'a=r^*' --order 2"),
            "{r^*}^{2}");
  CHECK_HAS(Workspace().output(
                "odeseries series golden/lotka-volterra.model --format latex --symbol a=1-p --order 2"),
            "{(1-p)}^{2}");
  CHECK(escaped_text("R₀ > 1").code == "R$_0$ \\textgreater{} 1");
}

TEST_CASE("a formula broken at any width is read back as itself") {
  std::mt19937 random(5);
  const GiNaC::exvector leaves{expr("a - beta"), expr("0 - m0"), expr("x_1/3 - 10^30*rate"), expr("t")};
  for (int trial = 0; trial < 300; ++trial) {
    const ex original = random_expression(random, leaves, 2 + trial % 2);
    const Formula inner = to_formula(original);
    const Formula formula =
        Formula::sum({Formula::integer(1), trial % 3 == 0 ? Formula::bracket(inner) : inner});
    const std::string latex = fmt::format(
        "{}", fmt::join(break_lines(formula, SymbolTable({}, {}), 60 + trial, 0), " \\notag\\\\\n&\\quad "));
    CAPTURE(latex);
    CHECK_SAME(read_model("param a, beta, m0, x_1, rate; y' = " + latex).equations()[0].right_side,
               1 + original);
  }
}

TEST_CASE("a long formula has one number, and full lines") {
  const std::string latex =
      Workspace().output("odeseries series golden/competition.model --order 6 --format latex");
  CHECK(occurrences(latex, "\\label") == 14);
  CHECK(occurrences(latex, " + ") + occurrences(latex, " - ") >
        2.5 * static_cast<double>(occurrences(latex, "\\notag")));
}

TEST_CASE("the five papers' series to order 6 fit the page at either width" *
          doctest::test_suite("unsanitized")) {
  // Taylor's and HPM's formulas for these models are ADM's, and VIM's are Picard's.
  std::vector<std::string> commands;
  for (const std::string& name : paper_models) {
    commands.push_back("series golden/" + name + ".model --order 6");
    commands.push_back("series golden/" + name + ".model --order 6 --method picard --degree " +
                       (name.ends_with("harvesting") ? "4" : "7"));
  }
  for (const int width : {345, 240}) check_fragments(commands, width);
}

TEST_CASE("every command's LaTeX compiles with amsmath alone, and fits") {
  std::vector<std::string> commands{
      "series golden/lotka-volterra.model --case 1 --order 40",
      "series golden/smugglers.model --order 4 --method picard",
      "series golden/competition.model --digits 8 --show sum",
      "series golden/sir-births.model --linear diagonal --order 2 --show steps",
      "series golden/fractional-logistic.model --order 5 --show steps",
      "series golden/lane-emden.model --method vim --show steps",
      R"x(series -e "prey_rate'' = exp(a_*prey_rate)*sqrt(1 + a__b + Omega^2*t) + sin(prey_rate')^2; prey_rate(t0) = y0" --order 2)x",
      "polynomials 'f(u)*exp(u)' --order 5",
      "compare golden/predator-harvesting.model --order 2",
      "check golden/competition.model golden/printed/competition.2.claim --case 2",
      "pade golden/lotka-volterra.model --degrees 2/2",
      "eval golden/lorenz.model --case chaotic --at 0:1:0.02 --order 4,8 --pade 2/2",
      "crossings golden/tanh.model --where 'y = 1/2' --until 1",
      "equilibria golden/prey-harvesting.model",
      "equilibria golden/sir-births.model",
      "show golden/pantograph.model"};
  for (const std::string& key : power_series_methods)
    commands.push_back("series golden/prey-harvesting.model --order 2 --show steps --method " + key);
  for (const int width : {345, 240}) check_fragments(commands, width);
}

TEST_CASE("a report compiles, has its parts, and keeps a user's text as text" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  here.write("a_$b&{.model",
             "x' = r*x*(1 - x) - y; y' = x - y; x(0) = 1; y(0) = 0\n[case 50% \\input{x} ^_~ é α 漢 */]\nr = "
             "2\n[case open]\n");
  here.output("odeseries report 'a_$b&{.model' -o report.tex");
  check_compiles(here, "report.tex");
  for (const std::string part : {"The cases.", "Equilibria and stability", "Adomian decomposition",
                                 "The general series", "Comparison of methods", "The phase plane",
                                 "50\\% \\textbackslash{}input\\{x\\}", "left out: r has no value."}) {
    CHECK_HAS(here.read("report.tex"), part);
  }
  here.output("odeseries report golden/fractional-logistic.model --width 240 --order 3 -o fractional.tex");
  check_compiles(here, "fractional.tex");
  CHECK_HAS(here.read("fractional.tex"), "Matignon");
}

TEST_CASE("the short styles and symbolic equilibria fit one column or two" *
          doctest::test_suite("unsanitized")) {
  std::vector<std::string> commands{
      "equilibria golden/predator-harvesting.model", "equilibria golden/lorenz.model --symbolic all",
      "equilibria -e \"a' = s - r*a - p*a*(d-b) + q*b; b' = p*a*(d-b) - q*b - l*b\""};
  for (const std::string style : {"compact", "recursive"}) {
    commands.push_back("series golden/prey-harvesting.model --style " + style);
    commands.push_back("series -e \"function p; x' = r*x*(1 - x/K) - y*p(x); y' = y*(p(x) - m)\" --style " +
                       style);
  }
  check_fragments(commands, 345);
  check_fragments(commands, 240);
}

TEST_CASE("order 8 in the recursive style takes two pages, and a report seven" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  const auto pages = [&](const std::string& command) {
    const std::string log =
        here.output("odeseries " + command + " -o paper.tex && pdflatex -interaction=nonstopmode paper.tex");
    const std::string before = "paper.pdf (";
    REQUIRE(has(log, before));
    return std::stoi(log.substr(log.rfind(before) + before.size()));
  };
  for (const std::string& name : paper_models)
    CHECK(pages("series golden/" + name + ".model --order 8 --style recursive --standalone") <= 2);
  CHECK(pages("report golden/predator-harvesting.model --case 1") <= 7);
}

}  // namespace odeseries::test
