"""Rotaweb beside plain CP-SAT, on a folder of rostering benchmark instances: python -m benchmarks.rosters FOLDER."""

import argparse
import re
import tempfile
from pathlib import Path
from random import Random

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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--only", type=int, nargs="*", help="the instances' numbers")
    parser.add_argument("--plain", type=int, nargs="*", help="run plain CP-SAT on these alone")
    parser.add_argument("--keep", type=Path, help="a folder for the rosters, as grids")
    options = parser.parse_args()
    print("| instance | size | best known | Rotaweb | gap | plain CP-SAT | first valid | whole run | memory |")
    print("| --- " * 9 + "|")
    for path in sorted(options.folder.glob("*.txt"), key=number_of):
        if options.only and number_of(path) not in options.only:
            continue
        problem, best = read_problem(path.read_bytes()), BEST_KNOWN.get(number_of(path))
        with tempfile.TemporaryDirectory() as folder:
            ours = measure([str(path)], options.seconds, (options.keep or Path(folder)) / f"{path.stem}.csv")
        penalty = ours["goals"]["penalty"] if ours["valid"] else None
        cells = [
            number_of(path),
            f"{len(problem.workers)} × {problem.calendar.days} × {len(problem.shifts)}",
            best or "",
            "no roster" if penalty is None else f"{penalty}{', proved' * (ours['status'] == 'optimal')}",
            f"{penalty / best - 1:.1%}" if best and penalty is not None else "",
            plain_cpsat(problem, options.seconds) if options.plain is None or number_of(path) in options.plain else "",
            f"{ours['first']:.1f} s" if ours["first"] else "",
            f"{ours['total']:.1f} s",
            f"{ours['megabytes']:.0f} MB",
        ]
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    main()
