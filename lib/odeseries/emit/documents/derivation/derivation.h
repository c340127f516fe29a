#pragma once

#include <fmt/core.h>

#include "odeseries/emit/documents/derivation/operator_notation.h"
#include "odeseries/emit/documents/derivation/sequences.h"
#include "odeseries/emit/documents/derivation/transform_notation.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"

namespace odeseries {

/// Sets out one method for one problem. derivation.cpp has the parts that methods share, and each family of
/// methods has a file.
class Derivation {
 public:
  Derivation(const Solution& solution, Style style);
  Document run() &&;

 private:
  using Lines = std::vector<Document::Line>;

  // decomposition_steps.cpp
  void adomian();
  void modified_adomian();
  void daftardar_jafari();
  // iteration_steps.cpp
  void picard();
  void variational_iteration();
  void iteration_under_conditions();
  void iteration_with_integrals();
  /// With the inverse by its name: of the residual, as a correction, or else of the right side.
  void state_iteration(bool as_correction);
  // homotopy_steps.cpp
  void homotopy_perturbation();
  void transformed_homotopy_perturbation();
  void homotopy_analysis();
  void transformed_homotopy_analysis();
  void optimal_homotopy();
  void state_nonlinear_operator();
  void state_coefficients_of_residual(const Formula& parameter, const ex& index, const ex& shown_index);
  void state_hbars();
  Formula hbar(std::size_t i) const;
  // power_steps.cpp
  void taylor();
  void differential_transform();
  void residual_power_series();

  /// Displays the lines that `lines_of` gives for each equation, numbered if there is a label.
  template <class LinesOf>
  void display(const std::string& label, LinesOf lines_of, bool side_by_side = false) {
    Document::Equations equations{{}, side_by_side};
    for (std::size_t i = 0; i < solution_.unknown_count(); ++i) {
      for (Document::Line line : lines_of(i, notation_.equation(i))) {
        if (!label.empty())
          line.label =
              fmt::format("{}:{}:{}", method_key(solution_.method()), label, unknown_name(model_, i));
        equations.lines.push_back(std::move(line));
      }
    }
    document_.add(std::move(equations));
  }

  Formula formula(const ex& e) const { return model_formula(model_, e); }
  bool has_derivatives() const { return !all_conditions(model_).empty(); }
  bool is_system() const { return solution_.unknown_count() > 1; }
  /// Whether L^-1 is written as two transforms. Under conditions it keeps its name, as it adds constants to
  /// those.
  bool inverts_by_transform() const { return transform_ && !solution_.meets_conditions(); }
  std::vector<Formula> all_unknowns() const;

  Formula operator_on(std::size_t i, const Formula& operand) const;
  Formula inverse_on(std::size_t i, const Formula& operand) const;
  /// L^-1 of `e`, with a common minus sign in front. With an index, each unknown and nonlinearity in `e` is
  /// that component.
  Formula inverse_of(std::size_t i, const ex& e, const std::optional<Formula>& index = {}) const;
  /// What the start values and the source give.
  Formula known_part(std::size_t i) const;
  /// Coefficient n of an equation's right side.
  Formula forcing(std::size_t i, int n) const;
  /// The coefficients in powers of a parameter that multiplies component n by its nth power.
  Sequences sequences_of_components(const ex& index) const;

  void state_operator(bool with_inverse);
  void state_operator_under_conditions();
  /// As L u + R u + N u = g, or by the transform.
  void state_operator_form();
  void state_transformed_equations();
  void state_first_approximation();
  /// Gives each distinct nonlinearity its family of polynomials, its coefficients in powers of `parameter`.
  void state_polynomials(const std::string& kind, const Formula& parameter);
  void state_rules(Sequences& sequences, const Text& opening);

  Style style_;
  const Solution& solution_;
  /// The problem as the derivation starts from it. See as_derived().
  Solution derived_;
  const Model& model_;
  OperatorNotation notation_;
  std::optional<TransformNotation> transform_;
  Document document_;
  Formula zero_ = Formula::integer(0);
  Formula one_ = Formula::integer(1);
  Formula n_;
  Formula next_;
};

}  // namespace odeseries
