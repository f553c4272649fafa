from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from pydantic import ValidationError

from solver.crew_terms import Pay, uncovered
from solver.crews.patterns import READY, WorkPattern, find_offsets
from solver.crews.profile import broken_by, profile
from solver.presets import PRESETS
from solver.unit import Shift
from tests.solver.small import small_problem


def cycle_of(pattern):
    shifts = {
        letter: Shift(id=f"x{letter}", night=letter == "N", **dict(span)) for letter, span in pattern.times.items()
    }
    return [shifts.get(letter) for letter in pattern.by_calendar_day({each: each for each in shifts})]


@pytest.mark.parametrize(
    ("key", "crews", "hours", "nights", "stretch", "paid"),
    [
        ("12-4", 4, 42, 7.5, 12, "202.6"),
        ("14-7", 3, 56, 10, 14, "307.6"),
        ("dupont", 4, 42, 7.5, 4, "213.1"),
        ("pitman", 4, 42, 7.5, 3, "213.1"),
        ("continental", 4, 42, 7.5, 7, "202.6"),
        ("4-on-4-off", 4, 42, 7.5, 4, "213.1"),
    ],
)
def test_the_ready_patterns_figures(key, crews, hours, nights, stretch, paid):
    pattern = READY[key]
    found = profile(cycle_of(pattern), Pay())
    assert len(pattern.offsets) == len(find_offsets(pattern.listed)) == crews
    assert (found.weekly_hours, found.nights, found.longest_stretch, found.paid_hours) == (
        hours,
        nights,
        stretch,
        Fraction(paid),
    )


def test_a_shift_from_midnight_starts_the_day_after_it_is_listed():
    assert (
        "".join(each or "-" for each in READY["12-4"].by_calendar_day({each: each for each in "MEN"}))
        == "MMMMEEEE-NNNN---"
    )


def test_the_crews_needed_are_the_fewest():
    for seed in range(150):
        random = Random(seed)
        cycle = ["D", *random.choices(["D", "N", None], k=random.randint(1, 9))]
        days = range(len(cycle))
        fewest = next(
            count + 1
            for count in days
            for rest in combinations(days[1:], count)
            if not any(uncovered(cycle, (0, *rest)))
        )
        offsets = find_offsets(cycle)
        assert (len(offsets), list(uncovered(cycle, offsets))) == (fewest, []), cycle


@pytest.mark.parametrize(
    ("cycle", "offsets", "words"),
    [
        ("DDNN----", (0, 2, 4), "on day 1 of the cycle no crew works shift N, the first of 4 such gaps"),
        ("DNL-", (0, 1, 2, 3), "no times are given for L"),
        ("ND--", (0, 1, 2, 3), "N on day 1 and D on day 2 overlap"),
        ("D--N", (0, 1, 2, 3), "N on day 4 and D on day 1 overlap"),
    ],
)
def test_a_pattern_that_cannot_be_worked_is_refused_with_the_day(cycle, offsets, words):
    times = {"D": {"start": "07:00", "end": "19:00"}, "N": {"start": "19:00", "end": "07:30"}}
    with pytest.raises(ValidationError, match=words):
        WorkPattern(name="Own", cycle=cycle, times=times, offsets=offsets)


def test_the_rules_that_a_pattern_breaks():
    own = {"kind": "run", "longest": 1, "who": {"workers": ["A"]}}
    roster = small_problem(
        28, rules=[*PRESETS["eu"].rules, own, {"kind": "run", "longest": 3, "work": {"night": True}, "weight": 2}]
    )

    def broken(key):
        return {(each.rule.kind, getattr(each.rule, "per", None)) for each in broken_by(cycle_of(READY[key]), roster)}

    assert broken("pitman") == set()
    assert broken("4-on-4-off") == {("run", None)}
    assert broken("14-7") == {("rest", "week"), ("count", "average_week"), ("run", None)}
