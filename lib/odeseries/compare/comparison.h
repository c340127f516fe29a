#pragma once

#include <optional>
#include <vector>

#include "odeseries/compare/residual.h"
#include "odeseries/methods/solution.h"

namespace odeseries {

/// Sums are compared power by power; those with exponentials, through their Taylor series.
struct Comparison {
  struct Row {
    std::size_t unknown;
    Basis basis;
    /// For each method, the index of the first method that has exactly the same coefficient.
    std::vector<std::size_t> same_as;
    bool agree;
    bool is_final;  ///< theory says that every method has the solution's own coefficient here
  };

  struct Difference {
    std::size_t unknown;
    Basis basis;
    Coefficient second_minus_first;
    bool against_theory;
  };

  struct Pair {
    std::size_t first;
    std::size_t second;
    /// How many leading components coincide for every unknown.
    int equal_components;
    std::optional<Difference> first_difference;
  };

  std::vector<Solution> solutions;
  std::vector<Residual> residuals;
  std::vector<Row> rows;
  std::vector<Pair> pairs;
  /// The weight past which some sum was not computed, if any.
  Term::Precision horizon;
  /// The highest power of t through which all agree; -1 if they differ at the start.
  Basis through;
  /// False if methods differ where theory says they agree, or a residual is too large.
  bool agree;
};

inline const std::vector<Method> usually_compared{Method::adm, Method::picard, Method::hpm};

/// Runs each method's own recursion and compares the results.
Comparison compare_methods(const Model& model, const SeriesOptions& options,
                           const std::vector<Method>& methods);

/// The solutions must be of one model and order.
Comparison compare_solutions(std::vector<Solution> solutions);

/// How many leading components coincide for every unknown.
int equal_components(const Solution& a, const Solution& b);

}  // namespace odeseries
