#include "odeseries/api/content.h"

#include <fmt/core.h>

#include <cmath>

#include "odeseries/base/limits.h"
#include "odeseries/base/names.h"
#include "odeseries/base/ordered_work.h"
#include "odeseries/emit/latex/document_latex.h"
#include "odeseries/emit/script/language.h"
#include "odeseries/emit/text/document_text.h"
#include "odeseries/emit/word/document_word.h"
#include "odeseries/read/origin.h"

namespace odeseries::api {

Notices Content::write(std::ostream& out, const OutputOptions& options) const {
  switch (options.format) {
    case Format::text: write_text(out, with_columns(document(options), options.columns)); break;
    case Format::latex: write_latex(out, typeset_document(options), options); break;
    case Format::docx: return {{}, write_word(out, typeset_document(options), options)};
    case Format::c: {
      const CFile file = code(options);
      out << file.source();
      return {{}, file.warnings};
    }
    case Format::c_header: out << code(options).header(); break;
    case Format::mathematica: write_mathematica(out, Script(document(options))); break;
    case Format::maple: write_maple(out, Script(document(options))); break;
    case Format::matlab: write_matlab(out, Script(document(options)), options.name); break;
    case Format::python: write_python(out, Script(document(options))); break;
    default: json(out, options);
  }
  return {};
}

Document Content::typeset_document(OutputOptions options) const {
  options.format = Format::latex;
  Document typeset = with_columns(document(options), options.columns);
  state_values(given_values, typeset);
  return typeset;
}

void Content::tell(const Notices& notices, const std::string& before) {
  for (const std::string& note : notices.notes) notes.push_back(before + note);
  for (const std::string& warning : notices.warnings) warnings.push_back(before + warning);
}

Document Content::document(const OutputOptions& /*options*/) const {
  throw InternalError("a format has no document");
}
CFile Content::code(const OutputOptions& /*options*/) const { throw InternalError("a format has no C"); }
void Content::json(std::ostream& /*out*/, const OutputOptions& /*options*/) const {
  throw InternalError("a format has no JSON");
}

ModelContent::ModelContent(Model subject, std::vector<Format> written_in, Use use,
                           const std::vector<Method>& methods)
    : Content(std::move(written_in), subject.notes()), model(std::move(subject)) {
  require_served(use, model, methods);
  typesetting = typesetting_of(model);
  given_values = given_values_of(model);
}

const std::vector<std::string>& Result::notes() const { return content_->notes; }
const std::vector<std::string>& Result::warnings() const { return content_->warnings; }
bool Result::agrees() const { return content_->agrees; }
const std::vector<Format>& Result::formats() const { return content_->formats; }

std::vector<std::string> long_output_notes(double pages, bool all_numbers) {
  if (pages <= 1) return {};
  return {fmt::format(
      "this fills about {:.0f} pages; --style compact or --style recursive gives shorter formulas{}",
      std::ceil(pages), all_numbers ? ", and --digits shorter numbers" : "")};
}

std::string format_name(Format format) {
  static const std::vector<std::string> names{"text",  "latex",  "c",      "json", "c_header",
                                              "csv",   "svg",    "png",    "pdf",  "mathematica",
                                              "maple", "matlab", "python", "docx"};
  const auto index = static_cast<std::size_t>(format);
  return index < names.size() ? names[index] : "such";
}

void require_between(const std::string& quantity, long value, long lowest, long highest) {
  if (value < lowest) throw InputError(fmt::format("{} must be {} or more, not {}", quantity, lowest, value));
  if (value > highest)
    throw LimitError(fmt::format("{} is past its limit of {}", quantity, highest), "lower it");
}

void require_valid(const OutputOptions& options) {
  constexpr double narrowest = 120;
  constexpr double widest = 2000;
  if (options.digits) require_between("the number of digits", *options.digits, 1, limits::digits);
  if (is_typeset(options.format) && !(options.width >= narrowest && options.width <= widest))
    throw InputError("the width must be between 120 and 2000 points");
  if (options.show == Show::steps && options.format != Format::text && !is_typeset(options.format))
    throw InputError("the steps are prose", "use --show steps with --format text, latex or docx");
  if (as_label(options.label) != options.label)
    throw InputError("a label holds only letters, digits, colons, hyphens and underscores", "change --label");
}

Notices write(std::ostream& out, const Result& result, const OutputOptions& options) {
  return guarded(
      [&] {
        require_valid(options);
        if (std::ranges::count(result.formats(),
                               is_typeset(options.format) ? Format::latex : options.format) == 0) {
          std::vector<std::string> names;
          std::ranges::transform(result.formats(), std::back_inserter(names), format_name);
          throw InputError("this result has no " + format_name(options.format) + " format",
                           "choose among " + listed(names));
        }
        const ThreadAllowance allowance(options.threads);
        OutputOptions own = options;
        own.symbols.insert(result.content().typesetting.begin(), result.content().typesetting.end());
        Notices notices = result.content().write(out, own);
        if (!is_typeset(options.format) && !options.caption.empty())
          notices.notes.emplace_back("only LaTeX and Word take --caption");
        if (options.format != Format::latex && !options.label.empty())
          notices.notes.emplace_back("only LaTeX takes --label");
        if (!is_typeset(options.format) && options.format != Format::text && !options.columns.empty())
          notices.notes.emplace_back("CSV and JSON keep all their fields, whatever --columns says");
        return notices;
      },
      options.cancelled);
}

}  // namespace odeseries::api
