#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "odeseries/model/expressions.h"

namespace odeseries {

/// Everything about one built-in function of one argument. A row with only a name and `at` is written in
/// terms of others as it is read, as sec is.
struct Builtin {
  /// The identities that the algebra may use: exp(a + b) = exp(a) exp(b), the addition theorems, and so on.
  enum class Family { other, exponential, logarithm, root, circular, hyperbolic, gamma };
  enum class Symmetry { none, odd, even };
  enum class Domain { real, positive, unit_interval };
  const char* name;
  /// Throws std::domain_error at a pole.
  ex (*at)(const ex&);
  /// Made of built-in functions. Without one, the function takes only constants.
  ex (*derivative)(const ex&) = nullptr;
  Family family = Family::other;
  Symmetry symmetry = Symmetry::none;
  Domain domain = Domain::real;
  bool entire = false;

  const char* latex = nullptr;
  const char* c = nullptr;
  double (*in_doubles)(double) = nullptr;
};

/// In alphabetical order, synonyms included.
std::vector<std::string> builtin_names();
bool is_builtin(std::string_view name);
/// `name` must be built in.
const Builtin& builtin_named(std::string_view name);

/// The function that `e` calls; null if it is no such call. A host's own function of the same name is none.
const Builtin* builtin_of(const ex& e);
/// Whether `e` divides by something that holds any of `varying`, or takes a root or another function of it
/// that is not entire.
bool may_be_singular(const ex& e, const GiNaC::exset& varying);
inline bool calls(const ex& e, Builtin::Family family) {
  const Builtin* function = builtin_of(e);
  return function != nullptr && function->family == family;
}

}  // namespace odeseries
