#pragma once

#include <map>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "odeseries/methods/series.h"

namespace odeseries {

/// c_header declares what c defines. From mathematica to python, they are definitions to paste into those
/// systems. docx is for Word and needs pandoc; any result that lists latex among its formats has it too.
enum class Format {
  text,
  latex,
  c,
  json,
  c_header,
  csv,
  svg,
  png,
  pdf,
  mathematica,
  maple,
  matlab,
  python,
  docx
};
enum class Show { terms, sum, steps };

struct OutputOptions {
  Format format = Format::text;
  Show show = Show::terms;
  /// Significant digits for decimals in text and LaTeX; none keeps numbers exact.
  std::optional<int> digits{};

  /// LaTeX: the width of a line in points, for 10pt type. The default is an article's.
  double width = 345;
  /// LaTeX: a whole document in place of a fragment.
  bool standalone = false;
  /// LaTeX: the author's own code for some symbols, by name.
  std::map<std::string, std::string> symbols{};

  /// The prefix of names in C and of labels in LaTeX, and the name of the function in MATLAB.
  std::string name = "model";
  /// The bytes written do not depend on it.
  unsigned threads = 1;
  /// As in SeriesOptions.
  std::function<bool()> cancelled{};

  /// For eval, as text, LaTeX or Word: which columns to show, by the words of --columns. None means all.
  std::vector<std::string> columns{};
  /// Those of the tables or the figure: plain text for LaTeX and Word, and a name for LaTeX.
  std::string caption{};
  std::string label{};
};

/// Writes the series as the `series` command does.
void write(std::ostream& out, const Series& series, const OutputOptions& options = {});

}  // namespace odeseries
