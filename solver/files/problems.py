"""Reads a problem from JSON, a workbook or a benchmark instance."""

import json
from collections import Counter
from typing import Any

from solver.errors import InputError
from solver.files import benchmark
from solver.files.decoding import decode, is_workbook
from solver.files.sheets import read_sheets
from solver.problem import Problem
from solver.text import gettext as _


def read_problem(data: bytes) -> Problem:
    return read_unit(data)[0]


def read_unit(data: bytes) -> tuple[Problem, Any]:
    """The problem and, if the file is a whole unit's, the rest of that."""
    if is_workbook(data):
        from solver.files.workbook import read_workbook  # openpyxl takes a while to load

        return read_workbook(read_sheets(data))
    if benchmark.is_instance(text := decode(data, guess=True)):
        return Problem.from_data(benchmark.read(text)), None
    fields = _parse_json(decode(data))
    rest = fields.pop("unit", None) if isinstance(fields, dict) else None
    return Problem.from_data(fields), rest


def _parse_json(text: str) -> Any:
    try:
        data = json.loads(text, object_pairs_hook=_without_doubles)
    except json.JSONDecodeError as error:
        message = _("line {line}, column {column}: this is not valid JSON ({cause})")
        raise InputError(message.format(line=error.lineno, column=error.colno, cause=error.msg)) from None
    except (RecursionError, ValueError):
        raise InputError(_("is nested too deeply, or has a number too long, to be a problem")) from None
    if isinstance(data, dict) and isinstance(version := data.get("format"), int) and version > 1:
        raise InputError(_("format: version {version} needs a newer Rotaweb").format(version=version))
    return data


def _without_doubles(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(name for name, _value in pairs).most_common(1)[0][0]
        raise InputError(_("the field “{name}” is given twice in one object").format(name=name[:60]))
    return fields
