// The arithmetics in coefficients and in terms that an Expansion can run in.
#pragma once

#include <optional>
#include <vector>

#include "odeseries/algebra/constants/inexact_constants.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/algebra/recurrences/expansion.h"
#include "odeseries/algebra/shortening/namer.h"
#include "odeseries/algebra/term.h"

namespace odeseries {

Term rounded_constant(const Term& term, const Rounding& rounding);

template <class Number>
struct ExactArithmetic {
  using Value = Number;
  using Constant = Coefficient;
  static constexpr bool is_exact = true;

  /// Gathers its parts, as one sum of many cancels far less often than many sums of two.
  class Sum {
   public:
    void add(Value part) { parts_.push_back(std::move(part)); }
    Value total() { return Value::sum(std::move(parts_)); }

   private:
    std::vector<Value> parts_;
  };

  static Sum sum() { return {}; }
  static Value convolve(const std::vector<Value>& a, const std::vector<Value>& b, std::size_t n,
                        std::size_t first, std::size_t end) {
    typename Value::Pairs pairs;
    for (std::size_t k = first; k < end; ++k) {
      if (!a[k].is_zero() && !b[n - k].is_zero()) pairs.emplace_back(&a[k], &b[n - k]);
    }
    return Value::sum_of_products(pairs);
  }
  Constant constant(const ex& e) const { return namer != nullptr ? namer->constant(e) : exponent(e); }
  static Constant exponent(const ex& e) { return to_coefficient(e); }
  Value kept(const Tape& tape, std::size_t node, int order, Value value) const {
    // The values at the start stay exact, as a function may be zero or singular there.
    if (rounding && order > 0) return rounded_constant(value, rounding);
    return namer != nullptr ? namer->part(tape, node, order, value, within_step) : std::move(value);
  }
  static Constant whole(int number) { return number; }
  static Value value(const Constant& constant) { return Value(constant); }
  static bool is_zero(const Value& value) { return value.is_zero(); }

  Rounding rounding{};
  Namer* namer = nullptr;
  /// For the namer: this expansion starts anew at each step of a method.
  bool within_step = false;
};

struct CoefficientArithmetic : ExactArithmetic<Coefficient> {
  static Value inverse(const Value& value) { return raised(value, -1); }
  static Value power(const Value& base, const Constant& exponent) { return raised(base, exponent); }
  /// The function that `model_call` calls, at `argument`.
  static Value call(const ex& model_call, const Value& argument) {
    return apply_builtin(*builtin_of(model_call), argument);
  }
  static Value call_unspecified(const ex& model_call, const std::vector<Value>& arguments);
};

/// A function of a term is exact where the basis can hold it, and otherwise expanded about the start.
class TermArithmetic : public ExactArithmetic<Term> {
 public:
  /// Expands through the weight `degree`. Without one, it admits exponentials, sines and cosines, and throws
  /// std::domain_error for what has no closed form. Only `fractional` admits powers such as t^alpha.
  TermArithmetic(std::optional<Rational> degree, bool fractional, Rounding bits = {})
      : ExactArithmetic{bits}, degree_(std::move(degree)), fractional_(fractional) {}

  Value inverse(const Value& value) const { return power(value, -1); }
  Value power(const Value& base, const Constant& exponent) const;
  Value call(const ex& model_call, const Value& argument) const;
  Value call_unspecified(const ex& model_call, const std::vector<Value>& arguments) const;
  /// For power series, in half the work of an inverse and a product. None where it does not apply.
  std::optional<Value> series_quotient(const Value& above, const Value& below) const;
  const std::optional<Rational>& degree() const { return degree_; }

  /// For a tape with integrals: one of them, with a term for its operand.
  std::function<Value(const ex&, const Value&)> integrated;

 private:
  /// function(arguments), where `function` is an expression in placeholder(0), placeholder(1), ...
  Value expanded(const ex& function, const std::vector<Value>& arguments) const;
  CoefficientArithmetic constants() const { return {{rounding, namer, true}}; }

  std::optional<Rational> degree_;
  bool fractional_;
};

/// The function of time `e` as a term in variable - start_point. Throws TermError.
Term to_term(const ex& e, const GiNaC::symbol& variable, const ex& start_point,
             const TermArithmetic& arithmetic);

/// With `point`, see to_ex for a coefficient.
ex to_ex(const Term& term, const ex& elapsed_time, const GiNaC::exmap& point = {});

}  // namespace odeseries
