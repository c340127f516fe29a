"""Problems with known answers, whose features have a random place and width. Each function makes one."""

from dataclasses import dataclass, field

import mpmath
import sympy
from sympy import Rational

t, x = sympy.symbols("t x", real=True)
mpmath.mp.dps = 30


@dataclass
class Case:
    """`judge` takes the JSON. It gives "right", "no value", or what is wrong."""

    command: str
    model: str
    judge: object
    flags: list = field(default_factory=list)


def text(e):
    return str(e).replace("**", "^")


def number(e):
    return mpmath.mpf(str(sympy.N(e, 30)))


def share(rng):
    return Rational(rng.randint(50, 950), 1000)


def width(rng, narrowest=4):
    return Rational(rng.randint(10, 99), 10 ** rng.randint(3, narrowest + 1))


def bump(rng, variable, place, size):
    """With a point for each scale, so that a quadrature cannot miss it."""
    u = (variable - place) / size
    shape = rng.choice(
        [sympy.exp(-(u**2)), (1 + u**2) ** -rng.randint(1, 4), sympy.tanh(u + 1) - sympy.tanh(u - 1)]
        + [sympy.erf(u + 1) - sympy.erf(u), u * sympy.exp(-(u**4))]
    )
    return shape, [number(place + side * size * 3**k) for side in (-1, 1) for k in range(-1, 12)]


def integral(e, variable, end, points):
    ends = [0] + sorted(p for p in points if 0 < p < number(end)) + [number(end)]
    return mpmath.quad(sympy.lambdify(variable, e, "mpmath"), ends)


def value_of(model, time, truth, flags=()):
    """The reference solution must lie within its stated error of `truth`, and have no value if that is None."""

    def judge(result):
        (column,) = result["unknowns"].values()
        found = (column.get("reference") or [None])[0]
        if found is None:
            return "right" if truth is None else "no value"
        if truth is None:
            return f"{found}, where there is no solution"
        bound = column["reference_error"][0]
        if abs(found - truth) > bound + 3e-16 * abs(truth):
            return f"{found} within {bound}, for {mpmath.nstr(truth, 17)}"
        return "right" if bound < 1e-5 * max(1, abs(truth)) else "no value"

    return Case("eval", model, judge, ["--order", "0", "--at", text(time), *flags])


def verdict(is_right, wrong):
    return "right" if is_right else wrong


# Scope


def side_condition(rng):
    """The heat equation turns x^(2 n) into a multiple of t^n at 0."""
    n, order = rng.randint(1, 8), rng.randint(0, 8)

    def judge(result):
        (side,) = result["side_conditions"]
        return verdict(side["below"] <= n if side["holds"] else order >= n, str(side))

    model = f"u_t = {text(share(rng))}*u_xx; u(x,0) = x^{2 * n}; u(0,t) = 0"
    return Case("series", model, judge, ["--order", str(order)])


def cut_series(rng):
    """A cut value must say so. Uncut, it is the second Picard iterate."""
    rate, end = 3 * share(rng), share(rng)
    truth = 1 + integral(rate * sympy.sqrt(1 + rate * t), t, end, [])

    def judge(result):
        found = result["unknowns"]["y"]["series"][0]
        return verdict(result["degree"] is not None or abs(found - truth) < 1e-12, f"{found} for {truth}")

    model = f"y' = {text(rate)}*sqrt(y); y(0) = 1"
    return Case("eval", model, judge, ["--method", "picard", "--order", "2", "--at", text(end)])


# Regularity


def blow_up(rng):
    power, place, time = rng.randint(1, 2), 2 * share(rng), 3 * share(rng) + Rational(1, 7000)
    left = 1 / place - time if power == 1 else place**-2 - 2 * time
    truth = number(left ** Rational(-1, power)) if left > 0 else None
    return value_of(f"u_t = u^{power + 1}; u(x,0) = x", time, truth, ["--space", f"x={text(place)}"])


def pole_between_conditions(rng):
    pole, time = 2 * share(rng) + Rational(1, 7000), share(rng)
    y = 1 / (t - pole)
    model = f"y'' = 2*y^3; y(0) = {text(y.subs(t, 0))}; y(1) = {text(y.subs(t, 1))}"
    case = value_of(model, time, number(y.subs(t, time)) if pole > 1 else None, ["--exact", "y = " + text(y)])
    judge = case.judge
    case.judge = lambda result: judge(result) if result else "right" if pole < 1 else "no value"
    return case


def emptied_tank(rng):
    """The parabola solves the equation only until it touches 0."""
    root, time = 2 * share(rng), 4 * share(rng) + Rational(1, 7000)
    y = (root - t / 2) ** 2
    truth = number(y.subs(t, time)) if time < 2 * root else None
    return value_of(f"y' = -sqrt(y); y(0) = {text(root**2)}", time, truth, ["--exact", "y = " + text(y)])


# Accuracy


def boundary_source(rng):
    """The right side rises with y, so there is no second solution."""
    end = rng.choice([1, 1, 10, 1000])
    y = 1 + t / end + bump(rng, t, end * share(rng), end * width(rng))[0] / rng.choice([1, 1000])
    rest = sympy.Symbol("y") ** rng.choice([1, 3]) / end**2
    source = y.diff(t, 2) - rest.subs("y", y)
    ends = [sympy.Float(number(y.subs(t, point)), 25) for point in (0, end)]
    time = end * share(rng)
    model = f"y'' = {text(rest + source)}; y(0) = {ends[0]}; y({end}) = {ends[1]}"
    return value_of(model, time, number(y.subs(t, time)), ["--digits", "12", "--boundary", "constants"])


