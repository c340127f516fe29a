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
  enum class Domain { real, positive, unit_interval, from_one };
  struct InFloats {
    InFloats() = default;
    template <class Generic>
    InFloats(Generic function) : narrow(function), wide(function) {}  // NOLINT(google-explicit-constructor)

    double (*narrow)(double) = nullptr;
    long double (*wide)(long double) = nullptr;
  };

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
  InFloats in_floats{};
  /// The same in other functions, for the proof that a value is zero.
  ex (*in_others)(const ex&) = nullptr;
  /// A model may use the name for something of its own, as it could in a release that lacked the function.
  bool yields_name = false;

  /// Negative outside the domain, and 0 on its edge.
  template <class Number>
  Number room(const Number& x) const {
    return domain == Domain::real       ? Number(1)
           : domain == Domain::positive ? x
           : domain == Domain::from_one ? x - 1
                                        : (1 - x) * (1 + x);
  }
};

/// In alphabetical order, synonyms included.
std::vector<std::string> builtin_names();
/// Whether the name can mean nothing else. One that yields does so only behind a backslash, which the reader
/// puts there.
bool is_builtin(std::string_view name);
/// The function that yields its name, and that `word` spells in some system, as ArcSinh does; null if there
/// is none.
const Builtin* yielding_function(std::string_view word);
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
