"""Planted conflicts. Each explanation must name its cause, and none of the harmless rules, leave and pins around it."""

from datetime import timedelta

import pytest

from solver.control import Control
from solver.errors import InputError
from solver.planning import solve
from tests.solver.advice.brute import absence
from tests.solver.rotation.shops import shop
from tests.solver.small import MONDAY, small_problem

NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"]
DEMAND = [{"job": "ward", "shift": shift, "least": 1} for shift in "MEN"]
LOAD = {"hazards": [{"id": "lifting"}], "measurements": [{"hazard": "lifting", "job": "ward", "value": 10}]}


def day(number):
    return MONDAY + timedelta(number)


def request(wish, worker, first, last=None, **more):
    span = {"first_day": day(first), "last_day": day(first if last is None else last)}
    return {"kind": "request", "wish": wish, "who": {"workers": [worker]}, **span, **more}


def pin(worker, number, shift=None, job="ward"):
    return {"worker": worker, "day": day(number), **({"shift": shift, "job": job} if shift else {})}


def ward(rules=(), pins=(), **fields):
    harmless = [
        {"kind": "rest", "hours": 11},
        {"kind": "run", "longest": 6},
        {"kind": "pair", "worker": "Ed", "partner": "Flo"},
        {"kind": "count", "most": 1, "per": "plan", "weight": 3, "work": {"night": True}, "who": {"workers": ["Flo"]}},
        request("leave", "Flo", 12),
    ]
    fields = {"workers": NAMES, "demand": DEMAND} | fields
    return small_problem(14, rules=[*harmless, *rules], pins=[pin("Ed", 13), *pins], **fields)


SKILLED = {
    "workers": [{"id": name, "skills": ["icu"] * (name in ("Ann", "Bo"))} for name in NAMES],
    "jobs": [{"id": "ward"}, {"id": "icu", "skills": ["icu"]}],
}
PLANTED = {
    "too few able people": (
        ward(demand=[*DEMAND, {"job": "icu", "shift": "N", "least": 3, "dates": [day(8)]}], **SKILLED),
        "Tuesday 9 March, N in icu: 3 are needed and only 2 can work.",
        ["Only Ann and Bo can do icu"],
        "Do with 1 fewer: N in icu (Tue 9 Mar)",
    ),
    "too many on leave": (
        ward([request("leave", name, 2) for name in NAMES[:5]]),
        "Wednesday 3 March, ward: 3 are needed and only 1 can work.",
        ["Leave for Ann, Bo, Cy, Di and Ed on Wed 3 Mar 2027"],
        "Do with 2 fewer",
    ),
    "leave against minimum hours": (
        ward([{"kind": "count", "measure": "hours", "least": 24}, request("leave", "Bo", 0, 4)]),
        "Bo, Monday 1 March – Sunday 7 March: these can't all be kept.",
        ["Leave for Bo from Mon 1 Mar 2027 to Fri 5 Mar 2027", "At least 24 hours in each week (here for Bo)"],
        "Allow an exception to “At least 24 hours in each week” (Bo, Mon 1 Mar – Sun 7 Mar: 16 hours)",
    ),
    "pins against a rest rule": (
        ward(pins=[pin("Cy", 3, "E"), pin("Cy", 4, "M"), pin("Cy", 9, "M")]),
        "Cy, Thursday 4 March – Friday 5 March: these can't all be kept.",
        ["Cy is pinned: E (Thu 4 Mar) and M (Fri 5 Mar)", "At least 11 hours of rest between shifts (here for Cy)"],
        "Unpin Cy on",
    ),
    "a dose limit": (
        ward([{"kind": "dose", "hazard": "lifting", "limit": 30}], **LOAD),
        "Monday 1 March – Sunday 7 March, ward: 21 shifts are needed and only 18 can be filled.",
        ["Keep lifting to at most 30 in each week"],
        "Do with 3 fewer",
    ),
    "too few nights each": (
        ward([{"kind": "count", "most": 2, "per": "plan", "work": {"night": True}}]),
        "Monday 1 March – Sunday 14 March, N: 14 shifts are needed and only 12 can be filled.",
        ["At most 2 shifts on nights in the plan"],
        "Allow 2 exceptions to “At most 2 shifts on nights in the plan”",
    ),
    "a pin on leave": (
        ward([request("leave", "Ann", 4, 6)], [pin("Ann", 5, "M")]),
        "Ann, Saturday 6 March: these can't all be kept.",
        ["Leave for Ann from Fri 5 Mar 2027 to Sun 7 Mar 2027", "Ann is pinned: M (Sat 6 Mar)"],
        "Take back the leave of Ann on Sat 6 Mar",
    ),
    "a pin without the skill": (
        ward(pins=[pin("Di", 1, "M", "icu")], demand=[*DEMAND, {"job": "icu", "shift": "M"}], **SKILLED),
        "Di, Tuesday 2 March: this can't be kept.",
        ["Di is pinned: M in icu (Tue 2 Mar)", "Di lacks the skills for icu"],
        "Unpin Di on Tue 2 Mar",
    ),
    "a pair kept apart": (
        ward([request("work", "Ed", 2, work={"shifts": ["M"]})], [pin("Flo", 2, "M")]),
        "Ed and Flo, Wednesday 3 March: these can't all be kept.",
        [
            "Work for Ed on M on Wed 3 Mar 2027",
            "Flo is pinned: M (Wed 3 Mar)",
            "Ed and Flo are never on the same shift",
        ],
        "Turn down the request of Ed for Wed 3 Mar",
    ),
    "the previous plan": (
        ward(pins=[pin("Ann", 0, "M")], past={"Ann": "-E"}),
        "Ann, Monday 1 March: these can't all be kept.",
        [
            "Ann is pinned: M (Mon 1 Mar)",
            "At least 11 hours of rest between shifts (here for Ann)",
            "The previous plan, in which Ann last works E on Sun 28 Feb",
        ],
        "Ann, Sun 28 Feb – Mon 1 Mar: 8 hours of rest",
    ),
    "a skill mix": (
        ward(
            [
                {"kind": "cover", "least": 1, "who": {"skills": ["icu"]}, "work": {"night": True}},
                request("leave", "Ann", 3),
                absence("Bo", day(3)),
            ],
            **SKILLED,
        ),
        "Ann and Bo, Thursday 4 March: these can't all be kept.",
        [
            "Leave for Ann on Thu 4 Mar 2027",
            "Absence of Bo on Thu 4 Mar 2027",
            "At least 1 on duty from staff with the skill icu on nights, every shift",
            "Those who count: Ann and Bo",
        ],
        "Take back the leave of Ann on Thu 4 Mar",
    ),
    "no room on a post": (
        ward(pins=[pin("Ann", 1, "N"), pin("Bo", 1, "N")], demand=[each | {"most": 1} for each in DEMAND]),
        "Tuesday 2 March: these can't all be kept.",
        [
            "Ann and Bo are pinned: N (Tue 2 Mar)",
            "The most that there is room for: N (Tue 2 Mar)",
        ],
        "Make room for 1 more: N (Tue 2 Mar)",
    ),
    "too many days in a row": (
        ward([request("work", "Di", 2, 8)]),
        "Di, Wednesday 3 March – Tuesday 9 March: these can't all be kept.",
        ["Work for Di from Wed 3 Mar 2027 to Tue 9 Mar 2027", "At most 6 working days in a row (here for Di)"],
        "Di, Wed 3 Mar – Tue 9 Mar: 7 in a row",
    ),
    "pins past a noise limit": (
        shop(
            [95, 80],
            4,
            pins=[{"worker": "W0", "day": MONDAY, "shift": "day", "job": "a", "period": n} for n in (1, 2, 3)],
        ),
        "W0, Monday 1 March: these can't all be kept.",
        [
            "W0 is pinned: a (08:00–10:00), a (10:00–12:00) and a (12:00–14:00)",
            "Each day's dose stays within the limit for noise",
        ],
        "Unpin W0 on",
    ),
}


