#include <fmt/format.h>

#include <regex>
#include <sstream>
#include "odeseries/odeseries.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

nlohmann::json verdict(const std::string& model, const std::string& claim, const std::string& options = "") {
  const Workspace here;
  here.write("model", model);
  here.write("claim", claim);
  const Outcome outcome = here.run("odeseries check model claim --format json " + options);
  REQUIRE_MESSAGE(outcome.status <= 1, outcome.err);
  auto result = nlohmann::json::parse(outcome.out);
  CHECK(result["agree"] == (outcome.status == 0));
  return result;
}

/// The digits of the wrong powers of one unknown.
std::string wrong_powers(const nlohmann::json& result, const std::string& unknown) {
  std::string powers;
  for (const auto& wrong : result["wrong"])
    powers += wrong["unknown"] == unknown ? wrong["power"].dump() : "";
  return powers;
}

}  // namespace

TEST_CASE("the transcribed coefficients of the five papers come out as tabulated") {
  struct Row {
    std::string claim, first, second, unknown;
    int power;
    double right_value;
  };
  const std::vector<Row> table{{"competition.1", "", "5", "y", 5, 3.235136063e-6},
                               {"competition.2", "", "", "", 0, 0},
                               {"competition.3", "", "", "", 0, 0},
                               {"competition.4", "", "", "", 0, 0},
                               {"lotka-volterra.general", "", "", "", 0, 0},
                               {"lotka-volterra.1", "56789", "456789", "N", 4, 3.9003125e-5},
                               {"lotka-volterra.2", "456789", "456789", "M", 4, -2.2018e-5},
                               {"lotka-volterra.3", "123456", "23456", "M", 1, 0.0086},
                               {"predator-harvesting.1", "23", "23", "x", 2, 0.0226171875},
                               {"predator-harvesting.2", "123", "23", "x", 1, 6.0 / 35},
                               {"predator-harvesting.3", "3", "123", "y", 1, -9.0 / 175},
                               {"predator-harvesting.4", "3", "3", "x", 3, -0.005151851852},
                               {"smugglers.1", "234", "234", "N", 2, 0.00724376},
                               {"smugglers.2", "23", "23", "N", 2, -0.72389952},
                               {"smugglers.1.picard", "234567", "234567", "N", 2, 0.00724376},
                               {"smugglers.2.picard", "234567", "234567", "N", 2, -0.72389952}};
  std::size_t wrong = 0;
  for (const Row& row : table) {
    CAPTURE(row.claim);
    const std::string name = row.claim.substr(0, row.claim.find('.'));
    const std::string options =
        (row.claim.ends_with("general") ? "" : "--case " + row.claim.substr(name.size() + 1, 1)) +
        (row.claim.ends_with("picard") ? " --method picard --order 3" : "");
    const auto result = verdict(source_file("golden/" + name + ".model"),
                                source_file("golden/printed/" + row.claim + ".claim"), options);
    const Model model = golden_model(name);
    CHECK(wrong_powers(result, model.equations()[0].unknown.get_name()) == row.first);
    CHECK(wrong_powers(result, model.equations()[1].unknown.get_name()) == row.second);
    for (const auto& entry : result["wrong"]) {
      if (entry["unknown"] == row.unknown && entry["power"] == row.power)
        CHECK(to_double(expr(entry["correct"])) / row.right_value == doctest::Approx(1).epsilon(1e-9));
    }
    wrong += result["wrong"].size();
  }
  CHECK(wrong == 84);
}

TEST_CASE("an exact claim must be exact, and a decimal within one unit of its last digit") {
  const std::string model = "y' = y; y(0) = 1";
  const auto wrong = [&](const std::string& claim) { return wrong_powers(verdict(model, claim), "y"); };
  CHECK(wrong("y(t) = t^3/3! + (1 + t*(1 + t/2)) + O(t^4)").empty());
  CHECK(wrong("y = 1 + t + 0.5t² + 0.1666t³ + 4.167\\times 10^{-2} t^4 + \\cdots").empty());
  CHECK(wrong("y(t) = 1 + t + 0.5*t^2 + 0.1665*t^3") == "3");
  CHECK(wrong("y(t) = 1 + t + 0.4*t^2") == "2");
  CHECK(wrong("y(t) = 1 + t + t^2/2 + 166666666666666666667*t^3/10^21") == "3");
  CHECK(wrong("y(t) = 1 + t + t^3/6") == "2");
  CHECK(wrong("y[2] = t^2/2\ny_3(t) = t^3/6 + t\ny[4] = 0") == "14");
  CHECK(wrong_powers(
            verdict("y' = a*y; y(0) = sin(1)", "y = 0.8415 + 0.84*a*t + 0.43*a^2*t^2 + 0.2*t^3*sin(1)*a"),
            "y") == "3");
}

TEST_CASE("neither an expanded integrand nor cancellation lets a false zero through") {
  CHECK(wrong_powers(verdict("y' = exp(t)*y; y(0) = 1", "y[3] = 0"), "y") == "3");
  CHECK(wrong_powers(verdict("y' = 1 - tanh(y); y(0) = 200", "y = 200 + 0.0e-200*t"), "y") == "1");
  // 1 - tanh(200) is 2 exp(-400), to 170 digits.
  CHECK(verdict("y' = 1 - tanh(y); y(0) = 200", "y = 200 + 3.830339193e-174*t")["agree"] == true);
}

