"""The recurrences that a derivation prints give the components that follow it."""

import re

import pytest
import sympy
from displayed import Formula, components, define, displays, is_zero, t, x

ORDER = 4


@pytest.mark.parametrize(
    "model, step",
    [
        ("M' = a*M - b*M*N; N' = c*M*N - d*N; M(0) = 2; N(0) = 3", "t"),
        ("p' = p*(1 - p) - p*q/(1 + 2*p); q' = p^2*q^3/(p + q)^2 + t^2*q; p(0) = 1; q(0) = 2", "t"),
        ("y'' = -sin(2*y) + t*exp(3*t) + cos(2*t + 1)*y'; y(0) = 1; y'(0) = 2", "t"),
        ("y' = sqrt(1 + y^2)*t + tanh(y) + log(y)/t + 2^y; y(1) = 2", "t - 1"),
        ("(1 + b*y)*y'' + b*y'^2 - y = 0; y(0) = 1; y'(0) = 0", "t"),
        ("y'' + 2*y'/t + y^3 = 0; y(0) = 1; y'(0) = 0", "t"),
        ("t*y'' + 2*y' + t*exp(y) = 0; y(0) = 0; y'(0) = 0", "t"),
        ("y' = y(t/2)^2 - y; y(0) = 3", "t"),
        ("u(t) = 1 + t + integral((t - s)*u(s)^2, s, 0, t)", "t"),
        ("u_t = u*u_x + u_xx/u; u(x, 0) = x^2", "t"),
        ("D^alpha s = -s*i; D^alpha i = s*i - i/2; s(0) = 3; i(0) = 1", "t^alpha"),
        ("D^(3/2) y = 1 - y^2; y(0) = 2; y'(0) = 0", "t^(3/2)"),
        ("derivative conformable; D^alpha y = exp(-y); y(0) = 1", "t^alpha"),
        ("D^(1/2) u = u_xx + u^2; u(x, 0) = x^3", "sqrt(t)"),
    ],
)
def test_differential_transform(model, step):
    flags = ["--method", "dtm", "--order", str(ORDER)]
    ours = components(model, *flags)
    letters = {name: name[0].upper() + ("[]" if "u(x" in model else "") for name in ours}
    known = {}

    def transform(name):
        return lambda k: sympy.S.Zero if k < 0 else known.get((name, k), sympy.Dummy(f"{name} {k}", dummy_index=1))

    names = {letter: transform(name) for name, letter in letters.items()}
    lines = displays(model, *flags, after="convolution")
    lines = define(names, lines, "k", lambda name: name not in {letter[0] for letter in letters.values()})
    for k in range(ORDER + 1):
        # The start values come last.
        for left, right in reversed(lines):
            gap = Formula(left)({**names, "k": sympy.Integer(k)}) - Formula(right)({**names, "k": sympy.Integer(k)})
            for unknown in gap.atoms(sympy.Dummy):
                name, place = unknown.name.split()
                known[name, int(place)] = sympy.expand(-gap.subs(unknown, 0) / gap.diff(unknown))
        if all((name, ORDER) in known for name in ours):
            break
    for name, terms in ours.items():
        for k, term in enumerate(terms):
            assert is_zero(known[name, k] * Formula(step)({}) ** k - term), (name, k)


@pytest.mark.parametrize("nonlinearity", ["y^5", "y*y'/(1 + t*y)", "sin(y)*exp(2*y')", "(1 + y)^(-2/3)", "atan(y^2)"])
def test_adomian_polynomials_for_every_index(nonlinearity):
    """They are the coefficients of a Taylor series, which SymPy finds by differentiating."""
    parts = [1 + t, t**2, 2 - t, t**3]
    names = {"y[]": lambda n: parts[n]}
    lines = displays(f"y'' = {nonlinearity}; y(0) = 1; y'(0) = 1", "--order", "3", after="For every")
    first = define(names, lines[:-2], "n", lambda name: name != "y")
    mark = sympy.Symbol("mark")
    whole = Formula(nonlinearity)({"y": sum(part * mark**n for n, part in enumerate(parts))})
    for n in range(len(parts)):
        assert is_zero(names["A[]"](sympy.Integer(n)) - whole.diff(mark, n).subs(mark, 0) / sympy.factorial(n))
    assert len(first) >= 2
    assert all(is_zero(Formula(left)(names) - Formula(right)(names)) for left, right in first)


