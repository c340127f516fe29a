#pragma once

#include "odeseries/algebra/term.h"
#include "odeseries/methods/series.h"

namespace odeseries {

/// A periodic solution in powers of a small parameter. Its components are functions of the phase, which is
/// the frequency times the time since the start.
struct Oscillation {
  /// What was removed from the equation at one power, in the symbols of the frequency's and the amplitude's
  /// next coefficients.
  struct Secular {
    int power;
    Term terms;
    /// Each such symbol's name, index and value.
    std::vector<std::tuple<std::string, int, Coefficient>> solved;
  };

  int order() const { return static_cast<int>(frequencies.size()) - 1; }
  /// With their powers of the small parameter.
  Term component(std::size_t unknown, int n) const { return value.pow(n) * coefficients[n][unknown]; }
  Term sum(std::size_t unknown) const;
  Coefficient frequency() const;

  Model model;
  GiNaC::symbol small;
  /// The small parameter itself, or the value that it was given.
  Coefficient value;
  GiNaC::symbol phase;
  GiNaC::symbol frequency_name;
  std::vector<GiNaC::symbol> parameters{};
  /// By power of the small parameter.
  std::vector<Coefficient> frequencies{};
  std::vector<std::vector<Term>> coefficients{};
  std::vector<Secular> conditions{};
  /// How many limit cycles the lowest order shows. This is the smallest.
  std::size_t cycles = 1;
  /// What must be positive for its amplitude to be real, if that depends on the parameters.
  std::optional<Coefficient> radicand{};
};

/// For one autonomous equation of second order, or two of first. Where `small` is 0, they must be linear, or
/// start at an equilibrium, which must be a centre. Throws InputError otherwise, and where a secular term
/// cannot be removed.
Oscillation lindstedt(const Model& model, const GiNaC::symbol& small, const SeriesOptions& options);
std::string lindstedt_objection(const Model& model);

}  // namespace odeseries
