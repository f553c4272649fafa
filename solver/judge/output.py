"""Flexible shifts: their times, what is made in each, and what a day's work costs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime, timedelta
from fractions import Fraction
from itertools import groupby, pairwise
from math import ceil

from solver.flexible_terms import Flexible
from solver.judge.basics import Finding
from solver.judge.timesheet import Row
from solver.problem import Problem
from solver.rules.base import Breach
from solver.schema import MILLION, millionths
from solver.text import all_of, day_name, duration, number
from solver.text import gettext as _

Made = Counter[tuple[date, str]]  # millionths, by day and shift
Timing = tuple[date, str, datetime, datetime]


def made_by(row: Row, flexible: Flexible) -> Made:
    made, curve = Made(), flexible.curve_of(row.worker)
    for day, today in row.working_days():
        spent = 0
        for (job, spell), shift in (piece for each in today for piece in each.pieces()):
            made[day, shift.id] += (curve.output(spent + spell.minutes) - curve.output(spent)) * (job == flexible.job)
            spent += spell.minutes
    return made


def cost_of(row: Row, flexible: Flexible) -> Fraction | None:
    cost = Fraction()
    for day, today in row.working_days():
        if (rate := flexible.rate_of(row.worker, day)) is None:
            return None
        paid = sum(part.spell.minutes * (100 + on.premium_percent) for each in today for part, on in each.pieces())
        cost += Fraction(flexible.day_cost) + rate * paid / (60 * 100)
    return cost


def own_findings(row: Row, flexible: Flexible) -> Iterator[Finding]:
    for day, today in row.working_days():
        if (minutes := sum(each.minutes for each in today)) > flexible.most_hours * 60:
            sentence = _("More than {hours} hours in a day").format(hours=number(flexible.most_hours))
            yield sentence, None, row.breach(duration(minutes), 1, day, day)
        if flexible.call_in_percent is None and not row.worker.offers(day):
            yield _("Work on a day that was not offered"), None, row.breach(_("nobody may be called in"), 1, day, day)


def shortfalls(problem: Problem, flexible: Flexible, made: Mapping[tuple[date, str], Fraction]) -> Iterator[Finding]:
    for day in problem.calendar.dates:
        for shift in flexible.shifts:
            needed = Fraction(millionths(flexible.needed(day, shift)), MILLION)
            if (missing := needed - made.get((day, shift), 0)) > 0:
                message = _("{day}, {shift}: {missing} short of the {needed} needed").format(
                    day=day_name(day),
                    shift=problem.name_of("shift", shift),
                    missing=number(Fraction(ceil(10 * missing), 10)),
                    needed=number(needed),
                )
                breach = Breach(message, ceil(missing), (), day, day, None, (flexible.job, shift), True)
                yield _("Shifts that make less than is needed"), None, breach


def mistimed(problem: Problem, flexible: Flexible, timings: Iterable[Timing]) -> Iterator[Finding]:
    for day, today in groupby(sorted(set(timings)), key=lambda each: each[0]):
        spans = [each[1:] for each in today if each[1] in flexible.shifts]
        if fault := _timing_fault(problem, flexible, day, spans):
            times = all_of(f"{problem.name_of('shift', id)} {start:%H:%M}–{end:%H:%M}" for id, start, end in spans)
            yield fault, None, Breach(f"{day_name(day)}: {times}", 1, (), day, day)


def _timing_fault(problem: Problem, flexible: Flexible, day: date, spans: list[tuple[str, datetime, datetime]]) -> str:
    """A shift that nobody works still has a length, which is only known to be one that is allowed."""
    if day in flexible.lengths:
        kept = all((start, end) == problem.times(id, day) for id, start, end in spans)
        return "" if kept else _("Work at other times than its shift's")
    moments, lengths = {0: problem.opens(day)}, flexible.choices_of_length
    for id, *ends in spans:
        for place, moment in enumerate(ends, flexible.shifts.index(id)):
            if moments.setdefault(place, moment) != moment:
                return _("Shifts that don’t follow each other from the day’s start")
    for (place, moment), (later, then) in pairwise(sorted(moments.items())):
        count = later - place
        if (then - moment) / timedelta(minutes=1) not in range(
            count * lengths[0], count * lengths[-1] + 1, lengths.step
        ):
            return _("Shifts of a length that is not allowed")
    last, count = max(moments), len(flexible.shifts)
    final, end = (
        moments.get(place, moments[last] + timedelta(minutes=(place - last) * lengths[0]))
        for place in (count - 1, count)
    )
    if final.date() > day or end > problem.opens(day + timedelta(1)):
        return _("Shifts that leave no room for the rest of the day’s before midnight")
    return ""
