#pragma once

#include <Eigen/LU>
#include <map>

#include "odeseries/analysis/memory/linear_steps.h"

namespace odeseries {

/// The values of each signal at the nodes of a mesh.
struct PanelSolution {
  Panels panels;
  std::vector<std::vector<double>> signals;
  /// At the origin, in the order of the system's.
  std::vector<double> start_values;
  /// The share of an integral that the mesh could not resolve, as beside a singular end.
  double unresolved = 0;
};

/// Solves a system by collocation on the last panels of a mesh: one at a time if it is causal, and otherwise
/// all at once. See Brunner, "Collocation Methods for Volterra Integral and Related Functional Differential
/// Equations", also for the graded mesh.
class OpenPanels : NewtonSystem<double> {
 public:
  /// See FadingMemory for `depth` and `density`. Each integral is moved to and fro by `jolt` times its
  /// largest value so far, which shows what rounding can grow into.
  OpenPanels(const MemorySystem& system, int nodes, int depth = 0, int density = 0, double jolt = 0);

  /// Takes the place of any that are open.
  void open(const std::vector<double>& ends);
  /// Gives the highest derivatives on the open panels the values of `earlier`; past its end, its last ones.
  void guess_from(const PanelSolution& earlier);
  void guess_plainly();
  /// By Newton's method, with the right sides a `share` of the way from the plain guess to themselves. On
  /// failure the guess is kept.
  bool solve(double share = 1);
  /// Whether the last Jacobian was regular.
  bool is_isolated() const;
  /// For each open panel, how far its polynomials are from resolving the solution, relative to its size.
  std::vector<double> roughness() const;
  /// The same for the integrands, relative to their integrals.
  std::vector<double> integrand_roughness() const;
  void close();

  const PanelSolution& solution() const { return solution_; }
  PanelSolution release() && { return std::move(solution_); }

 private:
  struct Jacobian {
    Eigen::PartialPivLU<Eigen::MatrixXd> factors;
    /// The units of its rows and columns.
    Eigen::VectorXd units;
  };

  Eigen::Index open_nodes() const { return signals_[0].size(); }
  void evaluate(const Eigen::Ref<const Eigen::VectorXd>& values);
  std::vector<double> inputs_of(const MemorySystem::Function& function, Eigen::Index node) const;
  bool may_hide(std::size_t panel) const;
  bool loses_digits() const;
  double size_of(std::size_t unknown, std::size_t derivative) const;
  Vector residual(const Vector& values) override;
  bool linearise(const Vector& values, const Vector& gap) override;
  Vector correction(const Vector& gap) override;
  Vector units(const Vector& values, const Vector& gap, const Vector& correction) override;

  const MemorySystem& system_;
  double jolt_;
  PanelSolution solution_;
  std::size_t closed_ = 0;
  /// By step.
  std::map<std::size_t, FadingMemory> fading_;
  std::vector<Affine> linear_;
  /// The highest derivatives at the open nodes, and then any start values that are sought.
  Eigen::VectorXd values_;
  /// At the open nodes.
  std::vector<Eigen::VectorXd> signals_;
  std::vector<double> largest_;
  /// By the width of the open part.
  std::map<double, Jacobian> jacobians_;
  double length_ = 0;
  double share_ = 1;
  /// Whether the functions are evaluated precisely on the open panels.
  bool in_balls_ = false;
  /// Whether the panels before these were given up, or needed balls.
  bool is_retried_ = false;
};

}  // namespace odeseries
