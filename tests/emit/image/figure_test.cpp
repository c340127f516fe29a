#include <set>
#include <sstream>

#include "odeseries/analysis/accuracy/smooth_curves.h"
#include "odeseries/emit/documents/figures/curves.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

/// The share of a PPM image's width over which the first approximant's blue appears. Its sample in the legend
/// alone has under a tenth.
double blue_span(const std::string& ppm) {
  std::istringstream header(ppm);
  std::string magic;
  std::size_t width = 0;
  std::size_t height = 0;
  header >> magic >> width >> height;
  const std::string pixels = ppm.substr(ppm.size() - 3 * width * height);
  std::set<std::size_t> columns;
  for (std::size_t i = 0; i < width * height; ++i) {
    const auto channel = [&](std::size_t k) { return static_cast<unsigned char>(pixels[3 * i + k]); };
    if (channel(2) > channel(0) + 90 && channel(1) > channel(0) + 50) columns.insert(i % width);
  }
  return static_cast<double>(columns.size()) / static_cast<double>(width);
}

}  // namespace

TEST_CASE("each kind of figure has its curve drawn, in each format" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::vector<std::pair<std::string, std::string>> to_pixels{
      {"f.svg", "rsvg-convert -b white f.svg | pngtopnm"},
      {"f.png", "pngtopnm f.png"},
      {"f.pdf", "pdftoppm -r 100 f.pdf"},
      {"f.tex --standalone", "pdflatex -halt-on-error f.tex >log && pdftoppm -r 100 f.pdf | pnmcrop"}};
  for (const std::string kind : {"time", "phase", "error", "hbar"}) {
    for (const auto& entry : to_pixels) {
      const std::string command = "odeseries plot golden/lotka-volterra.model --case 1 --until 8 --kind " +
                                  kind + " -o " + entry.first + " && " + entry.second;
      CHECK_MESSAGE(blue_span(here.output(command)) > 0.25, command);
    }
  }
}

TEST_CASE("a figure's axes follow the true solution, and its radius is marked") {
  const Model model = golden_model("tanh");
  const Evaluation evaluation =
      evaluate_for_plot(model, {approximant_of(solve(model, {.order = 6}))}, 10, true);
  const Figure::Panel panel = time_figure(model, evaluation).panels.at(0);
  CHECK(panel.y.high > 1);
  CHECK(panel.y.high - panel.y.low < 1.5);
  CHECK(panel.marks.at(0) == doctest::Approx(M_PI / 2).epsilon(0.01));
  CHECK(line_style(panel.curves.at(0).style).dashes != line_style(panel.curves.at(1).style).dashes);
}

TEST_CASE("a Fredholm equation is drawn over its integral's interval") {
  CHECK_HAS(Workspace().output("odeseries plot -e 'u(x) = x + integral(x*s*u(s), s, 0, 2)/9' --format latex"),
            "xmin=0, xmax=2,");
}

TEST_CASE("long numbers on an axis move the frame to the right") {
  const Workspace here;
  const auto frame_for = [&](const std::string& start) {
    return std::stod(
        here.output("odeseries plot -e \"y' = -y; y(0) = " + start +
                    "\" --until 1 --format svg | "
                    "sed -n \"s/.*d='M\\\\([0-9.]*\\\\),[0-9.]* L\\\\1,.* Z.*/\\\\1/p\" | tail -1"));
  };
  CHECK(frame_for("1/100000") > frame_for("1") + 20);
}

TEST_CASE("the hbar-curve is the one worked by hand") {
  // Through order 3, tanh's HAM sum has hbar^3 t^3/3, so y'''(0) = 2 hbar^3.
  const HbarCurve curve = hbar_curve(golden_model("tanh"), {.order = 3}, {}, {-2, -1});
  CHECK(curve.derivative_orders[0] == 3);
  CHECK(curve.values[0][0]->to_double() == -16);
  CHECK(curve.reference[0]->to_double() == -2);
}

TEST_CASE("an image has its labels, and is the same each time" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::string plot = "odeseries plot golden/lotka-volterra.model --case 1 --until 12 ";
  for (const auto& entry : std::vector<std::pair<std::string, std::string>>{
           {"svg", "<svg"}, {"png", "\x89PNG"}, {"pdf", "%PDF"}}) {
    here.output(plot + "--order 3,6 -o a." + entry.first + " && sleep 1 && " + plot + "--order 3,6 -o b." +
                entry.first + " && cmp [ab]." + entry.first);
    CHECK(has(here.read("a." + entry.first), entry.second));
  }
  for (const std::string label : {"numerical solution", "ADM order 6", "radius of convergence"})
    CHECK(has(here.read("a.svg"), label));
  here.output("odeseries plot golden/fractional-logistic.model --case half --until 2 --kind error -o f.svg");
}

TEST_CASE("a user's text reaches neither gnuplot's commands nor a shell") {
  const Workspace here;
  here.write("title", "a'; system('touch ran') # `touch ran` \"@x\"\nsystem 'touch ran'");
  here.output(
      "odeseries plot golden/tanh.model --until 1 --title \"$(cat title)\" -o '|touch ran;$(touch ran).svg' "
      "&& test ! -e ran");
  CHECK_HAS(here.read("|touch ran;$(touch ran).svg"), "`touch ran`");
  const Outcome without = here.run("PATH=$BUILD odeseries plot golden/tanh.model --until 1 -o p.png");
  CHECK(without.status == 2);
  CHECK_HAS(without.err, "cannot run gnuplot");
}

}  // namespace odeseries::test
