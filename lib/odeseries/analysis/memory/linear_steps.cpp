#include "odeseries/analysis/memory/linear_steps.h"

#include <numbers>

namespace odeseries {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

/// The rates run from 2^-44 over the span to 2^58 over the time so far.
constexpr int slowest_octave = 44;
constexpr int fastest_octave = 58;
/// A product of a rate and a width below 2^-56 is as good as 0.
constexpr int negligible_octave = 56;
/// exp(-40) is below a double's last bit, and 48 Gauss points integrate the way there.
constexpr double decayed = 40;
constexpr int decay_nodes = 48;

/// Adds to `row` what each value of one panel counts for in the integral at `time`, from `low` to `high`.
void add_panel(const MemorySystem::Memory& memory, const Panels& panels, std::size_t panel, double time,
               double low, double high, VectorXd& row) {
  const PanelRule& rule = *panels.rule;
  const double width = panels.width(panel);
  const bool is_smooth = memory.order == 1;
  auto own = row.segment(panels.nodes_before(panel), rule.size());
  const auto kernel = [&](double s, double distance) {
    return (memory.kernel ? memory.kernel->tape({s, time})[0] : 1) *
           (is_smooth ? 1 : std::pow(distance, memory.order - 1));
  };
  if (low == panels.ends[panel] && high == panels.ends[panel + 1] && (is_smooth || time - high >= width)) {
    for (Index j = 0; j < rule.size(); ++j) {
      const double s = low + width * rule.nodes[j];
      own[j] += width * rule.weights[j] * kernel(s, time - s);
    }
    return;
  }
  // Pieces halve towards the singularity, until the input is constant on what is left.
  for (double far = time - low, near = time - high; far > near;) {
    if (!is_smooth && far < time_rounding * width) {
      own += kernel(time, 1) * std::pow(far, memory.order) / memory.order *
             as_column(rule.weights_at((time - panels.ends[panel]) / width));
      return;
    }
    const double next = is_smooth ? near : std::max(near, far / 2);
    for (Index j = 0; j < rule.size(); ++j) {
      const double distance = far - (far - next) * rule.nodes[j];
      own += (far - next) * rule.weights[j] * kernel(time - distance, distance) *
             as_column(rule.weights_at((time - panels.ends[panel] - distance) / width));
    }
    far = next;
  }
}

/// The ends of pieces on which the rule resolves the kernel at one time.
std::vector<double> kernel_pieces(const MemorySystem::Kernel& kernel, const PanelRule& rule, double time,
                                  double low, double high) {
  // Gauss's rule errs by about the square of a tail. A piece with less of the whole than a double's last bits
  // is left.
  constexpr double resolved = 1e-8;
  constexpr double negligible = 1e-15;
  constexpr std::size_t most_pieces = 300;
  // Where halving must end, the error that is left must be past the coarse solution's tolerance.
  constexpr double last_width = 1e-12;
  constexpr double most_left = 1e-10;
  // A lower step is the rounding of terms that cancel, and no singularity.
  constexpr double least_spike = 1e-3;
  double mass = 0;
  return bisected(low, high, most_pieces, [&](double a, double b) {
    VectorXd values(rule.size());
    for (Index j = 0; j < rule.size(); ++j) values[j] = kernel.tape({a + (b - a) * rule.nodes[j], time})[0];
    mass = std::max(mass, (b - a) * values.cwiseAbs().dot(as_column(rule.weights)));
    const double tail = tail_of(rule, values);
    if (b - a < last_width * std::max(-a, b) && tail * (b - a) > most_left * mass &&
        values.cwiseAbs().minCoeff() * (high - low) > std::max(100 * mass, least_spike))
      throw InputError("its kernel is too singular for the finest mesh to follow");
    return (tail > resolved * values.cwiseAbs().maxCoeff() && tail * (b - a) > negligible * mass) ||
           kernel.in_dummy.may_hide(a, b, {time});
  });
}

Affine with_room(const Panels& panels, std::size_t first) {
  const Index open = panels.nodes_before(panels.count() - first);
  return {VectorXd::Zero(open), Eigen::MatrixXd::Zero(open, open)};
}

}  // namespace

