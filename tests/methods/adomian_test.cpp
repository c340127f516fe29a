#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("Lotka-Volterra has the papers' coefficient of t^4") {
  const ex published = expr(
                           "a^4 - 4*a^3*p + 6*a^2*p^2 - 11*a^2*p*q + 6*a^2*k*p - 4*a*p^3 + 22*a*p^2*q - "
                           "12*a*k*p^2 - 7*a*p*q^2 + 11*a*k*p*q"
                           " - 4*a*k^2*p + p^4 - 11*p^3*q + 6*k*p^3 + 11*p^2*q^2 - 18*k*p^2*q + 7*k^2*p^2 - "
                           "p*q^3 + 3*k*p*q^2 - 3*k^2*p*q + k^3*p")
                           .subs(GiNaC::lst{expr("p") == expr("b*n0"), expr("q") == expr("c*m0")});
  for (const bool shortcuts : {false, true}) {
    CHECK_SAME(component_of(golden_model("lotka-volterra"), {.shortcuts = shortcuts}, 4),
               published * expr("m0*t^4/24"));
  }
}

TEST_CASE("the five papers' systems have the Taylor terms that repeated differentiation gives") {
  for (const std::string& name : paper_models) {
    const Model model = golden_model(name);
    const auto& equations = model.equations();
    const Series series(model, {.order = 3, .shortcuts = false});
    for (const Equation& equation : equations) {
      ex derivative = equation.unknown;
      for (int n = 1; n <= 3; ++n) {
        derivative = derivative.diff(equations[0].unknown) * equations[0].right_side +
                     derivative.diff(equations[1].unknown) * equations[1].right_side;
        const ex at_start = derivative.subs(GiNaC::lst{equations[0].unknown == equations[0].start_values[0],
                                                       equations[1].unknown == equations[1].start_values[0]});
        CHECK_SAME(series.components(equation.unknown)[n],
                   at_start * pow(expr("t"), n) / GiNaC::factorial(ex(n)));
      }
    }
  }
}

TEST_CASE("Adomian polynomials have their published values") {
  const GiNaC::symbol& x = named_symbol("x");
  const GiNaC::symbol& y = named_symbol("y");
  CHECK_SAME(adomian_polynomials(x * x, {x}, 4).polynomials[4], expr("2*x_0*x_4 + 2*x_1*x_3 + x_2^2"));
  CHECK_SAME(adomian_polynomials(x * y, {x, y}, 2).polynomials[2], expr("x_0*y_2 + x_1*y_1 + x_2*y_0"));
  const auto ratio = adomian_polynomials(x * y / (x + y), {x, y}, 2).polynomials;
  CHECK_SAME(ratio[1], expr("(x_1*y_0^2 + x_0^2*y_1)/(x_0 + y_0)^2"));
  CHECK_SAME(ratio[2], expr("(x_0^3*y_2 + x_0^2*y_0*y_2 - x_0^2*y_1^2 + 2*x_0*x_1*y_0*y_1 + x_0*x_2*y_0^2 - "
                            "x_1^2*y_0^2 + x_2*y_0^3)/(x_0 + y_0)^3"));
  CHECK(Workspace().json("odeseries polynomials 'f(u)' --order 3")["polynomials"][3] ==
        "(u_1^3*f'''(u_0) + 6*u_1*u_2*f''(u_0) + 6*u_3*f'(u_0))/6");
}

TEST_CASE("Adomian polynomials meet their definition on random nonlinearities") {
  std::mt19937 random(3);
  const GiNaC::symbol& x = named_symbol("x");
  const GiNaC::symbol& y = named_symbol("y");
  const GiNaC::symbol lambda;
  for (int trial = 0; trial < 40; ++trial) {
    const ex nonlinearity = random_expression(random, {x, y, x * y, expr("a")}, 2);
    CAPTURE(nonlinearity);
    const AdomianPolynomials found = adomian_polynomials(nonlinearity, {x, y}, 3);
    GiNaC::exmap expanded{{x, 0}, {y, 0}};
    for (int n = 0; n <= 3; ++n) {
      expanded[x] += found.components[0][n] * pow(lambda, n);
      expanded[y] += found.components[1][n] * pow(lambda, n);
    }
    const ex composed = nonlinearity.subs(expanded);
    for (unsigned n = 0; n <= 3; ++n)
      CHECK_SAME(found.polynomials[n], composed.diff(lambda, n).subs(lambda == 0) / GiNaC::factorial(ex(n)));
  }
}

