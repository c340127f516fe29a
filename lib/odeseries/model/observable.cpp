#include "odeseries/model/observable.h"

#include <algorithm>

#include "odeseries/base/error.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/classes/space.h"
#include "odeseries/model/structure.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

class Masker : public GiNaC::map_function {
 public:
  /// Without `integrals`, none may occur.
  static Observable::Masked masked(const Model& model, const std::string& name, const ex& e,
                                   std::vector<Observable::Definite>* integrals) {
    Masker masker(model, name, integrals);
    const ex expression = masker(e);
    return {expression, masker.readings_};
  }

  ex operator()(const ex& part) override {
    if (!known_.contains(part)) {
      if (is_integral(part)) return known_[part] = integral_stand_in(Integral(part));
      const bool is_marked = is_applied(part) || is_derivative(part) || is_across(part);
      const GiNaC::exvector unknowns = unknowns_of(model_);
      const auto unknown = std::ranges::find_if(
          unknowns, [&](const ex& one) { return one.is_equal(is_marked ? part.op(0) : part); });
      if (unknown == unknowns.end()) return part.map(*this);
      known_[part] = reading_stand_in(part, unknown - unknowns.begin(), is_marked ? part.op(1) : 0);
    }
    return known_[part];
  }

 private:
  Masker(const Model& model, const std::string& name, std::vector<Observable::Definite>* integrals)
      : model_(model), name_(name), integrals_(integrals) {}

  [[noreturn]] void refuse(const std::string& what, const std::string& advice) const {
    throw InputError("the quantity " + name_ + " holds " + what, advice);
  }

  ex fixed_point(const ex& point) const {
    if (traits(model_).space)
      refuse("a fixed time or an integral, which a quantity of a PDE cannot", "choose times with --at");
    if (contains(point, is_infinite))
      refuse("infinity", "put a far point in its place, and see that a farther one changes nothing");
    if (point.has(model_.variable()) || contains_any(point, unknown_set()))
      refuse("the point " + plain(point) + ", which is not fixed", "use a constant");
    return point;
  }

  GiNaC::exset unknown_set() const {
    const GiNaC::exvector unknowns = unknowns_of(model_);
    return {unknowns.begin(), unknowns.end()};
  }

  ex reading_stand_in(const ex& part, std::size_t unknown, const ex& order) {
    if (is_across(part) || !is_integer(order) ||
        to_int(order) > std::ssize(model_.equations()[unknown].start_values))
      refuse(plain(part), "use only whole derivatives by " + model_.variable().get_name() +
                              ", up to the order of the equation");
    readings_.push_back({GiNaC::symbol(), unknown, to_int(order),
                         is_applied(part) ? std::optional(fixed_point(part.op(2))) : std::nullopt});
    return readings_.back().stand_in;
  }

  ex integral_stand_in(const Integral& integral) {
    if (integrals_ == nullptr) refuse("an integral within an integral", "write it as a single one");
    if (integral.kernel.has(model_.variable()))
      refuse("an integral that depends on " + model_.variable().get_name(),
             "make it an unknown of the model");
    const ex integrand = substituted(integral.kernel, {{dummy_mark(), model_.variable()}}) * integral.operand;
    integrals_->push_back({GiNaC::symbol(), masked(model_, name_, integrand, nullptr),
                           fixed_point(integral.lower), fixed_point(integral.upper)});
    return integrals_->back().stand_in;
  }

  const Model& model_;
  const std::string& name_;
  std::vector<Observable::Definite>* integrals_;
  std::vector<Observable::Masked::Reading> readings_;
  GiNaC::exmap known_;
};

bool is_function(const Model& model, const Observable::Masked& masked) {
  return std::ranges::any_of(masked.readings,
                             [](const Observable::Masked::Reading& reading) { return !reading.point; }) ||
         std::ranges::any_of(variables_of(model),
                             [&](const ex& variable) { return masked.expression.has(variable); });
}

}  // namespace

Observable::Observable(const Model& model, std::string own_name, const ex& value)
    : name(std::move(own_name)),
      definition(value),
      outer(Masker::masked(model, name, value, &integrals)),
      parameters(symbols_of({value})),
      varies(is_function(model, outer)) {
  for (const ex& variable : variables_of(model))
    std::erase_if(parameters, [&](const ex& symbol) { return symbol.is_equal(variable); });
}

}  // namespace odeseries