TEST_CASE("a plain slip gets a hint") {
  const auto hints =
      verdict("y' = a*y; y(0) = 1", "y = 1 - a*t + 5*a^2*t^2 + a^3*t^3 + (a^4 + 1)*t^4/24")["wrong"];
  CHECK(hints[0]["hint"] == "wrong sign");
  CHECK_HAS(hints[1]["hint"], "power of ten");
  CHECK(hints[2]["hint"] == "not divided by 3!");
  CHECK(hints[3]["hint"].is_null());
}

TEST_CASE("a provisional coefficient passes only as part of the whole sum that has it") {
  const std::string model = "y' = 1 + y^2; y(0) = 1";
  // The sum of order 1 is 1 + 2t + t^2 + t^3/3; the solution has 2t^2.
  CHECK(verdict(model, "y = 1 + 2*t + t^2 + t^3/3")["sum_order"] == 1);
  CHECK(wrong_powers(verdict(model, "y = 1 + 2*t + t^2"), "y") == "2");
}

TEST_CASE("our own text and LaTeX are read back as right, and a changed digit as wrong" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  here.write("odd.model",
             "prey_rate' = 3*2^prey_rate*a1 + sqrt(a_1 + t)*e - x1; x1' = exp(-x1)/(1 + mu_beta); "
             "prey_rate(1) = 0; x1(1) = x_10\nlatex e = \\hat{e}");
  const std::vector<std::pair<std::string, std::string>> jobs{
      {"golden/predator-harvesting.model", "--order 3"},
      {"golden/smugglers.model", "--method picard --order 3"},
      {"golden/lotka-volterra.model --case 1", "--order 45"},
      {"golden/competition.model", "--digits 4 --show sum"},
      {"golden/sir-births.model", "--order 2 --show sum"},
      {"golden/sir-births.model", "--order 2 --method hpm"},
      {"golden/duffing.model", "--linear diagonal --order 2 --show sum"},
      {"golden/forced-riccati.model", "--exact-sources --order 2 --method vim"},
      {"golden/forced-riccati.model", "--order 3 --method picard --degree 5"},
      {"golden/fractional-logistic.model", "--show sum"},
      {"golden/fractional-logistic.model --case half", "--digits 5"},
      {"golden/lane-emden.model", "--method taylor"},
      {"golden/pantograph.model", "--method ham --hbar hbar --order 3 --show sum"},
      {"golden/tanh.model", "--method hpm --guess 'y = b*t'"},
      {"odd.model", "--order 2"}};
  for (const auto& job : jobs) {
    for (const std::string format : {"text", "latex --width 240 --standalone"}) {
      const std::string series =
          fmt::format("odeseries series {} {} --format {}", job.first, job.second, format);
      CAPTURE(series);
      here.output(fmt::format("{} -o claim && odeseries check {} claim", series, job.first));
      CHECK(here.run(fmt::format("sed -E '0,/\\) &?= |\\] = /s//&7 + /' claim | odeseries check {} -",
                                 job.first))
                .status == 1);
    }
  }
}

TEST_CASE("a claim that cannot be checked is refused") {
  const Workspace here;
  for (const auto& [claim, cause] :
       std::vector<std::pair<std::string, std::string>>{{"z(t) = 1", "unknown of the model"},
                                                        {"M(t) = mo", "did you mean"},
                                                        {"M(t) = m0*exp(a*t)", "--linear diagonal"},
                                                        {"M(t) = 1/(1 - t)", "finite sum"},
                                                        {"# empty", "claims nothing"}}) {
    here.write("claim", claim);
    const Outcome outcome = here.run("odeseries check golden/lotka-volterra.model claim");
    const std::string expected = cause;
    CHECK(outcome.status == 2);
    CHECK_HAS(outcome.err, expected);
  }
}

