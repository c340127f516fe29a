#pragma once

#include <cln/modinteger.h>

#include <map>
#include <optional>
#include <random>
#include <vector>

#include "odeseries/algebra/recurrences/tape.h"
#include "odeseries/algebra/term.h"

namespace odeseries {

/// Stands a new symbol in for a value as it arises, so that whatever is computed from it stays short. A
/// recursion run through a Namer gives its own results, in those symbols, with no step multiplied out.
class Namer {
 public:
  enum class Reach {
    start,       ///< only sums that the equations form at the start
    everything,  ///< every coefficient of every part of the equations, and of the unknowns
  };
  enum class Role { constant, part, unknown };

  struct Definition {
    Generator name;  ///< a symbol called ~0, ~1, ...
    Coefficient value;
    Role role;
    /// The constant, the part of an equation or the unknown that this is a coefficient of.
    ex family;
    int step;
    Basis basis;
  };

  /// Thrown when a value has more monomials than `most_monomials`.
  struct TooLong {};

  /// The families in `unnamed` are left written out.
  explicit Namer(Reach reach, GiNaC::exset unnamed = {}, std::size_t most_monomials = SIZE_MAX)
      : reach_(reach), unnamed_(std::move(unnamed)), most_monomials_(most_monomials) {}

  /// From here on it uses the names that it has, makes no new one and has no limit.
  void freeze();

  Coefficient constant(const ex& e);
  /// Coefficient `order` of a node. With `iterating`, every step has an order 0 of its own.
  Term part(const Tape& tape, std::size_t node, int order, const Term& value, bool iterating);
  /// With `inner`, the node belongs to a function that is being expanded in powers of time within one step.
  Coefficient part(const Tape& tape, std::size_t node, int order, const Coefficient& value, bool inner);
  Term unknown(const ex& symbol, int step, const Term& value);

  /// The derivative of a name by a space variable, itself named, given how to differentiate a definition.
  /// None for anything but a name.
  std::optional<Coefficient> slope(const Generator& name, const ex& variable,
                                   const std::function<Coefficient(const Coefficient&)>& differentiated);

  /// Each after those that it uses.
  const std::vector<Definition>& definitions() const { return definitions_; }
  std::size_t bytes() const { return bytes_; }
  /// With every name replaced by its value. That is small only for constants and the first step.
  Coefficient written_out(const Coefficient& value) const;

 private:
  Coefficient named(const Coefficient& value, Role role, const ex& family, int step, const Basis& basis,
                    bool wanted);
  Coefficient named_part(const Tape& tape, std::size_t node, int order, const Coefficient& value, int step,
                         const Basis& basis);
  bool is_hidden_zero(const Coefficient& value);
  cln::cl_MI residue_of(const Polynomial& polynomial);

  Reach reach_;
  GiNaC::exset unnamed_;
  std::size_t most_monomials_;
  bool frozen_ = false;
  int last_step_ = 0;
  std::size_t bytes_ = 0;
  std::vector<Definition> definitions_;
  std::map<Generator, std::size_t> by_name_;
  /// By the value without its numeric factor.
  std::map<Coefficient, std::size_t, CoefficientLess> by_value_;
  /// Every generator's value at one random point, modulo a prime.
  std::map<Generator, unsigned long> residues_;
  std::mt19937_64 random_;
  std::map<std::pair<std::size_t, std::string>, Coefficient> slopes_;
};

/// The author's own name for a family; empty if it has none.
std::string authors_name(const ex& family);

/// Keeps `e` together as one part of a tape, with its own sign, without giving it a name.
ex kept_together(const ex& e);
/// The same for all of a right side.
ex whole_side(const ex& e);

}  // namespace odeseries
