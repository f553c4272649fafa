"""What a worker's own page shows: their shifts, their exposure, and the swaps that they could offer."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache
from itertools import groupby, starmap
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from rotaweb.access.sight import EVERYTHING
from rotaweb.asks import reasons_for
from rotaweb.editing.live import Live, live
from rotaweb.editing.swaps import exchange
from rotaweb.models import Plan, Worker
from rotaweb.published import Published, published_days
from rotaweb.reports.doses import worst_days
from rotaweb.reports.judged import Judged
from solver.advice.stand_ins import tried
from solver.calendar import stretches
from solver.plan import Stint
from solver.text import all_of, span_name

NEWS_DAYS = 14
MOST_PLANS = 3
SWAP_DAYS = 14  # how far from the shift the colleague's day may be


def own_page(worker: Worker) -> dict[str, Any]:
    unit = worker.unit
    days, calendar = published_days(worker, unit.today()), unit.calendar(unit.today(), 1)
    shown = list(_days(worker, days))
    plans = list(dict.fromkeys(each.plan for each in days if each.stints))[:MOST_PLANS]
    exposures = [found for plan in plans if (found := _exposure(worker, plan))]
    return {
        "weeks": [(week, list(own)) for week, own in groupby(shown, lambda each: calendar.week_start(each["day"]))],
        "changed": [each for each in shown if each["was"]],
        "published": list(starmap(span_name, stretches({each.day for each in days if each.day >= unit.today()}))),
        "exposures": exposures,
        "too_much": [hazard.label for each in exposures for hazard, dose in each["doses"] if dose.standing[0] == "bad"],
    }


def _days(worker: Worker, days: list[Published]) -> Iterator[dict[str, Any]]:
    unit, news = worker.unit, timezone.now() - timedelta(NEWS_DAYS)
    shifts, jobs = {each.code: each for each in unit.shifts.all()}, dict(unit.jobs.values_list("code", "name"))
    now = unit.now()

    leave = cache(lambda plan: live(plan).problem.leave.get(worker.code, ()))

    def part(stint: Stint) -> dict[str, Any]:
        long = stint.end - stint.start > timedelta(1)
        return {
            "shift": shifts[stint.shift],
            "job": jobs[stint.job] if len(jobs) > 1 else "",
            "times": span_name(stint.day, stint.end.date()) if long else f"{stint.start:%H:%M}–{stint.end:%H:%M}",
        }

    for each in days:
        is_news = each.earlier is not None and (each.changed_by.published_at or news) > news
        if each.stints or is_news:
            was = all_of(_words(part(stint), len(each.earlier or ()) > 1) for stint in each.earlier or ())
            may_swap = each.stints and each.stints[0].start > now and worker.active and not each.plan.brief.long
            yield {
                "day": each.day,
                "is_today": each.day == now.date(),
                "parts": list(map(part, each.stints)),
                "on_leave": each.day in leave(each.plan),
                "was": (was or _("off")) if is_news else "",
                "plan": each.plan if may_swap else None,
            }


def _words(part: dict[str, Any], is_period: bool) -> str:
    names = (part["job"],) if is_period and part["job"] else (str(part["shift"]), part["job"])
    return " ".join(filter(None, [*names, part["times"]]))


def _exposure(worker: Worker, plan: Plan) -> dict[str, Any] | None:
    """Their own figures are theirs to see, health and all."""
    known = live(plan)
    problem, verdict = known.problem, known.judgement.verdict
    if worker.code not in known.rows:
        return None
    judged, figures = Judged(plan, problem, (), verdict, EVERYTHING), verdict.workers[worker.code]
    doses = ((hazard, worst_days(judged, hazard).get(worker.code)) for hazard in problem.hazards if hazard.marks)
    return {
        "plan": plan,
        "hours": figures.hours,
        "shifts": figures.shifts,
        "nights": figures.nights,
        "doses": [(hazard, dose) for hazard, dose in doses if dose],
        "loads": [(hazard, figures.loads[hazard.id]) for hazard in problem.hazards if not hazard.marks],
    }


def day_words(known: Live, worker: str, day: date) -> str:
    held = [known.problem.grid.held_name(held) for slot, held in sorted(known.rows[worker].items()) if slot.day == day]
    return all_of(dict.fromkeys(held)) if held else _("off")


def colleagues(known: Live, worker: Worker, day: date) -> list[dict[str, Any]]:
    """Those who could simply change places with them come first."""
    others = worker.unit.workers.filter(active=True, code__in=list(known.rows)).exclude(pk=worker.pk)
    ways = {each.code: way for each in others if (way := exchange(known, worker.code, each.code, [day]))}
    able = {each.changes[-1].worker for each in tried(known.judgement, known.rows, ways.values()) if not each.breaks}
    rows = [
        {"worker": each, "has": day_words(known, each.code, day), "able": each.code in able}
        for each in others
        if each.code in ways
    ]
    return sorted(rows, key=lambda row: not row["able"])


def swap_choices(known: Live, worker: Worker, colleague: Worker, day: date) -> tuple[list[dict[str, Any]], list[str]]:
    """The days that the judge lets them give in return, that day itself first; and why it alone won't do."""
    today, mine, theirs = worker.unit.today(), known.rows[worker.code], known.rows[colleague.code]
    free = {slot.day for slot in theirs} - {slot.day for slot in mine}
    others = sorted(each for each in free if today < each and abs((each - day).days) <= SWAP_DAYS)
    choices, reasons = [], list[str]()
    for other in (day, *others) if exchange(known, worker.code, colleague.code, [day]) else ():
        (outcome,) = tried(known.judgement, known.rows, [exchange(known, worker.code, colleague.code, {day, other})])
        if not outcome.breaks:
            choices.append({"day": other, "takes": day_words(known, colleague.code, other)})
        elif other == day:
            reasons = reasons_for(worker, outcome.breaks, known.problem)
    return choices, reasons
