#include "odeseries/api/commands.h"
#include "odeseries/api/content.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/problems/residual_documents.h"
#include "odeseries/emit/json/json.h"

namespace odeseries::api {
namespace {

struct ResidualContent : ModelContent {
  ResidualContent(const Model& subject, const ResidualOptions& request, Options options)
      : ModelContent(subject, report_formats, Use::residual, options.methods) {
    if (options.methods.empty()) options.methods = {Method::ham};
    if (options.hbar)
      throw InputError("this table runs over many values of hbar", "leave out --hbar, or give --hbar-range");
    const std::vector<int> orders = options.orders.empty() ? std::vector{2, 4, 6} : options.orders;
    Inputs inputs(model, options);
    table =
        residual_table(model, inputs.shared_options(options.methods, 0), orders,
                       inputs.constants(request.hbar_range, "--hbar-range"), inputs.residual_domain(), true);
    if (table.start) tell({{}, start_warnings(model, *table.start)});
  }

  Document document(const OutputOptions& options) const override {
    return residual_document(model, table, options.digits.value_or(10));
  }
  void json(std::ostream& out, const OutputOptions& options) const override {
    write_json(out, model, table, options.digits.value_or(17));
  }

  ResidualTable table{};
};

}  // namespace

ResidualResult residual(const Model& model, const ResidualOptions& request, const Options& options) {
  return run<ResidualResult, ResidualContent>(options.cancelled, model, request, options);
}

std::vector<ResidualResult::Least> ResidualResult::least() const {
  return mapped<Least>(content_of<ResidualContent>(*this).table.best, [](const BestHbar& best) {
    return Least{best.order, numeric(best.hbar), best.residual};
  });
}

}  // namespace odeseries::api
