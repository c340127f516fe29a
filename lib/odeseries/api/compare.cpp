#include "odeseries/algebra/arithmetic.h"
#include "odeseries/api/content.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/verdict_documents.h"
#include "odeseries/emit/json/json.h"
#include "odeseries/model/traits.h"

namespace odeseries::api {
namespace {

struct CompareContent : ModelContent {
  CompareContent(const Model& subject, const Options& options)
      : ModelContent(subject, report_formats, Use::compare, options.methods) {
    require_formulas_wanted(options);
    Inputs inputs(model, options);
    const std::vector<Method> methods = inputs.methods(usually_compared);
    if (methods.size() < 2)
      throw InputError("compare needs two methods or more", "name them, as in --methods adm,picard");
    const SeriesOptions shared = inputs.shared_options(methods, sole_order(options));
    tell({inputs.notes(), {}});
    if (settles_no_power(model, shared)) {
      by_components = compare_components(model, shared, methods);
      comparison.through = Basis::of_power(-1);
    } else {
      comparison = compare_methods(model, shared, methods);
    }
    if (traits(model).boundary && !by_components)
      notes.emplace_back(
          "the series from the left end are compared, in symbols for the missing start values");
    agrees = by_components ? by_components->agree : comparison.agree;
  }

  Document document(const OutputOptions& options) const override {
    return by_components ? comparison_document(*by_components)
                         : comparison_document(comparison, options.digits);
  }
  void json(std::ostream& out, const OutputOptions& /*options*/) const override {
    by_components ? write_json(out, *by_components) : write_json(out, comparison);
  }

  std::optional<ComponentComparison> by_components;
  Comparison comparison{};
};

}  // namespace

CompareResult compare(const Model& model, const Options& options) {
  return run<CompareResult, CompareContent>(options.cancelled, model, options);
}

ex CompareResult::through() const {
  return to_ex(content_of<CompareContent>(*this).comparison.through.exponent());
}

std::vector<CompareResult::Difference> CompareResult::differences() const {
  const Comparison& comparison = content_of<CompareContent>(*this).comparison;
  std::vector<Difference> found;
  for (const Comparison::Pair& pair : comparison.pairs) {
    if (!pair.first_difference) continue;
    const Comparison::Difference& difference = *pair.first_difference;
    const Solution& first = comparison.solutions[pair.first];
    found.push_back(
        {first.method(), comparison.solutions[pair.second].method(),
         first.model().equations()[difference.unknown].unknown,
         to_ex(Term(difference.second_minus_first, difference.basis), elapsed_time(first.model())),
         difference.against_theory});
  }
  return found;
}

}  // namespace odeseries::api
