// The values that the JSON of several commands shares.
#pragma once

#include <nlohmann/json.hpp>
#include <ostream>

#include "odeseries/analysis/boundary/start_errors.h"
#include "odeseries/analysis/control/squared_residual.h"
#include "odeseries/analysis/flow/stepper.h"
#include "odeseries/emit/documents/notation.h"

namespace odeseries::json {

using Json = nlohmann::ordered_json;

constexpr int double_digits = 17;

/// A number may have more digits than a double, so it travels as text inside a binary value.
inline Json as_number(const std::string& text) { return Json::binary({text.begin(), text.end()}); }

Json number(const cln::cl_R& value, int digits = double_digits);
Json number(const Ball& value, int digits = double_digits);
/// An estimate; null if it is not finite.
Json rough_number(double value, int digits = 4);
Json column(const Column& values, int digits);
Json sentences(const std::vector<Text>& remarks);
Json breakdown(const std::optional<Breakdown>& found);
inline Json radius(const std::optional<double>& value) { return value ? rough_number(*value) : Json(); }
Json cut_of(const std::optional<BoundarySolution::Cut>& cut);
/// For each missing start value, its value in one row, the true one and the error.
Json start_values_of(const StartErrors& errors, std::size_t row, int digits);

template <class Range, class Convert>
Json array_of(const Range& range, Convert convert) {
  Json items = Json::array();
  for (const auto& item : range) items.push_back(convert(item));
  return items;
}

template <class Describe>
Json by_unknown(const Model& model, Describe describe) {
  Json object = Json::object();
  for (std::size_t i = 0; i < model.equations().size(); ++i) object[unknown_name(model, i)] = describe(i);
  return object;
}

/// With the schema's number before them.
void write(std::ostream& out, Json fields);

/// The squared residual, with any `hbars` or `constants`, and each equation's part.
Json control_fields(const Model& model, const BestHbar& best);

}  // namespace odeseries::json
