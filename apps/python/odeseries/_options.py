"""From keywords to the program's flags. The program itself says which a command has."""

import dataclasses
import os
from collections.abc import Iterable, Mapping
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ._errors import InputError
from ._names import Names
from ._printing import Printer
from ._program import Job

_SYNONYMS = {"methods": "method", "orders": "order", "o": "output"}
_SWITCHES = ("exact-sources", "standalone", "as-written")
_PATHS = ("output", "header")
_DEGREES = ("pade", "degrees")
# These take a list as one value with commas; any other flag is repeated.
_LISTS = ("at", "method", "order", "symbolic", "unknowns", "pade", "hbar")
_BY_UNKNOWN = ("guess", "auxiliary", "exact", "modified", "hbar")


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


class _Writer:
    def __init__(self, names: Names) -> None:
        self._printer = Printer(names.existing_name)

    def values(self, flag: str, given: Any) -> tuple[str, ...]:
        if flag in _PATHS:
            return (os.path.abspath(given),)
        if isinstance(given, Mapping):
            each = tuple(f"{self._left(flag, key)}={self._joined(flag, value)}" for key, value in given.items())
            return (",".join(each),) if flag == "hbar" else each
        if flag in _DEGREES and _is_list(given) and all(isinstance(degree, int) for degree in given):
            given = [given]
        if flag in _LISTS or not _is_list(given):
            return (self._joined(flag, given),)
        if flag == "hbar-range":
            return (":".join(self._one(flag, part) for part in given),)
        return tuple(self._one(flag, part) for part in given)

    def _joined(self, flag: str, given: Any) -> str:
        return ",".join(self._one(flag, part) for part in given) if _is_list(given) else self._one(flag, given)

    def _left(self, flag: str, key: Any) -> str:
        return self._one(flag, key.func if flag in _BY_UNKNOWN and isinstance(key, AppliedUndef) else key)

    def _one(self, flag: str, value: Any) -> str:
        if isinstance(value, str):
            return value
        if flag in _DEGREES and _is_list(value):
            return "/".join(self._one(flag, degree) for degree in value)
        if flag in _BY_UNKNOWN and isinstance(value, sympy.Eq):
            return f"{self._left(flag, value.lhs)} = {self._printer.text(value.rhs)}"
        if flag in ("unknowns", "symbolic"):
            # y(t) and y'(t) are y and y' here.
            return self._printer.text(value).partition("(")[0]
        return self._printer.text(value.item() if getattr(value, "ndim", 1) == 0 else value)


def with_options(job: Job, options: Mapping[str, Any], names: Names) -> Job:
    """A keyword that is None or False takes its flag away. `set` and `symbolic` add to what the job has."""
    flags, files = dict(job.flags), dict(job.files)
    for keyword, given in options.items():
        flag = _SYNONYMS.get(keyword, keyword).replace("_", "-")
        if flag == "help":
            raise InputError("help is no option here; use Python's help()")
        if given is None or given is False:
            flags.pop(flag, None)
        elif flag in _SWITCHES and given:
            flags[flag] = ()
        elif flag not in _SWITCHES:
            values = _Writer(names).values(flag, given)
            if "" in values:
                raise InputError(f"{keyword} is empty")
            if flag == "at" and _is_list(given):
                files["at.txt"], values = "".join(values).encode(errors="replace"), ("@at.txt",)
            if values:
                names_given = {value.partition("=")[0] for value in values}
                earlier = flags.get(flag, ()) if flag in ("set", "symbolic") else ()
                kept = tuple(one for one in earlier if "," in one or one.partition("=")[0] not in names_given)
                flags[flag] = kept + values
    return dataclasses.replace(job, flags=flags, files=files)
