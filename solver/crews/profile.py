"""What a work pattern asks of those who work it, whoever they are."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, pairwise
from statistics import mode

from solver.crew_terms import Pay
from solver.history import History
from solver.judge import BrokenRule, judge
from solver.plan import Stint
from solver.problem import Problem
from solver.rules.base import Rule
from solver.rules.request import Request
from solver.rules.selection import Who
from solver.unit import DAY_MINUTES, Shift, Worker

Cycle = list[Shift | None]
KNOWN_DAYS = 28


@dataclass(frozen=True)
class Profile:
    weekly_hours: Fraction
    nights: Fraction  # in a pay period
    paid_hours: Fraction
    longest_stretch: int  # shifts, with less than a day's rest between any two
    longest_nights: int
    shortest_rest: Fraction  # hours


def profile(cycle: Cycle, pay: Pay) -> Profile:
    worked = [(shift, shift.clock_minutes - shift.break_minutes) for shift in cycle if shift]
    starts = [
        (day * DAY_MINUTES + shift.start.hour * 60 + shift.start.minute, shift)
        for day, shift in enumerate(cycle * 2)
        if shift
    ]
    rests = [later - start - shift.clock_minutes for (start, shift), (later, _then) in pairwise(starts)]
    return Profile(
        Fraction(7 * sum(minutes for _shift, minutes in worked), 60 * len(cycle)),
        Fraction(pay.days * sum(shift.night for shift, _minutes in worked), len(cycle)),
        pay.paid_hours(worked, len(cycle)),
        min(len(worked), 1 + _longest([rest <= DAY_MINUTES for rest in rests])),
        min(len(cycle), _longest([bool(shift and shift.night) for shift in cycle * 2])),
        Fraction(min(rests), 60),
    )


def _longest(flags: list[bool]) -> int:
    return max((len(list(run)) for flag, run in groupby(flags) if flag), default=0)


def is_about_anyone(rule: Rule) -> bool:
    """Whether a pattern keeps or breaks it, whoever is in which crew and job."""
    dated = isinstance(rule, Request) and (rule.first_day or rule.last_day)
    return rule.who == Who() and not (rule.links_workers or rule.sees_jobs or dated)


def broken_by(cycle: Cycle, roster: Problem) -> list[BrokenRule]:
    """Those rules of a roster that someone on its commonest contract would break, from any day of the cycle."""
    calendar = roster.calendar.replace(days=max(roster.calendar.days, KNOWN_DAYS), time_zone="UTC")
    hours = mode([each.contract_hours for each in roster.workers] or [Worker(id="anyone").contract_hours])
    workers = [Worker(id=str(start), contract_hours=hours) for start in range(len(cycle))]

    def stints(days: range) -> list[Stint]:
        return [
            Stint.whole_shift(worker.id, calendar.date(day), "any", shift)
            for start, worker in enumerate(workers)
            for day in days
            if (shift := cycle[(day + start) % len(cycle)])
        ]

    past = [each.columns() for each in stints(range(-KNOWN_DAYS, 0))]
    trial = Problem.from_data(
        {
            "calendar": calendar,
            "workers": workers,
            "jobs": [{"id": "any"}],
            "shifts": list((roster.shift | {shift.id: shift for shift in cycle if shift}).values()),
            "demand": [{"job": "any", "shift": id} for id in {shift.id for shift in cycle if shift}],
            "rules": list(filter(is_about_anyone, roster.rules)),
            "history": History.model_validate({"days": KNOWN_DAYS, "stints": past}),
        }
    )
    return [each for each in judge(trial, stints(range(calendar.days))).broken if each.rule]
