"""Each command from text. Expected values are known solutions, worked out by SymPy or NumPy."""

import re
import subprocess
import warnings

import numpy
import pytest
import sympy
from sympy import Rational, exp, symbols

import odeseries
from odeseries import Model
from odeseries._program import PROGRAM

t, x, a, c = symbols("t x a c")
LOGISTIC = "y' = a*y*(1 - y); y(0) = c"
LOGISTIC_SUM = 1 / (1 + (1 / c - 1) * exp(-a * t))
TANGENT = "y' = 1 + y^2; y(0) = 0"


def same(left, right):
    return sympy.simplify(left - right) == 0


def taylor(e, degree):
    return sum(e.diff(t, n).subs(t, 0) * t**n / sympy.factorial(n) for n in range(degree + 1))


def test_each_command_of_the_program_is_a_method():
    commands = re.findall(r"^  ([a-z-]+)  ", subprocess.check_output([PROGRAM, "--help"], text=True), re.MULTILINE)
    assert len(commands) >= 14
    assert [command for command in commands if not hasattr(Model, command.replace("-", "_"))] == []


def test_the_package_has_the_version_of_its_program():
    from importlib.metadata import version

    assert subprocess.check_output([PROGRAM, "--version"], text=True).split()[1] == version("odeseries")


@pytest.mark.parametrize("method", ["adm", "hpm", "taylor"])
@pytest.mark.parametrize("style", ["expanded", "compact", "recursive"])
def test_series(method, style):
    series = Model(LOGISTIC).series(order=3, method=method, style=style)
    assert len(series.components["y"]) == 4
    assert same(series.sums["y"].subs(reversed(series.definitions.items())), taylor(LOGISTIC_SUM, 3))
    assert (series.variable, series.parameters) == (t, [a, c])


def test_names_that_python_or_sympy_reserve_are_plain_symbols():
    model = Model("I' = -lambda*gamma*N*S*E*I*pi; I(0) = beta")
    names = symbols("lambda gamma N S E beta")
    assert model.series(order=1).components["I"][1] == -sympy.Mul(*names) * sympy.pi * t


def test_unknowns_may_have_the_names_of_fields():
    values = Model("unknowns' = 1; series' = 2; unknowns(0) = 0; series(0) = 0").eval(at=[3])
    assert (values.series["unknowns"][0], values.reference["series"][0]) == (3, 6)


def test_long_sums_and_long_numbers():
    model = Model("y' = (a + b + c + k + m)*y; y(0) = 7^6000")
    last = model.series(order=14).components["y"][14]
    assert last.xreplace(dict.fromkeys(last.free_symbols, sympy.S.One)) == Rational(7**6000 * 5**14, 87178291200)


def test_unspecified_functions():
    p = sympy.Function("p")
    series = Model("function p; x' = p(x, y); y' = 1; x(0) = 3; y(0) = 2").series(order=2, method="taylor")
    assert series.components["x"][2].replace(p, lambda u, v: u * v**2).doit() == 30 * t**2
    u0, u1 = symbols("u_0 u_1")
    assert Model.polynomials("p(u)", order=1).polynomials[1] == u1 * p(u0).diff(u0)


def test_polynomials():
    u, u0, u1, u2 = symbols("u u_0 u_1 u_2")
    assert same(odeseries.polynomials(-exp(u), order=2).polynomials[2], -exp(u0) * (u2 + u1**2 / 2))


def test_compare_and_check():
    model = Model(TANGENT)
    assert model.compare(methods=["adm", "picard"], order=3).agree
    assert model.check({"y": t + t**3 / 3}).agree
    (wrong,) = model.check("y(t) = t + t^3/3 + t^5/15").wrong
    assert (wrong.power, wrong.claimed, wrong.correct) == (5, Rational(1, 15), Rational(2, 15))


def test_eval():
    times = numpy.linspace(0, 0.5, 8001)
    values = Model(TANGENT).eval(at=times, order=1, pade=(3, 2))
    assert numpy.array_equal(values.t, times)
    assert numpy.allclose(values.reference["y"], numpy.tan(times), rtol=1e-15, atol=0)
    assert numpy.allclose(values.series["y"], times + times**3 / 3, rtol=1e-15, atol=0)
    assert numpy.allclose(values.others[0].series["y"], times * (15 - times**2) / (15 - 6 * times**2), atol=1e-15)


