"""Queues runs, stops them, and recovers those whose message or worker was lost."""

import logging
from datetime import timedelta
from queue import SimpleQueue
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _
from kombu.exceptions import OperationalError

from rotaweb.briefs import Brief
from rotaweb.models import Plan, Run, Unit, User
from rotaweb.plans import baseline_for
from rotaweb.problems import roster_brief, stints_within
from rotaweb.runs.child import figures
from rotaweb.runs.execution import end
from rotaweb.runs.tasks import solve_run
from solver.errors import InputError
from solver.judge import judge
from solver.problem import Problem

SILENCE = timedelta(seconds=30)  # after this long without a heartbeat, the worker is taken as lost
FIRST_RESEND, LONGEST_RESEND = timedelta(seconds=5), timedelta(minutes=1)  # the wait doubles from one to the other
MOST_SENDS, MOST_ATTEMPTS = 720, 3  # so a run waits for twelve hours

local_queue: SimpleQueue[int] = SimpleQueue()  # stands in for Redis where there is none
logger = logging.getLogger(__name__)


class BusyError(InputError):
    """Someone has as many runs under way as they may."""


@transaction.atomic
def start(
    unit: Unit,
    problem: Problem,
    seconds: int,
    previous: Plan | None = None,
    user: User | None = None,
    brief: Brief | None = None,
    source: Plan | None = None,
    task: str = Run.Task.OPTIMISE,
    details: dict[str, Any] | None = None,
) -> Run:
    """A unit has one run at a time, so a second press leads to the run that is under way."""
    calendar = problem.calendar
    Unit.objects.select_for_update(no_key=True).get(pk=unit.pk)
    if under_way := unit.runs.under_way().first():
        return under_way
    brief = brief or roster_brief(unit)
    unit.remember(calendar, brief.every, brief.method)
    baseline = source or baseline_for(unit, problem, brief)
    run = Run(
        unit=unit,
        problem=problem.to_data(),
        seconds=seconds,
        previous=previous,
        baseline=baseline,
        source=source,
        task=task,
        details=details or {},
        created_by=user,
        brief_data=brief.to_data(),
    )
    if baseline:
        run.baseline_summary = figures(problem, judge(problem, stints_within(baseline, problem)))
    return queue(run)


@transaction.atomic
def queue(run: Run) -> Run:
    if run.created_by_id:
        User.objects.select_for_update(no_key=True).get(pk=run.created_by_id)
        if (count := Run.objects.under_way().filter(created_by=run.created_by_id).count()) >= settings.RUNS_EACH:
            words = _("You have as many runs under way as one account may ({count}). Wait for one to end, or stop it.")
            raise BusyError(words.format(count=count))
    run.seconds = min(run.seconds, settings.RUN_SECONDS)
    run.save()
    transaction.on_commit(lambda: send(run.pk))
    return run


def send(run_id: int) -> None:
    Run.objects.filter(pk=run_id).update(sends=F("sends") + 1, sent_at=timezone.now())
    if not settings.REDIS_URL:
        local_queue.put(run_id)
        return
    try:
        # One try only: a page must not wait on a Redis that is down, and the sweep will send again.
        with solve_run.app.connection_for_write(transport_options={"max_retries": 0}) as connection:
            solve_run.apply_async((run_id,), producer=solve_run.app.amqp.Producer(connection), retry=False)
    except OperationalError as error:
        logger.warning("Run %s waits, because Redis can't be reached: %s", run_id, error)


def stop(run: Run) -> None:
    row = Run.objects.filter(pk=run.pk)
    row.under_way().update(stop_requested=True)
    end(row.filter(state=Run.State.QUEUED))


def sweep() -> None:
    now = timezone.now()
    silent = Run.objects.filter(state=Run.State.RUNNING, heartbeat_at__lt=now - SILENCE)
    for pk, attempts, stopping in list(silent.values_list("pk", "attempts", "stop_requested")):
        row = silent.filter(pk=pk)
        if stopping or attempts >= MOST_ATTEMPTS:
            end(row, "" if stopping else _("The optimiser was cut off {count} times.").format(count=attempts))
        elif row.update(state=Run.State.QUEUED, sends=0):
            send(pk)
    waiting = Run.objects.filter(state=Run.State.QUEUED)
    for pk, sends, sent_at in list(waiting.values_list("pk", "sends", "sent_at")):
        if now - sent_at > min(FIRST_RESEND * 2 ** min(sends, 10), LONGEST_RESEND):
            if sends < MOST_SENDS:
                send(pk)
            else:
                end(waiting.filter(pk=pk), _("No background worker took the run. Check that one is running."))
