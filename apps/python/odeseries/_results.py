"""What the commands return."""

import os
from collections.abc import Collection
from functools import cached_property
from typing import Any

import sympy

from ._display import for_notebook
from ._errors import InputError, warn
from ._fields import Fields, read_fields
from ._names import Names
from ._options import with_options
from ._program import Job

# Past this size of output a notebook would take minutes to typeset, or to scroll through.
_BINARY_FORMATS = ("png", "pdf", "docx")
_MOST_SHOWN = 100_000
_ONLY_FOR_OUTPUT = {"output": None, "header": None, "standalone": None}


class Result:
    """The result of a command. Each field of the command's JSON is an attribute.

    str() gives the text, or the format that the command was asked for.
    """

    _usual_format = "json"

    def __init__(self, job: Job, names: Names, told: Collection[str] = ()) -> None:
        self._job, self._names = job, names
        if "format" not in job.flags and "output" not in job.flags:
            steps = job.flags.get("show") == ("steps",)
            job = with_options(job, {"format": "text" if steps else self._usual_format}, names)
        self._output, warnings = job.run()
        self._format = None if "output" in job.flags else job.flags["format"][-1]
        self._told = {*told, *map(str, warnings)}
        for warning in warnings:
            if str(warning) not in told:
                warn(warning)

    @cached_property
    def fields(self) -> Fields:
        """All the fields, as a dictionary."""
        output = self._output if self._format == "json" else self._rerun(format="json", show=None)
        return read_fields(self._job.command, output, self._names, int(self._job.flags.get("digits", ["0"])[-1]))

    def formatted(self, format: str, **options: Any) -> str:
        """The program's own output, such as formatted("latex", width=240) or formatted("matlab")."""
        if format in _BINARY_FORMATS:
            raise InputError(f"a {format} is no text; use save()")
        known = format == self._format and not options
        return (self._output if known else self._rerun(format=format, **options)).decode()

    def save(self, path: str | os.PathLike[str], **options: Any) -> None:
        """Writes a file, in the format that its ending names."""
        self._rerun(**{"format": None, "output": path, **options})

    def _rerun(self, **options: Any) -> bytes:
        output, warnings = with_options(self._job, {**_ONLY_FOR_OUTPUT, **options}, self._names).run()
        for warning in warnings:
            if str(warning) not in self._told:
                self._told.add(str(warning))
                warn(warning)
        return output

    def __getattr__(self, field: str) -> Any:
        if field.startswith("_") or self._usual_format != "json":
            raise AttributeError(field)
        return getattr(self.fields, field)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(self.fields if self._usual_format == "json" else ())]

    def __str__(self) -> str:
        plain = "text" if self._usual_format == "json" else self._usual_format
        asked = self._job.flags.get("format", (plain,))[-1]
        return self.formatted(plain if asked in _BINARY_FORMATS else asked)

    def __repr__(self) -> str:
        if len(self._output) > _MOST_SHOWN:
            return f"<the result of {self._job.command}, too long to show; print() or save() it>"
        return str(self).rstrip()

    def _repr_latex_(self) -> str | None:
        if len(self._output) > _MOST_SHOWN or "format" in self._job.flags or self._usual_format != "json":
            return None
        # A note that the formulas fill pages is advice for a paper.
        job = with_options(self._job, {**_ONLY_FOR_OUTPUT, "format": "latex", "width": 420}, self._names)
        return for_notebook(job.run()[0].decode())


class Series(Result):
    """The result of Model.series()."""

    @property
    def components(self) -> Fields:
        """For each unknown, its components as a list. In a short style they use the names in `definitions`."""
        return Fields((name, own["components"]) for name, own in self.fields["unknowns"].items())

    @property
    def sums(self) -> Fields:
        """For each unknown, the sum of its components."""
        return Fields((name, sympy.Add(*own)) for name, own in self.components.items())


class Figure(Result):
    """The result of Model.plot(). A notebook shows it, and save() writes SVG, PNG, PDF or PGFPlots."""

    _usual_format = "svg"

    def __repr__(self) -> str:
        return "<a figure; save() it>"

    def _repr_svg_(self) -> str:
        return self.formatted("svg")


class Report(Result):
    """The result of Model.report(), a LaTeX document."""

    _usual_format = "latex"
