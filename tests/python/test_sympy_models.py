"""Models from SymPy equations, with results in the caller's own symbols."""

import pytest
import sympy
from sympy import Eq, Function, Integral, Rational, Symbol, exp, oo, sin, symbols

from odeseries import Caputo, InputError, Model

pytestmark = pytest.mark.filterwarnings("error")
t, x, s = symbols("t x s", real=True)
y, u, f, g = symbols("y u f g", cls=Function)

AWKWARD = (
    "a e d i I E D N pi Pi sin gamma Gamma lambda xy ty yt dy dt dy0 y0 y_t t0 k_{on} \\alpha"
    " \N{GREEK SMALL LETTER BETA}"
    " 2a x^* inf oo at in to for if with end O e1 D2y Dy log10 Sin Exp lim case param t y _ d2y Asin"
).split()


@pytest.mark.parametrize("name", [*AWKWARD, "a; y(0) = 5", "a b"])
def test_any_name_of_a_parameter(name):
    own = Symbol(name, positive=True)
    series = Model([Eq(y(t).diff(t), own**2 * y(t) + own), Eq(y(0), 1)]).series(order=1, method="taylor")
    assert sympy.expand(series.sums[y]) == 1 + own**2 * t + own * t


@pytest.mark.parametrize("name", AWKWARD)
def test_any_name_of_an_unknown_or_of_the_variable(name):
    own, time = Function(name), Symbol(name)
    assert Model(own(t).diff(t, 2) + own(t), {own(0): 2, own(t).diff(t).subs(t, 0): 0}).series(order=1).sums[
        name
    ] == 2 - t**2
    assert Model(u(time).diff(time) - u(time), {u(0): 1}).series(order=1).sums[u(time)] == 1 + time


def test_two_symbols_with_one_name_stay_two():
    first, second = Symbol("a"), Symbol("a", positive=True)
    model = Model([Eq(y(t).diff(t), first * y(t)), Eq(y(0), second)])
    assert model.series(order=1).components[y] == [second, first * second * t]
    assert model.series(order=0, set={second: 3}).components[y] == [3]


def test_a_system_as_a_matrix():
    state = sympy.Matrix([f(t), g(t)])
    model = Model(Eq(state.diff(t), sympy.Matrix([[0, 1], [-1, 0]]) * state), {f(0): 0, g(0): 1})
    assert model.check({f: sin(t).series(t, 0, 6)}).agree


def test_floats_are_their_decimals():
    assert Model(Eq(y(t).diff(t), -0.1 * y(t)), {y(0): 2.5}).series(order=1).sums[y] == Rational(5, 2) - t / 4


def test_the_derivative_of_an_expression():
    lane_emden = (x**2 * y(x).diff(x)).diff(x, evaluate=False) / x**2 + y(x)
    series = Model(lane_emden, {y(0): 1, y(x).diff(x).subs(x, 0): 0}).series(order=2)
    assert series.sums[y] == (sin(x) / x).series(x, 0, 6).removeO()


def test_conditions_at_a_symbol_and_at_infinity():
    end = Symbol("L", positive=True)
    series = Model(y(x).diff(x, 2) + 2, {y(0): 0, y(x).diff(x).subs(x, end): 0}).series(order=0)
    assert sympy.expand(series.sums[y]) == 2 * end * x - x**2
    slope = f(x).diff(x)
    blasius = Model(f(x).diff(x, 3) + f(x) * f(x).diff(x, 2) / 2, {f(0): 0, slope.subs(x, 0): 0, slope.subs(x, oo): 1})
    assert blasius.boundary().solutions[0].start_values["f''(0)"] == pytest.approx(0.332057336215196, abs=1e-12)


def test_a_pde():
    wave = Eq(u(x, t).diff(t, 2), u(x, t).diff(x, 2))
    model = Model(wave, {u(x, 0): g(x), u(x, t).diff(t).subs(t, 0): 0})
    assert model.series(order=1).sums[u] == g(x) + g(x).diff(x, 2) * t**2 / 2
    heat = Model(Eq(u(t, x).diff(t), u(t, x).diff(x, 2)), {u(0, x): sin(x)})
    values = heat.eval(at=[1], space={x: [1]}, exact=Eq(u(t, x), exp(-t) * sin(x)))
    assert values.reference[u][0, 0] == pytest.approx(float(sin(1) / exp(1)))


def test_integral_and_fractional_equations():
    volterra = Model(Eq(u(x), 1 + Integral((x - s) * u(s), (s, 0, x))))
    assert volterra.series(order=2).sums[u] == 1 + x**2 / 2 + x**4 / 24
    alpha = Symbol("alpha", positive=True)
    relaxation = Model(Eq(Caputo(y(t), alpha), -y(t)), {y(0): 1})
    assert relaxation.series(order=1).components[y][1] == -(t**alpha) / sympy.gamma(alpha + 1)


def test_an_unspecified_function_of_the_unknown():
    c = Symbol("c")
    series = Model(Eq(y(t).diff(t), g(y(t))), {y(0): c}).series(order=2)
    assert series.components[y][2] == g(c) * g(c).diff(c) * t**2 / 2


def test_options_and_claims_in_sympy():
    model = Model(y(t).diff(t, 2) + y(t), {y(0): 0, y(t).diff(t).subs(t, 0): 1})
    assert model.check({y(t): [t, -(t**3) / 6]}).agree
    assert not model.check({y: t + t**3 / 6}).agree
    assert model.eval(at=[1], unknowns=[y(t).diff(t)]).reference[y(t).diff(t)] == pytest.approx([float(sympy.cos(1))])
    assert model.crossings(where=Eq(y(t), Rational(1, 2)), until=1).reference == pytest.approx([float(sympy.pi / 6)])
    assert model.series(method="hpm", guess={y: t + t**2}, order=0).sums[y] == t + t**2


@pytest.mark.parametrize("right", [abs(y(t)), sympy.I * y(t), sympy.Piecewise((1, t < 1), (0, True)), sympy.nan, oo])
def test_what_has_no_series_is_refused(right):
    with pytest.raises(InputError):
        Model(Eq(y(t).diff(t), right, evaluate=False), {y(0): 1})
