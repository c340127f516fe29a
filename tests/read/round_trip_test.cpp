#include <fmt/format.h>

#include <sstream>

#include "odeseries/api/commands.h"
#include "odeseries/model/builtins.h"
#include "odeseries/model/unspecified.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

/// How one notation writes things. In each pattern {0} is the subject, {1} the variable and {2} the order.
struct Notation {
  const char* value;
  const char* derivative;
  const char* start_derivative;  ///< the first, at 0
  const char* call;
  const char* power;
  const char* quotient;
  const char* times;
  const char* equation;
  const char* separator;
  bool capitals = false;
  bool typeset = false;
};

const std::vector<Notation> notations{
    {"{0}", "d^{2}{0}/d{1}^{2}", "{0}'(0)", "{0}({1})", "({0})^({1})", "({0})/({1})", "*", "{0} = {1}", "; "},
    {"{0}({1})", R"(\frac{{\mathrm{{d}}^{2} {0}}}{{\mathrm{{d}}{1}^{2}}})", R"(\dot{{{0}}}(0))",
     R"(\{0}\left({1}\right))", R"(\left({0}\right)^{{{1}}})", R"(\frac{{{0}}}{{{1}}})", R"( \, )",
     "{0} &= {1},", " \\\\\n", false, true},
    {"{0}[{1}]", "Derivative[{2}][{0}][{1}]", "{0}'[0]", "{0}[{1}]", "({0})^({1})", "({0})/({1})", " ",
     "{0} == {1}", ", ", true},
    {"{0}({1})", "diff({0}({1}), {1}${2})", "D({0})(0)", "{0}({1})", "({0})^({1})", "({0})/({1})", "*",
     "eq := {0} = {1}", ":\n"},
    {"{0}", "diff({0}, {1}, {2})", "D{0}(0)", "{0}({1})", "({0}).^({1})", "({0})./({1})", ".*",
     "eqn = {0} == {1}", ";\n"},
    {"{0}({1})", "{0}({1}).diff({1}, {2})", "{0}({1}).diff({1}).subs({1}, 0)", "sp.{0}({1})", "({0})**({1})",
     "({0})/({1})", "*", "Eq({0}, {1})", "\n"}};

/// A writer of the tests' own, which brackets whatever is in doubt.
class NotationWriter {
 public:
  NotationWriter(const Notation& notation, const Model& model)
      : notation_(notation), model_(model), variable_(name(model.variable())) {}

  std::string text() const {
    std::string all;
    const auto add = [&](const std::string& left, const ex& right) {
      all += (all.empty() ? "" : notation_.separator) + filled(notation_.equation, left, written(right));
    };
    for (const Equation& equation : model_.equations())
      add(written(derivative(equation.unknown, equation.order)), equation.right_side);
    for (const Equation& equation : model_.equations()) {
      add(name(equation.unknown) + (notation_.capitals ? "[0]" : "(0)"), equation.start_values[0]);
      if (equation.start_values.size() > 1)
        add(filled(notation_.start_derivative, name(equation.unknown), variable_), equation.start_values[1]);
    }
    return all;
  }

 private:
  static std::string filled(const char* pattern, const std::string& first, const std::string& second,
                            int order = 0) {
    return fmt::format(fmt::runtime(pattern), first, second, order);
  }

  std::string name(const ex& symbol) const {
    return notation_.typeset && name_of(symbol).size() > 2 ? '\\' + name_of(symbol) + ' ' : name_of(symbol);
  }