Affine by_quadrature(const MemorySystem::Memory& memory, const Panels& panels, std::size_t first,
                     const std::vector<double>& past) {
  Affine affine = with_room(panels, first);
  const Index closed = panels.nodes_before(first);
  for (Index node = 0; node < affine.offset.size(); ++node) {
    const double time = panels.time_of(closed + node);
    const double lower = memory.lower.value_or(time);
    const double upper = memory.upper.value_or(time);
    VectorXd row = VectorXd::Zero(panels.nodes_before(panels.count()));
    const std::vector<double> pieces = memory.kernel
                                           ? kernel_pieces(*memory.kernel, *panels.rule, time,
                                                           std::min(lower, upper), std::max(lower, upper))
                                           : std::vector<double>();
    for (std::size_t panel = 0; panel < panels.count(); ++panel) {
      double low = std::max(panels.ends[panel], std::min(lower, upper));
      const double high = std::min(panels.ends[panel + 1], std::max(lower, upper));
      for (auto end = std::ranges::upper_bound(pieces, low); end != pieces.end() && *end < high; ++end) {
        if (std::min(end[0] - end[-1], end[1] - end[0]) < panels.width(panel))
          add_panel(memory, panels, panel, time, std::exchange(low, *end), *end, row);
      }
      if (low < high) add_panel(memory, panels, panel, time, low, high, row);
    }
    row *= (lower <= upper ? 1 : -1) / std::tgamma(memory.order);
    affine.offset[node] = row.head(closed).dot(VectorXd::Map(past.data(), closed));
    affine.matrix.row(node) = row.tail(affine.offset.size());
  }
  return affine;
}

Affine by_interpolation(const MemorySystem::Delay& delay, const Panels& panels, std::size_t first,
                        const std::vector<double>& past) {
  Affine affine = with_room(panels, first);

  for (Index node = 0; node < affine.offset.size(); ++node) {
    const double time =
        delay.centre + delay.factor * (panels.time_of(panels.nodes_before(first) + node) - delay.centre);
    const std::size_t panel = panels.panel_at(time);
    if (panel < first)
      affine.offset[node] = panels.value_at(past, time);
    else
      affine.matrix.row(node).segment(panels.nodes_before(panel - first), panels.rule->size()) =
          panels.weights_at(time);
  }
  return affine;
}

FadingMemory::FadingMemory(double order, const PanelRule& rule, double span, int depth, int density)
    : order_(order),
      span_(span),
      density_(density),
      local_(by_quadrature({0, order}, {&rule, {0, 1}}, 0, {}).matrix),
      weights_{1} {
  const Index columns = order == 1 ? 1 : (negligible_octave + fastest_octave + 1) * density;
  const PanelRule& fine = PanelRule::of(decay_nodes, false);
  decay_.resize(columns);
  gain_ = reach_ = Eigen::MatrixXd::Zero(rule.size(), columns);
  for (Index k = 0; k < columns; ++k) {
    const double z = k == 0 ? 0 : std::exp2(static_cast<double>(k) / density - negligible_octave);
    const double length = z > decayed ? decayed / z : 1;
    decay_[k] = std::exp(-z);
    for (Index j = 0; j < rule.size(); ++j)
      reach_(j, k) = z * rule.nodes[j] > decayed ? 0 : std::exp(-z * rule.nodes[j]);
    for (Index j = 0; j < fine.size(); ++j)
      gain_.col(k) += length * fine.weights[j] * std::exp(-z * length * fine.nodes[j]) *
                      as_column(rule.weights_at(1 - length * fine.nodes[j]));
  }
  if (order < 1) {
    const double step = std::numbers::ln2 / density;
    for (int k = -slowest_octave * density; k <= (depth + fastest_octave) * density; ++k)
      weights_.push_back(std::sin(std::numbers::pi * order) / std::numbers::pi * step *
                         std::pow(std::exp2(1.0 * k / density) / span, 1 - order));
    weights_[0] = weights_[1] / std::expm1(step * (1 - order));
  }
  modes_.resize(weights_.size());
}

Index FadingMemory::column(std::size_t k, int octave) const {
  return k == 0 ? 0
                : std::clamp<Index>(static_cast<Index>(k) - 1 +
                                        Index{octave - slowest_octave + negligible_octave} * density_,
                                    0, decay_.size() - 1);
}

Affine FadingMemory::on(double width) const {
  Affine affine{VectorXd::Zero(local_.rows()), std::pow(width, order_) * local_};
  const int octave = std::ilogb(width / span_);
  for (std::size_t k = 0; k < modes_.size() && reach_(0, column(k, octave)) > 0; ++k)
    affine.offset += weights_[k] * modes_[k] * reach_.col(column(k, octave));
  return affine;
}

void FadingMemory::close(double width, double time, const VectorXd& input) {
  const int needed = (slowest_octave + fastest_octave - 1 - std::ilogb(time / span_)) * density_;
  modes_.resize(std::min(modes_.size(), static_cast<std::size_t>(needed)));
  const int octave = std::ilogb(width / span_);
  for (std::size_t k = 0; k < modes_.size(); ++k)
    modes_[k] = decay_[column(k, octave)] * modes_[k] + width * gain_.col(column(k, octave)).dot(input);
}

}  // namespace odeseries
