// A printed series can have millions of monomials, and a token or a node of syntax takes a hundred times the
// room of its text. So they are gathered while the text is still being cut into tokens.
#pragma once

#include <cstdint>
#include <set>
#include <unordered_map>

#include "odeseries/read/scope.h"

namespace odeseries {

/// A sum of monomials, which a claim holds as one symbol.
struct LongSum {
  GiNaC::symbol name;
  /// For each monomial, its number, and where its factors end.
  std::vector<std::pair<cln::cl_RA, std::size_t>> monomials{};
  std::vector<std::uint32_t> factors{};
};

struct LongSums {
  std::vector<LongSum> sums;
  /// What LongSum::factors count in. None holds the variable or a decimal.
  GiNaC::exvector factors;
};

/// Takes out of the tokens each monomial that stands between two signs of a sum, and leaves one name for each
/// run of them. The parser reads each distinct factor, once. Whatever is in doubt stays as it is.
class MonomialGatherer {
 public:
  MonomialGatherer(const Model& model, Scope& scope) : model_(model), scope_(scope) {}

  /// To be called whenever tokens have been added.
  void operator()(Tokens& tokens);

  /// What each name that it left stands for.
  std::map<std::string, ex> values() const;
  /// Whether a factor has this name in it, which the claim therefore must not define.
  bool has_read(const std::string& name) const { return names_.contains(name); }
  LongSums release() && { return std::move(gathered_); }

 private:
  struct Factor {
    std::uint32_t index;
    /// Of the variable.
    int power;
  };

  const std::optional<Factor>& factor_of(TokenSpan tokens);
  bool read_monomial(TokenSpan tokens);

  const Model& model_;
  Scope& scope_;
  LongSums gathered_;
  /// For each run, the index of its sum for each power of the variable.
  std::vector<std::map<int, std::size_t>> runs_;
  std::unordered_map<std::string, std::optional<Factor>> known_;
  std::set<std::string> names_;

  // Of the monomial that is being read.
  std::string key_;
  cln::cl_RA number_;
  int power_ = 0;
  std::vector<std::uint32_t> factors_;
};

}  // namespace odeseries
