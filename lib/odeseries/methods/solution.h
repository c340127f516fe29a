#pragma once

#include <string>
#include <vector>

#include "odeseries/methods/problem.h"

namespace odeseries {

/// "adm", as --method takes it; "Adomian decomposition"; and "ADM", for a table or a legend.
std::string method_key(Method method);
std::string method_title(Method method);
std::string method_label(Method method);
std::vector<std::string> method_keys();
/// Throws InputError for an unknown key.
Method method_named(const std::string& key);
/// Whether the method gives iterates in place of components.
bool iterates(Method method);

inline InputError no_lindstedt_error() {
  return InputError(
      "the lindstedt method gives no series in the time, so only series, check, eval and plot take it",
      "choose another --method");
}

/// `options` for another method, without what has no meaning for that one.
SeriesOptions for_method(SeriesOptions options, Method method);

/// The model's parameters, with any that a guess or hbar brings in.
std::vector<GiNaC::symbol> parameters_of(const Model& model, const SeriesOptions& options);

/// What a method computed, in the kernel's own form.
struct Solution {
  Problem problem;
  /// [n][unknown]: the components, or for Picard and VIM the iterates.
  std::vector<Terms> steps;
  /// The weight at which every step was cut, if any had to be.
  Term::Precision cut_at;
  std::vector<GiNaC::symbol> parameters;
  /// If the steps are written in names, their definitions.
  std::shared_ptr<const Namer> namer{};

  const Model& model() const { return problem.model(); }
  Method method() const { return problem.options().method; }
  int order() const { return problem.options().order; }
  std::size_t unknown_count() const { return model().equations().size(); }

  /// Step 0, without names.
  Term first_step(std::size_t unknown) const;
  Term component(std::size_t unknown, int n) const;
  Term approximation(std::size_t unknown, int n) const;
  Term sum(std::size_t unknown) const { return approximation(unknown, order()); }

  /// By theory, approximation n differs from the true solution by O(t^error_weight(n)), or else by the cut.
  Rational error_weight(int n) const;
  bool is_final(const Basis& basis, int n) const {
    return basis.weight < error_weight(n) && (!cut_at || basis.weight <= *cut_at);
  }
  /// Whether it is HAM with an hbar or an auxiliary function that makes each order change the earlier powers.
  bool revises_terms() const;
  /// Whether the approximations tend to the Taylor series, so that its radius of convergence bears on them.
  bool tends_to_power_series() const;

  /// With exponentials, the combinations of rates that the result divides by.
  std::vector<Coefficient> assumed_nonzero() const;
};

/// Throws InputError if the model has no such series, and LimitError if it is too large.
Solution solve(const Model& model, const SeriesOptions& options, const Rounding& rounding = {});

/// With integrals, or where every approximation meets conditions, solve() keeps the terms in closed form if
/// it can, and otherwise expands them to a degree.
bool may_expand(const Model& model, const SeriesOptions& options);
SeriesOptions with_expansion(const Model& model, SeriesOptions options);
/// `options` with that degree, if it is needed.
SeriesOptions as_solved(const Model& model, const SeriesOptions& options);

/// For a series from the start whose sum is the solution's own through `degree`. Of `options`, only the
/// resources are kept.
SeriesOptions own_series_options(const Model& model, SeriesOptions options, const Rational& degree);

/// The same series in names. See Problem::named.
Solution solve(const Problem& problem, const std::shared_ptr<Namer>& namer, const GiNaC::exvector& forcings);
/// For numbers good to `digits`: the irrational constants are rounded, as long as two precisions then give
/// the same coefficients.
Solution solve_for_values(const Model& model, const SeriesOptions& options, int digits = 17);

}  // namespace odeseries
