#include "odeseries/api/services.h"

#include <algorithm>

#include "odeseries/analysis/flow/flow.h"
#include "odeseries/base/error.h"
#include "odeseries/methods/solution.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/traits.h"

namespace odeseries::api {
namespace {

/// Something about a model that stands in the way of a use.
struct Obstacle {
  const char* fact;
  bool (*holds)(const Model&);
};

template <bool Traits::*Trait, bool Wanted = true>
bool is(const Model& model) {
  return traits(model).*Trait == Wanted;
}

constexpr Obstacle a_pde{"this is a PDE", is<&Traits::space>};
constexpr Obstacle no_pde{"this model has no space variable", is<&Traits::space, false>};
constexpr Obstacle two_points{"this is a boundary value problem", is<&Traits::boundary>};
constexpr Obstacle a_fraction{"this model has a fractional derivative", is<&Traits::fractional>};
constexpr Obstacle a_delay{"this model has a delay", is<&Traits::delay>};
constexpr Obstacle an_integral{"this model has an integral equation", is<&Traits::integrals>};
constexpr Obstacle other_fractions{"this model has other fractional derivatives", [](const Model& model) {
                                     return traits(model).fractional && !sole_caputo_order(model);
                                   }};
constexpr Obstacle the_time{"these equations depend on the independent variable",
                            is<&Traits::autonomous, false>};
constexpr Obstacle only_integrals{
    "this is an integral equation without such conditions", [](const Model& model) {
      return !traits(model).boundary && traits(model).integrals && !traits(model).regular_kernel;
    }};
constexpr Obstacle one_point{"this is an initial value problem", is<&Traits::boundary, false>};
constexpr Obstacle a_root{"a root of the independent variable makes this start singular",
                          [](const Model& model) { return traits(model).time_root > 1; }};
constexpr Obstacle a_pole{"only the exact series can leave this singular start", [](const Model& model) {
                            return flow_of(model).value().singular_model.has_value();
                          }};
constexpr Obstacle unsettled{"no step of these equations makes a power final",
                             [](const Model& model) { return !settles_powers(model); }};
constexpr Obstacle one_function{
    "this equation has one unknown and no derivative",
    [](const Model& model) { return model.equations().size() == 1 && model.equations()[0].order.is_zero(); }};

/// The first obstacle that holds is given as the reason, and the first use in `instead` that serves the model
/// as the step.
struct Rule {
  std::vector<Use> uses;
  const char* need;
  std::vector<Obstacle> obstacles;
  std::vector<Use> instead;
};

const std::vector<Rule>& rules() {
  static const std::vector<Rule> all{
      {{Use::phase}, "a phase plane shows two functions of one variable", {a_pde, one_function}, {Use::plot}},
      {{Use::map}, "a map, --space and a figure's --at go with space variables", {no_pde}, {Use::plot}},
      {{Use::pade}, "a Pade approximant needs the solution's own power series", {unsettled}, {Use::series}},
      {{Use::crossings}, "crossings are sought only along a solution in one variable", {a_pde}, {Use::eval}},
      {{Use::equilibria},
       "equilibria are found only for autonomous systems of ordinary equations, or of Caputo equations of "
       "one order below 2",
       {a_pde, other_fractions, an_integral, a_delay, the_time},
       {Use::eval}},
      {{Use::boundary},
       "start values are sought for ordinary equations with conditions at several points",
       {a_pde, only_integrals, one_point, a_fraction, an_integral, a_delay},
       {Use::eval}},
      {{Use::solver},
       "a solver steps through ordinary equations from a regular start",
       {a_pde, two_points, a_fraction, an_integral, a_delay, a_root, a_pole},
       {Use::boundary, Use::code}}};
  return all;
}

const Service& service_of(Use use) { return *std::ranges::find(services(), use, &Service::use); }

std::string objection_to(Method method, Use use, const Model& model) {
  const MethodRow& row = row_of(method);
  const Service& service = service_of(use);
  if (service.methods == Service::Methods::none) return "";
  if (service.methods == Service::Methods::with_hbar &&
      !row.takes(use == Use::best_hbar ? MethodRow::hbar | MethodRow::controls : MethodRow::hbar))
    return std::string(service.name) + " varies hbar, which the " + row.key + " method does not have";
  if (service.methods == Service::Methods::in_time && !is_in_time(method))
    return std::string(service.name) + " needs a series in the time, which the " + row.key +
           " method does not give";
  // A report leaves out what it cannot have, and says why.
  if (use == Use::report) return "";
  const bool in_symbols = use == Use::series || use == Use::code || use == Use::compare || use == Use::check;
  if (!in_symbols && traits(model).limit_cycle && is_in_time(method))
    return std::string("numbers need the start value of the limit cycle, which the ") + row.key +
           " method does not find";
  return objection_of(method, model);
}

/// The reason, which is empty if there is none, and the uses that might serve instead.
std::pair<std::string, std::vector<Use>> reason_against(Use use, const Model& model, Method method) {
  for (const Rule& rule : rules()) {
    if (std::ranges::count(rule.uses, use) == 0) continue;
    for (const Obstacle& obstacle : rule.obstacles) {
      if (obstacle.holds(model)) return {std::string(rule.need) + ", and " + obstacle.fact, rule.instead};
    }
  }
  return {objection_to(method, use, model), {use, Use::eval}};
}

Method usual_method(Use use) {
  return service_of(use).methods == Service::Methods::with_hbar ? Method::ham : Method::adm;
}

}  // namespace

const std::vector<Service>& services() {
  using enum Service::Methods;
  static const std::vector<Service> table{
      {Use::series, "series", all, "gives the series"},
      {Use::code, "series --format c", all, "writes the series as C"},
      {Use::compare, "compare", in_time, "compares the methods"},
      {Use::check, "check", all, "checks a printed series"},
      {Use::eval, "eval", all, "gives values and errors"},
      {Use::plot, "plot", all, "draws the series"},
      {Use::phase, "plot --kind phase", all, "draws the phase plane"},
      {Use::map, "plot --kind map", in_time, "draws a heat map"},
      {Use::hbar_curve, "plot --kind hbar", with_hbar, "shows where the series depends least on hbar"},
      {Use::residual_curve, "plot --kind residual", with_hbar, "draws the squared residual"},
      {Use::residual, "residual", with_hbar, "tabulates the squared residual"},
      {Use::best_hbar, "series --hbar best", with_hbar, "makes the squared residual least"},
      {Use::pade, "pade", none, "gives a Pade approximant"},
      {Use::closed_form, "closed-form", none, "looks for the sum of the series"},
      {Use::crossings, "crossings", in_time, "finds when a condition is met"},
      {Use::equilibria, "equilibria", none, "gives the equilibria and their stability"},
      {Use::boundary, "boundary", none, "finds start values that can stand in place of the far conditions"},
      {Use::solver, "solver", none, "writes an integrator in C"},
      {Use::report, "report", in_time, "writes a LaTeX report"},
      {Use::show, "show", none, "shows how the model was read"}};
  return table;
}

std::optional<Refusal> refusal_of(Use use, const Model& model, std::optional<Method> method) {
  auto [reason, instead] = reason_against(use, model, method.value_or(usual_method(use)));
  if (reason.empty()) return std::nullopt;
  instead.push_back(Use::series);
  for (const Use other : instead) {
    for (const Method candidate : {usual_method(other), Method::lindstedt}) {
      if (!reason_against(other, model, candidate).first.empty()) continue;
      const std::string flag = "--method " + method_key(candidate);
      if (other == use) return Refusal{reason, "use `" + flag + '`'};
      const Service& service = service_of(other);
      return Refusal{reason,
                     '`' + (service.name + (is_in_time(candidate) ? "" : ' ' + flag)) + "` " + service.gives};
    }
  }
  throw InternalError("ADM gives a series for every kind of problem");
}

void require_served(Use use, const Model& model, const std::vector<Method>& methods) {
  for (const Method method : methods.empty() ? std::vector{usual_method(use)} : methods) {
    if (const std::optional<Refusal> refusal = refusal_of(use, model, method))
      throw InputError(refusal->reason, refusal->step);
  }
}

}  // namespace odeseries::api
