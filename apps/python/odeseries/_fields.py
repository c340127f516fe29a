"""The program's JSON with expressions in SymPy and columns in NumPy."""

import json
from collections.abc import Iterable
from typing import Any

import numpy
import sympy

from ._names import Names
from ._reading import read_expression

_DOUBLE_DIGITS = 17
# For each command, where expressions stand. A * is any key, and a list is passed through.
_EXPRESSIONS = {
    "series": "variable start parameters space unknowns.*.components definitions.* degree exact_below small phase "
    "frequency amplitude side_conditions.below quantities.*.series",
    "polynomials": "polynomials definitions.*",
    "compare": "rows.power pairs.first_difference.power pairs.first_difference.difference residuals.*.order",
    "check": "wrong.power wrong.claimed wrong.correct wrong.basis",
    "pade": "parameters unknowns",
    "closed-form": "variable parameters index unknowns",
    "equilibria": "jacobian implicit undefined searched.singular equilibria.point equilibria.jacobian "
    "equilibria.trace equilibria.determinant equilibria.characteristic_polynomial equilibria.eigenvalues "
    "equilibria.stable_when_positive",
    "residual": "until",
    "show": "variable start parameters space unknowns.*.order unknowns.*.start_values",
}
# Their keys are the model's names.
_BY_NAME = ("unknowns", "point", "poles", "fitted", "space", "series_values", "reference_values", "hbars")


class Fields(dict[str, Any]):
    """A JSON object, whose keys are attributes too. M and M(t) in SymPy find what "M" does."""

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(f"there is no field '{key}' among {', '.join(self)}")
        return self[key]

    def __missing__(self, key: Any) -> Any:
        primes = "'" * int(key.derivative_count) if isinstance(key, sympy.Derivative) else ""
        name = getattr(key.expr if primes else key, "name", None)
        if name is None:
            raise KeyError(key)
        return self[name + primes]


def _is_column(value: list[Any]) -> bool:
    return bool(value) and all(entry is None or type(entry) in (int, float, sympy.Float) for entry in value)


def _converted(value: Any, paths: Iterable[list[str]], names: Names, by_name: bool = False) -> Any:
    """`paths` lead from `value` to its expressions; an empty one says that all within it are."""
    paths = list(paths)
    if isinstance(value, dict):
        return Fields(
            (
                names.callers_name(key) if by_name else key,
                _converted(
                    entry,
                    (path[1:] for path in paths if not path or path[0] in (key, "*")),
                    names,
                    not by_name and key in _BY_NAME,
                ),
            )
            for key, entry in value.items()
        )
    if isinstance(value, list) and _is_column(value):
        kinds = set(map(type, value))
        numbers = [numpy.nan if entry is None else entry for entry in value]
        return numpy.array(numbers, dtype=object if sympy.Float in kinds else float)
    if isinstance(value, list):
        return [_converted(entry, paths, names) for entry in value]
    return read_expression(value, names) if isinstance(value, str) and [] in paths else value


def _arrange_columns(fields: Fields, shape: tuple[int, ...] = ()) -> None:
    """Gives a PDE's columns an axis for each variable, and adds fields.series["M"] for fields.unknowns["M"].series."""
    if "t" in fields:
        shape = tuple(map(len, (fields.t, *fields.get("space", {}).values())))
    for name, columns in fields.get("unknowns", {}).items():
        for kind in columns:
            columns[kind] = columns[kind].reshape(shape)
            fields.setdefault(kind, Fields())[name] = columns[kind]
    for columns in fields.get("quantities", {}).values():
        columns.update({kind: value.reshape(shape) for kind, value in columns.items() if numpy.ndim(value) > 0})
    for part in (*fields.get("others", ()), *fields.get("results", ())):
        _arrange_columns(part, shape)


def read_fields(command: str, output: bytes, names: Names, digits: int) -> Fields:
    """With more `digits` than a float holds, numbers are SymPy's Floats."""
    data = json.loads(output, parse_float=sympy.Float if digits > _DOUBLE_DIGITS else float)
    fields: Fields = _converted(data, (path.split(".") for path in _EXPRESSIONS.get(command, "").split()), names)
    if command in ("series", "polynomials"):
        fields["definitions"] = {entry["name"]: entry["value"] for entry in fields.get("definitions", ())}
    if data.get("until") == "inf":
        fields["until"] = sympy.oo
    if command == "pade":
        fields["degrees"] = tuple(data["degrees"])
    if command == "eval":
        _arrange_columns(fields)
    if command == "equilibria":
        for holder in (fields, *fields.equilibria):
            holder["jacobian"] = sympy.Matrix(holder.jacobian)
    return fields
