#include "odeseries/methods/recursions.h"
#include "odeseries/model/wording.h"

namespace odeseries {

std::vector<ex> control_symbols(const Model& model, int count) {
  std::set<std::string> taken = Wording::of(model).names;
  // An unknown C has the component C_1.
  for (const std::string& name : names_of(symbols_of(variables_of(model)))) taken.insert({name, name + '1'});
  for (const std::string& name : names_of(model.parameters())) taken.insert(name);
  std::string stem = "C";
  const auto is_numbered = [&](const std::string& name) {
    return name.starts_with(stem) && name.size() > stem.size() &&
           name.find_first_not_of("_0123456789", stem.size()) == std::string::npos;
  };
  for (const char* other : {"K", "Q", "control"})
    stem = std::ranges::any_of(taken, is_numbered) ? other : stem;
  std::vector<ex> symbols;
  for (int k = 1; k <= count; ++k) symbols.emplace_back(named_symbol(stem + std::to_string(k)));
  return symbols;
}

std::vector<ex> controls_of(const Model& model, const SeriesOptions& options) {
  std::vector<ex> controls =
      options.controls.empty() ? control_symbols(model, options.order) : options.controls;
  controls.resize(options.order);
  return controls;
}

/// Puts u = u_0 + u_1 p + ... into (1 - p) L [u - u_0] = H(p) [L u - f(u)], with H(p) = C_1 p + C_2 p^2 + ...
/// So u_m = chi_m u_{m-1} + the sum of C_k L^-1 R_{m-k}, where R_n is the coefficient of p^n in the last
/// bracket. Without a guess, L u_0 is the source. See Marinca and Herisanu, "The Optimal Homotopy Asymptotic
/// Method".
constinit const Recursion optimal_homotopy([](const auto& problem, auto& u) {
  auto f = problem.collector(&SplitEquation::forcing);
  const std::vector<ex> controls = controls_of(problem.model(), problem.options());
  auto image = problem.collector(&SplitEquation::source).at(problem.zero());
  const auto guessed = problem.guess_image();
  for (std::size_t i = 0; i < image.size(); ++i) {
    if (problem.options().guesses.contains(problem.model().equations()[i].unknown)) image[i] = guessed[i];
  }
  u.add(problem.solution_of(image));
  std::vector<decltype(image)> corrections;
  while (!u.complete()) {
    corrections.push_back(problem.invert(problem.apply(u.last()) - f.next(u.last())));
    auto next = u.size() == 1 ? problem.zero() : u.last();
    for (std::size_t k = 1; k <= u.size(); ++k)
      next = next + to_coefficient(controls[k - 1]) * corrections[u.size() - k];
    u.add(next);
  }
});

}  // namespace odeseries