TEST_CASE("ADM puts the start values and the integrated source in the first component") {
  const Model tangent = read_model("y' = 1 + y^2; y(0) = 0");
  const std::vector<ex> components = Series(tangent, {.order = 3}).components(named_symbol("y"));
  CHECK_SAME(components[0], expr("t"));
  CHECK_SAME(components[3], expr("17*t^7/315"));
  CHECK_SAME(component_of(read_model("y'' = r*(t - y); y(0) = a; y'(0) = b"), {}, 0),
             expr("a + b*t + r*t^3/6"));
}

TEST_CASE("a power of an unknown that starts at zero has a series") {
  CHECK_SAME(sum_of(read_model("x' = v; v' = x - 0.01*x^3; x(0) = 0; v(0) = 1"), {.order = 7}),
             expr("t + t^3/6 + 47*t^5/6000 + 17*t^7/252000"));
}

TEST_CASE("an integrand that is no polynomial is expanded, and the output says so") {
  const std::string text = Workspace().output("odeseries series -e \"y' = cos(t) + y; y(0) = 0\"");
  CHECK_HAS(text, "y[0] = t - t^3/6\n");
  CHECK_HAS(text, "expanded about t = 0 and terms are kept through t^4");
  CHECK_HAS(text, "exact through t^4");
}

TEST_CASE("a model with no series at its start is refused, naming the term") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"y' = sqrt(y); y(0) = 0", "sqrt(y)"},
      {"y' = 1/y; y(0) = 0", "1/y"},
      {"y' = 1 + y*log(t); y(0) = 1", "log(t)"},
      {"y' = asin(y); y(0) = 1", "asin(y)"},
      {"y' = tan(y); y(0) = pi/2", "tan(y)"},
      {"y' = y/t^(3/2); y(0) = 1", "1/t^(3/2)"},
      {"x' = x*y/(x + y); y' = 1; x(0) = 1; y(0) = -1", "x*y/(x + y)"},
      {"y' = log(y); y(0) = -1", "log(y)"},
      {"y' = y/t; y(0) = 1", "y/t"},
      {"y' = y^n; y(0) = 0", "y^n"},
      {"y'' + 2*y'/t = y; y(0) = 1; y'(0) = 1", "2*y'/t"}};
  for (const auto& entry : cases) {
    for (const std::string& key : power_series_methods) {
      CHECK_HAS(refusal([&] { Series(read_model(entry.first), {.method = method_named(key), .order = 0}); }),
                "the term " + entry.second + " is singular at the start");
    }
  }
}

TEST_CASE("shortcuts give the components of the method's own recursion") {
  const auto agree = [](const Model& model, Method method, int order) {
    const Solution quick = solve(model, {.method = method, .order = order, .threads = 3});
    const Solution own = solve(model, {.method = method, .order = order, .shortcuts = false});
    for (int n = 0; n <= order; ++n)
      CHECK(std::ranges::all_of(quick.steps[n] - own.steps[n], &Term::is_zero));
  };
  for (const Method method : {Method::adm, Method::hpm, Method::taylor}) {
    for (const std::string& name : paper_models) agree(golden_model(name), method, 5);
    // A source, a start value in the equations, and a shared one each rule the Lie derivative out.
    for (const std::string text :
         {"x' = 1 + x^2", "x' = c*x^2; x(0) = c", "x' = x*y; y' = x; x(0) = c; y(0) = c"})
      agree(read_model(text), method, 4);
  }
  agree(golden_model("lotka-volterra"), Method::adm, 22);
  agree(golden_model("lotka-volterra", "1"), Method::adm, 70);
  agree(golden_model("lorenz", "chaotic"), Method::hpm, 60);
  agree(read_model("x' = 1/3 - 1000*x^5 + y; y' = -x*y/7; x(0) = -25/2; y(0) = 0"), Method::taylor, 55);
}

TEST_CASE("a nonlinearity may write y(t) for y, but holds no derivative and no other point") {
  const Workspace here;
  CHECK_HAS(here.output("odeseries polynomials 'y(t)^2' --unknowns y --order 1"), "A[1] = 2*y_0*y_1");
  CHECK_HAS(here.run("odeseries polynomials 'y(t)^2'").err, "t is taken for the unknown");
  CHECK_HAS(here.output("odeseries polynomials 'u*u_x' --unknowns u,u_x --order 1"), "u_1*u_x_0");
  for (const std::string text : {R"(u \frac{\partial u}{\partial x})", R"(u \frac{du}{dx})", "u*du/dx",
                                 "u*u_x", "u*diff(u, x)", "u(0)*u", "u(t)*u(s)", "u(t)*u'(t)"}) {
    INFO(text);
    CHECK(here.run("odeseries polynomials \"" + text + "\" --unknowns u").status == 2);
  }
}

}  // namespace odeseries::test
