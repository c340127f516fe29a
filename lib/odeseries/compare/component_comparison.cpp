#include "odeseries/compare/component_comparison.h"

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/compare/comparison.h"
#include "odeseries/kernel/numerics.h"
#include "odeseries/methods/problem.h"
#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/traits.h"
#include "odeseries/model/unspecified.h"

namespace odeseries {
namespace {

// In powers of the embedding parameter, past the last that a method makes right. Its own error is one whole
// power past that.
constexpr double equation_margin = 0.5;
constexpr double quadrature_margin = 0.2;

/// Substitution by GiNaC's derivatives and Arb's values, with the symbols at seeded values. It shares nothing
/// with the operators.
class Verifier {
 public:
  explicit Verifier(const Solution& solution)
      : solution_(solution), model_(solution.model()), precision_(bits_of_p * (solution.order() + 6L)) {
    for (const GiNaC::symbol& symbol : solution.parameters)
      point_[symbol] = sample_value(symbol.get_name(), 0);
    for (const GiNaC::symbol& symbol : model_.space()) place_[symbol] = sample_value(symbol.get_name(), 0);
    for (const Terms& step : solution.steps) {
      steps_.emplace_back();
      for (const Term& term : step)
        steps_.back().push_back(to_ex(term, substituted(elapsed_time(model_), point_), point_));
    }
  }

  bool meets_conditions() const {
    for (int n = is_modified(solution_.options()) ? 1 : 0; n <= solution_.order(); ++n) {
      for (const Condition& condition : all_conditions(model_)) {
        SymbolValues values;
        GiNaC::exmap stand_ins = point_;
        stand_ins.insert(place_.begin(), place_.end());
        for (const PointValue& value : point_values_of(model_, condition)) {
          const GiNaC::symbol stand_in;
          stand_ins[value.expression] = stand_in;
          // Far enough for any decaying term to be out of sight.
          const ex point =
              is_infinite(value.point) ? GiNaC::pow(ex(10), 30) : substituted(value.point, point_);
          for (int k = iterates(solution_.method()) ? n : 0; k <= n; ++k)
            values[stand_in] = values[stand_in] + at(k, value.unknown, value.order, point);
        }
        if (!is_small(enclose(substituted(condition.left - condition.right, stand_ins), values), 1))
          return false;
      }
    }
    return true;
  }

  bool obeys_equation() const {
    const ex start = substituted(model_.start_point(), point_);
    const ex length = !traits(model_).boundary   ? 1
                      : traits(model_).half_line ? 2
                                                 : substituted(right_end(model_), point_) - start;
    for (const ex& time : {start + length * numeric(2, 7), start + length * numeric(8, 11)}) {
      for (std::size_t i = 0; i < solution_.unknown_count(); ++i) {
        if (!(substitutes_sums(solution_.method()) ? iterates_hold(i, time) : homotopy_holds(i, time)))
          return false;
      }
    }
    return true;
  }

 private:
  static constexpr long bits_of_p = 100;

  static bool is_small(const Ball& value, double power_of_p) {
    if (!value.is_finite()) throw std::domain_error("has no value");
    return value.lower().log2() < -bits_of_p * power_of_p;
  }

  Ball at(int n, std::size_t unknown, int order, const ex& time, const GiNaC::exvector& across = {}) const {
    const ex key = GiNaC::lst{n, static_cast<int>(unknown), order, time, GiNaC::mul(across)};
    if (!known_.contains(key)) {
      ex slope = steps_[n][unknown].diff(model_.variable(), order);
      for (const ex& variable : across) slope = slope.diff(ex_to<GiNaC::symbol>(variable));
      known_[key] = enclose(substituted(slope, place_), {{model_.variable(), enclose(time)}});
    }
    return known_[key];
  }

  /// `e` for the unknowns that are the sum of weight * step.
  Ball value_of(const ex& e, const std::map<int, Ball>& weights, const ex& time) const {
    GiNaC::exmap stand_ins = point_;
    stand_ins[model_.variable()] = time;
    stand_ins.insert(place_.begin(), place_.end());
    SymbolValues values;
    for (const Access& access : accesses_of(model_, {e})) {
      const GiNaC::symbol stand_in;
      stand_ins[access.expression] = stand_in;
      for (const auto& [n, weight] : weights)
        values[stand_in] =
            values[stand_in] + weight * at(n, access.unknown, access.order,
                                           substituted(access.time_scale, point_) * time, access.across);
    }
    const ex masked = with_integrals(e, [&](const ex& integral) {
      GiNaC::symbol stand_in;
      values[stand_in] = integral_of(Integral(integral), weights, time);
      return stand_in;
    });
    return enclose(substituted(without_removables(masked), stand_ins), values);
  }

