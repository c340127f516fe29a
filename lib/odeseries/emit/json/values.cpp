#include "odeseries/emit/json/values.h"

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/model/canonical.h"

namespace odeseries::json {
namespace {

/// One field or expression a line; an array of numbers stays on one.
void dump(std::ostream& out, const Json& value, std::size_t indent) {
  if (value.is_binary()) {
    out << std::string(value.get_binary().begin(), value.get_binary().end());
    return;
  }
  if (!value.is_structured() || value.empty()) {
    out << value.dump(-1, ' ', true, Json::error_handler_t::replace);
    return;
  }
  const bool flat = value.is_array() && std::none_of(value.begin(), value.end(), [](const Json& item) {
                      return item.is_structured() || item.is_string();
                    });
  const std::string inner = flat ? "" : '\n' + std::string(indent + 2, ' ');
  out << (value.is_array() ? '[' : '{');
  for (auto item = value.begin(); item != value.end(); ++item) {
    out << (item == value.begin() ? "" : flat ? ", " : ",") << inner;
    if (value.is_object()) out << Json(item.key()).dump() << ": ";
    dump(out, *item, indent + 2);
  }
  out << (flat ? "" : '\n' + std::string(indent, ' ')) << (value.is_array() ? ']' : '}');
}

}  // namespace

void write(std::ostream& out, Json fields) {
  Json whole{{"schema", 1}};
  for (auto field = fields.begin(); field != fields.end(); ++field) whole[field.key()] = std::move(*field);
  dump(out, whole, 0);
  out << '\n';
}

Json number(const cln::cl_R& value, int digits) { return as_number(short_decimal(value, digits)); }
Json number(const Ball& value, int digits) { return as_number(ball_text(value, digits)); }
Json rough_number(double value, int digits) {
  return std::isnormal(value) ? number(cln::cl_DF(value), digits) : std::isfinite(value) ? Json(0) : Json();
}

Json sentences(const std::vector<Text>& remarks) {
  return array_of(remarks, [](const Text& text) { return plain(text); });
}

Json column(const Column& values, int digits) {
  return array_of(values, [&](const auto& value) { return value ? number(*value, digits) : Json(); });
}

Json breakdown(const std::optional<Breakdown>& found) {
  if (!found) return nullptr;
  return {{"t", number(found->time, 13)},
          {"kind", found->cause == Breakdown::Cause::blow_up ? "blow-up"
                   : found->cause == Breakdown::Cause::lost  ? "lost"
                   : found->cause == Breakdown::Cause::singular_equations ||
                           found->cause == Breakdown::Cause::singular_formula
                       ? "singularity"
                   : found->cause == Breakdown::Cause::singular_condition ? "singular condition"
                                                                          : "undecided condition"}};
}

Json cut_of(const std::optional<BoundarySolution::Cut>& cut) {
  if (!cut) return nullptr;
  return {{"at", rough_number(cut->at, 12)},
          {"compared_with", rough_number(cut->compared_with, 12)},
          {"change", rough_number(cut->change, 2)}};
}

Json start_values_of(const StartErrors& errors, std::size_t row, int digits) {
  Json object = Json::object();
  for (std::size_t k = 0; k < errors.missing.size(); ++k) {
    const std::optional<Ball>& value = errors.rows[row].values[k];
    const std::optional<Ball> error = errors.error(errors.rows[row], k);
    object[plain(errors.missing[k].expression)] = {
        {"series", value ? number(*value, digits) : Json()},
        {"reference", errors.truth ? number((*errors.truth)[k], digits) : Json()},
        {"relative_error", error && errors.is_relative(k) ? number(*error, 4) : Json()}};
  }
  return object;
}

Json control_fields(const Model& model, const BestHbar& best) {
  Json fields{{"squared_residual", rough_number(best.residual)}};
  if (best.method == Method::oham)
    fields["constants"] = array_of(best.controls, [](const Rational& value) { return number(value); });
  else if (!best.controls.empty())
    fields["hbars"] = by_unknown(model, [&](std::size_t i) { return number(best.controls[i]); });
  if (!best.by_equation.empty())
    fields["squared_residuals"] =
        by_unknown(model, [&](std::size_t i) { return rough_number(best.by_equation[i]); });
  return fields;
}

}  // namespace odeseries::json
