#include <cmath>
#include <regex>

#include "support/workspace.h"

namespace odeseries::test {
namespace {

/// The coordinates of the first plot whose options hold `option`.
std::vector<std::vector<double>> points_of(const std::string& latex, const std::string& option) {
  const std::size_t first = latex.find("coordinates {", latex.find(option, latex.find("\\addplot")));
  REQUIRE(first != std::string::npos);
  const std::string list = latex.substr(first, latex.find("};", first) - first);
  const std::regex point(R"(\(([^,]+),([^,)]+),?([^)]*)\))");
  std::vector<std::vector<double>> points;
  for (std::sregex_iterator match(list.begin(), list.end(), point), end; match != end; ++match) {
    points.push_back({std::stod((*match)[1]), std::stod((*match)[2])});
    if (match->length(3) > 0) points.back().push_back(std::stod((*match)[3]));
  }
  return points;
}

double option_value(const std::string& latex, const std::string& name) {
  return std::stod(latex.substr(latex.find(name + '=') + name.size() + 1));
}

void check_drawn(const Workspace& here, const std::string& command) {
  CHECK(here.run(command + " -o f.png && pngtopnm f.png >/dev/null").status == 0);
  CHECK(here.run(command +
                 " --standalone -o f.tex && pdflatex -interaction=batchmode f.tex && ! grep Overfull f.log")
            .status == 0);
}

}  // namespace

TEST_CASE("a surface has the series' value over each place and time" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::string command =
      "odeseries plot -e 'u_t = u_xx; u(x, 0) = x^2' --kind surface --until 1 --space x=-1:2";
  const auto points = points_of(here.output(command + " --format latex"), "surf");
  CHECK(points.size() == 31 * 31);
  for (const auto& point : points) CHECK(std::abs(point.at(2) - point[0] * point[0] - 2 * point[1]) < 1e-4);
  check_drawn(here, command);
  CHECK(here.run("odeseries plot golden/tanh.model --kind surface --until 1 -o f.png").status == 2);
}

TEST_CASE("three unknowns give a phase portrait in space, with circles on the numerical solution" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::string command =
      "odeseries plot -e \"x' = -y; y' = x; z' = 1; x(0) = 1; y(0) = 0; z(0) = 0\" --kind phase --until 9";
  const auto circles = points_of(here.output(command + " --format latex"), "only marks");
  CHECK(circles.size() > 10);
  for (const auto& point : circles)
    CHECK(std::hypot(point[0] - std::cos(point.at(2)), point[1] - std::sin(point[2])) < 1e-6);
  check_drawn(here, command);
  CHECK(!has(here.output(command + " --unknowns x,y --format latex"), "addplot3"));
}

TEST_CASE("a curve is sampled until its chords cannot be told from it") {
  const Workspace here;
  const auto widest_miss = [&](const std::string& model, double (*right)(double)) {
    const auto points =
        points_of(here.output("odeseries plot --until 1 --order 1 --format latex -e " + model), "no markers");
    double miss = 0;
    for (std::size_t i = 1; i < points.size(); ++i)
      miss = std::max(miss, std::abs((points[i - 1][1] + points[i][1]) / 2 -
                                     right((points[i - 1][0] + points[i][0]) / 2)));
    return miss;
  };
  CHECK(widest_miss("'D^(1/2) y = 1; y(0) = 0'", [](double t) { return 2 * std::sqrt(t / M_PI); }) < 2e-3);
  CHECK(widest_miss("\"y' = -200*y; y(0) = 1\"", [](double t) { return std::exp(-200 * t); }) < 2e-3);
}

TEST_CASE("an hbar-curve is smooth over a given range, and is scaled to its plateau") {
  // The plateau is at tanh(1/2) = 0.46, and the ends are thousands away.
  const std::string latex = Workspace().output(
      "odeseries plot golden/tanh.model --kind hbar --order 10 --until 0.5 --hbar-range -4:1 --format latex");
  CHECK(option_value(latex, "ymin") > 0.3);
  CHECK(option_value(latex, "ymax") < 0.6);
  CHECK(points_of(latex, "dash pattern").size() > 25);
}

TEST_CASE("a HAM report has the hbar-curves and the least squared residual") {
  // At order 1 the residual is -(1 + hbar) - hbar t, and the integral of its square to 1 is least at -9/14.
  const std::string latex =
      Workspace().output("odeseries report -e \"y' = -y; y(0) = 1\" --method ham --order 1 --until 1");
  CHECK_HAS(latex, "-curves.}");
  CHECK_HAS(latex, "$-0.6429$");
}

TEST_CASE("a figure takes a range, labels, a size and a caption") {
  const Workspace here;
  const std::string command = "odeseries plot golden/tanh.model --until 3 --order 1 ";
  // The series t - t^3/3 falls to -6, far below the range that the solution would give.
  const std::string latex =
      here.output(command + "--range -7:2 --xlabel 'time (s)' --ylabel '50% y' --label fig:a --format latex");
  CHECK(points_of(latex, "dash pattern").back() == std::vector<double>{3, -6});
  for (const char* part :
       {"ymin=-7, ymax=2", "xlabel={time (s)}", "ylabel={50\\% y}", "\\begin{figure}", "\\label{fig:a}"})
    CHECK_HAS(latex, part);
  CHECK_HAS(here.output(command + "--size 200pt,150pt -o f.png && file f.png"), "600 x 450");
  for (const char* bad : {"--range 2:1", "--range 1", "--kind error --range 0:1", "--size 1cm,1cm",
                          "--size 9cm", "--size 9cm,120 --unknowns \"y,y'\"", "--ylabel a --ylabel b"})
    CHECK_MESSAGE(here.run(command + bad + " -o f.png").status == 2, bad);
}

}  // namespace odeseries::test