  /// By two of Gauss's rules, which must agree far more closely than the equations are tested.
  Ball integral_of(const Integral& integral, const std::map<int, Ball>& weights, const ex& time) const {
    GiNaC::exmap values = point_;
    values.insert(place_.begin(), place_.end());
    values[model_.variable()] = time;
    const ex lower = substituted(integral.lower, values);
    const ex length = substituted(integral.upper, values) - lower;
    if (traits(model_).abel_kernel || contains(integral.operand, is_integral))
      throw std::domain_error("has no such rule");
    const double accuracy =
        (substitutes_sums(solution_.method()) ? 1 : solution_.order()) + quadrature_margin;
    // A polynomial needs few points, and a smooth function about fifteen for each power of p.
    std::optional<Ball> coarser;
    for (const int per_order : {1, 2, 3, 12, 15}) {
      const Quadrature& rule = rule_of(per_order * (solution_.order() + 2));
      Ball total;
      for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
        values[dummy_mark()] = lower + length * numeric(cln::rational(rule.nodes[j].to_float()));
        total = total + rule.weights[j] * enclose(length * substituted(integral.kernel, values)) *
                            value_of(integral.operand, weights, values[dummy_mark()]);
      }
      if (coarser && is_small(total - *coarser, accuracy)) return total;
      coarser = total;
    }
    throw std::domain_error("is not resolved");
  }

  const Quadrature& rule_of(int count) const {
    if (!rules_.contains(count)) rules_[count] = gauss_legendre(count);
    return rules_[count];
  }

  ex linear(std::size_t i) const {
    return solution_.problem->equations()[i].linear->expression(model_.equations()[i].unknown,
                                                                elapsed_time(model_));
  }
  ex whole(std::size_t i) const {
    const Equation& equation = model_.equations()[i];
    return is_as_written(solution_.options())
               ? written_residual(model_, i)
               : derivative(equation.unknown, equation.order) - equation.right_side;
  }

  std::map<int, Ball> approximation(int n) const {
    std::map<int, Ball> weights;
    for (int k = iterates(solution_.method()) ? n : 0; k <= n; ++k) weights[k] = 1;
    return weights;
  }

  bool iterates_hold(std::size_t i, const ex& time) const {
    for (int n = 0; n < solution_.order(); ++n) {
      if (!is_small(value_of(linear(i), approximation(n + 1), time) -
                        value_of(linear(i) - whole(i), approximation(n), time),
                    1))
        return false;
    }
    return true;
  }

  /// At a tiny p, what is left must be of a higher order in p than the last component.
  bool homotopy_holds(std::size_t i, const ex& time) const {
    const SeriesOptions& options = solution_.options();
    const Ball p(std::ldexp(1, -bits_of_p));
    std::map<int, Ball> powers;
    for (int n = 0; n <= solution_.order(); ++n) powers[n] = p.pow(n);
    ex control = options.method == Method::ham    ? hbar_of(options, model_.equations()[i].unknown)
                 : options.method == Method::oham ? 0
                                                  : -1;
    for (int k = 0; options.method == Method::oham && k < options.order; ++k)
      control += controls_of(model_, options)[k] * GiNaC::pow(ex(2), -bits_of_p * k);
    if (const auto own = options.auxiliary.find(model_.equations()[i].unknown);
        own != options.auxiliary.end())
      control *= own->second;
    const Ball first_image = value_of(terms_of(options.method) == Method::adm && !is_modified(options)
                                          ? solution_.problem->equations()[i].source
                                          : linear(i),
                                      {{0, 1}}, time);
    return is_small((1 - p) * (value_of(linear(i), powers, time) - first_image) -
                        p * value_of(control * whole(i), powers, time),
                    solution_.order() + equation_margin);
  }

