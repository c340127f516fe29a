#include "odeseries/api/content.h"
#include "odeseries/emit/c/c_solver.h"
#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/classes/space.h"
#include "odeseries/model/classes/time_roots.h"
#include "odeseries/model/structure.h"

namespace odeseries::api {
namespace {

struct SolverContent : ModelContent {
  explicit SolverContent(const Model& subject) : ModelContent(subject, {Format::c, Format::c_header}) {
    if (has_space(model))
      throw InputError("a solver is for ordinary equations, and this is a PDE", "use series --format c");
    if (is_boundary_value(model))
      throw InputError(
          "a solver steps from start values, so it has no meaning for a boundary value problem",
          "delete the far conditions; the boundary command gives the start values that they fix");
    if (has_fractional_powers(model) || has_memory(model))
      throw InputError(
          "a solver restarts its series at each step, which a fractional, delayed or integral equation, "
          "depending on its "
          "past, cannot do");
    flow = flow_of(model).value();
    if (flow.singular_model)
      throw InputError("a solver cannot leave this singular start",
                       "start a little later, with values from eval");
  }

  CFile code(const OutputOptions& options) const override { return solver_in_c(model, flow, options.name); }

  Flow flow;
};

}  // namespace

SolverResult solver(const Model& model) { return run<SolverResult, SolverContent>({}, model); }

std::vector<GiNaC::symbol> SolverResult::parameters() const {
  return content_of<SolverContent>(*this).model.parameters();
}

}  // namespace odeseries::api