def far_source(rng):
    place = rng.randint(1, 9) * 10 ** rng.randint(1, 3)
    size = place * width(rng, 3)
    source = sympy.exp(-(((t - place) / size) ** 2)) / size
    truth = -number(sympy.sqrt(sympy.pi) * (1 + sympy.erf(place / size)) / 2)

    def judge(result):
        if not result["solutions"]:
            return "no value"
        found, bound = (result["solutions"][0][key]["y'(0)"] for key in ("start_values", "errors"))
        return verdict(abs(found - truth) <= bound + 3e-16 * abs(truth), f"{found} within {bound}, for {truth}")

    return Case("boundary", f"y'' = {text(source)}; y(0) = 0; y'(inf) = 0", judge)


def fredholm_kernel(rng):
    s = sympy.Symbol("s", real=True)
    end = rng.choice([1, 100, 10000])
    size = end * width(rng)
    shape, points = bump(rng, s, end * share(rng), size)
    kernel = shape / (8 * size)
    time = end * share(rng)
    constant = integral(kernel, s, end, points) / (1 - integral(kernel * s / end, s, end, points))
    model = f"u(x) = 1 + integral(x/{end}*({text(kernel)})*u(s), s, 0, {end})"
    return value_of(model, time, 1 + constant * number(time / end))


def volterra_kernel(rng):
    s = sympy.Symbol("s", real=True)
    size = width(rng)
    if rng.random() < 0.5:
        shape, points = bump(rng, s, share(rng), size)
        truth = mpmath.exp(integral(shape / size, s, 1, points))
        return value_of(f"u(x) = 1 + integral(({text(shape / size)})*u(s), s, 0, x)", 1, truth)
    # The source is what makes u = 1 + x solve it.
    kernel = sympy.exp(-(((x - s) / size) ** 2)) / (2 * size)
    mass = sympy.sqrt(sympy.pi) * sympy.erf(x / size) / 4
    source = (1 + x) * (1 - mass) + size * (1 - sympy.exp(-((x / size) ** 2))) / 4
    return value_of(f"u(x) = {text(source)} + integral({text(kernel)}*u(s), s, 0, x)", 1, mpmath.mpf(2))


def fractional_pulse(rng):
    order, size = Rational(rng.randint(2, 9), 10), width(rng)
    shape, points = bump(rng, t, share(rng), size)
    # In the power `order` of the time that is left, the kernel is constant.
    left = sympy.Symbol("left", positive=True)
    places = [(1 - point) ** number(order) for point in points if point < 1]
    truth = integral(shape.subs(t, 1 - left ** (1 / order)) / size, left, 1, places) / mpmath.gamma(1 + number(order))
    return value_of(f"D^({order}) y = {text(shape / size)}; y(0) = 0", 1, truth)


def cancelling_source(rng):
    order, power, time = Rational(rng.randint(2, 9), 10), rng.randint(1, 3), 2 * share(rng)
    y = sympy.Symbol("y")
    rest = rng.choice([1 - sympy.exp(y), sympy.cos(y) - 1, -sympy.log(1 + y), 1 - sympy.sqrt(1 + y)])
    source = sympy.factorial(power) / sympy.Function("Gamma")(power + 1 - order) * t ** (power - order)
    model = f"D^({order}) y = {text(source + rest - rest.subs(y, t**power) * (1 + y - t**power))}; y(0) = 0"
    return value_of(model, time, number(time**power))


def steep_start(rng):
    order, rate, time = Rational(1, rng.randint(2, 400)), share(rng), 3 * share(rng)
    model = f"derivative conformable; D^({order}) y = {text(rate * order)}*y*(1 - y); y(0) = 1/2"
    return value_of(model, time, number(1 / (1 + sympy.exp(-rate * time**order))))


def squared_residual(rng):
    """At order 0 the residual is the right side at the start value. It is given to four digits."""
    if rng.random() < 0.5:
        shape, points = bump(rng, t, share(rng), width(rng))
        truth = integral(shape**2, t, 1, points)
    else:
        power = Rational(rng.randint(1, 6), 8)
        shape, truth = t**-power, number(1 / (1 - 2 * power)) if 2 * power < 1 else None

    def judge(result):
        if not result:
            return "right" if truth is None else "no value"
        found = result["orders"][0]["least_residual"]
        return verdict(truth is not None and abs(found - truth) < 5.1e-4 * truth, f"{found} for {truth}")

    return Case("residual", f"y' = ({text(shape)})*y^2; y(0) = 1", judge, ["--orders", "0", "--until", "1"])


# Existence and uniqueness


def singular_end(rng):
    """The second solution, t^(1 - k), has no slope at 0 if k is negative."""
    k = rng.choice([-1, 1]) * 3 * share(rng)

    def judge(result):
        return verdict(result["complete"] == (k > 0), f"complete is {result['complete']}")

    return Case("boundary", f"y'' + ({k})*y'/t = 0; y'(0) = 0; y(1) = 2", judge)


def singular_source(rng):
    order, power = Rational(rng.randint(1, 9), 10), Rational(rng.randint(1, 9), 10)

    def judge(result):
        return verdict(bool(result) == (power < order), "a series" if result else "a refusal")

    return Case("series", f"D^({order}) y = y + t^(-{power}); y(0) = 1", judge, ["--order", "1"])


HUNTS = [
    side_condition,
    cut_series,
    blow_up,
    pole_between_conditions,
    emptied_tank,
    boundary_source,
    far_source,
    fredholm_kernel,
    volterra_kernel,
    fractional_pulse,
    cancelling_source,
    steep_start,
    squared_residual,
    singular_end,
    singular_source,
]
