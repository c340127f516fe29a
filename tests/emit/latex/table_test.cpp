#include <regex>

#include "support/workspace.h"

namespace odeseries::test {
namespace {

/// The first row of each tabular.
std::vector<std::string> headings_in(const std::string& latex) {
  const std::regex heading(R"(\\begin\{tabular\}\{l+\}\n\\hline\n(.*) \\\\)");
  std::vector<std::string> rows;
  for (std::sregex_iterator match(latex.begin(), latex.end(), heading), end; match != end; ++match)
    rows.push_back((*match)[1]);
  return rows;
}

using Rows = std::vector<std::string>;

}  // namespace

TEST_CASE("a table is a float with a label, and its caption states the parameters that were given") {
  const Workspace here;
  const std::string command =
      "odeseries eval -e \"y' = -r*y + b; y(0) = c; r = 2*k; k = 0.25; b = 1/3; c = 1\" --at 1 --format "
      "latex";
  const std::string latex = here.output(command + " --name decay");
  CHECK_HAS(latex, R"(\caption{Values of $y(t)$. Here $b = 1/3$, $c = 1$ and $k = 0.25$.})");
  CHECK_HAS(latex, R"(\label{tab:decay:y})");
  CHECK_HAS(here.output(command + " --sweep k=1,2"), "Here $b = 1/3$ and $c = 1$.}");
  CHECK_HAS(here.output(command + " --caption '5% & more' --label tab:mine"),
            "\\caption{5\\% \\& more}\n\\label{tab:mine}");
  CHECK(here.run(command + " --label 'a}b'").status == 2);
  CHECK_HAS(here.run("odeseries series golden/tanh.model --format latex --caption A").err,
            "no table or figure");
}

TEST_CASE("a split table keeps each order's columns together, and repeats the time and the place") {
  const Workspace here;
  CHECK(headings_in(here.output("odeseries eval -e 'u_t = u*u_x; u(x, 0) = x' --order 2,4 --at 0.1 --space "
                                "x=1 --format latex --width 240")) ==
        Rows{"$t$ & $x$ & exact", "$t$ & $x$ & ADM order 2 & error & residual",
             "$t$ & $x$ & ADM order 4 & error & residual"});
  const std::string narrow =
      here.output("odeseries eval golden/tanh.model --order 2,4 --at 1 --format latex --width 150");
  CHECK_HAS(narrow, "Continued, for ADM order 2.");
  CHECK(occurrences(narrow, "\\label") == 1);
}

TEST_CASE("--columns chooses and orders the columns, and leaves CSV alone") {
  const Workspace here;
  const std::string command = "odeseries eval golden/tanh.model --at 1 --columns ";
  CHECK(headings_in(here.output(command + "t,error,numerical --format latex")) ==
        Rows{"$t$ & error & numerical"});
  CHECK(headings_in(here.output(command + "error,series --order 1,2 --format latex")) ==
        Rows{"$t$ & error & ADM order 1 & error & ADM order 2"});
  CHECK_HAS(here.output(command + "numerical"), "t  numerical\n1  0.7615941560\n");  // tanh(1)
  CHECK_HAS(here.output(command + "error --format csv"), "t,y_series,y_reference,y_error,y_residual\n");
  CHECK_HAS(here.run(command + "eror").err, "choose among series, reference, error and residual");
  CHECK(here.run(command + "t").status == 2);
}

TEST_CASE("a column has one number format") {
  const Workspace here;
  // exp(-1) and exp(-20).
  const std::string latex = here.output(
      "odeseries eval -e \"y' = -y; y(0) = 1\" --at 1,20 --digits 4 --columns numerical --format latex");
  CHECK_HAS(latex, R"($1$ & $3.679 \times 10^{-1}$)");
  CHECK_HAS(latex, R"($20$ & $2.061 \times 10^{-9}$)");
  CHECK(!has(here.output("odeseries eval golden/fin.model --case 1 --order 2,20"), "%"));
}

TEST_CASE("a table of sixty pages is typeset whole, under one number" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::string text = here.output(
      "odeseries eval golden/tanh.model --at 0:1:0.0005 --standalone -o t.tex && pdflatex "
      "-interaction=batchmode t.tex >/dev/null && pdftotext -layout t.pdf -");
  CHECK(occurrences(text, "Table 1: Continued") == 58);
  CHECK_HAS(text, "0.7615941560");
}

}  // namespace odeseries::test