TEST_CASE("each decimal is one interval, used once, and exact parts are exact") {
  const std::vector<std::tuple<std::string, std::string, std::string>> rows{
      {"y' = y; y(0) = 1", "1 + t + 0*t^2", "2"},
      {"y' = -0.1*y; y(0) = 1", "1 - 0.1*t - 0.1^2*t^2/2", "2"},
      {"y' = -r*y; r = 0.1; y(0) = 1", "1 - 0.1*t + 0.1*t^2/2 - 0.1^3*t^3/6", "2"},
      {"y' = -y; y(0) = 999999", "1.00*10^6 - 1.00*10^6*t", ""},
      {"y' = y; y(10) = 1", "45.0 - 9.0*t + 0.5*t^2", "0"},
      {"y' = y; y(10) = 1", "41.0 - 9.0*t + 0.5*t^2", ""},
      {"y' = y; y(0.5) = 1", "1.1000 + 1.0900*(t - 0.5) + 0.5000*(t - 0.5)^2", "01"},
      {"y' = y; y(1/3) = 1", "1 + 1.0*(t - 0.333) + 0.500*(t - 0.333)^2", ""},
      {"y' = y; y(0) = 1", "2.0*(0.5 + 0.52*t + 0.23*t^2)", "2"},
      {"y' = y; y(0) = 1", "2.0*(0.5 + 0.52*t + 0.26*t^2)", ""},
      {"y' = a*y + b; y(0) = 1", "1 + 1.0*(a + 21*b/20)*t", "1"},
      {"y' = (cos(y) - 1)/3; y(0) = 3", "3 + t*(0.333333*cos(3) - 0.333333)", ""},
      {"y' = (cos(y) - 1)/3; y(0) = 3", "3 + t*(0.333333*cos(3) - 0.333337)", "1"},
      {"y' = sqrt(2*y - 20); y(0) = c", "c + sqrt(2)*sqrt(c - 10)*t", ""},
      {"y' = sqrt(2*y - 20); y(0) = c", "c + 2*sqrt(c - 10)*t", "1"}};
  for (const auto& row : rows) {
    INFO(std::get<0>(row), " with ", std::get<1>(row));
    const auto result = verdict(std::get<0>(row), "y(t) = " + std::get<1>(row));
    CHECK(wrong_powers(result, "y") == std::get<2>(row));
    CHECK(result["unproved"] == 0);
  }
  CHECK(verdict("y' = pi/4; y(0) = 0", "y = (atan(1/2) + atan(1/3))*t")["unproved"] == 1);
}

TEST_CASE("every output in decimals is accepted, and none with a number two units off or of the other sign" *
          doctest::test_suite("unsanitized")) {
  const std::vector<std::string> models{
      "x' = 0.4*x - 0.8*x*y; y' = 0.5*x*y - 0.2*y; x(0) = 0.5; y(0) = 0.3",
      "y' = a*y/3 - y^2/(7 + y); y(0) = c", "y' = sin(y)/3 + t*k; y(0.7) = 3",
      "y'' = -0.1*y' - y^3/7 + 2*t; y(10) = 1/3; y'(10) = 0.1", "D^(1/3) y = 1 - y^2*sqrt(2); y(0) = 0.2"};
  const std::regex decimal(R"((\d+)\.(\d+)(e-?\d+)?)");
  std::mt19937 random(16);
  for (const std::string& text : models) {
    const Model model = read_model(text);
    for (const int digits : {1, 2, 3, 6, 20}) {
      std::ostringstream out;
      write(out, Series(model, {.order = 2}),
            {.show = random() % 2 == 0 ? Show::sum : Show::terms, .digits = digits});
      const std::string claim = out.str();
      CAPTURE(claim);
      REQUIRE(api::check(model, claim).agrees());
      for (auto match = std::sregex_iterator(claim.begin(), claim.end(), decimal);
           match != std::sregex_iterator(); ++match) {
        const auto with = [&](const std::string& other) {
          return claim.substr(0, match->position()) + other + match->suffix().str();
        };
        const std::string mantissa = match->str(1) + match->str(2);
        std::string changed = decimal_digits(cln::cl_I(mantissa.c_str()) +
                                             (random() % 2 == 0 || mantissa.back() < '2' ? 2 : -2));
        changed.insert(0, mantissa.size() - std::min(mantissa.size(), changed.size()), '0');
        changed.insert(changed.size() - match->length(2), ".");
        INFO(match->str(), " to ", changed);
        CHECK_FALSE(api::check(model, with(changed + match->str(3))).agrees());
        CHECK_FALSE(api::check(model, with("(-" + match->str() + ")")).agrees());
      }
    }
  }
}

TEST_CASE("typeset, each verdict has a line of its own") {
  const Workspace here;
  here.run(R"(odeseries check -e "y' = y; y(0) = 1" - --standalone -o verdict.tex <<<'y = 2 + 3*t')");
  CHECK_HAS(here.output(
                "pdflatex -interaction=batchmode verdict.tex >/dev/null && pdftotext -layout verdict.pdf -"),
            "correct 1\n2 of 2 coefficients are wrong");
}

TEST_CASE("a closed form is checked by substitution, and a Pade approximant by its expansion") {
  const Workspace here;
  here.write("m.model", "N' = gamma*N*(1 - N); N(0) = 1/2");
  here.output("odeseries closed-form m.model -o sum.mpl && odeseries pade m.model --degrees 2/2 -o pade.wl");
  CHECK_HAS(here.output("odeseries check m.model sum.mpl"), "solve the model exactly");
  CHECK_HAS(here.output("odeseries check m.model pade.wl --order 4"), "right through t^4");
  CHECK(here.run("odeseries check m.model pade.wl --order 5").status == 1);
  CHECK_HAS(here.run("odeseries check m.model pade.wl").err, "give --order N");
  CHECK(here.run("odeseries check m.model - --order 3 <<<'N = 1/(1 + exp(gamma*t))'").status == 1);
  CHECK(here.run("odeseries check m.model - --order 3 <<<'N = 1/(2 + t^9)'").status == 1);
}

}  // namespace odeseries::test
