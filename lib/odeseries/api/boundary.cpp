#include "odeseries/api/commands.h"
#include "odeseries/api/content.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/api/sweep.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/sweep_documents.h"
#include "odeseries/emit/json/json.h"

namespace odeseries::api {
namespace {

struct BoundaryContent : ModelContent {
  static constexpr int most_digits = 28;
  static constexpr int usual_digits = 17;

  BoundaryContent(const Model& subject, const BoundaryOptions& request, const Options& options)
      : ModelContent(subject, report_formats, unless_swept(Use::boundary, request.sweep)),
        asked_digits(request.digits) {
    if (asked_digits) require_between("the number of digits", *asked_digits, 1, most_digits);
    const auto solved = [&](const Model& one, const std::string& place) {
      BoundarySolutions found = solve_boundary_problem(one, std::max(usual_digits, asked_digits.value_or(0)),
                                                       0, Inputs(one, options).guesses());
      if (found.guess_failed) tell({{}, {"the guess led to no solution"}}, place);
      return found;
    };
    if (!request.sweep.empty()) sweep = sweep_over(swept_models(model, request.sweep, Use::boundary), solved);
    solutions = sweep ? sweep->members[0].result : solved(model, "");
  }

  Document document(const OutputOptions& options) const override {
    constexpr int table_digits = 15;
    const int digits = options.digits.value_or(asked_digits.value_or(table_digits));
    return sweep ? boundary_document(*sweep, digits) : boundary_document(model, solutions, digits);
  }
  void json(std::ostream& out, const OutputOptions& options) const override {
    const int digits = options.digits.value_or(asked_digits.value_or(usual_digits));
    sweep ? write_json(out, *sweep, digits) : write_json(out, model, solutions, digits);
  }

  std::optional<int> asked_digits;
  std::optional<Sweep<BoundarySolutions>> sweep;
  BoundarySolutions solutions{};
};

}  // namespace

BoundaryResult boundary(const Model& model, const BoundaryOptions& request, const Options& options) {
  return run<BoundaryResult, BoundaryContent>(options.cancelled, model, request, options);
}

std::vector<GiNaC::exmap> BoundaryResult::start_values() const {
  const auto& own = content_of<BoundaryContent>(*this);
  std::vector<GiNaC::exmap> all;
  for (const BoundarySolution& solution : own.solutions.found) {
    all.emplace_back();
    for (const auto& [expression, value] :
         found_start_values(own.sweep ? own.sweep->members[0].model : own.model, solution))
      all.back()[expression] = as_numeric(value);
  }
  return all;
}

}  // namespace odeseries::api
