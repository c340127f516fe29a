#include <fmt/format.h>

#include <regex>

#include "odeseries/model/canonical.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

const std::string holling = "x' = r*x*(1 - x/K) - a*x*y/(1 + a*h*x); y' = e*a*x*y/(1 + a*h*x) - m*y";
const std::string beddington =
    "x' = r*x*(1 - x/K) - a*x*y/(1 + b*x + c*y); y' = e*a*x*y/(1 + b*x + c*y) - m*y";
const std::vector<std::string> short_styles{"compact", "recursive"};

double names_and_numbers(const std::string& text) {
  const std::regex token(R"([A-Za-z]\w*|\d+)");
  return static_cast<double>(
      std::distance(std::sregex_iterator(text.begin(), text.end(), token), std::sregex_iterator()));
}

/// Every component at one point, by GiNaC alone, with each definition put in before the next is read.
std::vector<double> values_of(const nlohmann::json& series) {
  GiNaC::exmap point{{expr(series["variable"]), numeric(3, 7)}};
  for (const auto& name : series["parameters"])
    point[expr(name)] = numeric(static_cast<int>(point.size()) + 3, 11);
  const auto value = [&](const nlohmann::json& text) {
    return expr(std::regex_replace(text.get<std::string>(), std::regex("Gamma"), "tgamma"))
        .subs(point)
        .evalf();
  };
  for (const auto& definition : series.value("definitions", nlohmann::json::array()))
    REQUIRE_MESSAGE(point.emplace(expr(definition["name"]), value(definition["value"])).second,
                    "a name is taken twice: ", definition.dump());
  std::vector<double> values;
  for (const auto& unknown : series["unknowns"]) {
    for (const auto& component : unknown["components"]) values.push_back(to_double(value(component)));
  }
  return values;
}

void check_styles_agree(const Workspace& here, const std::string& arguments) {
  CAPTURE(arguments);
  const std::vector<double> expanded = values_of(here.json("odeseries series " + arguments));
  for (const std::string& style : short_styles) {
    const std::vector<double> values =
        values_of(here.json(fmt::format("odeseries series {} --style {}", arguments, style)));
    REQUIRE(values.size() == expanded.size());
    for (std::size_t k = 0; k < values.size(); ++k)
      CHECK(values[k] == doctest::Approx(expanded[k]).epsilon(1e-9).scale(1e-6));
  }
}

}  // namespace

TEST_CASE("the short styles are a small share of the expanded one" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  const auto share = [&](const std::string& model, const std::string& style) {
    return names_and_numbers(here.output("odeseries series " + model + " --style " + style)) /
           names_and_numbers(here.output("odeseries series " + model));
  };
  for (const std::string name : {"lotka-volterra", "competition", "smugglers"})
    CHECK(share("golden/" + name + ".model", "compact") <= 0.4);
  for (const std::string& model : {std::string("golden/predator-harvesting.model"), "-e \"" + holling + '"',
                                   "-e \"" + beddington + '"'}) {
    CHECK(share(model, "compact") <= 0.2);
    CHECK(share(model, "recursive") <= 0.06);
  }
}

TEST_CASE("the styles agree on random models, by every method" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  std::mt19937 random(14);
  const GiNaC::exvector leaves{expr("x"),     expr("y"),   expr("a*x"),
                               expr("P - y"), expr("x*y"), expr("A1*t + x")};
  const std::vector<std::string> methods{"adm --order 3",
                                         "hpm --order 2",
                                         "picard --order 3 --degree 3",
                                         "taylor --order 3",
                                         "vim --order 2 --degree 3",
                                         "ham --hbar w --order 2"};
  for (std::size_t round = 0; round < 24; ++round) {
    const std::string model =
        fmt::format("x' = {}; y' = {} - b*y; x(0) = x0; y(0) = y1",
                    plain(random_expression(random, leaves, 2)), plain(random_expression(random, leaves, 1)));
    const std::string& method = methods[round % methods.size()];
    check_styles_agree(here, fmt::format("-e \"{}\" --method {}{}", model, method,
                                         has(method, "degree") ? "" : " --degree 4"));
  }
}

