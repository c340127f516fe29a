#pragma once

#include <ginac/ginac.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "odeseries/model/model.h"

namespace odeseries {

/// `lindstedt` gives no series in the time, so only the functions of odeseries::api take it.
enum class Method { adm, picard, hpm, taylor, vim, ham, lindstedt, dtm, rpsm, ladm, djm, oham };

namespace api {

/// How the series of a boundary value problem meets its conditions.
enum class Boundary {
  each,       ///< every approximation meets them all
  constants,  ///< it runs from the left end, in symbols for the missing start values
};

/// An integral transform in the time, through which a series is derived. It changes no term.
enum class Transform { laplace, sumudu, elzaki, aboodh, shehu, natural };

}  // namespace api

struct SeriesOptions {
  Method method = Method::adm;
  /// Components 0 to `order` are computed.
  int order = 4;
  /// Drops powers of t past this one.
  std::optional<int> degree{};
  /// Moves each equation's own constant-coefficient linear terms into L. Implies exact_sources.
  bool diagonal = false;
  /// Integrates exponentials, sines and cosines in closed form.
  bool exact_sources = false;
  /// Initial approximations, by unknown, for every method but ADM and Taylor.
  GiNaC::exmap guesses{};
  /// HAM's convergence-control parameter.
  GiNaC::ex hbar = -1;

  /// Whether a faster route may stand in for the method's own recursion where the two provably agree.
  bool shortcuts = true;
  /// The result does not depend on it.
  unsigned threads = 1;
  /// A result foreseen to need more bytes than this is refused with a LimitError.
  std::size_t max_memory = std::size_t{8} << 30U;
  /// Called with the index of each component as it is finished.
  std::function<void(int)> progress{};
  /// Asked very often, on the calling thread. Once it returns true, the work ends by throwing Cancelled.
  std::function<bool()> cancelled{};
  /// None means `each` on a finite interval or with `operators`, except for the Taylor method.
  std::optional<api::Boundary> boundary{};
  /// L u, by unknown, in place of the highest derivative: linear, with constant coefficients and of the
  /// equation's order. Implies exact_sources.
  GiNaC::exmap operators{};
  /// HAM's auxiliary function H, by unknown. Without a degree, it implies exact_sources.
  GiNaC::exmap auxiliary{};

  /// HAM's parameter for those unknowns that have one of their own.
  GiNaC::exmap hbars{};
  /// OHAM's C1, C2, ...; those past the last are 0. None means symbols of those names.
  std::vector<GiNaC::ex> controls{};
  /// Each equation is taken as it was typed, and not solved for its highest derivative. `operators` implies
  /// it.
  bool as_written = false;
  /// ADM's first component, by unknown. The rest of the usual one goes into the second.
  GiNaC::exmap modified{};
  /// ADM spreads the Taylor terms of its usual first component over all components.
  bool spread_source = false;
  std::optional<api::Transform> transform{};
};

struct Solution;

/// A series solution. It is held compactly, and becomes GiNaC expressions, in the model's own symbols, only
/// when they are asked for.
class Series {
 public:
  /// Throws InputError if the model has no such series, and LimitError if it is too large.
  explicit Series(const Model& model, const SeriesOptions& options = {});

  /// u_0 to u_order. The first n + 1 sum to approximation n; for Picard and VIM, to iterate n.
  std::vector<GiNaC::ex> components(const GiNaC::symbol& unknown) const;
  GiNaC::ex sum(const GiNaC::symbol& unknown) const;
  /// The model's parameters, with any that a guess or hbar brings in.
  const std::vector<GiNaC::symbol>& parameters() const;

 private:
  friend const std::shared_ptr<const Solution>& shared_solution(const Series& series);
  std::shared_ptr<const Solution> solution_;
};

/// A_0 to A_order of `nonlinearity`, in new symbols x_0, x_1, ... for each unknown x.
struct AdomianPolynomials {
  std::vector<std::vector<GiNaC::symbol>> components;  ///< [unknown][index]
  std::vector<GiNaC::ex> polynomials;
};
AdomianPolynomials adomian_polynomials(const GiNaC::ex& nonlinearity,
                                       const std::vector<GiNaC::symbol>& unknowns, int order);

}  // namespace odeseries
