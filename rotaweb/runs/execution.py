"""Carries a run out: claims it, keeps its row up to date while the child solves, and ends it."""

import logging
import threading
import time
from contextlib import closing
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from rotaweb.models import Plan, Run
from rotaweb.plans import manual_plan, plans_like, published_version, save_plan, version_name
from rotaweb.problems import stints_of, stints_within
from rotaweb.runs.child import GRACE_SECONDS, OUT_OF_MEMORY
from rotaweb.runs.process import SolvingProcess
from solver.files.plans import read_plan, write_plan
from solver.flexible.lengths import with_usual_lengths
from solver.judge import judge
from solver.problem import Problem

BEAT_SECONDS = 0.4
MOST_STARTS = 5
logger = logging.getLogger(__name__)

leaving = threading.Event()  # this process is being stopped, and hands its run back to the queue
busy = threading.Lock()  # held by the web server's own worker, so that `serve` can wait for that


def carry_out(run_id: int) -> None:
    """Does nothing if the run is taken or over, so a message may safely arrive twice."""
    if leaving.is_set():
        return
    waiting, now = Run.objects.filter(pk=run_id, state=Run.State.QUEUED), timezone.now()
    run = waiting.first()
    if not run or not waiting.filter(attempts=run.attempts).update(
        state=Run.State.RUNNING, attempts=run.attempts + 1, started_at=now, heartbeat_at=now
    ):
        return
    ours = Run.objects.filter(pk=run_id, state=Run.State.RUNNING, attempts=run.attempts + 1)
    try:
        failure = _follow(run, ours)
    except Exception:
        logger.exception("Run %s failed", run_id)
        failure = _("The optimiser could not be run. The server’s log has the cause.")
    if failure is None:
        ours.update(state=Run.State.QUEUED, sends=0)
    else:
        end(ours, failure)


def _follow(run: Run, ours: QuerySet[Run]) -> str | None:
    """Why the child did not get to its end, or nothing if it did; None if the run is to be handed back."""
    order = {
        "problem": run.problem,
        "seconds": run.seconds,
        "megabytes": settings.RUN_MEGABYTES,
        "seed": run.pk + run.attempts,
        "task": run.task,
        "details": run.details,
        "starts": _starts(run) if run.task in (Run.Task.OPTIMISE, Run.Task.FRONT) and not run.brief.method else [],
    }
    give_up_at, saved = time.monotonic() + run.seconds + 2 * GRACE_SECONDS, None
    with closing(SolvingProcess(order)) as process:
        while True:
            ended, latest = process.has_ended(BEAT_SECONDS), process.latest
            news: dict[str, Any] = {}
            found = latest and (latest["plan"] or latest.get("choices"))
            if latest and latest is not saved and (found or not (run.best_plan or run.choices or saved)):
                news = {"summary": latest["summary"], "best_plan": latest["plan"], "choices": latest.get("choices", {})}
                saved = latest
            if not ours.update(heartbeat_at=timezone.now(), **news) or ended or time.monotonic() > give_up_at:
                return "" if latest and latest["done"] else _failure(process.exit_code() if ended else None)
            if ours.filter(stop_requested=True).exists():
                process.stop()
                give_up_at = min(give_up_at, time.monotonic() + GRACE_SECONDS)
            elif leaving.is_set():
                return None


def _failure(exit_code: int | None) -> str:
    if exit_code == OUT_OF_MEMORY:
        words = _("The optimiser needed more than the {size} MB of memory allowed. Plan fewer days at a time.")
        return words.format(size=settings.RUN_MEGABYTES)
    return _("The optimiser overran its time.") if exit_code is None else _("The optimiser stopped unexpectedly.")


def _starts(run: Run) -> list[str]:
    """What an earlier attempt reached, the manual plan and the latest others, so that the result is no worse."""
    problem = Problem.from_data(run.problem)
    plans = {
        *plans_like(run.unit, problem.calendar.start, problem.calendar.days, run.brief)[:MOST_STARTS],
        run.baseline,
    }
    return [
        *filter(None, [run.best_plan, *(each["plan"] for each in run.choices.values())]),
        *(write_plan(problem, stints_within(plan, problem)) for plan in plans if plan),
    ]


@transaction.atomic
def end(runs: QuerySet[Run], failure: str = "") -> None:
    """Ends the run if it still matches, and keeps its best plan, even after a failure."""
    run = runs.select_for_update(no_key=True).first()
    if not run:
        return
    if run.best_plan and run.task != Run.Task.REPAIR:  # a repair's plan waits to be accepted
        problem = Problem.from_data(run.problem)
        stints = read_plan(problem, run.best_plan.encode())
        verdict = judge(problem, stints)
        if verdict.valid or (run.task == Run.Task.LEAVE_OPEN and verdict.only_lacks_people):
            if fixed := run.summary.get("study", {}).get("fixed", {}).pop("plan", ""):
                run.baseline = _keep_fixed_lengths(run, problem, fixed)
            run.plan = save_plan(plan_from(run, _name(run, verdict.valid)), stints, problem)
            if run.source:  # the days before today may have been kept too, and are no pins of the user's
                theirs = run.source.pins.filter(worker=OuterRef("worker"), slot=OuterRef("slot"))
                run.plan.pins.exclude(Exists(theirs)).delete()
        else:
            run.summary, run.best_plan, failure = (
                {},
                "",
                _("The plan that was found breaks a hard rule, and was not kept."),
            )
    run.state, run.failure = Run.State.FAILED if failure else Run.State.FINISHED, failure
    run.ended_at = timezone.now()
    run.save()


def _keep_fixed_lengths(run: Run, problem: Problem, text: str) -> Plan:
    stints, calendar = read_plan(problem, text.encode()), problem.calendar
    known = manual_plan(run.unit, calendar.start, calendar.days, run.brief)
    if known and set(stints_of(known)) == set(stints):
        return known
    plan = plan_from(run, _("Fixed lengths"))
    plan.origin = Plan.Origin.ASSUMED
    return save_plan(plan, stints, with_usual_lengths(problem))


def _name(run: Run, valid: bool) -> str:
    if run.brief.flexible:
        return _("Flexible shifts")
    if not valid:
        return _("Rotation with open posts") if run.brief.every else _("Roster with open posts")
    if run.source:
        return version_name(run.source)
    return _("Optimised rotation") if run.brief.every else _("Optimised roster")


def plan_from(run: Run, name: str) -> Plan:
    plan = Plan(unit=run.unit, name=name, origin=Plan.Origin.OPTIMISED, created_by=run.created_by)
    plan.previous, plan.based_on, plan.brief_data = run.previous, run.source, run.brief_data
    published = published_version(run.previous) if run.previous else None
    if published and published.published_at and published.published_at > run.created_at:
        plan.previous = published
    return plan
