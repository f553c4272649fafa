"""Rotaweb beside plain CP-SAT, on a folder of rostering benchmark instances: python -m benchmarks.rosters FOLDER."""

import argparse
import re
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random

from benchmarks.tables import show
from benchmarks.ward import measure
from solver import cpsat
from solver.control import Control, TimeUpError
from solver.files.problems import read_problem
from solver.goals import PENALTY
from solver.judge import judge
from solver.problem import Problem
from solver.roster.model import RosterModel
from solver.roster.scope import Scope
from solver.roster.tables import Tables

# As reported on schedulingbenchmarks.org.
BEST_KNOWN = {
    **{1: 607, 2: 828, 4: 1716, 7: 1056, 8: 1300, 10: 4631, 12: 4040, 13: 1348},
    **{15: 3828, 17: 5746, 19: 3149, 20: 4769, 21: 21133, 22: 30241, 24: 40439},
}


def plain_cpsat(problem: Problem, seconds: float) -> str:
    """The whole model and no other search. Building it counts toward the time."""
    control, tables = Control(seconds), Tables(problem)
    try:
        model = RosterModel(tables, tables.empty_roster(), Scope.whole(tables), control)
    except TimeUpError:
        return "no roster"
    model.sums.minimise(model.penalty)
    solution = cpsat.run(model.sums.model, control, Random().randrange(2**30), effort="whole").solution
    return "no roster" if solution is None else str(judge(problem, tables.plan(model.roster(solution))).value(PENALTY))


def number_of(path: Path) -> int:
    return int("0" + "".join(re.findall(r"\d", path.stem)))


def row(path: Path, seconds: float, with_plain: bool, keep: Path | None) -> list[object]:
    problem, best = read_problem(path.read_bytes()), BEST_KNOWN.get(number_of(path))
    with tempfile.TemporaryDirectory() as folder:
        ours = measure([str(path)], seconds, (keep or Path(folder)) / f"{path.stem}.csv")
    penalty = ours["goals"]["penalty"] if ours["valid"] else None
    size = f"{len(problem.workers)} × {problem.calendar.days} × {len(problem.shifts)}"
    with ProcessPoolExecutor(1) as apart:  # a later child's peak memory would count what this process still holds
        plain = apart.submit(plain_cpsat, problem, seconds).result() if with_plain else ""
    return [
        number_of(path) or path.stem,
        size,
        best or "",
        "no roster" if penalty is None else f"{penalty}{', proved' * (ours['status'] == 'optimal')}",
        f"{penalty / best - 1:.1%}" if best and penalty is not None else "",
        plain,
        f"{ours['first']:.1f} s" if ours["first"] else "",
        f"{ours['total']:.1f} s",
        f"{ours['megabytes']:.0f} MB",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--only", type=int, nargs="*", help="the instances' numbers")
    parser.add_argument("--plain", type=int, nargs="*", help="run plain CP-SAT on these alone")
    parser.add_argument("--keep", type=Path, help="a folder for the rosters, as grids")
    parser.add_argument("--write", action="store_true", help="put the table into docs/figures.md")
    options = parser.parse_args()
    paths = sorted(options.folder.glob("*.txt"), key=number_of)
    rows = (
        row(path, options.seconds, options.plain is None or number_of(path) in options.plain, options.keep)
        for path in paths
        if not options.only or number_of(path) in options.only
    )
    titles = ["instance", "size", "best known", "Rotaweb", "gap", "plain CP-SAT", "first valid", "whole run", "memory"]
    show(titles, rows, options.write)


if __name__ == "__main__":
    main()
