#include "odeseries/read/assembly.h"

#include <fmt/core.h>

#include "odeseries/base/error.h"
#include "odeseries/base/names.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/classes/posing.h"
#include "odeseries/model/classes/singular_start.h"
#include "odeseries/model/structure.h"
#include "odeseries/model/traits.h"
#include "odeseries/model/wording.h"
#include "odeseries/read/directives.h"
#include "odeseries/read/integrands.h"
#include "odeseries/read/solved_equations.h"

namespace odeseries {
namespace {

class Assembler {
 public:
  Assembler(const Section& section, Scope& scope, std::vector<std::string>& notes)
      : section_(section), scope_(scope), notes_(notes) {}

  Model run() && {
    WrittenEquations written(section_, scope_, notes_);
    const GiNaC::exvector& residuals = written.residuals();
    const GiNaC::exvector derivatives = written.derivatives();
    for (const std::string& name : names_of(symbols_of(residuals))) taken_.insert(name);
    if (section_.conditions.empty() && !scope_.vocabulary().dummies.empty())
      point_ = natural_start(residuals, named_symbol(scope_.vocabulary().variable));
    const std::vector<Equation> equations = written.solved(
        section_.conditions.empty() ? point_.value_or(0) : scope_.value(section_.conditions[0].point));
    if (!scope_.vocabulary().space.empty()) require_start_data(equations);
    Model model = with_directives(
        has_only_start_values() ? from_start_values(equations) : from_conditions(equations), section_);
    Wording{abbreviated(model.equations(), derivatives),
            by_unknown(residuals, derivatives),
            {scope_.vocabulary().all.begin(), scope_.vocabulary().all.end()}}
        .give_to(model);
    return model;
  }

 private:
  bool has_only_start_values() {
    GiNaC::exset points;
    std::set<std::pair<std::string, int>> values;
    for (const ConditionText& text : section_.conditions) {
      if (text.left || !values.emplace(text.unknown, text.primes).second) return false;
      points.insert(scope_.value(text.point));
      if (text.is_left_symbolic()) continue;
      for (const ex& value : point_values_in(scope_.value(text.value))) points.insert(value.op(2));
    }
    return points.size() <= 1 && !points.contains(api::infinity());
  }

  Model from_start_values(std::vector<Equation> equations) {
    read_start_values(equations);
    require_start_at_terminals();
    complete_start_values(equations);
    const GiNaC::symbol& variable = named_symbol(scope_.vocabulary().variable);
    if (scope_.vocabulary().space.empty()) return {variable, equations, point_.value_or(0)};
    std::vector<GiNaC::symbol> space;
    std::ranges::transform(scope_.vocabulary().space, std::back_inserter(space), named_symbol);
    std::vector<Condition> sides;
    for (const EquationText& text : section_.side_conditions)
      sides.push_back({scope_.value(text.left), scope_.value(text.right)});
    return Model::in_space(variable, space, equations, point_.value_or(0), sides);
  }

  /// A symbol for missing data would be a constant in space.
  void require_start_data(const std::vector<Equation>& equations) {
    if (!has_only_start_values())
      throw InputError("a PDE takes all its data at one time",
                       "give each as u(x, 0) = ... or u_t(x, 0) = ...");
    for (const Equation& equation : equations) {
      const std::string name = equation.unknown.get_name();

      for (int primes = 0; primes < static_cast<int>(start_value_count(equation)); ++primes) {
        const auto gives_it = [&](const ConditionText& text) {
          return text.unknown == name && text.primes == primes && !text.is_left_symbolic();
        };
        if (std::ranges::any_of(section_.conditions, gives_it)) continue;
        const std::string place = joined(scope_.vocabulary().space, ", ");
        const std::string value =
            fmt::format("{}{}{}({}, 0)", name, primes > 0 ? "_" : "",
                        joined(std::vector(primes, scope_.vocabulary().variable), ""), place);
        throw InputError(value + " is not given",
                         fmt::format("add it; for data without a formula, write {} = f({})", value, place));
      }
    }
  }

