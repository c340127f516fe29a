#include "odeseries/methods/oscillation/lindstedt.h"

#include <fmt/core.h>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/algebra/substitution.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/methods/oscillation/harmonics.h"
#include "odeseries/methods/styles/styled_series.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

using Pair = std::array<Coefficient, 2>;

/// For some positive values of its symbols.
bool may_be_positive(const Coefficient& value) {
  const std::vector<Coefficient> terms = Coefficient(value.numerator(), value.scale(), {}).monomials();
  return std::ranges::any_of(
             value.denominator(),
             [](const Factor& factor) { return may_be_positive(-Coefficient(factor.base)); }) ||
         std::ranges::any_of(terms, [](const Coefficient& term) { return cln::plusp(term.scale()); });
}

/// z' = rates(z), from `start`.
struct Plane {
  explicit Plane(const Model& model) {
    for (const Equation& equation : model.equations()) {
      for (int k = 0; k < std::ssize(equation.start_values); ++k) {
        states.push_back(derivative(equation.unknown, k));
        rates.push_back(k + 1 < std::ssize(equation.start_values) ? derivative(equation.unknown, k + 1)
                                                                  : equation.right_side);
        start.push_back(equation.start_values[k]);
      }
    }
    const GiNaC::exvector symbols{named_symbol("_first"), named_symbol("_second")};
    for (ex& rate : rates) rate = substituted(rate, {{states[0], symbols[0]}, {states[1], symbols[1]}});
    names = std::exchange(states, symbols);
  }

  GiNaC::exvector states;
  GiNaC::exvector names;
  GiNaC::exvector rates;
  GiNaC::exvector start;
};

/// With J for the Jacobian at the centre, power n of omega dz/ds = f(z) reads omega_0 z_n' = J z_n + r, where
/// r holds the earlier components. Its first row becomes x'' + x = (J r + omega_0 r')_1 / omega_0^2, whose
/// first harmonics must vanish.
class Expander {
 public:
  Expander(const Model& model, const GiNaC::symbol& small, Oscillation& result)
      : plane_(model),
        small_(small),
        result_(result),
        free_(model.periodic()),
        tape_(tape_of(plane_, small, free_)),
        expansion_(tape_) {}

  void run(const SeriesOptions& options) && {
    find_centre();
    result_.frequencies = {omega_};
    for (int n = 0; n <= options.order + shift_ + (free_ ? 1 : 0); ++n) {
      add_power(n);
      if (options.progress && n <= options.order) call_back(options.progress, n);
    }
    result_.frequencies.resize(options.order + 1);
    for (int n = 0; n <= options.order; ++n) {
      result_.coefficients.emplace_back();
      for (std::size_t i = 0; i < result_.model.equations().size(); ++i)
        result_.coefficients.back().push_back(harmonics_.fourier(z_[n].at(i)));
    }
  }

 private:
  /// Its outputs are the rates and then the start values.
  static Tape tape_of(const Plane& plane, const GiNaC::symbol& small,
                      const std::optional<std::size_t>& free) {
    GiNaC::exvector outputs = plane.rates;
    outputs.insert(outputs.end(), plane.start.begin(), plane.start.end());
    if (free) outputs[2 + *free] = 0;
    return {outputs, {small, plane.states[0], plane.states[1]}, 50};
  }

