"""What the page of a run shows."""

from datetime import timedelta
from fractions import Fraction
from itertools import takewhile
from math import ceil
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rotaweb.access.sight import Sight
from rotaweb.models import Run
from rotaweb.reports.comparison import Change, burden_name
from rotaweb.reports.flexible import study_of
from rotaweb.reports.head_counts import head_counts
from rotaweb.reports.legend import Legend
from rotaweb.reports.roster import roster_table
from rotaweb.reports.walls import walls
from rotaweb.runs import runners
from solver.files.plans import read_plan
from solver.problem import Problem

MOST_ROWS = 40  # the page is drawn again every second


def headline(run: Run) -> tuple[str, str, str]:
    """A tone, a title and what it means."""
    status = run.summary.get("status")
    if run.state == Run.State.QUEUED and (trouble := runners.trouble()):
        return "warn", _("Waiting to start"), trouble
    if run.state == Run.State.QUEUED:
        return "busy", _("Waiting to start"), _("It begins as soon as a background worker is free.")
    if run.state == Run.State.RUNNING:
        if run.heartbeat_at and timezone.now() - run.heartbeat_at > timedelta(seconds=8):
            return (
                "warn",
                _("The optimiser was interrupted"),
                _("The best plan so far is saved, and is picked up again within a minute."),
            )
        if run.stop_requested:
            return "busy", _("Stopping"), _("The best plan so far is being saved.")
        if run.task == Run.Task.FRONT:
            return (
                "busy",
                _("Finding the trade-offs"),
                _("Points fill in as they are found. You can choose one at any time."),
            )
        if "study" in run.summary:
            return "busy", _("The plan is ready"), _("It is being set beside fixed lengths and other curves.")
        if run.task == Run.Task.REPAIR and run.best_plan:
            return "busy", _repair_headline(run)[1], _("Looking for one with fewer. Press Stop to take this one.")
        if run.task == Run.Task.REPAIR:
            return "busy", _("Looking for the fewest changes"), _("Nothing changes until you accept them.")
        if run.task == Run.Task.LEAVE_OPEN:
            return "busy", _("Filling as many posts as possible"), _("Every other hard rule is kept.")
        if run.best_plan:
            return (
                "busy",
                _("Improving the plan"),
                _("You can stop at any time and keep the best plan so far, or leave this page and come back."),
            )
        return (
            "busy",
            _("Looking for a first valid plan"),
            _("A valid plan meets the demand and keeps every hard rule."),
        )
    if run.state == Run.State.FAILED:
        return (
            "bad",
            _("The run failed"),
            f"{run.failure} {_('The best plan up to then was kept.') if run.plan_id else ''}",
        )
    if run.task == Run.Task.REPAIR and run.best_plan:
        return _repair_headline(run)
    if "fronts" in run.summary:
        return _front_headline(run.summary["fronts"])
    if lacking := run.summary.get("open_posts"):
        title = ngettext("Not valid: {count} post is left open", "Not valid: {count} posts are left open", lacking)
        fewest = _("No plan leaves fewer open.") if status == "infeasible" else _("A longer search may fill more.")
        return "warn", title.format(count=lacking), _("The plan keeps every other hard rule.") + f" {fewest}"
    if status == "optimal" and run.source_id:
        return (
            "good",
            _("Best possible plan"),
            _("It keeps every hard rule and pin, and it is proved that no such plan does better."),
        )
    if status == "optimal":
        return (
            "good",
            _("Best possible plan"),
            _("It keeps every hard rule, and it is proved that no valid plan does better on these goals."),
        )
    if status == "feasible":
        title = _("Stopped, with the best plan kept") if run.stop_requested else _("Best plan found in the time")
        return "good", title, _("It keeps every hard rule. A better one may exist, and a longer search may find it.")
    if status == "infeasible" and run.brief.every:
        return "bad", _("No safe rotation exists"), _("This is what stands in the way, and what would help.")
    if status == "infeasible" and run.brief.flexible:
        return (
            "bad",
            _("The output can’t be met"),
            _("Lower it on those days, find more people, or allow longer hours."),
        )
    if status == "infeasible":
        return "bad", _("No valid plan exists"), _("It is proved impossible, so searching for longer would not help.")
    if run.stop_requested:
        return "warn", _("Stopped before a valid plan was found"), _("Nothing was saved.")
    if run.summary.get("refused"):
        return "bad", _("The run could not be done"), ""
    return (
        "warn",
        _("No valid plan was found in the time"),
        _("One may still exist. Search for longer, or loosen a hard rule."),
    )


