"""Times `rotaweb solve` on the emergency ward with a conflict planted in it: python -m benchmarks.conflicts."""

import json
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.ward import ROTAWEB
from solver import examples
from solver.problem import Problem

RUNS = 2


def planted(ward: Problem) -> dict[str, Problem]:
    days, nurses = ward.calendar.dates, list(ward.worker)

    def leave(workers: list[str], first: int, last: int) -> list[dict[str, Any]]:
        span = {"first_day": days[first], "last_day": days[last]}
        return [{"kind": "request", "wish": "leave", "who": {"workers": [each]}, **span} for each in workers]

    def under(*rules: dict[str, Any]) -> Problem:
        return ward.replace(rules=[*ward.rules, *rules])

    pins = [
        {"worker": nurses[-1], "day": days[3 + n], "shift": s, "job": "triage"}
        for n, s in enumerate(["night", "morning"])
    ]
    return {
        "too many on leave on one day": under(*leave(nurses[:16], 8, 8)),
        "leave against minimum hours": under(*leave(nurses[-1:], 7, 11)),
        "two pins against the day off after nights": ward.replace(pins=pins),
        "leave on two days against the day off after nights": under(*leave(nurses[:6], 13, 14)),
        "too few shifts a week": under({"kind": "count", "most": 4}),
        "too few nights each": under({"kind": "count", "most": 2, "per": "plan", "work": {"night": True}}),
        "a load limit": under({"kind": "dose", "hazard": ward.main_hazard, "limit": 300, "per": "plan"}),
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, problem in planted(examples.problem("emergency-ward")).items():
            (path := Path(folder) / "problem.json").write_text(json.dumps(problem.to_data()))
            times = []
            for _ in range(RUNS):
                began = time.monotonic()
                result = json.loads(
                    subprocess.run([ROTAWEB, "solve", path, "--json"], capture_output=True, check=False).stdout
                )
                times.append(time.monotonic() - began)
            print(f"{name}: median {median(times):.1f} s, worst {max(times):.1f} s, {result['status']}", flush=True)
            print(*(f"    {reason}" for reason in result["reasons"]), sep="\n")


if __name__ == "__main__":
    main()
