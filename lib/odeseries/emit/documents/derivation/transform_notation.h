#pragma once

#include "odeseries/emit/documents/derivation/operator_notation.h"
#include "odeseries/emit/documents/document.h"
#include "odeseries/methods/transforms.h"

namespace odeseries {

/// The formulas of one integral transform, for one problem.
class TransformNotation {
 public:
  /// How an expression in the unknowns is shown.
  using Shown = std::function<Formula(const ex&)>;

  /// `kind` is the derivative as it was posed.
  TransformNotation(api::Transform transform, const Model& model, api::Derivative kind,
                    const OperatorNotation& notation);

  std::string name() const { return (is_conformable() ? "conformable " : "") + std::string(row_.name); }
  Document::Line definition() const;
  Formula of(const Formula& operand) const;
  Formula inverse_of(const Formula& operand) const;
  /// The transform of `e`, worked out for its known functions, and by the convolution theorem for its
  /// integrals.
  Formula image(const ex& e, const Shown& shown) const;
  /// The transform of an equation's L u, with its start values.
  Formula image_of_operator(std::size_t unknown) const;
  /// That of the solution of L u = 0.
  Formula image_of_start(std::size_t unknown) const;
  /// `image` times the factor that L^-1 becomes.
  Formula divided(std::size_t unknown, const Formula& image) const;

 private:
  bool is_conformable() const { return kind_ == api::Derivative::conformable; }
  bool has_regular_kernel(std::size_t unknown) const;
  /// The Laplace argument to a power; with `factor`, times the transform's factor.
  ex power(const ex& exponent, bool factor = false) const;
  /// None unless the table has it. Without `factor`, it is the Laplace transform at the argument, as a kernel
  /// needs.
  std::optional<ex> known_image(const ex& function, bool factor = true) const;
  /// L u becomes the first times the transform of u, less the second.
  std::pair<ex, ex> symbol_of(std::size_t unknown) const;
  Formula formula(const ex& e) const;
  Formula times(const ex& factor, const Formula& operand) const;

  const TransformRow& row_;
  const Model& model_;
  api::Derivative kind_;
  const OperatorNotation& notation_;
  std::array<ex, 2> variables_;
};

}  // namespace odeseries
