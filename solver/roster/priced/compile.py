"""Compiles the row search into Numba's cache, so that no solve waits for it."""

import os
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path
from random import Random

from solver.control import Control
from solver.problem import Problem
from solver.roster.priced.kernel import entries
from solver.roster.priced.search import RowSearch
from solver.roster.tables import Tables

_ENTRIES = entries.recount, entries.reprice, entries.total, entries.sweep, entries.swap


def is_compiled() -> bool:
    """If it is not, that is begun in another process, which carries on when this one ends."""
    folder, changed = Path(entries.sweep.stats.cache_path), Path(entries.__file__).stat().st_mtime  # type: ignore[attr-defined]
    tag = f"py{sys.version_info.major}{sys.version_info.minor}"
    ready = all(
        any(each.stat().st_mtime >= changed for each in folder.glob(f"entries.{entry.__qualname__}-*.{tag}*.nbc"))
        for entry in _ENTRIES
    )
    if not ready:
        _start_compiling()
    return ready


@cache
def _start_compiling() -> None:
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[3]), os.environ.get("PYTHONPATH")]))
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": path},
    )
    threading.Thread(target=process.wait, daemon=True).start()


def main() -> None:
    problem = Problem.from_data(
        {
            "calendar": {"start": "2027-01-04", "days": 2},
            "workers": [{"id": "worker"}],
            "jobs": [{"id": "job"}],
            "shifts": [{"id": "shift", "start": "08:00", "end": "16:00"}],
            "demand": [{"job": "job", "shift": "shift", "least": 2}],
            "rules": [{"kind": "balance"}],
        }
    )
    RowSearch(Tables(problem), Control(3600), Random(0)).aim({}, {}, Control(3600)).rehearse()


if __name__ == "__main__":
    main()
