// Seeded problems in numbers, of every kind that has a series in the time alone.
#pragma once

#include <random>

#include "odeseries/api/inputs/inputs.h"
#include "odeseries/api/inputs/method_flags.h"
#include "odeseries/methods/method_table.h"
#include "support/algebra.h"

namespace odeseries::test {

struct NumericProblem {
  /// Each # stands for a fraction between 0.1 and 0.9.
  std::string text;
  std::vector<std::pair<std::string, std::string>> flags{};

  Model model(std::mt19937& random) const {
    std::string own = text;
    for (std::size_t at = 0; (at = own.find('#')) != std::string::npos;)
      own.replace(at, 1, "(" + std::to_string(11 + random() % 80) + "/101)");
    return read_model(own);
  }

  SeriesOptions options(const Model& model, Method method, int order) const {
    api::Options given;
    for (const auto& [flag, value] : flags) api::apply_method_flag(flag, value, given);
    given.hbar = method == Method::oham ? "-0.9,0.1" : "-0.7";
    const std::vector<Method> takers{Method::adm, method == Method::oham ? Method::oham : Method::ham};
    return for_method(api::Inputs(model, given).shared_options(takers, order), method);
  }
};

inline const std::vector<Method> recursive_methods{Method::adm, Method::picard, Method::hpm, Method::vim,
                                                   Method::ham, Method::djm,    Method::oham};

/// Their terms have a closed form.
inline const std::vector<NumericProblem> whole_problems{
    {"x' = #*x - x*y; y' = x*y - #*y + t; x(0) = sqrt(#); y(0) = #"},
    {"y'' = -#*y' + t*y^2; y(1) = exp(#); y'(1) = #", {{"--guess", "y = t^2"}}},
    {"y'' + 2*y'/t + y^2 = #; y(0) = sqrt(#); y'(0) = 0"},
    {"t*y' = t - y + #*y^2*pi; y(0) = 0"},
    {"y' = y^2/sqrt(t) + pi*#; y(0) = #"},
    {"y' = y(t/2)^2 - #*y; y(0) = pi/4"},
    {"D^0.9 x = -#*x*y; D^0.75 y = x*y - #*y; x(0) = #; y(0) = #"},
    {"D^1.5 y = #*y' - y^2; y(0) = #; y'(0) = 1"},
    {"y'' + D^0.5 y = #*y^2; y(0) = 1; y'(0) = #"},
    {"derivative conformable; D^0.6 y = pi*# - y^2; y(0) = #"},
    {"derivative caputo-fabrizio; D^0.5 y = -pi*#*y^2/4; y(0) = #"},
    {"y(t) = pi*# + integral((t - s)*y(s)^2, s, 0, t)"},
    {"y(t) = # - integral(y(s)^2/sqrt(t - s), s, 0, t)"},
    {"y(t) = cos(t) + #*integral(t*s*y(s)^2, s, 0, 1)/2"},
    {"y'' = #*y*y' + pi; y(0) = 0; y'(1) + y(1) = #"},
    {"D^1.5 y = #*y^2 + 1; y(0) = 0; y(1) = #"},
    {"y'' + y + #*y^2 = cos(2*t); y(0) = pi*#; y'(0) = 0", {{"--linear", "diagonal"}}},
    {"y'' = 2*y + #*y^2; y(0) = 1; y(1) = 0", {{"--linear", "y'' - 2*y"}}},
    {"y' = 1 - y^2; y(0) = pi*#/4", {{"--modified", "y = t"}, {"--auxiliary", "1 + t"}}},
    {"f''' + f*f'' = f'^2; f(0) = pi*#/4; f'(0) = 1; f'(inf) = 0", {{"--linear", "f''' - f'"}}}};

}  // namespace odeseries::test