  void find_centre() {
    GiNaC::exmap point{{small_, 0}};
    for (const int i : {0, 1}) point[plane_.states[i]] = plane_.start[i].subs(small_ == 0);
    shift_ = !free_ && std::ranges::all_of(
                           plane_.rates,
                           [&](const ex& rate) { return vanishes(to_coefficient(substituted(rate, point))); })
                 ? 1
                 : 0;
    for (const int i : {0, 1}) {
      for (const int j : {0, 1}) {
        const ex slope = plane_.rates[i].subs(small_ == 0).diff(ex_to<GiNaC::symbol>(plane_.states[j]));
        jacobian_.at(i).at(j) = to_coefficient(shift_ == 1 ? substituted(slope, point) : slope);
        if (contains_any(to_ex(jacobian_.at(i).at(j)), {plane_.states[0], plane_.states[1]}))
          throw InputError(
              "at " + small_.get_name() + " = 0 the equations must be linear, or start at an equilibrium",
              "multiply the nonlinear terms by it, or start that far from the centre");
      }
    }
    const Coefficient square = jacobian_[0][0] * jacobian_[1][1] - jacobian_[0][1] * jacobian_[1][0];
    if (!vanishes(jacobian_[0][0] + jacobian_[1][1]) ||
        (square.is_constant() ? sign_of(square) <= 0
                              : square.numerator().size() == 1 && cln::minusp(square.scale())))
      throw InputError("at " + small_.get_name() +
                           " = 0 the equilibrium is no centre, so nothing oscillates evenly about it",
                       "multiply any damping by it");
    omega_ = some_square_root(square);
    inverse_square_ = square.inverse();
  }

  std::vector<Coefficient> inputs(int n, const Pair& z) const { return {n == 1 ? 1 : 0, z[0], z[1]}; }

  Harmonics::Response response(const Pair& r) const {
    return harmonics_.response(
        (jacobian_[0][0] * r[0] + jacobian_[0][1] * r[1] + omega_ * harmonics_.slope(r[0])) *
        inverse_square_);
  }

  Pair completed(const Coefficient& x, const Coefficient& r) const {
    return {x, (omega_ * harmonics_.slope(x) - jacobian_[0][0] * x - r) / jacobian_[0][1]};
  }

  Pair solved(const Pair& r, const Pair& start) const {
    const Coefficient particular = response(r).particular;
    const Pair own = completed(particular, r[0]);
    const Coefficient cosine = start[0] - harmonics_.at_start(own[0]);
    const Coefficient sine =
        (jacobian_[0][1] * (start[1] - harmonics_.at_start(own[1])) + jacobian_[0][0] * cosine) * omega_ *
        inverse_square_;
    return completed(particular + cosine * harmonics_.cosine() + sine * harmonics_.sine(), r[0]);
  }

  void add_power(int n) {
    // The last component is final only once this power has fixed its amplitude, and the next is not known, so
    // the tape is tried on a copy.
    if (n > 0 && !free_) expansion_.extend(inputs(n - 1, z_.back()));
    Expansion<HarmonicArithmetic> trial = expansion_;
    if (n > 0 && free_) trial.extend(inputs(n - 1, z_.back()));
    Pair known;
    for (const int i : {0, 1})
      known.at(i) = n == 0 && shift_ == 1 ? to_coefficient(plane_.start[i].subs(small_ == 0)) : 0;
    const std::vector<Coefficient> outputs = trial.extend(inputs(n, known));
    Pair r{outputs[0], outputs[1]};
    for (const int i : {0, 1}) {
      Coefficient::Pairs pairs;
      for (int k = 1; k < n - shift_; ++k) pairs.emplace_back(&result_.frequencies[k], &slopes_[n - k].at(i));
      r.at(i) = r.at(i) - Coefficient::sum_of_products(pairs);
    }
    if (n > shift_) remove_secular_terms(n, r);
    if (n > 0 && free_) expansion_.extend(inputs(n - 1, z_.back()));
    Pair start{outputs[2], outputs[3]};
    if (free_) start.at(*free_) = to_coefficient(amplitude_);
    z_.push_back(n < shift_ ? known : solved(r, start));
    slopes_.push_back({harmonics_.slope(z_.back()[0]), harmonics_.slope(z_.back()[1])});
  }

