#include "odeseries/analysis/control/residuals.h"
#include "odeseries/analysis/uncut/uncut_series.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

class UncutResiduals final : public Residuals {
 public:
  UncutResiduals(const Model& model, const SeriesOptions& options, const ex& end)
      : search_(model, options),
        length_(is_infinite(end) ? HUGE_VAL : as_long_double(end - model.start_point())) {
    if (length_ <= 0)
      throw InputError("the end of the interval must be later than the start", "change --until");
  }

  double integral(const Controls& controls, double ceiling, std::optional<std::size_t> only) const override {
    return static_cast<double>(resolved(controls, ceiling, only).first);
  }

  Sampler sampler(const Controls& near) const override {
    return [this, ends = resolved(near, HUGE_VAL, {}).second](const Controls& controls) {
      const MeshSearch::Found found = search_.run_on(ends, MeshSearch::nodes, options_for(controls), length_);
      const Mesh& mesh = found.mesh();
      std::vector<double> samples;
      for (const Sampled& residual : residuals_of(found)) {
        for (std::size_t k = 0; k < mesh.size() && mesh.times()[k] < length_; ++k)
          samples.push_back(
              static_cast<double>(residual.image[k] * std::sqrt(mesh.width(k / mesh.nodes()) *
                                                                mesh.element().weights[k % mesh.nodes()])));
      }
      return samples;
    };
  }

  double largest_floor() const override { return largest_floor_; }

  Approximant approximant(const Controls& controls) const override {
    return approximant_of(search_.problem().posed(), options_for(controls), 17, true);
  }

 private:
  SeriesOptions options_for(const Controls& controls) const {
    SeriesOptions options = search_.problem().options();
    controls.give_to(search_.problem().model(), options);
    return options;
  }

  static Sampleds residuals_of(const MeshSearch::Found& found) {
    const Sampleds u = found.run.approximation(static_cast<int>(found.run.steps.size()) - 1);
    return SampledProblem::apply(u) - found.problem->collector(&SplitEquation::forcing).at(u);
  }

  struct Sum {
    long double value = 0;
    /// Below this, the residual is that of rounding.
    long double floor = 0;
    long double on_last_panel = 0;
  };

  /// It also marks the panels on which the square is not resolved.
  Sum integrated(MeshSearch::Found& found, std::optional<std::size_t> only) const {
    constexpr long double rounding = 1e-17;
    const Mesh& mesh = found.mesh();
    const Sampleds residuals = residuals_of(found);
    Values squares(mesh.size());
    Values terms(mesh.size());
    for (std::size_t i = only.value_or(0); i < (only ? *only + 1 : residuals.size()); ++i) {
      squares += residuals[i].image * residuals[i].image;
      for (const Sampleds& step : found.run.steps) terms += step[i].image * step[i].image;
    }
    Sum sum;
    const std::size_t panels = mesh.panel_of(length_) + 1;
    for (std::size_t panel = 0; panel < panels; ++panel) {
      sum.value += sum.on_last_panel = mesh.integral(squares[mesh.on(panel)], panel);
      sum.floor += rounding * rounding * mesh.integral(terms[mesh.on(panel)], panel);
    }
    // The square of a residual r is uncertain by r times its rounding.
    const long double noise = std::sqrt(sum.floor * std::max(sum.value, sum.floor));
    for (std::size_t panel = 0; panel < panels && std::isfinite(sum.value); ++panel) {
      const long double missed = mesh.width(panel) * mesh.tail(squares[mesh.on(panel)]);
      if (missed > noise)
        found.run.roughness[panel] = std::max(found.run.roughness[panel], missed / sum.value);
    }
    return sum;
  }

  std::pair<long double, MeshSearch::Ends> resolved(const Controls& controls, double ceiling,
                                                    std::optional<std::size_t> only) const {
    // A Legendre tail is far above the error, except beside a singularity.
    constexpr long double tolerance = 1e-7;
    // A rough value overstates an integral so far only beside a pole.
    constexpr double far_past = 1e3;
    // On the half line, a last panel with more than this share means that the residual does not decay.
    constexpr long double decayed = 1e-6;
    Sum sum;
    const MeshSearch::Found found =
        search_.resolved(search_.first_ends(std::isfinite(length_) ? length_ : 0), options_for(controls),
                         length_, tolerance, [&](MeshSearch::Found& own) {
                           sum = integrated(own, only);
                           return sum.value < far_past * ceiling;
                         });
    const bool is_known =
        sum.value < far_past * ceiling &&
        std::ranges::all_of(found.run.roughness, [](long double share) { return share <= 10 * tolerance; }) &&
        (std::isfinite(length_) || sum.on_last_panel <= decayed * sum.value + sum.floor);
    if (is_known && sum.value < sum.floor)
      largest_floor_ = std::max(largest_floor_, static_cast<double>(sum.floor));
    return {is_known ? std::max(sum.value, sum.floor) : HUGE_VAL, found.mesh().ends()};
  }

  MeshSearch search_;
  long double length_;
  mutable double largest_floor_ = 0;
};

}  // namespace

std::unique_ptr<Residuals> residuals_of_uncut_series(const Model& model, const SeriesOptions& options,
                                                     const ResidualDomain& domain) {
  return std::make_unique<UncutResiduals>(model, options, end_of(model, domain));
}

}  // namespace odeseries
