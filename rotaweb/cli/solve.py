"""`rotaweb solve`."""

import json
import os
import signal
import sys
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path

from rotaweb.cli.inputs import open_problem
from solver.advice.open_posts import leave_open
from solver.control import Control
from solver.errors import InputError
from solver.files.plans import write_plan
from solver.fronts import Front
from solver.goals import Goal
from solver.judge import judge
from solver.outcome import Outcome, Status, gap
from solver.planning import solve, trace_fronts
from solver.problem import Problem
from solver.text import number, percent

_HEADLINES = {
    "optimal": "Optimal: no valid plan is better.",
    "feasible": "Valid, but not proved to be the best.",
    "infeasible": "No valid plan exists.",
    "unknown": "No valid plan was found in the time. One may exist: allow more with --seconds.",
}


def run(options: Namespace) -> int:
    problem = open_problem(options)
    goal = None if options.goal is None else problem.find_goal(options.goal)
    if options.out:
        _check_writable(options.out, options.file)
    if options.front is not None and (goal or options.leave_open):
        raise InputError("--front can't go with --goal or --leave-open")
    control = Control(options.seconds, started=options.started)
    previous = signal.signal(signal.SIGINT, lambda *_: control.stop.set())
    try:
        # Python handles signals only in the main thread, so that one must not be inside CP-SAT.
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(_solve, problem, control, goal, options)
            while wait([solving], 0.1).not_done:  # a signal that another thread took does not end a wait
                pass
            outcome = solving.result()
    finally:
        signal.signal(signal.SIGINT, previous)

    plan = None if outcome.plan is None else write_plan(problem, outcome.plan, options.layout)
    if plan and options.out:
        try:
            options.out.write_text(plan, encoding="utf-8")
        except OSError as error:
            print(plan, end="", file=sys.stderr)
            raise InputError(f"{options.out}: can't be written ({error.strerror}); the plan is printed above") from None
    if options.json:
        print(json.dumps(outcome.summary()))
    elif plan and not options.out:
        print(_report(outcome), file=sys.stderr)
        print(plan, end="")
    else:
        print(_report(outcome))
    return 0 if outcome.verdict and outcome.verdict.valid else 1


def _solve(problem: Problem, control: Control, goal: Goal | None, options: Namespace) -> Outcome:
    if options.front is not None:
        return _trace(problem, [problem.find_goal(name.strip()) for name in options.front.split(",")], control)
    if options.leave_open and (problem.crews or problem.flexible):
        raise InputError("--leave-open is not for crews or flexible shifts")
    turn = control.part(control.left / 2) if options.leave_open else control
    outcome = solve(problem, turn, goal=goal, on_progress=_show_progress, head_counts=options.head_counts)
    if not options.leave_open or outcome.status == "optimal":
        return outcome
    if outcome.plan is not None:
        more = solve(problem, control, goal=goal, on_progress=_show_progress, starts=[outcome.plan])
        return replace(outcome if more.plan is None else more, head_counts=outcome.head_counts, seconds=control.elapsed)
    fullest = leave_open(problem, control)
    if fullest.status == "feasible":
        return fullest
    status: Status = "infeasible" if "infeasible" in (outcome.status, fullest.status) else "unknown"
    return replace(fullest, status=status, reasons=outcome.reasons + fullest.reasons, conflicts=outcome.conflicts)


def _trace(problem: Problem, goals: list[Goal], control: Control) -> Outcome:
    """Its plan is the global criterion's choice."""

    def tell(found: list[Front]) -> None:
        print(f"{control.elapsed:6.1f} s  plans on the front: {len(found[0].points)}", file=sys.stderr, flush=True)

    (front,) = trace_fronts([problem], goals, control, tell)
    if not front.points:
        return Outcome("infeasible" if front.proved else "unknown", reasons=front.reasons, seconds=control.elapsed)
    names, chosen = [goal.name for goal in goals], front.balanced
    return Outcome(
        "optimal" if front.proved else "feasible",
        chosen.plan,
        judge(problem, chosen.plan),
        dict(zip(names, chosen.values, strict=True)),
        seconds=control.elapsed,
        front=tuple(dict(zip(names, each.values, strict=True)) for each in front.points),
    )


def _check_writable(path: Path, source: Path | None) -> None:
    """Before the solve, so that its time isn't wasted."""
    if path.is_dir() or not path.parent.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"--out {path}: not a file in a folder that can be written to")
    if source and path.exists() and path.samefile(source):
        raise InputError(f"--out {path}: this would overwrite the problem")


def _show_progress(outcome: Outcome) -> None:
    figures = ", ".join(f"{name} {number(value)}" for name, value in outcome.goals.items())
    print(f"{outcome.seconds:6.1f} s  {figures}", file=sys.stderr, flush=True)


def _report(outcome: Outcome) -> str:
    lines = [_HEADLINES[outcome.status], *outcome.reasons]
    for conflict in outcome.conflicts:
        lines += ["", conflict.headline, *(f"  - {cause}" for cause in conflict.causes)]
        lines += ["  Any one of these would remove it:"] * bool(conflict.remedies)
        lines += [f"  * {remedy}" for remedy in conflict.remedies]
    if outcome.verdict and not outcome.verdict.valid:
        lines += ["", f"NOT VALID: this plan lacks {outcome.verdict.open_posts} of the people needed."]
        lines += [f"  - {each.message}" for rule in outcome.verdict.broken if rule.hard for each in rule.breaches]
    for name, value in outcome.goals.items():
        bound = outcome.bounds.get(name)
        known = "no bound known" if bound is None else f"bound {number(bound)}, gap {float(gap(value, bound)):.2%}"
        lines.append(f"{name}: {number(value)} ({known})")
    lines += ["", "The front:"] * bool(outcome.front)
    lines += ["  " + ", ".join(f"{name} {number(value)}" for name, value in each.items()) for each in outcome.front]
    for each in outcome.head_counts:
        standing = "the lowest possible" if each.proved else "the lowest found"
        lines.append(
            f"{each.workers} workers: {each.level}, {number(percent(each.worst_share))}% of the limit ({standing})"
        )
    return "\n".join(lines)
