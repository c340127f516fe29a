#pragma once

#include "odeseries/analysis/control/squared_residual.h"
#include "odeseries/analysis/reference/reference.h"
#include "odeseries/analysis/summation/approximant.h"
#include "odeseries/api/options.h"
#include "odeseries/methods/oscillation/lindstedt.h"
#include "odeseries/read/scope.h"

namespace odeseries::api {

/// Makes sense of a command's options for one model. Messages call each option by its flag.
class Inputs {
 public:
  Inputs(const Model& model, Options options);

  Scope& scope() { return scope_; }
  std::vector<std::pair<ex, ex>> equalities(const Value& value, const std::string& flag,
                                            bool allow_new_symbols);
  /// From equations that each have an unknown on the left.
  GiNaC::exmap functions(const std::vector<Value>& values, const std::string& flag);
  GiNaC::exmap guesses();
  /// One expression without symbols, such as 2*pi.
  Coefficient constant(const Value& value, const std::string& flag);
  /// A list or a range of them.
  std::vector<Coefficient> constants(const Value& value, const std::string& flag, int usual_steps = 10);

  /// Unknowns and their derivatives, by name.
  std::vector<Quantity> quantities(const std::vector<std::string>& names) const;
  /// That of --exact, or else a PDE's closed form.
  std::optional<ExactSolution> exact();
  /// By a method in a small parameter.
  Oscillation oscillation(Method method, int order) const;
  /// The values of each space variable. A range without a step, or that between two side conditions, has
  /// `intervals`. With `fallback`, a variable that has neither runs from 0 to 1.
  std::vector<std::vector<Coefficient>> axes(int intervals, bool fallback = false);
  /// The end of the squared residual's interval, if one was given.
  std::optional<Coefficient> until();
  ResidualDomain residual_domain();
  /// `value` if it is given, and otherwise where a boundary value problem ends.
  Coefficient end(const Value& value, const std::string& flag);

  std::vector<Method> methods(const std::vector<Method>& otherwise = {Method::adm}) const;
  /// For exactly one method and order.
  SeriesOptions series_options();
  /// What several methods share: all but the method, which stays ADM.
  SeriesOptions shared_options(const std::vector<Method>& methods, int order);
  /// One for each method and order.
  std::vector<SeriesOptions> variants();
  /// One for each variant, then one for each of `pade`, with values good to `digits`.
  std::vector<Approximant> approximants(const std::vector<PadeDegrees>& pade, std::optional<int> digits);

  /// Of the side conditions that the approximants fail.
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// Each hbar that was chosen by its residual.
  const std::vector<BestHbar>& chosen_hbars() const { return chosen_hbars_; }
  std::vector<std::string> notes() const;

 private:
  void read_operators(SeriesOptions& shared);
  void read_auxiliary(SeriesOptions& shared);
  void read_controls(const std::vector<Method>& methods, SeriesOptions& shared);
  void fit_controls(const std::vector<Method>& methods, SeriesOptions& shared);
  void require_variable_used(const SeriesOptions& shared) const;
  GiNaC::exvector expressions(const Value& value, const std::string& flag);
  std::vector<Coefficient> listed_constants(const Value& value, const std::string& flag);

  const Model& model_;
  Options options_;
  Scope scope_;
  SeriesFitter fitter_;
  std::vector<BestHbar> chosen_hbars_;
  std::vector<std::string> warnings_;
};

/// Throws InputError if OHAM's constants are still symbols.
void require_control_values(const Model& model, const SeriesOptions& options);

bool is_given(const Value& value);
bool is_word(const Value& value, const std::string& word);
bool has_equations(const Value& value);
/// Throws InputError for --degree none.
void require_formulas_wanted(const Options& options);
/// Throws InputError if there are several.
int sole_order(const Options& options);
/// Throws InputError if the unknown already has another value.
void give_once(GiNaC::exmap& values, const ex& unknown, const ex& value, const std::string& flag);
Pade pade_of(const Model& model, const PadeDegrees& degrees, const SeriesOptions& options,
             std::optional<int> digits = {});

}  // namespace odeseries::api
