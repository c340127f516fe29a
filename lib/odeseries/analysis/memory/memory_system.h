#pragma once

#include <optional>
#include <variant>

#include "odeseries/analysis/numerics/features.h"
#include "odeseries/analysis/tape_evaluator.h"
#include "odeseries/model/model.h"

namespace odeseries {

/// A model as functions of the time since an origin, each made from earlier ones. Signal 0 is that time, and
/// the next are the highest derivative of each unknown. Every step adds one signal.
struct MemorySystem {
  /// Pointwise.
  struct Function {
    /// The first of the symbols is the time.
    Function(const ex& e, const GiNaC::exvector& symbols, std::vector<std::size_t> signals);
    /// With every digit right, where the terms of `tape` cancel or overflow.
    double precisely(const std::vector<double>& values) const;

    TapeEvaluator<double> tape;
    TapeEvaluator<Ball> in_balls;
    Features features;
    std::vector<std::size_t> inputs;
  };
  /// Its inputs are s and t.
  struct Kernel {
    TapeEvaluator<double> tape;
    Features in_dummy;
    /// Of t alone: the kernel at the limits, and what its arguments are without their terms in s.
    Features in_time;
  };
  /// The integral of kernel(t, s) (t - s)^(order - 1) input(s) / Gamma(order). A limit that is not given is
  /// t.
  struct Memory {
    std::size_t input;
    double order = 1;
    std::optional<Kernel> kernel{};
    std::optional<double> lower = 0;
    std::optional<double> upper{};
    /// The value at the origin that is added to it.
    std::optional<std::size_t> start{};
  };
  struct Delay {
    std::size_t input;
    double factor;
    /// The time since the origin at which the variable is 0.
    double centre;
  };
  using Step = std::variant<Function, Memory, Delay>;

  struct Unknown {
    /// The signal of the unknown and of each derivative, up to its highest.
    std::vector<std::size_t> derivatives;
    /// That of the integral from the highest derivative to the next lower.
    double last_order;
    std::size_t right_side;
    /// What a search starts from: the right side with its integrals left out if there is no derivative, and
    /// otherwise 0.
    std::size_t first_guess;
  };
  struct Condition {
    TapeEvaluator<double> gap;
    /// A signal and a time for each input.
    std::vector<std::pair<std::size_t, double>> values;
  };

  /// It covers `times`, which are constants. Throws InputError, saying why, if there is no such system.
  MemorySystem(const Model& model, const std::vector<Coefficient>& times);

  std::size_t signal_count() const { return 1 + unknowns.size() + steps.size(); }

  /// The system's own time at which that much has passed since the origin.
  double clock(double elapsed) const { return std::pow(elapsed, 1 / root); }

  /// The time since the origin is this power of the system's own. A conformable derivative of low order does
  /// so much in the first 1e-300 of the time that no mesh could follow it there.
  double root = 1;
  Coefficient origin;
  double span = 0;
  /// The times at which a panel must end.
  std::vector<double> joints;
  /// The least power of the time in the solution that is not whole; 1 if all are.
  double least_power = 1;
  /// Whether each value depends only on earlier ones. The start values are then known, and there are no
  /// conditions.
  bool is_causal = true;
  std::vector<Step> steps;
  std::vector<Unknown> unknowns;
  std::vector<double> start_values;
  std::vector<Condition> conditions;
};

}  // namespace odeseries
