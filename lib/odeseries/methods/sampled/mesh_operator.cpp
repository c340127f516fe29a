#include "odeseries/methods/sampled/mesh_operator.h"

#include "odeseries/algebra/conversion.h"
#include "odeseries/base/error.h"
#include "odeseries/methods/problem.h"
#include "odeseries/methods/sampled/dense_solver.h"
#include "odeseries/methods/sampled/sampled_arithmetic.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/traits.h"

namespace odeseries {

Sampled operator+(const Sampled& a, const Sampled& b) {
  return {a.image + b.image, a.states.size() == 0   ? b.states
                             : b.states.size() == 0 ? a.states
                                                    : Values(a.states + b.states)};
}

Sampled operator*(const Coefficient& factor, const Sampled& u) {
  const long double number = as_long_double(factor);
  return {number * u.image, number * u.states};
}

MeshOperator::MeshOperator(const Problem& problem, std::size_t unknown, const Mesh& mesh)
    : problem_(problem),
      unknown_(unknown),
      mesh_(mesh),
      order_(problem.model().equations()[unknown].order),
      count_(problem.model().equations()[unknown].start_values.size()),
      is_caputo_(!is_integer(order_) && problem.model().derivative_kind() != api::Derivative::conformable),
      is_singular_(!problem.equations()[unknown].singular_strength.is_zero()),
      leading_(1, mesh.size()) {
  if (!is_integer(order_)) {
    if (!is_caputo_) leading_ = std::pow(mesh.times(), as_long_double(count_ - order_));
    return;
  }
  const GiNaC::symbol& u = problem.model().equations()[unknown].unknown;
  const GiNaC::symbol elapsed;
  GiNaC::exmap stand_ins;
  for (std::size_t j = 0; j <= count_; ++j) stand_ins[odeseries::derivative(u, j)] = GiNaC::symbol();
  const ex whole = substituted(problem.equations()[unknown].linear->expression(u, elapsed), stand_ins);
  const auto factor_of = [&](std::size_t j) {
    return sampled(whole.diff(ex_to<GiNaC::symbol>(stand_ins[odeseries::derivative(u, j)])), elapsed,
                   mesh.times());
  };
  leading_ = factor_of(count_);
  for (std::size_t j = 0; j < count_; ++j) lower_.emplace_back(factor_of(j) / leading_);
  if (std::ranges::all_of(lower_, SampledArithmetic::is_zero)) lower_.clear();
  for (std::size_t panel = 0; !lower_.empty() && panel < mesh.panels(); ++panel) {
    const auto image_of = [&](const Values& top) {
      Values image = top;
      Values below = top;
      for (std::size_t j = count_; j-- > 0;) {
        below = mesh.primitive(below, panel);
        image += std::as_const(lower_[j])[mesh.on(panel)] * below;
      }
      return image;
    };
    inverses_.push_back(inverse_of(image_of, mesh.nodes()));
  }
}

/// Beside a pole, L reads the last state less its start value, which is `start`.
std::vector<Values> MeshOperator::on_panel(const Values& image, Values& states, long double start,
                                           std::size_t panel) const {
  std::vector<Values> all(count_ + 1, Values(mesh_.nodes()));
  Values top = image[mesh_.on(panel)] / leading_[mesh_.on(panel)];
  if (peak_of(top) == 0 && peak_of(states) == 0 && start == 0) return all;
  const auto integrate_down = [&] {
    for (std::size_t j = count_; j-- > 0;) all[j] = states[j] + mesh_.primitive(all[j + 1], panel);
  };
  if (!lower_.empty()) {
    integrate_down();
    all[count_ - 1] -= start;
    for (std::size_t j = 0; j < count_; ++j) top -= lower_[j][mesh_.on(panel)] * all[j];
    top = times(inverses_[panel], top);
  }
  all[count_] = top;
  integrate_down();
  for (std::size_t j = 0; j < count_; ++j) states[j] += mesh_.integral(all[j + 1], panel);
  return all;
}

Sampled MeshOperator::from_start(const Values& f, const Values& start_values) const {
  if (is_caputo_) return {f, start_values};
  Sampled u{f, Values(state_count())};
  Values states = start_values;
  for (std::size_t panel = 0; count_ > 0 && panel < mesh_.panels(); ++panel) {
    u.states[std::slice(panel * count_, count_, 1)] = states;
    on_panel(f, states, is_singular_ ? start_values[count_ - 1] : 0, panel);
  }
  return u;
}

Values MeshOperator::jumps(const Sampled& u) const {
  Values all(state_count() - count_);
  for (std::size_t panel = 0; panel * count_ < all.size(); ++panel) {
    const std::slice own(panel * count_, count_, 1);
    Values states = u.states[own];
    on_panel(u.image, states, is_singular_ ? u.states[count_ - 1] : 0, panel);
    all[own] = states - u.states[std::slice((panel + 1) * count_, count_, 1)];
  }
  return all;
}

Sampled MeshOperator::of(const ex& function) const {
  const Model& model = problem_.model();
  const GiNaC::symbol elapsed;
  if (is_caputo_) {
    try {
      const Term term = to_term(function, model.variable(), model.start_point(), {std::nullopt, true});
      Sampled u{
          sampled(to_ex(problem_.equations()[unknown_].linear->apply(term), elapsed), elapsed, mesh_.times()),
          Values(count_)};
      for (unsigned j = 0; j < count_; ++j)
        u.states[j] =
            as_long_double(term.coefficient(Basis::of_power(Rational(j))).scaled(cln::factorial(j)));
      return u;
    } catch (const std::domain_error&) {
      throw InputError("the fractional derivative of " + plain(function) + " has no closed form",
                       "give a sum of powers of " + model.variable().get_name());
    }
  }
  const ex shifted = substituted(function, {{model.variable(), model.start_point() + elapsed}});
  Sampled u{sampled(shifted.diff(elapsed, static_cast<unsigned>(count_)), elapsed, mesh_.times()),
            Values(state_count())};
  for (unsigned j = 0; j < count_; ++j) {
    const ex slope = shifted.diff(elapsed, j);
    u.states[std::slice(j, mesh_.panels(), count_)] =
        sampled(slope, elapsed, Values(mesh_.ends().data(), mesh_.panels()));
    if (lower_.empty()) continue;
    u.image += lower_[j] * (sampled(slope, elapsed, mesh_.times()) -
                            (is_singular_ && j + 1 == count_ ? u.states[j] : 0.0L));
  }
  u.image *= leading_;
  return u;
}

std::vector<Values> MeshOperator::derivatives(const Sampled& u) const {
  if (is_caputo_ || count_ == 0) return {u.image};
  const Values zeros(u.states.size() > 0 ? 0 : state_count());
  const Values& all_states = u.states.size() > 0 ? u.states : zeros;
  std::vector<Values> all(count_ + 1, Values(mesh_.size()));
  for (std::size_t panel = 0; panel < mesh_.panels(); ++panel) {
    Values states = all_states[std::slice(panel * count_, count_, 1)];
    const std::vector<Values> own =
        on_panel(u.image, states, is_singular_ ? all_states[count_ - 1] : 0, panel);
    for (std::size_t j = 0; j <= count_; ++j) all[j][mesh_.on(panel)] = own[j];
  }
  return all;
}

Values MeshOperator::fractional_integral(const Values& f, const ex& order) const {
  if (order.is_zero()) return f;
  const long double beta = as_long_double(order);
  return integrals_.try_emplace(order, mesh_, MeshIntegral::Shape{beta}).first->second(f) / std::tgamma(beta);
}

Values MeshOperator::derivative(const Sampled& u, const std::vector<Values>& derivatives,
                                const ex& order) const {
  if (!is_integer(order) && order.is_equal(order_)) return u.image;
  const std::size_t whole = start_value_count(order);
  if (as_long_double(order) > (is_caputo_ ? as_long_double(order_) : count_))
    throw InputError("--degree none takes no derivative of " +
                         problem_.model().equations()[unknown_].unknown.get_name() +
                         " past the order of its own equation",
                     "give --degree a number");
  if (!is_caputo_) return fractional_integral(derivatives[whole], whole - order);
  Values total = fractional_integral(u.image, order_ - order);
  for (std::size_t k = whole; k < u.states.size(); ++k) {
    const long double power = as_long_double(k - order);
    if (u.states[k] != 0) total += u.states[k] / std::tgamma(power + 1) * std::pow(mesh_.times(), power);
  }
  return total;
}

}  // namespace odeseries
