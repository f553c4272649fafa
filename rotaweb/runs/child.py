"""The process that solves. CP-SAT can abort or ignore a stop, and here that harms nothing else.

It reads one line of JSON and writes a line for each better plan, the last one marked `done`.
The end of its input means stop, so it also ends when its parent dies.
"""

import json
import os
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable
from datetime import datetime
from hashlib import blake2b
from pathlib import Path
from typing import Any

from rotaweb.logs import discreet
from solver.control import Control
from solver.errors import InputError
from solver.files.plans import read_plan, write_plan
from solver.fronts import Front
from solver.judge import Verdict
from solver.outcome import Outcome, plain
from solver.problem import Problem

GRACE_SECONDS = 10
OUT_OF_MEMORY = 3  # an exit code
PLANNING_SHARE = 0.5  # of the time for flexible shifts; the rest is for setting them beside other ways


def main() -> None:
    os.nice(10)  # pages come first
    order = json.loads(sys.stdin.readline())
    _keep_within(order["seconds"] + 3 * GRACE_SECONDS, order["megabytes"])
    control, problem = Control(order["seconds"]), Problem.from_data(order["problem"])
    threading.Thread(target=_stop_when_input_ends, args=[control], daemon=True).start()

    def tell(outcome: Outcome, done: bool = False, refused: bool = False, **more: Any) -> None:
        plan = "" if outcome.plan is None else write_plan(problem, outcome.plan)
        summary = outcome.summary() | (figures(problem, outcome.verdict) if outcome.verdict else {})
        summary |= {"refused": refused, "changes": plain(outcome.goals.get("changes")), **more}
        for point, each in zip(summary["head_counts"], outcome.head_counts, strict=True):
            point["plan"] = write_plan(problem, each.plan)
        print(json.dumps({"summary": summary, "plan": plan, "done": done}), flush=True)

    try:
        if order["task"] == "front":
            _trace(order, problem, control)
        elif problem.flexible:
            _plan_flexible(problem, control, tell)
        else:
            tell(_carry_out(order, problem, control, tell), done=True)
    except InputError as error:
        tell(Outcome("unknown", reasons=tuple(error.faults)), done=True, refused=True)
    except BrokenPipeError:
        os._exit(1)
    except MemoryError:
        os._exit(OUT_OF_MEMORY)


def _keep_within(seconds: int, megabytes: int) -> None:
    """The alarm ends a process that is stuck with nobody left to kill it."""
    signal.alarm(seconds)
    sys.excepthook = lambda _kind, error, _trace: print(discreet(error), file=sys.stderr)

    def watch() -> None:
        while _megabytes_used() <= megabytes:
            time.sleep(0.1)
        os._exit(OUT_OF_MEMORY)

    threading.Thread(target=watch, daemon=True).start()


def _megabytes_used() -> float:
    """Linux counts the parent's memory into a child's peak, so there the present figure is read."""
    if sys.platform == "linux":
        return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 2**20
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def _carry_out(order: dict[str, Any], problem: Problem, control: Control, tell: Callable[[Outcome], None]) -> Outcome:
    # Imported late, because loading OR-Tools is part of the run's time.
    from solver.advice.open_posts import leave_open
    from solver.advice.repair import repair
    from solver.planning import solve

    if order["task"] == "repair":
        asked = order["details"]
        plan, now = read_plan(problem, asked["plan"].encode()), datetime.fromisoformat(asked["now"])
        return repair(problem, plan, control, now, asked["lenient"], tell)
    if order["task"] == "open":
        return leave_open(problem, control, tell)
    starts = [read_plan(problem, text.encode()) for text in order["starts"]]
    return solve(problem, control, on_progress=tell, starts=starts, seed=order["seed"], head_counts=True)


def _plan_flexible(problem: Problem, control: Control, tell: Callable[..., None]) -> None:
    from solver.flexible.alternatives import study
    from solver.planning import solve

    outcome = solve(problem, control.part(control.left * PLANNING_SHARE), on_progress=tell)
    if outcome.status == "unknown" and not outcome.reasons and control.left > 1:
        outcome = solve(problem, control, on_progress=tell)
    if outcome.plan is None:
        return tell(outcome, done=True)
    tell(outcome, study={})
    return tell(outcome, done=True, study=study(problem, control, lambda found: tell(outcome, study=found)))


def _trace(order: dict[str, Any], problem: Problem, control: Control) -> None:
    """Each rival is the run's problem with some fields changed."""
    from solver.planning import trace_fronts

    problems = [Problem.from_data(order["problem"] | each["changes"]) for each in order["details"]["rivals"]]

    before: dict[str, Any] = {}  # a page may still be showing these

    def tell(fronts: list[Front], done: bool = False) -> None:
        choices, shown = dict[str, Any](), []
        for place, front in enumerate(fronts):
            points = []
            for each in front.points:
                choice = each.members if problem.crews else write_plan(problem, each.plan, "grid")
                key = f"{place}-{blake2b(repr(choice).encode(), digest_size=6).hexdigest()}"
                choices[key] = {"values": (values := list(map(plain, each.values))), "plan": choice}
                points.append({"key": key, "values": values})
            shown.append({"points": points, "proved": front.proved, "reasons": front.reasons})
        line = {"summary": {"fronts": shown}, "plan": "", "choices": before | choices, "done": done}
        print(json.dumps(line), flush=True)
        before.clear()
        before.update(choices)

    starts = [read_plan(problem, text.encode()) for text in order["starts"]]
    tell(trace_fronts(problems, problem.goals, control, tell, starts, order["seed"]), done=True)


def figures(problem: Problem, verdict: Verdict) -> dict[str, Any]:
    """What the page of a run shows of a plan, so that it need not judge one each second."""
    return {
        "goals": {goal.name: plain(verdict.value(goal)) for goal in problem.all_goals},
        "burdens": [plain(each) for each in verdict.burdens(problem.main_hazard).values()],
    }


def _stop_when_input_ends(control: Control) -> None:
    while os.read(sys.stdin.fileno(), 1024):
        pass
    control.stop.set()
    time.sleep(GRACE_SECONDS)
    os._exit(1)


if __name__ == "__main__":
    main()