def caputo(e, order):
    """Of a sum of powers of t, for an order up to 1."""
    powers = [term.as_coeff_exponent(t) for term in sympy.Add.make_args(sympy.expand(e))]
    return sum(c * sympy.gamma(p + 1) / sympy.gamma(p + 1 - order) * t ** (p - order) for c, p in powers if p != 0)


@pytest.mark.parametrize(
    "model, step, count",
    [
        ("y'' = t*y - y^2*y'; y(0) = 1; y'(0) = 2", 1, 2),
        ("y'' + 2*y'/t + y^3 = 0; y(0) = 1; y'(0) = 0", 1, 2),
        ("D^(1/3) y = 1 - y^3; y(0) = 2", sympy.Rational(1, 3), 1),
        ("D^(1/2) y = y*y_xx; y(x, 0) = x^3", sympy.Rational(1, 2), 1),
    ],
)
def test_residual_power_series(model, step, count):
    """Each condition is that derivative of the printed residual function, and our coefficients meet it."""
    flags = ["--method", "rpsm", "--order", "4"]
    ours = components(model, *flags)["y"]
    scale = (lambda n: 1) if step == 1 else (lambda n: sympy.gamma(1 + n * step))
    lines = displays(model, *flags, after="Truncate")
    found = {"c[]": lambda n: ours[n] / t ** (n * step) * scale(n)}
    other = {"c[]": lambda n: sympy.S.Zero if ours[n] == 0 and n < count else (n + 2) * x**3, "D": caputo}
    conditions = define(other, lines, "k", lambda name: name != "c")[count:]
    assert len(conditions) == 3
    for j, (_, _, condition) in enumerate(conditions):
        residual = other["Res[]"](sympy.Integer(j + count))
        for _ in range(j):
            residual = caputo(residual, step)
        assert is_zero(sympy.expand(residual).subs(t, 0) - Formula(condition)(other))
        assert is_zero(Formula(condition)(found))


@pytest.mark.parametrize(
    "flags, after, index",
    [
        (["--method", "ham", "--hbar", "y=h,z=-1/2", "--as-written"], "The nonlinear operators", "m"),
        (["--method", "oham"], "The nonlinear operators", "m"),
        (["--method", "djm"], "No polynomials", "n"),
    ],
)
def test_recursion(flags, after, index):
    model = "y' = 1 + y*z; 2*z' + y*y' = t; y(0) = 1; z(0) = 2"
    ours = components(model, *flags, "--order", "3")
    names = {"chi[]": lambda m: sympy.sign(m - 1), "hbar_z": sympy.Rational(-1, 2), "hbar_y": Formula("h")({})}
    names["C[]"] = lambda j: Formula(f"C{j}")({})
    names["K_y"] = lambda y, z: sympy.integrate(sympy.expand(y * z), (t, 0, t))
    names["K_z"] = lambda y, z: sympy.integrate(sympy.expand(-(y + y**2 * z) / 2), (t, 0, t))
    for name, terms in ours.items():
        names[name + "[]"] = terms.__getitem__
        names["L_" + name] = lambda e: sympy.diff(e, t)
        names[f"L_{name}^-1"] = lambda e: sympy.integrate(sympy.expand(e), (t, 0, t))
    lines = displays(model, *flags, "--order", "3", after=after)
    lines = [sides for sides in lines if re.search(rf"\[{index}\b", sides[0])]
    lines = define(names, lines, index, lambda name: name not in ours)
    assert len(lines) >= 2
    for left, right in lines:
        for k in map(sympy.Integer, (1, 2)):
            assert is_zero(Formula(left)({**names, index: k}) - Formula(right)({**names, index: k})), left
