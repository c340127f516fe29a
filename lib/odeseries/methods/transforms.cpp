#include "odeseries/methods/transforms.h"

#include "odeseries/base/error.h"
#include "odeseries/model/traits.h"

namespace odeseries {

const std::vector<TransformRow>& transform_table() {
  using enum api::Transform;
  static const std::vector<TransformRow> rows{
      {laplace, "laplace", "Laplace", "\\mathcal{L}", "u", {1, 0}, {0, 0}},
      {sumudu, "sumudu", "Sumudu", "\\mathcal{S}", "u", {0, -1}, {0, -1}},
      {elzaki, "elzaki", "Elzaki", "\\mathcal{E}", "v", {0, -1}, {0, 1}},
      {aboodh, "aboodh", "Aboodh", "\\mathcal{A}", "v", {0, 1}, {0, -1}},
      {shehu, "shehu", "Shehu", "\\mathcal{H}", "u", {1, -1}, {0, 0}},
      {natural, "natural", "natural", "\\mathcal{T}", "u", {1, -1}, {0, -1}}};
  return rows;
}

const TransformRow& row_of(api::Transform transform) {
  const auto row = std::ranges::find(transform_table(), transform, &TransformRow::transform);
  if (row == transform_table().end()) throw InputError("there is no such transform");
  return *row;
}

std::optional<api::Transform> transform_of(const SeriesOptions& options) {
  return options.method == Method::ladm ? api::Transform::laplace : options.transform;
}

std::string transform_objection(const Model& model) {
  const ex& order = model.equations()[0].order;
  if (traits(model).fractional && model.derivative_kind() == api::Derivative::conformable &&
      std::ranges::any_of(model.equations(), [&](const Equation& one) {
        return !one.order.is_equal(order) || one.start_values.size() != 1;
      }))
    return "needs one order, up to 1, for all conformable derivatives";
  const auto is_singular = [&](const SplitEquation& one) {
    return !one.singular_strength.is_zero() || (one.over_time && traits(model).time_root == 1);
  };
  return std::ranges::any_of(split_equations(model), is_singular)
             ? "cannot take a term with a pole at the start"
             : "";
}

void require_transformable(const Model& posed, const SeriesOptions& options) {
  if (options.method == Method::ladm &&
      options.transform.value_or(api::Transform::laplace) != api::Transform::laplace)
    throw InputError("ladm is ADM through the Laplace transform",
                     "use `--method adm` with another transform");
  if (options.method == Method::ladm) return;
  const std::string step = "leave out --transform, which changes no term";
  if (const std::string reason = transform_objection(posed); !reason.empty())
    throw InputError("a transform " + reason, step);
  if (traits(posed).regular_kernel && !options.auxiliary.empty())
    throw InputError("with this derivative, the transformed equation takes no auxiliary function", step);
}

}  // namespace odeseries
