import pickle

import numpy
import pytest
import sympy

from odeseries import Caution, InputError, Model, ProgramError


@pytest.fixture(scope="module")
def solve():
    return Model("y' = a*y^2; z' = -z; y(0) = c; z(0) = 1").solver()


def test_one_set_and_arrays_of_sets(solve):
    times = numpy.linspace(0, 1, 5)
    assert (solve.parameters, solve.unknowns) == (["a", "c"], ["y", "z"])
    assert numpy.allclose(solve(times, [-1, 2]), numpy.c_[2 / (1 + 2 * times), numpy.exp(-times)], rtol=1e-13, atol=0)
    a, c = numpy.linspace(-2, 0, 7)[:, None], numpy.linspace(0.5, 2, 3)
    values = solve(times, {"c": c, sympy.Symbol("a"): a})
    assert values.shape == (7, 3, 5, 2)
    assert numpy.allclose(values[..., -1, 0], c / (1 - a * c), rtol=1e-13, atol=0)
    assert solve([], numpy.empty((0, 2))).shape == (0, 0, 2)


def test_a_blow_up_is_nan_with_a_warning(solve):
    with pytest.warns(Caution, match="for 1 of 2 parameter sets the solution blows up"):
        values = solve(2, [[1, 1], [-1, 1]])
    assert numpy.isnan(values[0, 0]) and values[1, 0] == pytest.approx(1 / 3)


@pytest.mark.parametrize(
    "parameters",
    [[1], {"a": 1}, {"a": 1, "c": 1, "k": 1}, [1, numpy.nan], [1j, 1], "ac", {"a": [1, 2], "c": [1, 2, 3]}]
)
def test_bad_parameters(solve, parameters):
    with pytest.raises(InputError):
        solve([1], parameters)


def test_the_callers_symbols():
    t, rate = sympy.symbols("t \\lambda")
    y = sympy.Function("y")
    solve = Model(y(t).diff(t) + rate * y(t), {y(0): 1}).solver()
    assert solve(1, {rate: 2})[0] == solve(1, {"\\lambda": 2})[0] == pytest.approx(numpy.exp(-2))


def test_a_copy_outlives_its_original():
    copy = pickle.loads(pickle.dumps(Model("y' = a*y; y(0) = 1").solver()))
    assert copy(1, [2])[0] == pytest.approx(numpy.exp(2))


def test_no_parameters():
    assert Model("y' = y; y(0) = 1").solver()([1])[0, 0] == pytest.approx(numpy.e)


def test_no_compiler(monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    with pytest.raises(ProgramError, match="no-such-compiler"):
        Model("y' = y; y(0) = 1").solver()