  std::string written(const ex& e) const {
    if (is_a<numeric>(e)) {
      std::ostringstream above;
      std::ostringstream below;
      above << e.numer();
      below << e.denom();
      return '(' + (below.str() == "1" ? above.str() : filled(notation_.quotient, above.str(), below.str())) +
             ')';
    }
    if (is_derivative(e)) return filled(notation_.derivative, name(e.op(0)), variable_, to_int(e.op(1)));
    const bool unknown = std::ranges::any_of(
        model_.equations(), [&](const Equation& equation) { return e.is_equal(equation.unknown); });
    if (is_a<GiNaC::symbol>(e)) return unknown ? filled(notation_.value, name(e), variable_) : name(e);
    if (is_a<GiNaC::power>(e)) return filled(notation_.power, written(e.op(0)), written(e.op(1)));
    if (is_a<GiNaC::function>(e)) {
      std::string function = ex_to<GiNaC::function>(e).get_name();
      if (function == "atan" && (notation_.typeset || notation_.capitals))
        function = notation_.typeset ? "arctan" : "ArcTan";
      if (notation_.capitals) function[0] = static_cast<char>(std::toupper(function[0]));
      return filled(notation_.call, function, written(e.op(0)));
    }
    // GiNaC's order changes from run to run. A number goes first, as x (2) would be a value of x.
    std::vector<std::pair<bool, std::string>> sorted;
    for (const ex& part : e) sorted.emplace_back(!is_a<numeric>(part), written(part));
    std::ranges::sort(sorted);
    std::string parts;
    for (const auto& part : sorted)
      parts += (parts.empty() ? "" : is_a<GiNaC::add>(e) ? " + " : notation_.times) + part.second;
    return is_a<GiNaC::add>(e) ? '(' + parts + ')' : parts;
  }

  const Notation& notation_;
  const Model& model_;
  std::string variable_;
};

/// A second-order and a first-order equation, with names drawn without repeats from `pool`.
Model random_model(std::mt19937& random, std::vector<std::string> pool, bool every_kind) {
  for (std::size_t i = pool.size(); i > 1; --i) std::swap(pool[i - 1], pool[random() % i]);
  const GiNaC::symbol& variable = named_symbol(std::vector<std::string>{"t", "x", "s", "eta"}[random() % 4]);
  std::erase(pool, variable.get_name());
  const GiNaC::symbol& u = named_symbol(pool[0]);
  const GiNaC::symbol& v = named_symbol(pool[1]);
  const ex a = named_symbol(pool[2]);
  const ex b = named_symbol(pool[3]);
  GiNaC::exvector leaves{u, v, derivative(u), variable, a, b * u, 1 - variable, a - v};
  if (every_kind)
    leaves.insert(leaves.end(), {applied(v, 0, variable / 2), applied(u, 1, a * variable),
                                 UnspecifiedCall("p", {"1"}, {1}, {v})});
  return {variable,
          {{u, random_expression(random, leaves, 2), {a, numeric(1, 3)}, 2},
           {v, random_expression(random, leaves, 2), {named_symbol(pool[4]) + 1}}}};
}

}  // namespace

TEST_CASE("a printed model reads back with the same meaning, as text and as LaTeX") {
  std::mt19937 random(15);
  const std::vector<std::string> awkward{"x",     "y",     "t",  "d",  "e",    "D",    "E",  "H",
                                         "u",     "f",     "N",  "I",  "xy",   "dx",   "kt", "Vmax",
                                         "gamma", "delta", "Pi", "k1", "u_xx", "mu_h", "ab"};
  for (int round = 0; round < 300; ++round) {
    const Model model = random_model(random, awkward, true);
    for (const Format format : {Format::text, Format::latex}) {
      std::ostringstream printed;
      api::write(printed, api::show(model), {.format = format, .standalone = round % 2 == 0});
      CAPTURE(printed.str());
      check_same_model(read_model(printed.str()), model);
    }
  }
}

TEST_CASE("random models are read from every notation" * doctest::test_suite("unsanitized")) {
  std::mt19937 random(15);
  for (int round = 0; round < 400; ++round) {
    const Model model =
        random_model(random, {"x", "y", "z", "a", "b", "k", "N", "S", "theta", "beta", "w1"}, false);
    for (const Notation& notation : notations) {
      const std::string text = NotationWriter(notation, model).text();
      CAPTURE(text);
      check_same_model(read_model(text), model);
    }
  }
}

}  // namespace odeseries::test
