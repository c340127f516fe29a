"""Each equation of a derivation through a transform holds, with the transform as that derivation defines it."""

import pytest
import sympy
from displayed import Formula, components, define, displays, is_zero, t

TRANSFORMS = ["Laplace", "Sumudu", "Elzaki", "Aboodh", "Shehu", "natural"]
# The nonlinear term is zero along the solution, which is therefore known.
PROBLEMS = {
    "ODE": ("y'' = t + y*(y - ({0})); y(0) = 1; y'(0) = 2", "1 + 2*t + t^3/6"),
    "Caputo": ("D^(3/2) y = t + y*(y - ({0})); y(0) = 1; y'(0) = 2", "1 + 2*t + t^(5/2)/Gamma(7/2)"),
    "PDE": ("D^(1/2) y = x*t + y_x*(y - ({0})); y(x, 0) = x", "x + x*t^(3/2)/Gamma(5/2)"),
    "conformable": ("derivative conformable; D^(1/2) y = t + y*(y - ({0})); y(0) = 1", "1 + 2*t^(3/2)/3"),
    "Fabrizio": ("derivative caputo-fabrizio; D^(1/3) y = t + y*(y - ({0})); y(0) = 1", "1 + 2*t/3 + t^2/6"),
    "Baleanu": (
        "derivative atangana-baleanu; D^(1/2) y = t + y*(y - ({0})); y(0) = 1",
        "1 + t/2 + t^(3/2)/Gamma(5/2)/2",
    ),
    "Volterra": ("y(t) = 1 - t^2/2 + integral((t - s)*y(s)^2, s, 0, t)", "1"),
}


def to_infinity(integrand, *_):
    """The integral from 0 on, of a sum of terms c t^p exp(-r t^q)."""
    total = 0
    for term in sympy.Add.make_args(sympy.expand(integrand, power_exp=False)):
        decay = sympy.Mul(*(one for one in sympy.Mul.make_args(term) if one.has(sympy.exp)))
        rate, q = sympy.factor(-sympy.expand_log(sympy.log(decay), force=True)).as_coeff_exponent(t)
        c, p = (term / decay).as_coeff_exponent(t)
        total += c * sympy.gamma((p + 1) / q) / q / rate ** ((p + 1) / q)
    return total


def with_transform(name, definition):
    def image(e):
        return definition({"f": lambda *_: e, "integral": to_infinity}) if sympy.expand(e) != 0 else sympy.S.Zero

    variable = min(image(t).free_symbols, key=str)
    one, linear = (image(t**p).as_coeff_exponent(variable)[1] for p in (0, 1))

    def original(e):
        terms = sympy.Add.make_args(sympy.expand(e))
        powers = [t ** ((term.as_coeff_exponent(variable)[1] - one) / (linear - one)) for term in terms]
        return sum(term / image(power) * power for term, power in zip(terms, powers) if term != 0)

    return {name: image, name + "^-1": original}


def check(model, solution, transform, method, *more):
    flags = ["--method", method, "--order", "2", *more]
    ours = components(model, *flags, "--transform", transform)["y"]
    assert ours == components(model, *flags)["y"]
    (_, definition), *lines = displays(model, *flags, "--transform", transform, after="transform in t")
    names = with_transform(transform, Formula(definition))
    names.update({"y[]": ours.__getitem__, "chi[]": lambda m: sympy.sign(m - 1)})
    lines = define(names, lines, "n", lambda name: name not in "yR")
    lines = define(names, lines, "m", lambda name: name == "R")
    mark = Formula("q" if method == "ham" else "p")({})
    assert len(lines) >= 4
    for left, right in lines:
        sides = Formula(left), Formula(right)
        own = {**names, "y": Formula(solution)({}), "n": sympy.Integer(method == "hpm"), "m": sympy.Integer(2)}
        if left == "N(y)":
            operator = sides[1]
            names["N"] = lambda y: operator({**names, "y": y})
            assert is_zero(operator(own))
        elif mark.name in sides[1].names:
            own["y"] = sum(term * mark**n for n, term in enumerate(ours))
            gap = sympy.expand(sides[0](own) - sides[1](own))
            assert all(is_zero(gap.coeff(mark, n)) for n in range(len(ours))), left
        else:
            assert is_zero(sides[0](own) - sides[1](own)), left


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.parametrize("transform", TRANSFORMS)
def test_decomposition(kind, transform):
    model, solution = PROBLEMS[kind]
    check(model.format(solution), solution, transform, "adm")


@pytest.mark.parametrize("kind, transform", [("ODE", "Shehu"), ("Fabrizio", "Elzaki"), ("conformable", "Laplace")])
@pytest.mark.parametrize("method", [["hpm"], ["ham", "--hbar", "hbar"]])
def test_homotopy(kind, transform, method):
    model, solution = PROBLEMS[kind]
    check(model.format(solution), solution, transform, *method)


@pytest.mark.parametrize("transform", TRANSFORMS)
def test_known_functions_and_a_linear_part(transform):
    model = "y'' + 3*y' + 2*y = 5*exp(-3*t) - 2*t*exp(-3*t) + y*(y - (1 - t)*exp(-3*t)); y(0) = 1; y'(0) = -4"
    flags = ["--linear", "diagonal", "--order", "0", "--transform", transform]
    (_, definition), *lines = displays(model, *flags, after="transform in t")
    names = {**with_transform(transform, Formula(definition)), "y": (1 - t) * sympy.exp(-3 * t)}
    assert all(is_zero(Formula(left)(names) - Formula(right)(names)) for left, right in lines[:2])
