#pragma once

#include <optional>
#include <string>
#include <vector>

#include "odeseries/odeseries.h"

namespace odeseries::cli {

/// What the flags say, in the library's own options where it has one.
struct Arguments {
  std::vector<std::string> operands;  ///< MODEL unless -e is used, then CLAIM
  std::optional<std::string> model_text;
  Selection selection;

  api::Options options;
  api::EvalOptions eval;
  api::PlotOptions plot;
  std::optional<std::string> hbar_range;
  std::string sweep;
  std::string until;
  std::string where;
  std::string title;
  std::vector<std::string> unknowns;
  std::vector<api::PadeDegrees> pade;

  OutputOptions output;
  std::string format;
  std::string output_path;
  std::string header_path;
};

}  // namespace odeseries::cli
