#pragma once

#include <cln/integer.h>

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "odeseries/kernel/generator.h"

namespace odeseries {

struct Factor;

/// The kernel: an immutable polynomial with integer coefficients, held by FLINT. Members that neither take
/// nor give a CLN number may run on any thread.
class Polynomial {
 public:
  struct Data;
  /// One for each of generators(), in its order.
  using Exponents = std::vector<unsigned long>;

  explicit Polynomial(const cln::cl_I& constant);
  explicit Polynomial(const Generator& generator);
  /// The generators must be sorted. Like terms are added up.
  Polynomial(std::vector<Generator> generators, const std::vector<std::pair<cln::cl_I, Exponents>>& terms);
  static const Polynomial& one();

  bool is_zero() const { return size() == 0; }
  bool is_one() const;
  bool is_number() const;
  std::size_t size() const;
  /// Whether a typical coefficient is longer than a word, and so has an allocation of its own.
  bool has_long_coefficients() const;
  /// An estimate of the memory held.
  std::size_t bytes() const;

  /// Sorted, and not all need occur.
  const std::vector<Generator>& generators() const;
  std::vector<Generator> used_generators() const;
  Exponents degrees() const;
  Exponents lowest_degrees() const;
  unsigned long degree(const Generator& generator) const;
  /// The coefficient of each power of `generator` that occurs.
  std::vector<std::pair<unsigned long, Polynomial>> coefficients_in(const Generator& generator) const;
  /// The value modulo `prime`, given that of each of generators().
  unsigned long residue(const std::vector<unsigned long>& values, unsigned long prime) const;
  /// In output order.
  void for_each_term(const std::function<void(const cln::cl_I&, const Exponents&)>& visit) const;

  static Polynomial combination(const cln::cl_I& a, const Polynomial& p, const cln::cl_I& b,
                                const Polynomial& q);
  Polynomial operator*(const Polynomial& other) const;
  /// On as many threads as the ThreadAllowance gives.
  static std::vector<Polynomial> products(const std::vector<std::pair<Polynomial, Polynomial>>& pairs);
  Polynomial pow(unsigned long exponent) const;
  /// The quotient, if the division is exact.
  std::optional<Polynomial> divided_by(const Polynomial& divisor) const;
  Polynomial gcd(const Polynomial& other) const;

  /// The content, signed so that what remains has a positive leading coefficient, and what remains.
  std::pair<cln::cl_I, Polynomial> split_content() &&;
  /// The irreducible factors of a primitive polynomial, each with a positive leading coefficient, sorted.
  std::vector<Factor> factors() const;

  /// multiplier * p + the sum of slope * dp/dgenerator.
  Polynomial derived(const std::vector<std::pair<Generator, Polynomial>>& slopes,
                     const Polynomial& multiplier) const;

  /// above/below times a monomial with coefficient 1.
  struct Image;
  /// With each generator in `images` replaced, and times each `below` to its generator's degree.
  Polynomial substituted(const std::vector<Image>& images) const;
  Polynomial without_powers_above(const Generator& generator, unsigned long degree) const;

  /// Appends the terms as plain text. powers[g][e] is the text of generator g to the power e, with a
  /// leading *, or empty to leave it out.
  void append_plain(std::string& text, const std::vector<std::vector<std::string>>& powers) const;

  /// A fixed total order: short polynomials first.
  int compare(const Polynomial& other) const;
  bool operator==(const Polynomial& other) const { return compare(other) == 0; }

 private:
  explicit Polynomial(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  template <class Operation>
  static std::optional<Polynomial> in_common_ring(const Polynomial& left, const Polynomial& right,
                                                  Operation operation);

  std::shared_ptr<const Data> data_;
};

struct Polynomial::Image {
  Generator generator;
  cln::cl_I above;
  cln::cl_I below;
  Polynomial monomial;
};

struct Factor {
  Polynomial base;
  unsigned long exponent;
};

/// The decimal digits of |value|. For long numbers this is several times faster than CLN's printer.
std::string decimal_digits(const cln::cl_I& value);

}  // namespace odeseries
