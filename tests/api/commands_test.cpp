#include <cmath>
#include <sstream>

#include "odeseries/odeseries.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

/// Built from symbols of its own, as a program would.
struct Logistic {
  GiNaC::symbol t{"t"};
  GiNaC::symbol x{"x"};
  GiNaC::symbol r{"r"};
  Model general{t, {{x, r* x*(1 - x), {numeric(1, 2)}}}};
  Model numbers{t, {{x, x*(1 - x), {numeric(1, 2)}}}};
};

std::string written(const api::Result& result, const OutputOptions& options = {}) {
  std::ostringstream text;
  write(text, result, options);
  return text.str();
}

}  // namespace

TEST_CASE_FIXTURE(Logistic, "series, polynomials, Pade and comparisons come back in the caller's symbols") {
  CHECK_SAME(api::series(general, {.orders = {3}}).series().sum(x),
             numeric(1, 2) + r * t / 4 - pow(r * t, 3) / 48);
  const AdomianPolynomials cube = api::polynomials(r * pow(x, 3), {"x"}, {.orders = {1}}).polynomials();
  CHECK_SAME(cube.polynomials[1], 3 * r * pow(cube.components[0][0], 2) * cube.components[0][1]);
  const Model growth(t, {{x, x, {1}}});
  const api::PadeResult pade = api::pade(growth, api::PadeDegrees{1, 1});
  CHECK_SAME(pade.approximant(x), (2 + t) / (2 - t));
  CHECK(pade.real_poles(x)->at(0).to_double() == doctest::Approx(2));

  const api::CompareResult compared =
      api::compare(Model(t, {{x, x * x, {r}}}), {.methods = {Method::adm, Method::picard}, .orders = {2}});
  CHECK(compared.agrees());
  CHECK_SAME(compared.through(), 2);
  CHECK_SAME(compared.differences().at(0).second_minus_first, pow(r, 4) * pow(t, 3) / 3);
}

TEST_CASE_FIXTURE(Logistic, "a claim is checked against a model that was built in code") {
  const api::CheckResult result = api::check(general, "x(t) = 1/2 + r*t/4 + r^3*t^3/48");
  CHECK_FALSE(result.agrees());
  CHECK(result.checked() == 3);
  REQUIRE(result.wrong().size() == 1);
  CHECK_SAME(result.wrong()[0].correct * result.wrong()[0].basis, -pow(r * t, 3) / 48);
  CHECK(result.wrong()[0].hint == "wrong sign");

  const std::string own = written(api::series(
      general, {.methods = {Method::ham}, .orders = {2}, .guesses = {"x = 1/2 + k*t"}, .hbar = "h"}));
  CHECK(api::check(general, own).agrees());
  CHECK_HAS(refusal([&] { api::check(general, "# options: --ordr 3\nx(t) = 1/2"); }), "cannot be read");
}

TEST_CASE_FIXTURE(Logistic, "values, crossings, equilibria and curves are those of the closed form") {
  const api::EvalResult values =
      api::eval(numbers, {.at = GiNaC::lst{0.1, 4}, .pade = {{2, 2}}}, {.orders = {1}});
  CHECK(values.approximants() == std::vector<std::string>{"adm1", "pade2_2"});
  CHECK(values.times()[0].to_double() == 0.1);
  CHECK(values.values(x)[1]->to_double() == 1.5);
  CHECK(values.true_values(x)[1]->to_double() == doctest::Approx(1 / (1 + std::exp(-4))).epsilon(1e-15));
  CHECK(*values.radius() == doctest::Approx(M_PI).epsilon(0.01));
  CHECK_HAS(values.warnings().at(0), "radius of convergence");

  const api::CrossingsResult met =
      api::crossings(numbers, {.where = ex(x == 0.75), .until = 2}, {.orders = {1}});
  CHECK(met.on_series().times.at(0).to_double() == doctest::Approx(1));
  CHECK(met.on_true_solution()->times.at(0).to_double() == doctest::Approx(std::log(3)));

  const auto points = api::equilibria(general).points();
  REQUIRE(points.size() == 2);
  CHECK_SAME(points[1].coordinates[0], 1);
  CHECK_SAME(points[1].jacobian(0, 0), -r);

  const api::PlotResult::Curve truth = api::plot(numbers, {.until = "2"}).curves().at(0);
  CHECK(truth.points.back().second == doctest::Approx(1 / (1 + std::exp(-2))));
  CHECK_HAS(api::report(general).left_out().at(0), "r has no value");
  CHECK_FALSE(has(written(api::report(general), {.format = Format::latex}), "--set"));
}

TEST_CASE("each result is written in each of its formats, as the program writes it") {
  const Workspace here;
  const std::string text = "x' = x*(1 - x); x(0) = 1/2; latex x = \\xi";
  here.write("claim", "x(t) = 1/2");
  here.write("model", text);
  const Model model = read_model(text);
  const std::vector<std::pair<std::string, api::Result>> results{
      {"series -", api::series(model)},
      {"polynomials u^2", api::polynomials("u^2")},
      {"compare -", api::compare(model)},
      {"check - claim", api::check(model, "x(t) = 1/2")},
      {"eval - --at 0:1", api::eval(model, {.at = "0:1"})},
      {"pade -", api::pade(model)},
      {"crossings - --where x=0.6 --until 1", api::crossings(model, {"x = 0.6", 1})},
      {"equilibria -", api::equilibria(model)},
      {"plot - --until 1", api::plot(model, {.until = 1})},
      {"report -", api::report(model)},
      {"solver -", api::solver(model)},
      {"show -", api::show(model)}};
  const std::map<Format, std::string> flags{{Format::text, "text"},
                                            {Format::latex, "latex"},
                                            {Format::c, "c"},
                                            {Format::json, "json"},
                                            {Format::csv, "csv"},
                                            {Format::mathematica, "mathematica"},
                                            {Format::maple, "maple"},
                                            {Format::matlab, "matlab"},
                                            {Format::python, "python"},
                                            {Format::svg, "svg"},
                                            {Format::png, "png"},
                                            {Format::pdf, "pdf"},
                                            {Format::c_header, "c -o c.c --header c.h && cat c.h"}};
  for (const auto& entry : results) {
    for (const Format format : entry.second.formats()) {
      const std::string command = "<model odeseries " + entry.first + " --format " + flags.at(format);
      CHECK_MESSAGE(written(entry.second, {.format = format}) == here.output(command), command);
    }
  }
  CHECK_HAS(refusal([&] { written(api::solver(model)); }), "choose among c and c_header");
}

TEST_CASE("read_model reads XPPAUT too, and keeps its notes") {
  const std::string text = "x'=-a*x\npar a=2\ninit x=1\naux e=x\ndone";
  CHECK(read_model(text, {.source_name = "m.ode"}).notes() ==
        std::vector<std::string>{"aux quantities are skipped"});
  const Model model = read_model(text);
  CHECK_SAME(model.equations()[0].right_side, expr("-2*x"));
  CHECK_HAS(api::series(model).notes().at(1), "read as an XPPAUT file");
  CHECK(api::show(read_model("x' = a*x\n[case fast]\na = 9")).cases() == std::vector<std::string>{"fast"});
}

}  // namespace odeseries::test
