"""Counts how many of the ODEs in the installed SymPy's tests are summed: sympy_odes.py PROGRAM.

It takes those of order 1 or 2, without parameters, that can be solved for the highest derivative and have an
explicit elementary solution. Each starts from y(0) = 1, y(1) = 1 or y(1) = 2, the first that is regular, with slope 1.
"""

import json
import subprocess
import sys

import sympy
from sympy.solvers.ode.tests.test_single import _get_all_examples

ELEMENTARY = {"exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "asinh"}
t = sympy.Symbol("t")
STATES = sympy.symbols("y y' y''")


def is_elementary(solution, unknown):
    return (
        solution.lhs == unknown
        and not solution.rhs.has(sympy.Integral, sympy.Order, sympy.CRootOf)
        and all(call.func.__name__ in ELEMENTARY for call in solution.rhs.atoms(sympy.Function))
    )


def model_of(example):
    gap, unknown = example["eq"], example["func"]
    gap = (gap.lhs - gap.rhs if isinstance(gap, sympy.Eq) else gap).doit()
    (x,) = unknown.args
    order = sympy.ode_order(gap, unknown)
    if (
        order not in (1, 2)
        or gap.free_symbols - {x}
        or gap.has(sympy.I, sympy.Abs, sympy.Integral, sympy.Float)
        or len(gap.atoms(sympy.core.function.AppliedUndef)) > 1
        or not example["sol"]
        or not all(is_elementary(solution, unknown) for solution in example["sol"])
    ):
        return None
    gap = gap.subs([(unknown.diff(x, k), STATES[k]) for k in range(order, -1, -1)]).subs(x, t)
    if gap.diff(STATES[order]).has(STATES[order]):
        return None
    rate = sympy.together(-gap.subs(STATES[order], 0) / gap.diff(STATES[order]))
    for start, value in (0, 1), (1, 1), (1, 2):
        point = {t: start, STATES[0]: value, STATES[1]: 1}
        if rate.subs(point).is_real and rate.diff(t).subs(point).is_finite:
            slope = f"; y'({start}) = 1" if order == 2 else ""
            return f"{STATES[order]} = {rate}; y({start}) = {value}{slope}".replace("E", "exp(1)")
    return None


def main(program):
    models = sorted({model_of(example) for example in _get_all_examples()} - {None})
    missed = []
    for model in models:
        output = subprocess.check_output([program, "closed-form", "-e", model, "--format", "json"])
        if not json.loads(output)["unknowns"]["y"]["sum"]:
            missed.append(model)
    print(*missed, f"{len(models) - len(missed)} of {len(models)} were summed", sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
