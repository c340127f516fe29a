#include "odeseries/kernel/gauss_element.h"

#include <map>
#include <numeric>

#include "odeseries/kernel/numerics.h"

namespace odeseries {

template <class Number>
const GaussElement<Number>& GaussElement<Number>::of(int count, bool with_left_end) {
  thread_local std::map<std::pair<int, bool>, GaussElement> known;
  const auto [place, fresh] = known.try_emplace({count, with_left_end});
  GaussElement& own = place->second;
  if (!fresh) return own;
  // The differences of the nodes cancel, so they are taken with twice the bits.
  const WorkingPrecision precision(2 * spline_bits);
  auto [nodes, weights] = gauss_legendre(count);
  if (with_left_end) {
    for (Balls* values : {&nodes, &weights}) values->insert(values->begin(), Ball());
  }
  Balls barycentric(nodes.size(), 1);
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    for (std::size_t k = 0; k < nodes.size(); ++k)
      barycentric[j] = barycentric[j] / (k == j ? 1 : nodes[j] - nodes[k]);
  }
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    Balls row(nodes.size());
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if (k == j) continue;
      row[k] = barycentric[k] / barycentric[j] / (nodes[j] - nodes[k]);
      row[j] = row[j] - row[k];
    }
    own.slopes.push_back(from_balls<Number>(row));
    Balls legendre{1, 2 * nodes[j] - 1};
    for (int n = 1; n + 1 < count; ++n)
      legendre.push_back(((2 * n + 1) * legendre[1] * legendre[n] - n * legendre[n - 1]) / (n + 1));
    for (const int n : {count - 1, count - 2})
      own.tails.at(count - 1 - n).push_back(from_ball<Number>((2 * n + 1) * weights[j] * legendre[n]));
  }
  own.nodes = from_balls<Number>(nodes);
  own.weights = from_balls<Number>(weights);
  own.barycentric = from_balls<Number>(barycentric);
  own.end = own.weights_at(1);
  if constexpr (std::is_same_v<Number, Ball>) own.end = from_balls<Ball>(own.end);
  return own;
}

/// Each is a product over the other nodes, so a place on a node divides by nothing. Dividing by their sum,
/// which is 1, takes out the rounding that they share.
template <class Number>
std::vector<Number> GaussElement<Number>::weights_at(const Number& place) const {
  Numbers shares = barycentric;
  Number before = 1;
  Number after = 1;
  for (std::size_t j = 0, k = nodes.size() - 1; j < nodes.size(); ++j, --k) {
    shares[j] = shares[j] * before;
    shares[k] = shares[k] * after;
    before = before * (place - nodes[j]);
    after = after * (place - nodes[k]);
  }
  const Number total = std::accumulate(shares.begin(), shares.end(), Number(0));
  for (Number& share : shares) share = share / total;
  return shares;
}

template struct GaussElement<double>;
template struct GaussElement<long double>;
template struct GaussElement<Ball>;

}  // namespace odeseries
