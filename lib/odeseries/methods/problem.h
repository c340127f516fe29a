#pragma once

#include <algorithm>
#include <concepts>
#include <vector>

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/space_calculus.h"
#include "odeseries/methods/operators/condition_fit.h"
#include "odeseries/methods/preparation/option_checks.h"
#include "odeseries/methods/preparation/splitting.h"
#include "odeseries/methods/series.h"
#include "odeseries/model/structure.h"

namespace odeseries {

// A system is treated as one equation, whichever way its functions are held.
template <class Function>
concept Scalable = requires(const Function& u, const Coefficient& factor) {
  { factor*(u + u) } -> std::same_as<Function>;
};

template <Scalable Function>
std::vector<Function> operator+(std::vector<Function> a, const std::vector<Function>& b) {
  expect(a.size() == b.size(), "systems that are added have the same unknowns");
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = a[i] + b[i];
  return a;
}
template <Scalable Function>
std::vector<Function> operator*(const Coefficient& factor, const std::vector<Function>& u) {
  return mapped<Function>(u, [&](const Function& own) { return factor * own; });
}
template <Scalable Function>
std::vector<Function> operator-(const std::vector<Function>& u) {
  return Coefficient(-1) * u;
}
template <Scalable Function>
std::vector<Function> operator-(const std::vector<Function>& a, const std::vector<Function>& b) {
  return a + -b;
}

class Collector;

/// What a right side sees of the term `u` through `access`.
Term read_through(const Access& access, const Term& u, Namer* namer = nullptr);

inline InputError unsettled_error() {
  return InputError("no step of these equations settles a power, so the solution's own series is not known");
}

/// A model in operator form, with the arithmetic that the options call for. This is all that methods share.
class Problem {
 public:
  /// Throws InputError for a combination of model and options that has no meaning.
  Problem(Model model, SeriesOptions options, Rounding rounding = {});

  /// The same problem with its values named as they arise. `forcings` must equal those of equations(), and
  /// may be arranged in any way. The namer must outlive it.
  Problem named(Namer& namer, const GiNaC::exvector& forcings) const;
  /// The same problem for Picard's iteration under a degree, where each iterate past the first `whole_steps`
  /// is
  /// known only as far as the last one needs it.
  Problem tapered() const;
  static constexpr int whole_steps = 3;
  bool is_tapered() const { return cln::plusp(taper_); }
  Namer* namer() const { return namer_; }
  /// `term` as step n of an unknown, with its coefficients named if there is a namer, or else rounded.
  Term as_step(std::size_t unknown, int n, const Term& term) const;

  /// In integral form, where its fractional derivatives are defined by that.
  const Model& model() const { return model_; }
  /// As it was given.
  const Model& posed() const { return posed_; }
  const SeriesOptions& options() const { return options_; }
  const std::vector<SplitEquation>& equations() const { return equations_; }
  const std::vector<Access>& accesses() const { return accesses_; }
  bool is_outside_operator(const Access& access) const;

  bool closed_form() const { return closed_form_; }
  bool meets_conditions() const { return fit_ != nullptr; }
  const ConditionFit* condition_fit() const { return fit_.get(); }
  /// Null unless the model is a PDE.
  const SpaceForm* space_form() const { return space_form_.get(); }
  /// False where no step settles a power, as with a Fredholm integral or a mixed derivative of the equation's
  /// own order.
  bool gains() const { return cln::plusp(gain_); }

  bool is_rounded() const { return rounding_.has_value(); }
  bool has_pole() const { return std::ranges::any_of(equations_, &SplitEquation::over_time); }

  bool has_source() const {
    return std::ranges::any_of(equations_, [](const SplitEquation& one) { return !one.source.is_zero(); });
  }
  bool is_first_order_autonomous() const;