  Model from_conditions(std::vector<Equation> equations) {
    const std::map<ex, Position, GiNaC::ex_is_less> point_values = scope_.point_values();
    std::vector<Condition> conditions;
    for (const ConditionText& text : section_.conditions) {
      if (text.is_left_symbolic())
        throw InputError("the conditions of " + text.unknown + " cannot be left symbolic as a whole",
                         "write them with parameters");
      conditions.push_back({text.left
                                ? scope_.value(*text.left)
                                : applied(named_symbol(text.unknown), text.primes, scope_.value(text.point)),
                            scope_.value(text.value)});
      for (const std::string& name : names_of(symbols_of({conditions.back().left, conditions.back().right})))
        taken_.insert(name);
    }
    for (Equation& equation : equations) {
      for (const auto& [value, at] : point_values) {
        if (equation.right_side.has(value))
          at.fail("beside conditions at several points, an equation cannot hold " + plain(value),
                  "write its value; if a product is meant, write * before the bracket");
      }
      const std::size_t count = start_value_count(equation);
      equation.start_values.clear();
      while (equation.start_values.size() < count)
        equation.start_values.push_back(
            start_symbol(equation.unknown.get_name(), equation.start_values.size()));
    }
    Model model = Model::with_conditions(named_symbol(scope_.vocabulary().variable), equations, conditions);
    if (traits(model).boundary) require_variable_named(model);
    point_ = model.start_point();
    require_start_at_terminals();
    GiNaC::exmap values;
    for (std::size_t i = 0; i < equations.size(); ++i) {
      for (int primes = 0; primes < std::ssize(equations[i].start_values); ++primes) {
        const ex value = applied(equations[i].unknown, primes, *point_);
        values[value] = model.equations()[i].start_values[primes];
        if (!traits(model).boundary && values[value].is_equal(equations[i].start_values[primes]))
          notes_.push_back(plain(value) + " is not given, so it is " + plain(values[value]));
      }
    }
    scope_.fix_start_values(std::move(values));
    return model;
  }

  /// Boundary value problems are seldom in t, so a letter that is usually the variable must not pass for a
  /// parameter.
  void require_variable_named(const Model& model) {
    const Vocabulary& vocabulary = scope_.vocabulary();
    for (const Equation& equation : model.equations()) {
      for (const std::string& name : names_of(symbols_of({equation.right_side}))) {
        if (vocabulary.names_variable || vocabulary.varies(name) || vocabulary.declared.contains(name))
          continue;
        const std::string advice =
            fmt::format("write `independent {0}` if it is the variable, or `param {0}` if not", name);
        if (std::set<std::string>{"eta", "xi", "zeta", "y", "z"}.contains(name))
          throw InputError("it is not plain whether " + name + " is the independent variable", advice);
        if (name == "r" || name == "s" || name == "X" || name == "Y" || name == "tau")
          notes_.push_back(name + " is read as a parameter; " + advice);
      }
    }
  }

  /// The residual that belongs to each of `derivatives`. One that holds several belongs to that which no
  /// other has taken, or else to the first.
  static GiNaC::exvector by_unknown(GiNaC::exvector residuals, const GiNaC::exvector& derivatives) {
    GiNaC::exvector ordered(derivatives.size());
    const auto open_places = [&](const ex& residual) {
      std::vector<std::size_t> places;
      const GiNaC::exset held = parts_of({residual}, is_derivative);
      for (std::size_t k = 0; k < derivatives.size(); ++k) {
        if (ordered[k].is_zero() && held.contains(derivatives[k])) places.push_back(k);
      }
      return places;
    };
    while (!residuals.empty()) {
      const auto plainest = std::ranges::min_element(
          residuals, {}, [&](const ex& residual) { return open_places(residual).size(); });
      const std::vector<std::size_t> places = open_places(*plainest);
      if (places.empty()) return {};
      ordered[places[0]] = *plainest;
      residuals.erase(plainest);
    }
    return ordered;
  }

  /// Empty if there is no abbreviation, or if the equations cannot be solved for `derivatives` around them.
  std::vector<Equation> abbreviated(std::vector<Equation> equations,
                                    const GiNaC::exvector& derivatives) const {
    if (section_.definitions.empty() || !scope_.vocabulary().dummies.empty()) return {};
    Scope scope = scope_.abbreviating();
    try {
      GiNaC::exvector residuals;
      for (const EquationText& text : section_.equations) residuals.push_back(residual_of(text, scope));
      GiNaC::exvector parts = solve_for(residuals, derivatives);
      for (std::size_t i = 0; i < equations.size(); ++i) {
        equations[i].right_side = parts[i];
        for (const ConditionText& text : section_.conditions) {
          if (text.unknown == equations[i].unknown.get_name() && given_.contains({text.unknown, text.primes}))
            parts.push_back(equations[i].start_values[text.primes] = scope.value(text.value));
        }
      }
      if (std::ranges::any_of(parts, [](const ex& part) { return contains(part, is_abbreviation); }))
        return equations;
    } catch (const InputError&) {
      return {};
    }
    return {};
  }