@pytest.mark.parametrize("name", PLANTED)
def test_the_planted_cause_is_named_and_nothing_else(name):
    problem, headline, causes, remedy = PLANTED[name]
    outcome = solve(problem, Control(300))
    assert (outcome.status, outcome.plan) == ("infeasible", None)
    (conflict,) = outcome.conflicts
    assert (conflict.headline, sorted(conflict.causes)) == (headline, sorted(causes))
    assert any(remedy in each for each in conflict.remedies), conflict.remedies
    assert not any("Absence" in each or "of Bo" in each for each in conflict.remedies if name == "a skill mix")


def test_the_ward_itself_has_a_plan():
    assert solve(ward(), Control(300)).status == "optimal"


def test_separate_conflicts_are_all_told_at_once():
    rules = [request("leave", name, number) for name in NAMES[:4] for number in (2, 9)]
    assert [each.headline[:18] for each in solve(ward(rules), Control(300)).conflicts] == [
        "Wednesday 3 March,",
        "Wednesday 10 March",
    ]


def test_running_out_of_time_is_not_called_impossible():
    outcome = solve(ward(), Control(0))
    assert (outcome.status, outcome.conflicts) == ("unknown", ())


@pytest.mark.parametrize(
    ("pins", "fault"),
    [
        ([pin("Zed", 0)], "pins[1].worker: there is no worker “Zed”"),
        ([pin("Ann", 14)], "pins[1]: the plan has no such day or period"),
        ([pin("Ann", 1), pin("Ann", 1, "M")], "pins[2]: is on the same cell as pins[1]"),
        ([pin("Ann", 1) | {"shift": "M"}], "pins[1]: give the job too"),
        ([pin("Ann", 1) | {"job": "ward"}], "pins[1]: a job or a period needs its shift"),
    ],
)
def test_a_pin_that_fits_no_cell_is_refused(pins, fault):
    with pytest.raises(InputError) as refusal:
        ward(pins=pins)
    assert fault in str(refusal.value)