  Terms apply(const Terms& u) const;
  /// The same, where the recursion has made it `known`. In balls, L would widen what its inverse has widened.
  Terms apply(const Terms& u, const Terms& known) const {
    return rounding_ && closed_form_ ? known : apply(u);
  }
  /// The u with L u = f whose start values are zero, or that meets the conditions without their constant
  /// terms.
  Terms invert(const Terms& f) const;
  /// The u with L u = f and the model's start values, or its conditions.
  Terms solution_of(const Terms& f) const;
  /// Each unknown's hbar and auxiliary function times its f.
  Terms weighted(const Terms& f) const;
  Terms zero() const { return Terms(equations_.size()); }
  /// The solution of L u = 0 with the model's start values, or its conditions.
  Terms free_solution() const;
  /// L of each guess. For an unknown without one it is zero, or the source if the equation has no derivative.
  Terms guess_image() const { return apply(functions_of_time(options_.guesses, integral_sources(zero()))); }
  /// The guesses; for an unknown without one, the free solution.
  Terms guess() const;

  Terms initial_approximation() const { return solution_of(guess_image()); }

  bool guess_misses_start() const;
  /// `otherwise`, with the function that `functions` has for an unknown in its place.
  Terms functions_of_time(const GiNaC::exmap& functions, Terms otherwise) const;

  /// A tape of one part of every equation. Its inputs are the variable and then accesses(). Of a quotient by
  /// the time it gives the numerator.
  Tape tape_of(ex SplitEquation::*part) const;
  Collector collector(ex SplitEquation::*part) const;
  TermArithmetic arithmetic() const;
  CoefficientArithmetic coefficient_arithmetic() const { return {{rounding_, namer_}}; }
  Term read(const Access& access, const Term& u) const { return read_through(access, u, namer_); }

  /// The weight through which an integrand that is no polynomial is expanded.
  const Rational& degree() const { return degree_; }
  /// Drops from an integrand, or from what it is made of, the powers that could only end up past the degree.
  Term trimmed(const Term& part) const;
  /// The error of approximation n is O(t^weight), for a method that gains an integration at each step.
  /// Conditions at a second point leave no term final.
  Rational error_weight(int n) const {
    return meets_conditions() || !gains()
               ? 0
               : first_error_ + root_loss_ + (n + steps_to_gain_ - 1) / steps_to_gain_ * gain_;
  }

  /// The first approximation whose error lies past `weight`.
  int order_that_settles(const Rational& weight) const;

 private:
  void find_weights();

  Terms integral_sources(Terms otherwise) const;

  Term function_of_time(const ex& e) const;
  Terms from_start(const Terms& f) const;
  Terms fitted(const Terms& u, bool homogeneous) const;

  Model posed_;
  Model model_;
  SeriesOptions options_;
  bool closed_form_;
  bool fractional_powers_;
  Rounding rounding_;
  std::shared_ptr<const ConditionFit> fit_;
  std::shared_ptr<const SpaceForm> space_form_;
  Namer* namer_ = nullptr;
  std::vector<SplitEquation> equations_;
  std::vector<Access> accesses_;

  Rational first_error_;
  Rational gain_;
  int steps_to_gain_ = 1;
  /// The power of a root of the time that is infinite at the start, or 0.
  Rational root_loss_;
  Rational degree_;
  Rational working_degree_;
  Rational integrand_degree_;
  /// By how much less each step need be known than the next.
  Rational taper_ = 0;
};

/// Puts u = u_0 + u_1 p + ... into one part of the equations, and collects the powers of p in turn.
class Collector {
 public:
  Collector(const Problem& problem, ex SplitEquation::*part)
      : problem_(problem), tape_(problem.tape_of(part)), expansion_(tape_, problem.arithmetic()) {}
  Collector(const Collector&) = delete;
  Collector& operator=(const Collector&) = delete;

  /// Takes u_n and gives the coefficient of p^n.
  Terms next(const Terms& component);
  /// The part itself, at the whole function u.
  Terms at(const Terms& u);

 private:
  const Problem& problem_;
  Tape tape_;
  Expansion<TermArithmetic> expansion_;
  bool started_ = false;
};

}  // namespace odeseries
