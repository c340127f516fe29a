#pragma once

#include <array>
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <cmath>

namespace odeseries::test::hodgkin_huxley {

/// Two of its rates are 0/0, at -40 and at -55 mV, and each spike passes both twice.
constexpr const char* model = R"(
am = 0.1*(V + 40)/(1 - exp(-(V + 40)/10)); bm = 4*exp(-(V + 65)/18)
ah = 0.07*exp(-(V + 65)/20); bh = 1/(1 + exp(-(V + 35)/10))
an = 0.01*(V + 55)/(1 - exp(-(V + 55)/10)); bn = 0.125*exp(-(V + 65)/80)
V' = 10 - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.387)
m' = am*(1 - m) - bm*m
h' = ah*(1 - h) - bh*h
n' = an*(1 - n) - bn*n
V(0) = -65; m(0) = 0.0529; h(0) = 0.5961; n(0) = 0.3177
)";

/// By Boost.odeint.
inline double voltage_at(double time) {
  namespace odeint = boost::numeric::odeint;
  using State = std::array<double, 4>;
  const auto rates = [](const State& x, State& rate, double) {
    const auto [v, m, h, n] = x;
    const auto ramp = [](double z) { return z / -std::expm1(-z); };
    rate = {10 - 120 * m * m * m * h * (v - 50) - 36 * std::pow(n, 4) * (v + 77) - 0.3 * (v + 54.387),
            ramp((v + 40) / 10) * (1 - m) - 4 * std::exp(-(v + 65) / 18) * m,
            0.07 * std::exp(-(v + 65) / 20) * (1 - h) - h / (1 + std::exp(-(v + 35) / 10)),
            0.1 * ramp((v + 55) / 10) * (1 - n) - 0.125 * std::exp(-(v + 65) / 80) * n};
  };
  State state{-65, 0.0529, 0.5961, 0.3177};
  odeint::integrate_adaptive(odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(1e-14, 1e-14), rates,
                             state, 0.0, time, 0.001);
  return state[0];
}

}  // namespace odeseries::test::hodgkin_huxley
