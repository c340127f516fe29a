#include "odeseries/emit/documents/equilibria/equilibria_document.h"

#include <fmt/core.h>

#include "odeseries/emit/documents/equilibria/point_document.h"
#include "odeseries/emit/documents/equilibria/quantities.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

using Coefficients = std::vector<Coefficient>;

constexpr int brief_digits = 6;

std::vector<Text> coordinates_of(const Equilibria& equilibria, const SteadyState& point,
                                 const Digits& digits) {
  std::vector<Text> parts;
  for (std::size_t i = 0; i < point.coordinates.size(); ++i) {
    if (std::ranges::count(point.free_states, i) > 0) continue;
    parts.push_back({relation(to_formula(equilibria.states[i]), "=",
                              equilibrium_formula(point.coordinates[i], point, digits))});
  }
  return parts;
}

/// The symbolic quantities that are printed for one point.
void collect(const Summary& summary, Coefficients& values) {
  const auto add = [&](const Coefficients& more) {
    std::ranges::copy_if(more, std::back_inserter(values),
                         [](const Coefficient& value) { return !value.is_constant(); });
  };
  if (summary.point.inexact) return;
  add(summary.point.coordinates);
  add(summary.conditions);
  std::ranges::for_each(summary.jacobian, add);
  std::ranges::for_each(summary.stability.factors, add);
}

/// Where a numeric search looked, and what it could not list.
Text search_text(const Equilibria& equilibria) {
  Text text{
      fmt::format("The equilibria were searched for by Newton's method, from {} starts with each state zero "
                  "or of either sign and a size from 1e{} to 1e{}. There may be others.",
                  SearchRecord::starts, SearchRecord::smallest_power, SearchRecord::largest_power)};
  if (equilibria.search->found_more)
    text = text + Text{fmt::format(" More were found: the {} nearest to the origin are listed.",
                                   SearchRecord::most_points)};
  if (const auto& point = equilibria.search->singular) {
    text = text +
           Text{" Not listed are points with a singular Jacobian, which may form a continuum. One is at "} +
           listed(coordinates_of(equilibria, *point, brief_digits)) + Text{"."};
  }
  return text;
}

}  // namespace

Document equilibria_document(const Model& model, const Equilibria& equilibria, const Digits& digits,
                             int heading_level) {
  std::vector<Summary> summaries;
  Coefficients values;
  for (const Equilibrium& equilibrium : equilibria.equilibria)
    collect(summaries.emplace_back(summarise(equilibria, equilibrium)), values);
  Phrasing phrasing(model, equilibria, values);

  Document document = document_for(model);
  document.say({"The Jacobian is"});
  Document::Matrix jacobian{Formula::symbol(fresh_name(model, {"J", "Jac"})), phrasing.general_jacobian()};
  for (std::vector<Formula>& row : jacobian.entries) {
    for (Formula& entry : row) entry = digits ? with_decimals(entry, *digits) : entry;
  }
  document.add(std::move(jacobian));
  if (equilibria.order)
    document.say(
        {"By Matignon's condition, an equilibrium is locally asymptotically stable if each of its "
         "eigenvalues has ",
         relation(Formula::phrase({Formula::notation("|arg", "\\lvert\\arg"), eigenvalue_symbol(model),
                                   Formula::notation("|", "\\rvert")}),
                  ">", to_formula(*equilibria.order * GiNaC::Pi / 2)),
         ", and unstable if one has less."});
  const std::size_t first_particular = document.blocks.size();
  if (equilibria.search) document.say(search_text(equilibria));
  if (equilibria.equilibria.empty() && equilibria.is_complete())
    document.say({"There is no real equilibrium."});
  if (equilibria.equilibria.empty() && equilibria.search && !equilibria.search->singular)
    document.say({"None was found."});
  for (const SteadyState& point : equilibria.undefined) {
    document.say(Text{"The equations are undefined at "} + listed(coordinates_of(equilibria, point, digits)) +
                 Text{", which is therefore no equilibrium."});
  }
  for (std::size_t k = 0; k < equilibria.equilibria.size(); ++k) {
    document.add(Document::Heading{{fmt::format("Equilibrium {}", k + 1)}, heading_level});
    describe_point(model, equilibria, summaries[k], digits, phrasing, document);
  }
  for (const Coefficients& equations : equilibria.implicit) {
    document.add(Document::Heading{{"Equilibria not found in closed form"}, heading_level});
    document.say(
        {"With values for the parameters these are found numerically. They are the real solutions of"});
    Document::Equations lines;
    for (const Coefficient& equation : equations)
      lines.lines.push_back({phrasing.formula(equation), Formula::integer(0)});
    document.add(std::move(lines));
  }
  phrasing.name_repeats(document, first_particular);
  return document;
}

std::optional<Document::Table> equilibria_table(const Equilibria& equilibria) {
  Document::Table table{{equilibria.search ? "Equilibria found by a numeric search." : "Equilibria."}, {}};
  for (const ex& state : equilibria.states) table.header.push_back({to_formula(state)});
  table.header.push_back({"type"});
  for (const Equilibrium& equilibrium : equilibria.equilibria) {
    if (!equilibrium.stability.type ||
        !std::ranges::all_of(equilibrium.point.coordinates, &Coefficient::is_constant))
      return std::nullopt;
    table.rows.emplace_back();
    for (const Coefficient& coordinate : equilibrium.point.coordinates)
      table.rows.back().push_back({equilibrium_formula(coordinate, equilibrium.point, brief_digits)});
    table.rows.back().push_back({*equilibrium.stability.type});
  }
  return table.rows.empty() || !equilibria.implicit.empty() ? std::nullopt : std::optional(table);
}

}  // namespace odeseries