  const Solution& solution_;
  const Model& model_;
  WorkingPrecision precision_;
  GiNaC::exmap point_;
  GiNaC::exmap place_;
  std::vector<GiNaC::exvector> steps_;
  mutable SymbolValues known_;
  mutable std::map<int, Quadrature> rules_;
};

bool is_cut(const Solution& solution) {
  return solution.cut_at || (solution.meets_conditions() && !solution.closed_form());
}

ComponentComparison::Entry verified(const Solution& solution) {
  ComponentComparison::Entry entry{solution, {}, {}};
  // Neither Taylor terms nor those of a spread source come from an equation in a parameter.
  if (!unspecified_functions(solution.model()).empty() || terms_of(solution.method()) == Method::taylor ||
      solution.options().spread_source)
    return entry;
  try {
    const Verifier verifier(solution);
    if (!all_conditions(solution.model()).empty()) entry.meets_conditions = verifier.meets_conditions();
    if (!is_cut(solution) && !traits(solution.model()).fractional)
      entry.obeys_equation = verifier.obeys_equation();
  } catch (const std::domain_error&) {
    return entry;
  }
  return entry;
}

int required_in_common(const Solution& a, const Solution& b, int compared) {
  if (terms_of(a.method()) == terms_of(b.method())) return compared;
  const auto starts_from_source = [](const Solution& own) {
    const Method terms = terms_of(own.method());
    return terms == Method::adm || terms == Method::djm ||
           (terms == Method::oham && own.options().guesses.empty());
  };
  const auto follows_homotopy = [&](const Solution& own, const Solution& other) {
    const SeriesOptions& others = other.options();
    if (own.revises_terms() || is_modified(own.options()) || terms_of(own.method()) == Method::taylor)
      return false;
    if (starts_from_source(own))
      return starts_from_source(other) || (!own.problem->has_source() && others.guesses.empty());
    return (own.closed_form() || others.guesses.empty()) &&
           (own.method() != Method::oham || !own.problem->has_source());
  };
  if (!follows_homotopy(a, b) || !follows_homotopy(b, a) || a.options().degree != b.options().degree)
    return 0;
  return substitutes_sums(a.method()) == substitutes_sums(b.method()) ? compared : std::min(compared, 2);
}

/// Iterates square their size at each step, and expanded ones far more than that.
Solution iterated(const Model& model, SeriesOptions options, bool is_expanded) {
  constexpr std::size_t most_monomials = 150;
  const int wanted = is_expanded ? 1 : options.order;
  options.order = std::min(options.order, 1);
  Solution solution = solve(model, options);
  for (++options.order; options.order <= wanted; ++options.order) {
    if (std::ranges::max(solution.steps.back(), {}, &Term::monomial_count).monomial_count() >
            most_monomials ||
        as_solved(model, options).degree != options.degree)
      break;
    solution = solve(model, options);
  }
  return solution;
}

}  // namespace

bool settles_no_power(const Model& model, const SeriesOptions& options) {
  return is_modified(options) || meets_conditions(model, options) ||
         !Problem(model, for_method(options, Method::hpm)).gains();
}

ComponentComparison compare_components(const Model& model, const SeriesOptions& options,
                                       const std::vector<Method>& methods) {
  SeriesOptions shared = options;
  for (const Method method : methods) {
    if (!substitutes_sums(method) && !shared.degree)
      shared.degree = as_solved(model, for_method(options, method)).degree;
  }
  std::vector<Solution> solutions;
  for (const Method method : methods) {
    const SeriesOptions own = for_method(shared, method);
    solutions.push_back(substitutes_sums(method) ? iterated(model, own, shared.degree != options.degree)
                                                 : solve(model, own));
  }
  return compare_components(solutions);
}

ComponentComparison compare_components(const std::vector<Solution>& solutions) {
  ComponentComparison comparison{std::ranges::max(solutions, {}, &Solution::order).order(), {}, {}, true};
  for (std::size_t first = 0; first < solutions.size(); ++first) {
    const ComponentComparison::Entry& entry = comparison.entries.emplace_back(verified(solutions[first]));
    comparison.agree =
        comparison.agree && entry.meets_conditions.value_or(true) && entry.obeys_equation.value_or(true);
    for (std::size_t second = first + 1; second < solutions.size(); ++second) {
      const Solution& a = solutions[first];
      const Solution& b = solutions[second];
      const int compared = std::min(a.order(), b.order()) + 1;
      comparison.pairs.push_back(
          {first, second, compared, equal_components(a, b), required_in_common(a, b, compared)});
      comparison.agree =
          comparison.agree && comparison.pairs.back().equal_components >= comparison.pairs.back().required;
    }
  }
  return comparison;
}

}  // namespace odeseries
