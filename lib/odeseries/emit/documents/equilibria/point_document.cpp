#include "odeseries/emit/documents/equilibria/point_document.h"

#include <fmt/core.h>

#include <algorithm>

#include "odeseries/algebra/conversion.h"
#include "odeseries/analysis/equilibria/matignon.h"
#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/equilibria/quantities.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

using Coefficients = std::vector<Coefficient>;

/// Factored, or term by term: exp(-5) - 1 has factors that nobody wants to see.
Formula shorter_constant(const Coefficient& value) {
  std::vector<Formula> terms;
  for (const Coefficient& term : value.monomials()) terms.push_back(coefficient_formula(term));
  const Formula factored = factored_formula(value);
  return size_of(Formula::sum(terms)) < size_of(factored) ? Formula::sum(terms) : factored;
}

class PointWriter {
 public:
  PointWriter(const Model& model, const Equilibria& system, const Summary& summary, const Digits& digits,
              Phrasing& phrasing, Document& document)
      : model_(model),
        system_(system),
        point_(summary.point),
        summary_(summary),
        digits_(digits),
        phrasing_(phrasing),
        document_(document) {}

  void write() && {
    write_point();
    if (summary_.jacobian.empty())
      return document_.say(
          {"The equations have no derivative there, so a Jacobian cannot decide its stability."});
    write_jacobian();
    if (!system_.order) return summary_.stability.type ? write_type(summary_.stability) : write_conditions();
    Stability fractional = summary_.stability;
    apply_matignon(fractional, *system_.order, model_.equations()[0].start_values.size());
    if (!fractional.type) return write_matignon_conditions();
    write_type(fractional);
    if (fractional.critical_order)
      document_.say({"The least ", Formula::notation("|arg|", "\\lvert\\arg\\rvert"),
                     " of an eigenvalue gives the critical order ",
                     short_ball_formula(*fractional.critical_order, 10), "."});
  }

 private:
  Formula formula(const Coefficient& value) {
    if (point_.inexact || (value.is_constant() && digits_))
      return equilibrium_formula(value, point_, digits_);
    if (value.is_constant()) return shorter_constant(value);
    return digits_ ? with_decimals(phrasing_.formula(value), *digits_) : phrasing_.formula(value);
  }

  void add_relations(const Coefficients& values, const std::string& sign) {
    Document::Equations lines{{}, true};
    for (const Coefficient& value : values)
      lines.lines.push_back(
          {point_.inexact ? formula(value) : phrasing_.factored(value), Formula::integer(0), "", sign});
    document_.add(std::move(lines));
  }

  void write_point() {
    std::vector<Text> free;
    for (const std::size_t state : point_.free_states) free.push_back({to_formula(system_.states[state])});
    if (!free.empty()) document_.say(Text{"A continuum of equilibria, for any "} + listed(free) + Text{":"});
    if (point_.inexact) document_.say({"It has no closed form here, and was found numerically:"});
    if (free.empty() && !point_.inexact) document_.say({"The point is"});
    Document::Equations coordinates{{}, true};
    for (std::size_t i = 0; i < point_.coordinates.size(); ++i) {
      if (std::ranges::count(point_.free_states, i) == 0)
        coordinates.lines.push_back({to_formula(system_.states[i]), formula(point_.coordinates[i])});
    }
    document_.add(std::move(coordinates));
    if (summary_.radicands.empty()) return;
    document_.say({"These formulas are real where"});
    add_relations(summary_.radicands, ">");
  }

  void write_jacobian() {
    const Formula name = Formula::symbol(fresh_name(model_, {"J", "Jac"}));
    const bool by_factors = summary_.jacobian.size() > 2 && !summary_.stability.type;
    const Document::Equations facts{by_factors ? simple_eigenvalues() : invariants(name), true};
    if (summary_.in_coordinates && summary_.jacobian == system_.jacobian) {
      document_.say({facts.lines.empty() ? "The Jacobian above holds in these coordinates."
                                         : "In these coordinates the Jacobian above has"});
    } else {
      document_.say(
          {summary_.in_coordinates ? "In these coordinates the Jacobian is" : "There the Jacobian is"});
      Document::Matrix matrix{name, {}};
      for (const Coefficients& row : summary_.jacobian) {
        matrix.entries.emplace_back();
        for (const Coefficient& entry : row) matrix.entries.back().push_back(formula(entry));
      }
      document_.add(std::move(matrix));
      if (!facts.lines.empty()) document_.say({"with"});
    }
    if (!facts.lines.empty()) document_.add(facts);
    if (by_factors) write_factors(!facts.lines.empty());
  }

