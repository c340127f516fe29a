#include "odeseries/model/builtins.h"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "odeseries/base/error.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/names.h"
#include "odeseries/model/error_function.h"

namespace odeseries {
namespace {

ex checked_gamma(const ex& x) {
  if (is_a<numeric>(x) && abs(ex_to<numeric>(x)) > limits::exponent) {
    throw LimitError(fmt::format("Gamma and ! take numbers up to {}", limits::exponent), "use a symbol");
  }
  return GiNaC::tgamma(x);
}

const std::vector<Builtin>& table() {
  using F = Builtin::Family;
  using S = Builtin::Symmetry;
  using D = Builtin::Domain;
  using X = const ex&;
  static const numeric half(1, 2);
  // clang-format off
  static const std::vector<Builtin> rows{
      {"exp", [](X x) -> ex { return exp(x); }, [](X x) -> ex { return exp(x); },
       F::exponential, S::none, D::real, true, "\\exp", "exp",
       [](auto x) { return std::exp(x); }},
      {"log", [](X x) -> ex { return log(x); }, [](X x) { return 1 / x; },
       F::logarithm, S::none, D::positive, false, "\\ln", "log",
       [](auto x) { return std::log(x); }},
      {"sqrt", [](X x) { return sqrt(x); }, [](X x) { return 1 / (2 * sqrt(x)); },
       F::root, S::none, D::positive, false, "\\sqrt", "sqrt",
       [](auto x) { return std::sqrt(x); }},
      {"sin", [](X x) -> ex { return sin(x); }, [](X x) -> ex { return cos(x); },
       F::circular, S::odd, D::real, true, "\\sin", "sin",
       [](auto x) { return std::sin(x); }},
      {"cos", [](X x) -> ex { return cos(x); }, [](X x) { return -sin(x); },
       F::circular, S::even, D::real, true, "\\cos", "cos",
       [](auto x) { return std::cos(x); }},
      {"tan", [](X x) -> ex { return tan(x); }, [](X x) { return 1 + pow(tan(x), 2); },
       F::other, S::odd, D::real, false, "\\tan", "tan",
       [](auto x) { return std::tan(x); }},
      {"sinh", [](X x) -> ex { return sinh(x); }, [](X x) -> ex { return cosh(x); },
       F::hyperbolic, S::odd, D::real, true, "\\sinh", "sinh",
       [](auto x) { return std::sinh(x); }, [](X x) { return (exp(x) - exp(-x)) / 2; }},
      {"cosh", [](X x) -> ex { return cosh(x); }, [](X x) -> ex { return sinh(x); },
       F::hyperbolic, S::even, D::real, true, "\\cosh", "cosh",
       [](auto x) { return std::cosh(x); }, [](X x) { return (exp(x) + exp(-x)) / 2; }},
      {"tanh", [](X x) -> ex { return tanh(x); }, [](X x) { return 1 - pow(tanh(x), 2); },
       F::other, S::odd, D::real, false, "\\tanh", "tanh",
       [](auto x) { return std::tanh(x); }, [](X x) { return (exp(x) - exp(-x)) / (exp(x) + exp(-x)); }},
      {"asin", [](X x) -> ex { return asin(x); }, [](X x) { return pow(1 - x * x, -half); },
       F::other, S::odd, D::unit_interval, false, "\\arcsin", "asin",
       [](auto x) { return std::asin(x); }},
      {"acos", [](X x) -> ex { return acos(x); }, [](X x) { return -pow(1 - x * x, -half); },
       F::other, S::none, D::unit_interval, false, "\\arccos", "acos",
       [](auto x) { return std::acos(x); }, [](X x) { return GiNaC::Pi / 2 - asin(x); }},
      {"atan", [](X x) -> ex { return atan(x); }, [](X x) { return 1 / (1 + x * x); },
       F::other, S::odd, D::real, false, "\\arctan", "atan",
       [](auto x) { return std::atan(x); }},
      {"asinh", [](X x) -> ex { return asinh(x); }, [](X x) { return pow(1 + x * x, -half); },
       F::other, S::odd, D::real, false, "\\operatorname{arcsinh}", "asinh",
       [](auto x) { return std::asinh(x); }, [](X x) -> ex { return log(x + sqrt(1 + x * x)); }, true},
      {"acosh", [](X x) -> ex { return acosh(x); }, [](X x) { return pow(x - 1, -half) * pow(x + 1, -half); },
       F::other, S::none, D::from_one, false, "\\operatorname{arccosh}", "acosh",
       [](auto x) { return std::acosh(x); }, [](X x) -> ex { return log(x + sqrt(x - 1) * sqrt(x + 1)); }, true},
      {"atanh", [](X x) -> ex { return atanh(x); }, [](X x) { return 1 / (1 - x * x); },
       F::other, S::odd, D::unit_interval, false, "\\operatorname{arctanh}", "atanh",
       [](auto x) { return std::atanh(x); }, [](X x) { return (log(1 + x) - log(1 - x)) / 2; }, true},
      {"erf", error_function, error_slope,
       F::other, S::odd, D::real, true, "\\operatorname{erf}", "erf",
       [](auto x) { return std::erf(x); }, nullptr, true},
      {"erfc", complementary_error_function, [](X x) { return -error_slope(x); },
       F::other, S::none, D::real, true, "\\operatorname{erfc}", "erfc",
       [](auto x) { return std::erfc(x); }, [](X x) { return 1 - error_function(x); }, true},
      {"Gamma", checked_gamma, nullptr,
       F::gamma, S::none, D::real, false, "\\Gamma", "tgamma",
       [](auto x) { return std::tgamma(x); }},
      {"ln", [](X x) -> ex { return log(x); }},
      {"log10", [](X x) { return log(x) / log(ex(10)); }},
      {"sec", [](X x) { return 1 / cos(x); }},
      {"csc", [](X x) { return 1 / sin(x); }},
      {"cot", [](X x) { return cos(x) / sin(x); }},
      {"sech", [](X x) { return 1 / cosh(x); }},
      {"csch", [](X x) { return 1 / sinh(x); }},
      {"coth", [](X x) { return 1 / tanh(x); }},
  };
  // clang-format on
  return rows;
}

const std::map<std::string, const Builtin*, std::less<>>& by_name() {
  static const auto index = [] {
    std::map<std::string, const Builtin*, std::less<>> rows;
    for (const Builtin& row : table()) rows.emplace(row.name, &row);
    return rows;
  }();
  return index;
}

}  // namespace

std::vector<std::string> builtin_names() {
  return mapped<std::string>(by_name(), [](const auto& entry) { return entry.first; });
}

const Builtin* yielding_function(std::string_view word) {
  std::string name = lower_case(std::string(word));
  if (name.starts_with("ar")) name.erase(1, name.starts_with("arcosh") || !name.starts_with("arc") ? 1 : 2);
  const auto row = by_name().find(name);
  // Asinh(x) is an amplitude and a sinh.
  return row != by_name().end() && row->second->yields_name && !(word[0] == 'A' && word.size() == name.size())
             ? row->second
             : nullptr;
}

bool is_builtin(std::string_view name) {
  if (name.starts_with('\\')) return yielding_function(name.substr(1)) != nullptr;
  const auto row = by_name().find(name);
  return row != by_name().end() && !row->second->yields_name;
}

const Builtin& builtin_named(std::string_view name) {
  const auto row = by_name().find(name);
  if (row != by_name().end()) return *row->second;
  expect(is_builtin(name), "a function's name is in the table");
  return *yielding_function(name.substr(1));
}

const Builtin* builtin_of(const ex& e) {
  static const auto by_serial = [] {
    std::map<unsigned, const Builtin*> rows;
    for (const Builtin& row : table()) {
      const ex call = row.at(GiNaC::symbol());
      if (is_a<GiNaC::function>(call)) rows.emplace(ex_to<GiNaC::function>(call).get_serial(), &row);
    }
    return rows;
  }();
  if (!is_a<GiNaC::function>(e)) return nullptr;
  const auto found = by_serial.find(ex_to<GiNaC::function>(e).get_serial());
  return found == by_serial.end() ? nullptr : found->second;
}

bool may_be_singular(const ex& e, const GiNaC::exset& varying) {
  return contains(e, [&](const ex& part) {
    const Builtin* function = builtin_of(part);
    return ((function != nullptr && !function->entire) ||
            (is_a_power(part) && !part.op(1).info(GiNaC::info_flags::posint))) &&
           contains_any(part.op(0), varying);
  });
}

}  // namespace odeseries
