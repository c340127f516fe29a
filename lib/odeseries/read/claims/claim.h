#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "odeseries/read/claims/long_sums.h"
#include "odeseries/read/scope.h"

namespace odeseries {

/// `M(t) = ...`, a sum, or `M[2] = ...`, a component.
struct ClaimLine {
  std::size_t unknown;
  std::optional<int> index;
  ex value;  ///< each decimal in it is a rounded() number
  Position at;
};

/// `P = a - b*n0`: a name of the claim's own.
struct ClaimDefinition {
  ex name;
  ex value;
  Position at;
};

struct Claim {
  /// Each after those that it uses.
  std::vector<ClaimDefinition> definitions;
  std::vector<ClaimLine> lines;
  /// The sizes of the numbers in the model itself, which a claim may calculate with.
  GiNaC::exset models_numbers{};
  LongSums long_sums{};
};

/// Reads a printed series in any notation that a model may have. `typesetting` is the author's LaTeX for
/// symbols, which our own output shows in place of their names.
Claim read_claim(const std::shared_ptr<const Source>& source, const Model& model, Scope& scope,
                 const std::map<std::string, std::string>& typesetting = {});

}  // namespace odeseries