  /// The trace and the determinant, of more than two states the characteristic polynomial too, and the simple
  /// eigenvalues.
  std::vector<Document::Line> invariants(const Formula& jacobian) {
    const Stability& stability = summary_.stability;
    const auto of_jacobian = [&](const char* name, const char* latex) {
      return Formula::phrase({Formula::notation(name, latex), jacobian});
    };
    std::vector<Document::Line> lines;
    const bool solved = stability.factors.size() == summary_.jacobian.size() && !stability.type;
    if (summary_.jacobian.size() > 1 && !solved) {
      lines.push_back({of_jacobian("trace", "\\operatorname{tr}"), formula(stability.trace)});
      lines.push_back({of_jacobian("det", "\\det"), formula(stability.determinant)});
    }
    if (summary_.jacobian.size() > 2)
      lines.push_back(
          {Formula::call(Formula::symbol(fresh_name(model_, {"chi", "P", "Q"})), {eigenvalue_symbol(model_)}),
           characteristic_formula(model_, {point_, {}, stability}, digits_)});
    if (digits_ && stability.type) return lines;
    // The formula for a pair says no more than the trace and the determinant, unless it is short.
    constexpr long longest_pair = 14;
    const std::vector<Formula> values =
        eigenvalue_formulas(stability, fresh_name(model_, {"i"}) == "i",
                            [&](const Coefficient& value) { return formula(value); });
    for (std::size_t k = 0;
         k < values.size() && (solved || stability.type || size_of(values[0]) <= longest_pair); ++k)
      lines.push_back(
          {Formula::component(eigenvalue_symbol(model_), Formula::integer(static_cast<long>(k) + 1)),
           values[k]});
    return lines;
  }

  /// Those from the linear factors of the characteristic polynomial.
  std::vector<Document::Line> simple_eigenvalues() {
    std::vector<Document::Line> lines;
    for (const Coefficients& factor : summary_.stability.factors) {
      if (factor.size() == 2)
        lines.push_back(
            {Formula::component(eigenvalue_symbol(model_), Formula::integer(std::ssize(lines) + 1)),
             formula(-factor[0])});
    }
    return lines;
  }

  /// The other factors, each with names for its coefficients.
  void write_factors(bool follows_others) {
    for (const Coefficients& factor : summary_.stability.factors) {
      if (factor.size() == 2) continue;
      const std::string letter = phrasing_.coefficient_letter(named_factors_.size());
      Document::Equations lines{{}, true};
      Coefficients named = factor;
      std::vector<Formula> names(factor.size(), Formula::integer(1));
      for (std::size_t k = 1; k < factor.size(); ++k) {
        const std::size_t power = factor.size() - 1 - k;
        const ex name = named_symbol(letter + std::to_string(k));
        if (std::ranges::count(document_.names, name_of(name)) == 0) document_.names.push_back(name_of(name));
        lines.lines.push_back({names[power] = to_formula(name), formula(factor[power])});
        named[power] = to_coefficient(name);
      }
      document_.say({follows_others || !named_factors_.empty() ? "Further eigenvalues are the roots of "
                                                               : "Its eigenvalues are the roots of ",
                     polynomial_formula(model_, names), ", with"});
      document_.add(std::move(lines));
      named_factors_.emplace_back(factor, named);
    }
  }

  void write_type(const Stability& stability) {
    std::vector<Text> values;
    for (const ComplexBall& z : stability.eigenvalues)
      values.push_back({complex_formula(z, digits_.value_or(10))});
    document_.say(Text{"Type: " + *stability.type +
                       (values.size() == 1 ? ", with the eigenvalue " : ", with the eigenvalues ")} +
                  listed(values) + Text{"."});
    if (!stability.type_is_proved)
      document_.say(
          {"That type is not proved: it takes as zero a quantity that is zero to about 100 digits."});
  }