def test_more_digits_than_a_float_holds():
    value = Model(TANGENT).eval(at=[1], digits=40).reference["y"][0]
    assert abs(value - sympy.tan(1).evalf(50)) < 1e-38


def test_values_that_do_not_exist_are_nan():
    with pytest.warns(odeseries.Caution):
        assert numpy.isnan(Model(TANGENT).eval(at=[1, 2]).reference["y"]).tolist() == [False, True]


def test_a_pde_has_an_axis_for_each_variable():
    places = numpy.linspace(0, 1, 3)
    values = Model("u_t = u_xx; u(x,0) = sin(x)").eval(at=[0.1, 0.2], space={"x": places}, exact={"u": "sin(x)/exp(t)"})
    assert numpy.allclose(values.reference["u"], numpy.outer(numpy.exp([-0.1, -0.2]), numpy.sin(places)))


def test_sweep_and_set():
    swept = Model("y' = a*y; y(0) = c", set={"c": 2}).eval(at=[1], sweep={"a": [1, Rational(1, 2)]})
    assert numpy.allclose([one.reference["y"][0] for one in swept.results], 2 * numpy.exp([1, 0.5]))
    assert Model("y' = a*y; y(0) = c", set={c: 2}).series(order=1, set="a=0.1").sums["y"] == 2 + t / 5


def test_pade_and_closed_form():
    assert same(Model("y' = a*y; y(0) = 1").pade(degrees=(1, 1)).unknowns["y"], (2 + a * t) / (2 - a * t))
    assert same(Model(LOGISTIC).closed_form().unknowns["y"].sum, LOGISTIC_SUM)


def test_boundary_and_residual():
    model = Model("y'' = y; y(0) = 0; y(1) = 1")
    assert model.boundary().solutions[0].start_values["y'(0)"] == pytest.approx(1 / numpy.sinh(1), abs=1e-12)
    table = model.residual(order=[1, 3], hbar_range=(-1.5, -0.5, 0.5))
    assert table.hbar.tolist() == [-1.5, -1, -0.5]
    assert table.orders[1].least_residual < table.orders[0].least_residual


def test_crossings():
    found = Model(TANGENT).crossings(where="y = 1", until=1)
    assert found.reference == pytest.approx([numpy.pi / 4])


def test_equilibria():
    found = Model("x' = x*(a - y); y' = y*(x - 1); x(0) = 1; y(0) = 1").equilibria().equilibria
    centre = next(one for one in found if one.point["x"] == 1)
    assert centre.point["y"] == a
    assert centre.jacobian == sympy.Matrix([[0, -1], [a, 0]])
    assert set(centre.eigenvalues) == {sympy.sqrt(-a), -sympy.sqrt(-a)}


def test_lindstedt():
    eps = symbols("eps")
    cycle = Model("x'' + x + eps*x^3 = 0; x(0) = a; x'(0) = 0").series(method="lindstedt", small=eps, order=1)
    assert cycle.frequency == 1 + 3 * eps * a**2 / 8
    assert cycle.components["x"][0] == a * sympy.cos(cycle.phase)


def test_formats_and_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "decay.ode").write_text("par k=2\ny'=-k*y\ninit y=1\ndone\n")
    model = Model("decay.ode")
    assert str(model.series(order=1)) == "y[0] = 1\ny[1] = -2*t\n"
    assert "y[1] := -2*t;" in str(model.series(order=1, format="maple"))
    assert model.series(order=1, output="terms.tex", standalone=True).sums["y"] == 1 - 2 * t
    assert "\\documentclass" in (tmp_path / "terms.tex").read_text()
    assert "Adomian" in str(model.series(show="steps"))
    model.plot(until=1, title="$(touch hit) `a`").save(tmp_path / "decay.png")
    assert (tmp_path / "decay.png").read_bytes().startswith(b"\x89PNG")
    assert "\\begin{document}" in str(model.report())
    assert not (tmp_path / "hit").exists()


def test_display():
    model = Model(TANGENT)
    shown = model.series(order=2)._repr_latex_()
    assert shown.startswith("$$\\begin{aligned}") and "\\frac{t^{3}}{3}" in shown and "\\label" not in shown
    assert model.eval(at=[0.5])._repr_latex_() is None
    assert "<svg" in model.plot(until=1)._repr_svg_()


def test_a_note_is_one_warning_from_the_callers_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        str(Model("y' = y").series())
    assert [(one.category, one.filename) for one in caught] == [(odeseries.Note, __file__)]
