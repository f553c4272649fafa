"""The measurements behind a plan, and how they have changed since it was made."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from rotaweb.access.sight import Sight
from solver.hazards.base import Hazard
from solver.judge import Verdict
from solver.measurements import Measurement
from solver.plan import Plan, Stint
from solver.problem import Problem
from solver.safety import longest_safe_minutes
from solver.text import duration, number
from solver.unit import Worker


@dataclass(frozen=True)
class HazardInputs:
    hazard: Hazard
    rows: list[dict[str, Any]]
    parts: list[str]
    loads: list[tuple[str, Fraction | None]]  # for a hazard with no marks to hold a day against

    @property
    def has(self) -> dict[str, bool]:
        """Which columns have anything in them."""
        return {name: any(row[name] for row in self.rows) for name in ("upper", "measured_on", "source", "safe_time")}


def safe_time(hazard: Hazard, reading: Fraction, workers: Iterable[Worker], shift_minutes: int) -> str:
    """For the worker with the lowest limit. A longer shift may have another limit, so no longer time is given."""
    mark, anyone = hazard.binding, Worker(id="anyone")
    allowances = (hazard.allowance(mark, each, shift_minutes) for each in (anyone, *workers)) if mark else ()
    if not (known := list(filter(None, allowances))):
        return ""
    minutes = longest_safe_minutes(hazard, reading, min(known), shift_minutes)
    if minutes is None and hazard.kind == "score":
        return ""
    return (
        _("the whole shift")
        if minutes is None or minutes >= shift_minutes
        else duration(minutes)
        if minutes
        else _("none")
    )


def hazard_inputs(problem: Problem, plan: Plan, verdict: Verdict, sight: Sight) -> Iterator[HazardInputs]:
    stints: dict[str, list[Stint]] = {}
    for stint in plan:
        stints.setdefault(stint.job, []).append(stint)
    minutes = max((problem.minutes_exposed(problem.shift[id], day) for day, id in problem.open_shifts), default=480)
    for hazard in problem.hazards:
        own = (each for each in problem.measurements if each.hazard == hazard.id)
        used = [each for each in own if _bears_on(each, stints) or _is_of_unheld_job(each, stints)]
        rows = [
            {
                "subject": subject_words(each, problem),
                "unheld": each.job not in stints,
                "value": number(each.value, hazard.decimals + 1 if each.repeats or each.assessment else 6),
                "upper": "" if each.upper is None else number(each.upper),
                "measured_on": each.measured_on,
                "source": each.source,
                "working": each.working(hazard),
                "safe_time": safe_time(
                    hazard, Fraction(each.planned_value(problem.use_upper)), problem.workers * sight.health, minutes
                ),
            }
            for each in used
        ]
        parts = [problem.name_of("hazard", id) for id in hazard.parts(problem.hazard)]
        loads = [
            (problem.name_of("worker", id), each.loads[hazard.id])
            for id, each in verdict.workers.items()
            if each.shifts
        ]
        yield HazardInputs(hazard, rows, parts, [] if hazard.marks else loads)


def _bears_on(measurement: Measurement, stints: dict[str, list[Stint]]) -> bool:
    first, last = measurement.span
    return any(
        measurement.worker in (None, each.worker)
        and measurement.shift in (None, each.shift)
        and each.day <= last
        and first <= each.end.date()
        for each in stints.get(measurement.job, ())
    )


def _is_of_unheld_job(measurement: Measurement, stints: dict[str, list[Stint]]) -> bool:
    """A job that was left out for being unsafe belongs in the report."""
    return measurement.job not in stints and not (measurement.worker or measurement.is_dated)


def subject_words(measurement: Measurement, problem: Problem) -> str:
    ids = {sort: getattr(measurement, sort) for sort in ("job", "shift", "worker")}
    names = [problem.name_of(sort, id) if id in getattr(problem, sort) else id for sort, id in ids.items() if id]
    days = f"{measurement.first_day or '…'} – {measurement.last_day or '…'}"
    return ", ".join([*names, *[days] * measurement.is_dated])


def changes(recorded: Sequence[Any] | None, problem: Problem) -> Iterator[str]:
    """Between the measurements that a plan recorded, if it did, and those of its problem now."""
    if recorded is None:
        return
    before = {(record := Measurement.model_validate(each)).subject: record for each in recorded}
    now = {each.subject: each for each in problem.measurements}
    for subject, either in (before | now).items():
        was, value = (_figures(each.get(subject)) for each in (before, now))
        if was != value:
            hazard = problem.name_of("hazard", either.hazard) if either.hazard in problem.hazard else either.hazard
            yield _("{hazard}, {subject}: was {was}, is now {value}").format(
                hazard=hazard, subject=subject_words(either, problem), was=was, value=value
            )


def _figures(measurement: Measurement | None) -> str:
    if measurement is None:
        return _("not measured")
    if measurement.upper is None:
        return number(measurement.value)
    return _("{value} (up to {upper})").format(value=number(measurement.value), upper=number(measurement.upper))
