"""Times `rotaweb solve` on an example, as a user runs it: python benchmarks/ward.py [--runs N] [--example NAME]."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

ROTAWEB = str(Path(sys.executable).with_name("rotaweb"))


def measure(problem: list[str], seconds: float, plan: Path) -> dict[str, Any]:
    """Times are from starting the process, so they include Python's own start."""
    started, first = time.monotonic(), None
    command = [ROTAWEB, "solve", *problem, "--seconds", str(seconds), "--out", str(plan), "--layout", "grid", "--json"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    assert process.stdout
    assert process.stderr
    for line in process.stderr:
        if first is None and re.match(r"\s*[\d.]+ s ", line):
            first = time.monotonic() - started
    result = json.loads(process.stdout.read())
    usage = os.wait4(process.pid, 0)[2]
    total = time.monotonic() - started
    check = subprocess.run([ROTAWEB, "check", *problem, str(plan)], capture_output=True, check=False)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"first": first, "total": total, "megabytes": megabytes, "valid": check.returncode == 0, **result}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--example", default="emergency-ward")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--runs", type=int, default=10)
    options = parser.parse_args()
    results = []
    for _ in range(options.runs):
        with tempfile.TemporaryDirectory() as folder:
            results.append(
                result := measure(["--example", options.example], options.seconds, Path(folder) / "plan.csv")
            )
        print(result["status"], "valid" if result["valid"] else "NOT VALID", result["goals"], flush=True)
    for key, title in (("first", "first valid plan, s"), ("total", "whole run, s"), ("megabytes", "peak memory, MB")):
        if values := [result[key] for result in results if result[key] is not None]:
            print(
                f"{title}: median {median(values):.1f}, worst {max(values):.1f} ({len(values)} of {options.runs} runs)"
            )


if __name__ == "__main__":
    main()
