#pragma once

#include "odeseries/api/commands.h"
#include "odeseries/api/services.h"
#include "odeseries/base/guard.h"
#include "odeseries/emit/c/c_file.h"
#include "odeseries/emit/documents/document.h"
#include "odeseries/emit/documents/paper.h"
#include "odeseries/kernel/ball.h"
#include "odeseries/kernel/rising_precision.h"

namespace odeseries::api {

/// What a Result holds. Each command derives its own, and overrides the forms that its formats need.
struct Content {
  Content(std::vector<Format> written_in, std::vector<std::string> first_notes)
      : formats(std::move(written_in)), notes(std::move(first_notes)) {}
  Content(const Content&) = delete;
  Content& operator=(const Content&) = delete;
  virtual ~Content() = default;

  /// By default, this sets the form that the format calls for.
  virtual Notices write(std::ostream& out, const OutputOptions& options) const;
  virtual Document document(const OutputOptions& options) const;
  virtual CFile code(const OutputOptions& options) const;
  virtual void json(std::ostream& out, const OutputOptions& options) const;

  /// The document as LaTeX and Word show it, with the parameters' values in its captions.
  Document typeset_document(OutputOptions options) const;

  /// Each with `before` in front of it.
  void tell(const Notices& notices, const std::string& before = "");

  std::vector<Format> formats;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  bool agrees = true;
  std::map<std::string, std::string> typesetting;
  GivenValues given_values;
};

struct ModelContent : Content {
  /// Throws InputError unless the use, with each of the methods, serves the model.
  ModelContent(Model subject, std::vector<Format> written_in, Use use,
               const std::vector<Method>& methods = {});
  Model model;
};

inline const std::vector<Format> report_formats{Format::text, Format::latex, Format::json};
inline const std::vector<Format> formula_formats{Format::text,  Format::latex,    Format::c,
                                                 Format::json,  Format::c_header, Format::mathematica,
                                                 Format::maple, Format::matlab,   Format::python};
inline bool is_typeset(Format format) { return format == Format::latex || format == Format::docx; }
/// Whether it is a program of another system.
inline bool is_script(Format format) { return format >= Format::mathematica && format <= Format::python; }

/// Builds a command's content, and returns it as its result.
template <class Typed, class Own, class... Arguments>
Typed run(const std::function<bool()>& cancelled, const Arguments&... arguments) {
  return guarded(
      [&] { return Typed(with_rising_precision([&] { return std::make_shared<const Own>(arguments...); })); },
      cancelled);
}

template <class Own>
const Own& content_of(const Result& result) {
  return static_cast<const Own&>(result.content());
}

/// For expanded formulas that fill `pages`: the way to shorter ones, if they run past a page.
std::vector<std::string> long_output_notes(double pages, bool all_numbers);

/// As --format takes it.
std::string format_name(Format format);
/// Throws InputError or LimitError, naming the quantity, unless lowest <= value <= highest.
void require_between(const std::string& quantity, long value, long lowest, long highest);
/// The checks of write() that need no result.
void require_valid(const OutputOptions& options);

/// The midpoint; 0 if no digit of it is certain, or it is too small for a long float.
inline numeric as_numeric(const Ball& value) {
  return numeric((value.certain_digits() > 0 && value.upper().log2() > -1e9 ? value : Ball()).to_float());
}

}  // namespace odeseries::api
