#include "odeseries/api/content.h"
#include "odeseries/emit/documents/model_document.h"
#include "odeseries/emit/json/json.h"
#include "odeseries/read/origin.h"
#include "odeseries/read/quantities.h"

namespace odeseries::api {
namespace {

struct ShowContent : ModelContent {
  explicit ShowContent(const Model& subject) : ModelContent(subject, report_formats, Use::show) {
    // Only to find a misprint in them.
    read_quantities(model, {});
  }

  Document document(const OutputOptions& /*options*/) const override {
    Document shown = model_document(model, cases_of(model));
    for (const std::string& quantity : quantities_of(model))
      shown.add(Document::Declaration{"quantity " + quantity});
    return shown;
  }
  void json(std::ostream& out, const OutputOptions& /*options*/) const override {
    write_json(out, model, cases_of(model));
  }
};

}  // namespace

ShowResult show(const Model& model) { return run<ShowResult, ShowContent>({}, model); }

std::vector<std::string> ShowResult::cases() const { return cases_of(content_of<ShowContent>(*this).model); }

}  // namespace odeseries::api