def _front_headline(fronts: list[dict[str, Any]]) -> tuple[str, str, str]:
    proved = all(each["proved"] for each in fronts)
    if not any(each["points"] for each in fronts):
        return (
            ("bad", _("No valid plan exists"), "") if proved else ("warn", _("No valid plan was found in the time"), "")
        )
    if proved:
        return (
            "good",
            _("The best trade-offs"),
            _("It is proved that no point can gain on one goal without losing on another."),
        )
    return (
        "good",
        _("The best trade-offs found"),
        _("No point gains on one goal without losing on another. A longer search may find better ones."),
    )


def _repair_headline(run: Run) -> tuple[str, str, str]:
    status, count = run.summary["status"], run.summary["changes"]
    if status == "infeasible":
        return "bad", _("No full repair exists"), _("It is proved impossible without touching the past or the pins.")
    if status == "unknown":
        return "warn", _("No full repair was found in the time"), _("One may still exist.")
    if not count:
        return "good", _("Nobody else’s work needs to change"), ""
    title = ngettext("A repair with {count} change", "A repair with {count} changes", count).format(count=count)
    return "good", title, _("No repair has fewer.") if status == "optimal" else _("One with fewer may exist.")


def stumbling_blocks(run: Run, problem: Problem, sight: Sight) -> dict[str, Any]:
    """A summary's reasons end with each of its conflicts in one line."""
    reasons, conflicts = run.summary.get("reasons", []), run.summary.get("conflicts", [])
    return {
        "reasons": [sight.words(each, problem) for each in reasons[: len(reasons) - len(conflicts)]],
        "conflicts": [
            each | {"remedies": [sight.words(remedy, problem) for remedy in each["remedies"]]} for each in conflicts
        ],
    }


def progress(run: Run, sight: Sight) -> dict[str, Any]:
    problem, summary = Problem.from_data(run.problem), run.summary
    goals = [
        {
            "change": Change(
                problem.goal_label(goal),
                goal.shown(run.baseline_summary.get("goals", {}).get(goal.name)),
                goal.shown(summary.get("goals", {}).get(goal.name)),
            ),
            "bound": goal.shown(summary.get("bounds", {}).get(goal.name)),
            "gap": ceil(1000 * summary.get("gaps", {}).get(goal.name, 0)) / 10,
        }
        for goal in sight.goals(problem)
    ]
    shown: dict[str, Any] = {
        "headline": headline(run),
        "goals": goals,
        "calendar": problem.calendar,
        "may_leave_open": run.task == Run.Task.OPTIMISE
        and run.state == Run.State.FINISHED
        and not run.brief.method
        and not (run.best_plan or summary.get("refused"))
        and all(each["lacking"] for each in summary.get("conflicts", ())),
        "spent": min(run.seconds, int(run.seconds_spent)),
    }
    if run.brief.flexible and not run.is_active:
        shown |= study_of(run)
    if run.best_plan and run.brief.every:
        shown["walls"] = walls(problem, read_plan(problem, run.best_plan.encode()))
    elif run.best_plan:
        legend = Legend.of(run.unit, problem)
        header, *lines = run.best_plan.splitlines()
        first = {worker.id for worker in problem.workers[:MOST_ROWS]}
        stints = read_plan(
            problem, "\n".join([header, *takewhile(lambda line: line.partition(",")[0] in first, lines)]).encode()
        )
        shown |= {
            "legend": legend,
            "roster": roster_table(problem, stints, legend, most_rows=MOST_ROWS),
            "bars": _bars(run, problem, sight),
        }
    return shown | head_counts(run, sight) | stumbling_blocks(run, problem, sight)


def _bars(run: Run, problem: Problem, sight: Sight) -> dict[str, Any]:
    now, before = (
        [
            None if load is None else sight.load(problem, id, problem.main_hazard, Fraction(str(load)))
            for id, load in zip(problem.worker, summary.get("burdens") or [None] * len(problem.workers), strict=True)
        ]
        for summary in (run.summary, run.baseline_summary)
    )
    top = max([Fraction(1, 10**9), *(each for each in (*now, *before) if each)])
    return {
        "name": burden_name(problem, problem.main_hazard),
        "top": top,
        "workers": [
            {
                "name": worker.label,
                "value": new,
                "now": max(0, round(100 * (new or 0) / top)),
                "before": max(0, round(100 * (old or 0) / top)),
            }
            for worker, new, old in zip(problem.workers, now, before, strict=True)
        ],
    }
