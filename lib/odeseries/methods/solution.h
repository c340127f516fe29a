#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/term.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/model/structure.h"

namespace odeseries {

class Namer;
class Problem;
class SpaceForm;

/// The model's parameters, with any that a guess or hbar brings in.
std::vector<GiNaC::symbol> parameters_of(const Model& model, const SeriesOptions& options);

/// Whether each coefficient is a constant.
bool is_in_numbers(const Model& model, const SeriesOptions& options);

/// An exponent below which no power of this weight, or of a greater one, can lie. A weight takes each
/// symbolic order as 1, though it may be less.
Coefficient safe_exponent(const Model& model, const Rational& weight);

/// What a series takes for granted of its symbols.
struct Assumptions {
  /// With exponentials, the combinations of rates that the result divides by.
  std::vector<Coefficient> nonzero;
  /// What the inverse of L needs to meet conditions at a second point.
  std::vector<Coefficient> positive_for_conditions;
  std::vector<Coefficient> nonzero_for_conditions;
  /// What the form of the solutions of L u = 0 needs.
  std::vector<Coefficient> positive;
};

/// What a method computed, in the kernel's own form.
struct Solution {
  /// For work that goes on from it. Whatever only shows a solution needs just the other members.
  std::shared_ptr<const Problem> problem;
  /// [n][unknown]: the components, or for Picard and VIM the iterates.
  std::vector<Terms> steps;
  /// The weight at which every step was cut, if any had to be.
  Term::Precision cut_at;
  std::vector<GiNaC::symbol> parameters;
  /// If the steps are written in names, their definitions.
  std::shared_ptr<const Namer> namer{};

  // As in Problem.
  const Model& model() const;
  const Model& posed() const;
  const SeriesOptions& options() const;
  bool closed_form() const;
  bool meets_conditions() const;
  bool gains() const;
  const SpaceForm* space_form() const;
  bool guess_misses_start() const;

  Method method() const { return options().method; }
  int order() const { return options().order; }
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
  /// Whether it is HAM or OHAM with a control that makes each order change the earlier powers.
  bool revises_terms() const;
  /// Whether the approximations tend to the Taylor series, so that its radius of convergence bears on them.
  bool tends_to_power_series() const;

  /// Whether its components are by theory those of ADM, if no option changes them.
  bool has_adomian_components() const;
  /// The weight through which integrands were expanded, if they were.
  Rational expansion_degree() const;
  Assumptions assumptions() const;
};

/// Throws InputError if the model has no such series, and LimitError if it is too large.
Solution solve(const Model& model, const SeriesOptions& options, const Rounding& rounding = {});

/// Whether each step of a series from the start makes a further power final.
bool settles_powers(const Model& model);

/// With integrals, or where every approximation meets conditions, solve() keeps the terms in closed form if
/// it can, and otherwise expands them to a degree.
bool may_expand(const Model& model, const SeriesOptions& options);
SeriesOptions with_expansion(const Model& model, SeriesOptions options);
/// `options` with that degree, if it is needed.
SeriesOptions as_solved(const Model& model, const SeriesOptions& options);

/// For a series from the start whose sum is the solution's own through `degree`. Of `options`, only the
/// resources are kept.
SeriesOptions own_series_options(const Model& model, SeriesOptions options, const Rational& degree);

/// With a namer, the series is in names. See Problem::named.
Solution solve(const Problem& problem, const std::shared_ptr<Namer>& namer = nullptr,
               const GiNaC::exvector& forcings = {});
/// Of a constant in generated code: well past those of a long double.
constexpr int literal_digits = 40;
/// For generated code: with a name for every value, so that the code follows the method's own recurrence.
Solution solve_for_code(const Model& model, const SeriesOptions& options);

/// For decimals. Under with_rising_precision, a series without symbols runs in balls that start with
/// `digits`.
Solution solve_for_values(const Model& model, const SeriesOptions& options, int digits);
/// The same, or none if some term would have to be cut.
std::optional<Solution> solve_without_cut(const Model& model, const SeriesOptions& options, int digits);

}  // namespace odeseries
