"""What the editor's script draws: the layout of a plan, its rows, and how it stands."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator
from datetime import datetime
from fractions import Fraction
from itertools import combinations
from math import ceil
from typing import Any
from weakref import WeakKeyDictionary

from django.utils.dateformat import format as date_format
from django.utils.translation import gettext as _

from rotaweb.access.sight import Sight
from rotaweb.editing.live import Live, touched
from rotaweb.models import Plan
from rotaweb.reports.legend import Legend, job_colours, short_labels
from rotaweb.templatetags.figures import figure
from solver.grid import Slot, held_key
from solver.judge.accounts import Account
from solver.problem import Problem
from solver.rules.base import Breach, Gauge, Rule
from solver.rules.contract import Contract
from solver.rules.request import Request
from solver.rules.selection import ANY_WORK
from solver.schema import Data
from solver.text import day_name, percent, span_name

PAST_DAYS = 4

_figures: WeakKeyDictionary[Account, dict[bool, list[Data]]] = WeakKeyDictionary()


def state(plan: Plan, known: Live, sight: Sight, stamp: str = "", revision: int = 0) -> Data:
    """All that a page which has that stamp and revision lacks."""
    whole = stamp != known.stamp or revision > known.revision
    workers = known.rows.keys() if whole else touched(plan, revision)
    return {
        "stamp": known.stamp,
        "revision": known.revision,
        "layout": _layout(plan, known) if whole else None,
        "rows": _rows(plan, known, workers, whole),
        "standing": _standing(known, sight),
    }


def _rows(plan: Plan, known: Live, workers: Collection[str], whole: bool) -> list[Data]:
    pins: dict[str, list[str]] = {}
    stored = plan.pins.all() if whole else plan.pins.filter(worker__code__in=workers)
    for worker, slot in stored.values_list("worker__code", "slot"):
        pins.setdefault(worker, []).append(slot)
    return [
        {
            "worker": id,
            "cells": {slot.key: held_key(held) for slot, held in known.rows.get(id, {}).items()},
            "pins": pins.get(id, []),
        }
        for id in {*workers, *pins}
    ]


def _layout(plan: Plan, known: Live) -> Data:
    problem = known.problem
    legend = Legend.of(plan.unit, problem)
    others = plan.unit.workers.filter(active=True).exclude(plan=plan) if not plan.published_at else ()
    workers = [*problem.workers, *(each.record() for each in others)]
    return {
        "frozen": bool(plan.published_at),
        "kind": "periods" if problem.is_one_rotation else "mixed" if problem.rotates else "days",
        "workers": [
            {
                "id": each.id,
                "name": each.label,
                "skills": each.skills,
                "jobs": [job.id for job in problem.jobs if each.can_do(job)],
                "outside": each.id not in problem.worker,
            }
            for each in workers
        ],
        "jobs": [{"id": each.id, "name": each.label} for each in problem.jobs],
        "shifts": [
            {"id": id, "name": key["shift"].label, "short": key["short"], "colour": key["colour"]}
            for id, key in legend.shifts.items()
        ],
        "posts": list(_posts(problem, legend)),
        "runs": list(_runs(problem)) if problem.flexible else None,
        "columns": [_column(problem, slot) for slot in known.slots],
        "past": list(_past(problem)),
        "requests": list(_requests(problem, known.slots)),
        "figures": [title for title, _key in _figure_kinds(problem)],
    }


def _posts(problem: Problem, legend: Legend) -> Iterator[Data]:
    colours, shorts = job_colours(problem.job), short_labels({each.id: each.label for each in problem.jobs})
    for shift in problem.shifts:
        for job in problem.jobs:
            own, post = legend.shifts[shift.id], (job.id, shift.id)
            parts = [shorts[job.id]] if problem.rotates else [own["short"], legend.jobs.get(job.id, {}).get("short")]
            code = " ".join(filter(None, parts))
            yield {
                "key": held_key((post,)),
                "job": job.id,
                "turn": problem.flexible.shifts.index(shift.id)
                if problem.flexible and shift.id in problem.flexible.shifts
                else 0,
                "shift": shift.id,
                "name": problem.grid.post_name(post),
                "chip": [job.label] if problem.is_one_rotation else list(filter(None, parts)),
                "code": code if code[0].isalnum() else held_key((post,)),  # a spreadsheet must not see a formula
                "colour": colours[job.id] if problem.rotates else own["colour"],
            }


def _runs(problem: Problem) -> Iterator[str]:
    """Flexible shifts worked back to back."""
    assert problem.flexible
    posts = [(problem.flexible.job, id) for id in problem.flexible.shifts]
    for first, last in combinations(range(len(posts)), 2):
        yield held_key(tuple(sorted(posts[first : last + 1])))


def _column(problem: Problem, slot: Slot) -> Data:
    calendar, grid, day = problem.calendar, problem.grid, slot.day
    period, week = grid.period(slot), calendar.week_start(day)
    head, page = [date_format(day, "D")[:2], f"{day.day}{'*' * (day in calendar.holidays)}"], ""
    if period and problem.is_one_rotation:
        head = ["", period.name]
    elif period:
        head, page = [f"{head[0]} {day.day}", f"{period.start:%H:%M}"], day_name(day)
    else:
        page = span_name(max(week, calendar.start), min(calendar.date((week - calendar.start).days + 6), calendar.end))
    return {
        "key": slot.key,
        "head": head,
        "name": grid.slot_name(slot),
        "page": page,
        "times": {id: "{:%H:%M}–{:%H:%M}".format(*problem.times(id, day)) for id in problem.flexible.shifts}
        if problem.flexible
        else None,
        "day": day,
        "lastDay": grid.last_day(slot),
        "shift": slot.shift,
        "offDay": not problem.is_one_rotation and (calendar.is_weekend(day) or day in calendar.holidays),
        "opens": not slot.period and not problem.is_one_rotation if period else week == day,
        "needs": {held_key((post,)): need for post, need in grid.needs(slot).items()},
    }


def _past(problem: Problem) -> Iterator[Data]:
    for day in map(problem.calendar.date, range(-min(PAST_DAYS, problem.history.days), 0)):
        yield {
            "head": [date_format(day, "D")[:2], str(day.day)],
            "name": day_name(day),
            "shifts": {each.worker: each.shift for each in problem.past if each.day == day},
        }


def _requests(problem: Problem, slots: list[Slot]) -> Iterator[Data]:
    for rule in problem.rules:
        if isinstance(rule, Request) and (days := rule.days(problem)):
            shifts = {shift.id for shift in problem.shifts if rule.work.replace(jobs=()).matches("", shift)}
            yield {
                "wish": rule.wish,
                "whole": rule.wish != "work" and not rule.weight and rule.work == ANY_WORK,
                "sentence": rule.sentence(problem.name_of),
                "workers": [each.id for each in problem.workers if rule.who.includes(each)],
                "columns": [
                    place for place, slot in enumerate(slots) if slot.day in days and slot.shift in ("", *shifts)
                ],
            }


def _standing(known: Live, sight: Sight) -> Data:
    problem, verdict, slots = known.problem, known.judgement.verdict, known.slots
    firsts, lasts = [each.day for each in slots], [problem.grid.last_day(each) for each in slots]
    starts: dict[tuple[datetime | None, str], int] = {}
    for place, slot in enumerate(slots):
        if period := problem.grid.period(slot):
            starts[period.start, slot.shift] = starts[period.start, ""] = place

    def entry(breach: Breach) -> list[Any]:
        place = starts.get((breach.at, breach.post[1] if breach.post else ""))
        span = (
            (bisect_left(lasts, breach.first_day), bisect_right(firsts, breach.last_day) - 1)
            if place is None
            else (place, place)
        )
        post = held_key((breach.post,)) if breach.post and breach.lacking else ""
        return [sight.breach(breach, problem).message, breach.workers, *span, post]

    return {
        "hard": verdict.hard_breaches,
        "goals": [[problem.goal_label(goal), figure(goal.shown(verdict.value(goal)))] for goal in sight.goals(problem)],
        "rules": [
            {
                "sentence": rule.sentence,
                "hard": rule.hard,
                "points": rule.penalty,
                "breaches": list(map(entry, rule.breaches)),
            }
            for rule in verdict.broken
        ],
        "figures": [_worker_figures(problem, known.judgement.accounts[id], sight) for id in problem.worker],
    }


def _figure_kinds(problem: Problem) -> Iterator[tuple[list[str], str]]:
    """A short and a long title for each, and what it is."""
    if not problem.is_one_rotation:
        yield [_("Hours"), _("Hours")], "hours"
        if any(shift.night for shift in problem.shifts):
            yield [_("Nights"), _("Nights")], "nights"
    if problem.shared_out:
        yield [_("Dose"), _("Worst daily dose of any hazard, in percent of the value that must be kept")], "share"
    ruled = [getattr(rule, "hazard", None) for rule in problem.rules]
    summed = [each for each in problem.hazards if not each.binding or problem.rotate_every or each.id in ruled]
    for hazard in sorted(summed, key=lambda each: (each.id != problem.main_hazard, each.id not in ruled))[:1]:
        yield [_("Load"), hazard.load_label], hazard.id


def _worker_figures(problem: Problem, own: Account, sight: Sight) -> list[Data]:
    known = _figures.setdefault(own, {})
    if sight.health not in known:
        rules, hidden = (
            [rule for rule in problem.rules if rule.who.includes(own.row.worker)],
            sight.hidden_loads(problem),
        )
        gauges = [
            (gauge, rule)
            for rule in rules
            for gauge in rule.gauges(own.row)
            if (gauge.figure, gauge.per) != ("hours", "day") and not (gauge.per == "plan" and gauge.figure in hidden)
        ]

        def nearest(kind: str) -> tuple[Gauge, Rule] | None:
            return max(
                (each for each in gauges if each[0].figure == kind), key=lambda each: each[0].share, default=None
            )

        known[sight.health] = [
            _figure(problem, own, kind, nearest(kind), sight) for _titles, kind in _figure_kinds(problem)
        ]
    return known[sight.health]


def _figure(problem: Problem, own: Account, kind: str, nearest: tuple[Gauge, Rule] | None, sight: Sight) -> Data:
    """The total and, under it, the limit that they come nearest to."""
    figures, row = sight.figures(own.figures), own.row
    if kind == "share":
        worst = None if None in own.shares else max(filter(None, own.shares), default=Fraction())
        if worst is not None and sight.hides_shares(problem):
            return {
                "value": _("over") if worst > 1 else _("within"),
                "limit": "",
                "share": 2 * (worst > 1),
                "title": "",
            }
        text = "?" if worst is None else f"{ceil(percent(worst))}%"
        return {"value": text, "limit": _("of limit"), "share": float(worst or 0), "title": ""}
    value = {"hours": figures.hours, "nights": figures.nights, **figures.loads}[kind]
    shown = {"value": "?" if value is None else figure(value, 1), "limit": "", "share": None, "title": ""}
    if nearest and not (kind == "hours" and nearest[0].per == "plan" and nearest[0].share <= 1):
        gauge, rule = nearest
        words = {"plan": _("max {most}"), "week": _("{value}/{most} wk"), "day": _("{value}/{most} day")}
        limit = words.get(gauge.per, "{value}/{most}").format(value=figure(gauge.value, 0), most=figure(gauge.most, 0))
        return shown | {
            "limit": limit,
            "share": float(gauge.share),
            "title": rule.sentence(problem.name_of),
            "soft": bool(rule.weight),
        }
    if kind == "hours":
        due = Contract(over=0).due(row, problem.calendar.start, problem.calendar.end)
        return shown | {"limit": _("of {most}").format(most=figure(due, 0)), "title": _("The hours due by contract")}
    return shown