  /// The next coefficient of the frequency takes away one combination of the two first harmonics. The other
  /// must vanish, or fix the amplitude.
  void remove_secular_terms(int n, Pair& r) {
    Pair secular = response(r).secular;
    Pair by_frequency = response(slopes_[shift_]).secular;
    if (by_frequency[0].is_zero() && by_frequency[1].is_zero())
      throw InputError("the start is the centre, to first order in " + small_.get_name(),
                       "start a multiple of it away");
    const int k = n - shift_;
    const std::string omega = result_.frequency_name.get_name();
    Oscillation::Secular& record = result_.conditions.emplace_back(Oscillation::Secular{n, {}, {}});
    const Coefficient named = to_coefficient(named_symbol(omega + '_' + std::to_string(k)));
    Substitution naming(
        GiNaC::exmap{{amplitude_, named_symbol(amplitude_name_ + '_' + std::to_string(n - 1))}});
    record.terms = harmonics_.fourier(naming((secular[0] - named * by_frequency[0]) * harmonics_.cosine() +
                                             (secular[1] - named * by_frequency[1]) * harmonics_.sine()));
    if (free_) {
      const Coefficient amplitude = root_of(secular[0] * by_frequency[1] - secular[1] * by_frequency[0], n);
      record.solved.emplace_back(amplitude_name_, n - 1, amplitude);
      Substitution fixed(GiNaC::exmap{{amplitude_, to_ex(amplitude)}});
      for (Pair* pair : {&r, &secular, &by_frequency, &z_.back(), &slopes_.back()})
        *pair = {fixed((*pair)[0]), fixed((*pair)[1])};
    }
    const int own = vanishes(by_frequency[0]) ? 1 : 0;
    const Coefficient frequency = secular.at(own) * by_frequency.at(own).rationalised_inverse();
    if (const Coefficient left = secular.at(1 - own) - frequency * by_frequency.at(1 - own); !vanishes(left))
      refuse_secular(n, left, own == 1);
    record.solved.emplace_back(omega, k, result_.frequencies.emplace_back(frequency));
    for (const int i : {0, 1}) r.at(i) = r.at(i) - frequency * slopes_[shift_].at(i);
  }

  [[noreturn]] void refuse_secular(int n, const Coefficient& left, bool of_cosine) const {
    const ex s = result_.phase;
    const ex growing =
        to_ex(left) * GiNaC::pow(small_, n) * s * (of_cosine ? ex(GiNaC::sin(s)) : -GiNaC::cos(s)) / 2;
    throw InputError(
        fmt::format(
            "there is no periodic solution from this start: no frequency removes the secular term {} from {}",
            plain(growing), plain(plane_.names[0])),
        free_ ? ""
              : "for a limit cycle, write `periodic " + plain(plane_.names[0]) +
                    "` in place of its start value");
  }

  /// At the first power, the least amplitude past the centre. After that the condition is linear.
  Coefficient root_of(const Coefficient& condition, int n) {
    const Coefficient amplitude = to_coefficient(amplitude_);
    const Coefficient centre = n == 1 ? harmonics_.fourier(z_[0].at(*free_)).coefficient({}) : 0;
    std::vector<Coefficient> roots;
    std::map<Coefficient, Coefficient, CoefficientLess> radicands;
    for (const auto& factor : condition.is_zero() ? std::vector<std::vector<Coefficient>>()
                                                  : monic_factors(condition, amplitude.generators()[0])) {
      if (factor.size() == 2) roots.push_back(-factor[0]);
      const Coefficient radicand = factor.size() == 3 ? factor[1] * factor[1] / 4 - factor[0] : 0;
      if (radicand.is_constant() ? sign_of(radicand) > 0 : may_be_positive(radicand)) {
        roots.push_back(some_square_root(radicand) - factor[1] / 2);
        radicands.emplace(roots.back(), radicand);
      }
      if (factor.size() > 3)
        throw InputError(
            "the amplitude of the limit cycle is a root of a polynomial of degree above 2, which is not "
            "supported");
    }
    const auto is_outward = [&](const Coefficient& root) {
      return (root - centre).is_constant() ? sign_of(root - centre) > 0
                                           : radicands.contains(root) || may_be_positive(root - centre);
    };
    if (n == 1) std::erase_if(roots, std::not_fn(is_outward));
    if (roots.empty())
      throw InputError(
          fmt::format(
              "the secular terms at {}^{} fix no amplitude for positive parameters: they leave {} = 0",
              small_.get_name(), n,
              plain(to_ex(condition).subs(amplitude_ == named_symbol(amplitude_name_)))),
          "if every amplitude gives a cycle, give a start value in place of `periodic`");
    if (n == 1) result_.cycles = roots.size();
    if (std::ranges::all_of(roots, &Coefficient::is_constant))
      std::ranges::sort(roots, {}, [](const Coefficient& root) { return approximate(root); });
    if (radicands.contains(roots[0]) && !radicands[roots[0]].is_constant())
      result_.radicand = radicands[roots[0]].scaled(1 / cln::abs(radicands[roots[0]].scale()));
    return roots[0];
  }