  /// Gives each missing start value a symbol, or the value that a pole of its equation forces, and writes out
  /// each y(0) that an expression holds.
  void complete_start_values(std::vector<Equation>& equations) {
    const GiNaC::symbol& variable = named_symbol(scope_.vocabulary().variable);
    const ex point = point_.value_or(0);
    std::vector<std::size_t> forced;
    for (Equation& equation : equations) {
      const std::size_t count = start_value_count(equation);
      equation.start_values.clear();
      for (std::size_t primes = 0; primes < count; ++primes) {
        const std::pair key(equation.unknown.get_name(), static_cast<int>(primes));
        const bool open = primes + 1 == count && !given_.contains(key) &&
                          !contains(equation.right_side, is_integral) &&
                          has_pole_in_top(equation, variable, point);
        if (open) forced.push_back(&equation - equations.data());
        equation.start_values.push_back(open ? 0 : start_value(key.first, primes));
      }
    }
    for (const std::size_t i : forced) {
      const std::string& name = equations[i].unknown.get_name();
      const std::size_t primes = equations[i].start_values.size() - 1;
      const std::optional<ex> value = forced_start_value(equations, i, variable, point);
      equations[i].start_values.back() = value ? *value : start_value(name, primes);
      if (value)
        notes_.push_back(fmt::format("{}{}({}) is not given, and the equation forces it to be {}", name,
                                     std::string(primes, '\''), plain(point), plain(*value)));
    }
    write_out_point_values(equations, point);
  }

  void write_out_point_values(std::vector<Equation>& equations, const ex& point) {
    GiNaC::exmap values;
    for (const Equation& equation : equations) {
      for (int primes = 0; primes < std::ssize(equation.start_values); ++primes)
        values[applied(equation.unknown, primes, point)] = equation.start_values[primes];
    }
    for (const auto& [value, at] : scope_.point_values()) {
      if (!values.contains(value)) fail_at_other_point(value, at);
    }
    // A value is written out once it holds no other that is not.
    GiNaC::exmap settled;
    for (std::size_t before = SIZE_MAX; before != settled.size();) {
      before = settled.size();
      for (auto& [key, value] : values) {
        value = substituted(value, settled);
        if (!contains(value, is_applied)) settled.emplace(key, value);
      }
    }
    for (const auto& [value, at] : scope_.point_values()) {
      if (!settled.contains(value)) at.fail(plain(value) + " is defined in terms of itself");
    }
    for (Equation& equation : equations) {
      equation.right_side = substituted(equation.right_side, values);
      for (ex& value : equation.start_values) value = substituted(value, values);
    }
    scope_.fix_start_values(std::move(values));
  }

  void require_start_at_terminals() {
    for (const Token& derivative : scope_.vocabulary().terminals) {
      const ex terminal = literal_value({Syntax::Kind::number, derivative.terminal, derivative.at});
      if (point_ && !point_->is_equal(terminal))
        derivative.at.fail(fmt::format("this derivative starts at {}, but the solution at {}",
                                       plain(terminal), plain(*point_)),
                           "the two must be the same");
      point_ = terminal;
    }
  }

  void read_start_values(const std::vector<Equation>& equations) {
    for (const ConditionText& start : section_.conditions) {
      const std::pair key(start.unknown, start.primes);
      const auto own =
          std::ranges::find(equations, key.first, [](const Equation& one) { return one.unknown.get_name(); });
      if (own == equations.end())
        start.point.at.fail(key.first + " has a start value but no equation", "add one");
      if (is_valid_order(own->order) && static_cast<std::size_t>(key.second) >= start_value_count(*own)) {
        start.point.at.fail("the equation already fixes this derivative at the start", "delete this value");
      }
      point_ = scope_.value(start.point);
      if (start.is_left_symbolic()) continue;
      given_[key] = scope_.value(start.value);
      for (const std::string& name : names_of(symbols_of({given_[key]}))) taken_.insert(name);
    }
  }

  std::string free_start_name(const std::string& unknown, std::size_t primes) {
    std::string name = start_name(unknown, primes);
    if (const std::string spelled = scope_.vocabulary().spelling_of(name); !spelled.empty()) name = spelled;
    while (taken_.contains(name) || scope_.was_used(name)) name.insert(name.size() - 1, "start_");
    taken_.insert(name);
    scope_.admit(named_symbol(name));
    return name;
  }

  ex start_symbol(const std::string& unknown, std::size_t primes) {
    return scope_.value_of_name(free_start_name(unknown, primes));
  }

  ex start_value(const std::string& unknown, std::size_t primes) {
    if (const auto given = given_.find({unknown, primes}); given != given_.end()) return given->second;
    const std::string name = free_start_name(unknown, primes);
    if (unknown != section_.periodic || primes > 0)
      notes_.push_back(fmt::format("{}{}({}) is not given, so it is {}", unknown, std::string(primes, '\''),
                                   plain(point_.value_or(0)), name));
    return scope_.value_of_name(name);
  }

  const Section& section_;
  Scope& scope_;
  std::vector<std::string>& notes_;
  std::set<std::string> taken_;
  std::map<std::pair<std::string, int>, ex> given_;
  std::optional<ex> point_;
};

}  // namespace

Model assemble(const Section& section, Scope& scope, std::vector<std::string>& notes) {
  return Assembler(section, scope, notes).run();
}

}  // namespace odeseries