  void write_matignon_conditions() {
    const Formula angle = to_formula(*system_.order * GiNaC::Pi / 2);
    Document::Equations lines;
    bool has_higher = false;
    for (const Coefficients& factor : summary_.deciding_factors()) {
      has_higher = has_higher || factor.size() > 3;
      if (factor.size() > 3) continue;
      const SignPart sign = sign_part(factor[0]);
      if (sign.part.is_number() && !sign.is_positive())
        return document_.say(
            {"For positive parameters it has a real eigenvalue that is not negative, so Matignon's condition "
             "fails at every order."});
      if (!sign.is_positive() || !sign.squared.empty())
        lines.lines.push_back({phrasing_.factored(factor[0]), Formula::integer(0), "", ">"});
      if (factor.size() == 3)
        lines.lines.push_back(
            {formula(-factor[1]),
             Formula::product({Formula::integer(2), Formula::builtin("sqrt", formula(factor[0])),
                               Formula::builtin("cos", angle)}),
             "", "<"});
    }
    const std::string opening = std::string("By Matignon's condition, for positive parameters it is stable") +
                                (point_.free_states.empty() ? "" : " across the continuum");
    const Text higher{"each root of the polynomial above has ",
                      relation(Formula::notation("|arg|", "\\lvert\\arg\\rvert"), ">", angle),
                      ". Up to the order 1, the Routh-Hurwitz conditions suffice for that."};
    if (lines.lines.empty())
      return document_.say(has_higher ? Text{opening + " when "} + higher
                                      : Text{opening + " at every order."});
    document_.say({opening + " when"});
    document_.add(std::move(lines));
    if (has_higher) document_.say(Text{"and "} + higher);
  }

  /// The conditions in doubt, in the quantities that were printed.
  Coefficients conditions_as_printed() const {
    Coefficients conditions;
    for (const Coefficients& factor : summary_.deciding_factors()) {
      const auto named =
          std::ranges::find(named_factors_, factor, &std::pair<Coefficients, Coefficients>::first);
      const Coefficients own = hurwitz_conditions(factor);
      const Coefficients shown = named == named_factors_.end() ? own : hurwitz_conditions(named->second);
      for (std::size_t k = 0; k < own.size(); ++k) {
        if (summary_.in_coordinates && always_holds(own[k], system_, point_)) continue;
        const SignPart sign = sign_part(own[k]);
        const Coefficient condition =
            named == named_factors_.end() && sign.squared.empty() ? sign.part : shown[k];
        if ((!sign.is_positive() || !sign.squared.empty()) && std::ranges::count(conditions, condition) == 0)
          conditions.push_back(condition);
      }
    }
    return conditions;
  }

  void write_conditions() {
    using Verdict = Summary::Verdict;
    const bool as_printed = summary_.verdict == Verdict::conditional && summary_.conditions.empty();
    const Coefficients conditions = as_printed ? conditions_as_printed() : summary_.conditions;
    const bool coordinates = (as_printed && summary_.in_coordinates) || !point_.free_states.empty();
    const std::string opening = fmt::format("By the Routh-Hurwitz conditions, for positive parameters{} ",
                                            coordinates ? " and coordinates" : "");
    const std::string stable =
        point_.free_states.empty() ? "it is stable" : "it is stable across the continuum";
    if (summary_.verdict == Verdict::never_stable ||
        std::ranges::any_of(conditions, &Coefficient::is_number)) {
      const bool shown = !conditions.empty() && std::ranges::none_of(conditions, &Coefficient::is_constant);
      document_.say({opening + "some eigenvalue has a real part that is not negative." +
                     (shown ? " Stability would need" : "")});
      Coefficients opposites;
      for (const Coefficient& condition : conditions) opposites.push_back(-condition);
      if (shown) add_relations(opposites, "<");
      return;
    }
    const bool provided = !as_printed && !summary_.nonzero.empty();
    if (conditions.empty()) {
      document_.say({opening + stable + (provided ? ", except where" : ".")});
    } else {
      document_.say({opening + stable + " when"});
      add_relations(conditions, ">");
      if (provided) document_.say({"except where"});
    }
    if (provided) add_relations(summary_.nonzero, "=");
  }

  const Model& model_;
  const Equilibria& system_;
  const SteadyState& point_;
  const Summary& summary_;
  const Digits& digits_;
  Phrasing& phrasing_;
  Document& document_;
  /// Each factor whose coefficients have names, and the same in those names.
  std::vector<std::pair<Coefficients, Coefficients>> named_factors_;
};

}  // namespace

void describe_point(const Model& model, const Equilibria& system, const Summary& summary,
                    const Digits& digits, Phrasing& phrasing, Document& document) {
  PointWriter(model, system, summary, digits, phrasing, document).write();
}

}  // namespace odeseries