TEST_CASE("the styles agree in every kind of basis") {
  const Workspace here;
  for (const std::string arguments :
       {"golden/duffing.model --linear diagonal --order 2", "golden/fractional-logistic.model",
        "golden/lane-emden.model", "golden/pantograph.model",
        "golden/competition.model --method picard --order 2", "golden/predator-harvesting.model --order 5"})
    check_styles_agree(here, arguments);
}

TEST_CASE("the styles agree on a series that begins late, or is zero") {
  const Workspace here;
  check_styles_agree(here, "-e \"y' = a*t^4 + y^2; y(0) = 0\" --method taylor --order 12");
  check_styles_agree(here, "-e \"y' = a*y; y(0) = 0\"");
}

TEST_CASE("check takes an author's abbreviation for that, although it is named like a component") {
  const std::string model = " -e \"y0 = a + b; y1 = a*b + 1; y' = y1*y^2; y(0) = y0\" ";
  CHECK(Workspace()
            .run("odeseries series --style compact" + model + "| odeseries check" + model + "-")
            .status == 0);
}

TEST_CASE("check reads both styles in text and LaTeX, and notices a wrong definition" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  for (const std::string& style : short_styles) {
    for (const std::string format : {"text", "latex"}) {
      const std::string claim =
          fmt::format("odeseries series golden/predator-harvesting.model --order 3 --style {} --format {}",
                      style, format);
      const std::string check = " | odeseries check golden/predator-harvesting.model -";
      CHECK(here.run(claim + check).status == 0);
      const Outcome wrong = here.run(claim + " | sed 's/gamma [-+] h/gamma/'" + check);
      CHECK(wrong.status == 1);
      CHECK_HAS(wrong.out, "wrong");
    }
  }
}

TEST_CASE("the compact style has the same groups at every order, and keeps the author's") {
  const Workspace here;
  const auto definitions = [&](int order) {
    return here.json(fmt::format("odeseries series golden/lotka-volterra.model --style compact --order {}",
                                 order))["definitions"];
  };
  CHECK(definitions(4) == definitions(6));
  CHECK_SAME(expr(definitions(1)[0]["value"]), expr("a - b*n0"));
  for (const std::string& style : short_styles) {
    CHECK_HAS(
        here.output(
            "odeseries series -e \"N = S + I + R; S' = -b*S*I/N; I' = b*S*I/N - g*I; R' = g*I\" --style " +
            style),
        "N = I0 + R0 + S0\n");
  }
}

TEST_CASE("a high order is within reach of the recursive style" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::string model = "golden/predator-harvesting.model --order 50";
  const std::vector<double> values = values_of(here.json("odeseries series " + model + " --style recursive"));
  const std::vector<double> exact = values_of(here.json(
      "odeseries series " + model + " --set alpha=4/11,beta=5/11,gamma=6/11,h=7/11,x0=8/11,y0=9/11"));
  CHECK(values.back() / exact.back() == doctest::Approx(1).epsilon(1e-6));
}

TEST_CASE("Adomian polynomials come in the short styles too") {
  const Workspace here;
  for (const std::string& style : short_styles) {
    const auto result =
        here.json("odeseries polynomials 'x*y/(x + y)' --unknowns x,y --order 3 --style " + style);
    GiNaC::exmap names;
    for (const auto& definition : result["definitions"])
      names[expr(definition["name"])] = expr(definition["value"]).subs(names);
    const ex x = expr("x_0 + x_1*t + x_2*t^2 + x_3*t^3");
    const ex y = expr("y_0 + y_1*t + y_2*t^2 + y_3*t^3");
    const GiNaC::symbol t = GiNaC::ex_to<GiNaC::symbol>(expr("t"));
    CHECK_SAME(expr(result["polynomials"][3]).subs(names), (x * y / (x + y)).diff(t, 3).subs(t == 0) / 6);
  }
}

TEST_CASE("long expanded LaTeX points to the short styles") {
  const Workspace here;
  CHECK_HAS(here.run("odeseries series golden/predator-harvesting.model --format latex").err,
            "--style compact");
  CHECK(here.run("odeseries series golden/tanh.model --format latex").err.empty());
}

}  // namespace odeseries::test
