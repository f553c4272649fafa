"""The examples that ship with Rotaweb: a folder each, with a problem file and perhaps a manual plan."""

from pathlib import Path

from solver.consistency import unknown_id
from solver.errors import InputError
from solver.files.plans import read_plan
from solver.files.problems import read_problem
from solver.plan import Plan
from solver.problem import Problem
from solver.text import all_of
from solver.text import gettext as _

_FOLDER = Path(__file__).parent


def names() -> list[str]:
    return sorted(path.parent.name for path in _FOLDER.glob("*/problem.json"))


def problem(name: str) -> Problem:
    if name not in names():
        raise InputError(
            unknown_id("example", name, names()), _("The examples are {names}.").format(names=all_of(names()))
        )
    return read_problem((_FOLDER / name / "problem.json").read_bytes())


def manual_plan(name: str) -> Plan | None:
    path = _FOLDER / name / "manual.csv"
    return read_plan(problem(name), path.read_bytes()) if path.exists() else None