  Plane plane_;
  GiNaC::symbol small_;
  Oscillation& result_;
  /// The state whose start value is sought.
  std::optional<std::size_t> free_;
  Tape tape_;
  Expansion<HarmonicArithmetic> expansion_;
  Harmonics harmonics_;
  ex amplitude_ = named_symbol("_amplitude");
  std::string amplitude_name_ = names_in_use(result_.model, {}).contains("A") ? "amplitude" : "A";
  /// The power of the first component that oscillates.
  int shift_ = 0;
  std::array<Pair, 2> jacobian_;
  Coefficient omega_;
  Coefficient inverse_square_;
  std::vector<Pair> z_;
  std::vector<Pair> slopes_;
};

}  // namespace

Term Oscillation::sum(std::size_t unknown) const {
  std::vector<Term> parts;
  for (int n = 0; n <= order(); ++n) parts.push_back(component(unknown, n));
  return Term::sum(parts);
}

Coefficient Oscillation::frequency() const {
  Coefficient total;
  for (int n = order(); n >= 0; --n) total = total * value + frequencies[n];
  return total;
}

std::string lindstedt_objection(const Model& model) {
  std::size_t states = 0;
  for (const Equation& equation : model.equations()) states += equation.start_values.size();
  if (const Traits& kind = traits(model); states == 2 && kind.ordinary() && kind.autonomous && !kind.boundary)
    return "";
  return "takes one ordinary equation of second order or two of first, with start "
         "values and no explicit " +
         model.variable().get_name();
}

Oscillation lindstedt(const Model& model, const GiNaC::symbol& small, const SeriesOptions& options) {
  expect(lindstedt_objection(model).empty(), "the model is a plane autonomous system");
  const std::set<std::string> taken = names_in_use(model, {});
  const auto free_name = [&](std::initializer_list<const char*> names) {
    return named_symbol(*std::find_if(names.begin(), names.end() - 1,
                                      [&](const char* name) { return !taken.contains(name); }));
  };
  Oscillation result{model,
                     small,
                     to_coefficient(small),
                     free_name({"s", "tau", "theta", "phi", "phase"}),
                     free_name({"omega", "Omega", "nu", "frequency"}),
                     model.parameters()};
  if (model.periodic())
    std::erase_if(result.parameters, [&](const ex& symbol) {
      return symbol.is_equal(model.equations()[*model.periodic()].start_values[0]);
    });
  try {
    Expander(model, small, result).run(options);
  } catch (const TermError& error) {
    throw InputError(
        std::string("in powers of ") + small.get_name() + ", a term of the equations " + error.what(),
        "expand it into a polynomial in the unknowns");
  } catch (const std::domain_error&) {
    throw InputError("the equations have no value at " + small.get_name() + " = 0");
  }
  return result;
}

}  // namespace odeseries
