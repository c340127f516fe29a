#pragma once

#include <cstddef>

/// Bounds that keep every input away from a stack overflow, an abort in a number library or an endless
/// wait. docs/limits.md lists them for users.
namespace odeseries::limits {

constexpr std::size_t model_bytes = std::size_t{4} << 20U;
constexpr std::size_t claim_bytes = std::size_t{64} << 20U;
constexpr int nesting = 200;
constexpr std::size_t expression_nodes = 1'000'000;
constexpr int exponent = 10'000;
constexpr int number_digits = 100'000;
constexpr int derivative_order = 50;
constexpr int order = 5'000;
constexpr int digits = 1'000;
constexpr long constant_bits = 32'768;
constexpr double binary_exponent = 1e14;
constexpr double expanded_monomials = 2e7;
constexpr std::size_t table_rows = 100'000;
constexpr std::size_t mesh_intervals = 2'000;
constexpr std::size_t reference_steps = 200'000;

}  // namespace odeseries::limits
