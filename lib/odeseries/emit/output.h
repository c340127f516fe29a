#pragma once

#include <map>
#include <optional>
#include <ostream>
#include <string>

#include "odeseries/methods/series.h"

namespace odeseries {

/// c_header declares what c defines. The last four are definitions to paste into those systems.
enum class Format { text, latex, c, json, c_header, csv, svg, png, pdf, mathematica, maple, matlab, python };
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
};

/// Writes the series as the `series` command does.
void write(std::ostream& out, const Series& series, const OutputOptions& options = {});

}  // namespace odeseries
