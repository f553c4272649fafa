"""Each kind of rule against amounts worked out by hand. Plans start on Monday 1 March 2027."""

from datetime import date

import pytest

from tests.solver.small import penalty

NIGHT, TWO_JOBS = {"night": True}, [{"id": "a"}, {"id": "b"}]
BERLIN_SPRING = {"start": date(2027, 3, 27), "time_zone": "Europe/Berlin"}  # the clocks go forward that night
BERLIN_AUTUMN = {"start": date(2027, 10, 30), "time_zone": "Europe/Berlin"}
LOAD = {"hazards": [{"id": "h", "per": "hour"}], "measurements": [{"hazard": "h", "job": "ward", "value": 0.1}]}
FROM_MIDNIGHT = [
    {"id": "N", "start": "00:00", "end": "08:00", "night": True},
    {"id": "M", "start": "08:00", "end": "16:00"},
    {"id": "E", "start": "16:00", "end": "24:00"},
]


def cases(*rows):
    return pytest.mark.parametrize(("rule", "plan", "setting", "expected"), rows)


@cases(
    ({"most": 5}, "MMMMMMM", {}, 2),
    ({"most": 5}, "---MMMMMMMM---", {}, 0),
    ({"most": 5}, "---MMMMMMMM---", {"calendar": {"first_weekday": "thu"}}, 2),
    ({"most": 5, "per": "window", "days": 7}, "---MMMMMM-----", {}, 2),
    ({"least": 3}, "M------M-", {}, 2),  # the second week is not over
    ({"most": 1}, "-------MM", {}, 1),
    ({"most": 4}, "MMM", {"calendar": {"start": date(2027, 3, 4)}, "past": {"A": "MMM"}}, 2),
    ({"most": 2}, "---", {"calendar": {"start": date(2027, 3, 4)}, "past": {"A": "MMM"}}, 0),  # the past is not blamed
    ({"least": 2, "work": {"shifts": ["E"]}, "unless": NIGHT}, "MMM---NMME----", {}, 1),
    ({"least": 1, "each_job": True, "per": "plan"}, "MM", {"jobs": TWO_JOBS}, 1),
    ({"measure": "hours", "most": 8, "per": "day"}, "N", {"calendar": BERLIN_AUTUMN}, 1),
    ({"measure": "hours", "least": 8, "per": "day"}, "N", {"calendar": BERLIN_SPRING}, 1),
    ({"measure": "hours", "most": 40, "per": "average_week"}, "MMMMMMMMMMM---", {}, 8),
    ({"measure": "weekends", "most": 1, "per": "plan"}, "-----MM------M", {}, 1),
    ({"measure": "weekends", "most": 0, "per": "plan"}, "----N--", {}, 0),  # Friday's night is Friday's
    ({"measure": "weekends", "most": 0, "per": "plan"}, "----N--", {"calendar": {"weekend": ["fri"]}}, 1),
    ({"most": 0, "on": ["holiday"]}, "MMM", {"calendar": {"holidays": [date(2027, 3, 2)]}}, 1),
)
def test_count(rule, plan, setting, expected):
    assert penalty({"kind": "count", **rule}, plan, **setting) == expected


LEAVE = {
    "kind": "request",
    "wish": "leave",
    "first_day": date(2027, 3, 8),
    "last_day": date(2027, 3, 14),
    "who": {"workers": ["A"]},
}


@cases(
    ({"over": 2}, "MMMM---", {"workers": [{"id": "A", "contract_hours": 20}]}, 10),
    ({"under": 4}, "MMMMM---------", {}, 36),
    ({"under": 4}, "MMMMM---------", {"also": [LEAVE]}, 0),
)
def test_contract(rule, plan, setting, expected):
    assert penalty({"kind": "contract", **rule}, plan, **setting) == expected


@cases(
    ({"longest": 3}, "MEMEM-M", {}, 2),
    ({"longest": 3, "work": NIGHT}, "NN-----", {"past": {"A": "-NN"}}, 1),
    ({"longest": 2}, "-------", {"past": {"A": "MMMM"}}, 0),
    ({"shortest": 3}, "M-M-MM-", {}, 3),
    ({"shortest": 3}, "M-----M", {}, 0),
    ({"shortest": 3}, "-------", {"past": {"A": "-M"}}, 2),
    ({"shortest": 2, "of": "rest"}, "-M-M--M", {}, 1),
    ({"longest": 2, "each_job": True}, "MEMmmme", {"jobs": TWO_JOBS}, 3),
)
def test_run(rule, plan, setting, expected):
    assert penalty({"kind": "run", **rule}, plan, **setting) == expected


@cases(
    ({"after": NIGHT}, "NN-NM-N", {}, 2),
    ({"after": NIGHT}, "E", {"past": {"A": "N"}}, 1),
    ({"after": {"shifts": ["E"]}, "times": 2, "then": {"shifts": ["M"]}}, "EM-EEM", {}, 1),
    ({"after": NIGHT, "then": {"night": False}, "days": 2}, "NNEMM-N--M", {}, 2),
)
def test_sequence(rule, plan, setting, expected):
    assert penalty({"kind": "sequence", **rule}, plan, **setting) == expected


@cases(
    ({}, "MEN-MEM", {}, 1),
    ({}, "E", {"past": {"A": "N"}}, 1),
    ({}, "NMEN", {"shifts": FROM_MIDNIGHT}, 1),
    ({}, "NM", {"shifts": FROM_MIDNIGHT}, 0),
)
def test_forward(rule, plan, setting, expected):
    assert penalty({"kind": "forward", **rule}, plan, **setting) == expected


@cases(
    ({"hours": 11}, "EMEE-NE", {}, 2),
    ({"hours": 8}, "EM", {}, 0),
    ({"hours": 8}, "EM", {"calendar": BERLIN_SPRING}, 1),
    ({"hours": 11}, "M", {"past": {"A": "E"}}, 1),
    ({"hours": 35, "per": "week"}, "MMMMMM-M", {}, 0),
    ({"hours": 35, "per": "week"}, "MMEEEE-M", {}, 1),
    ({"hours": 35, "per": "week"}, "M", {"past": {"A": "MMEEEE-"}}, 1),
    ({"hours": 35, "per": "week"}, "E", {"past": {"A": "MMEEEE-"}}, 0),
    ({"hours": 35, "per": "week"}, "M", {"past": {"A": "MMMMMMM"}}, 0),
    ({"hours": 35, "per": "week"}, "MMN-MMM", {}, 1),
    ({"hours": 35, "per": "week"}, "MMMMMMM-------", {}, 1),
)
def test_rest(rule, plan, setting, expected):
    assert penalty({"kind": "rest", **rule}, plan, **setting) == expected


@cases(
    ({"first_day": date(2027, 3, 2), "last_day": date(2027, 3, 4)}, "MM-MM", {}, 2),
    ({"work": NIGHT, "on": ["weekend"]}, "N----MN", {}, 1),
    ({"wish": "work", "work": {"shifts": ["M"]}, "last_day": date(2027, 3, 3)}, "ME--", {}, 2),
)
def test_request(rule, plan, setting, expected):
    assert penalty({"kind": "request", **rule}, plan, **setting) == expected


@pytest.mark.parametrize(("keep", "expected"), [("apart", 1), ("together", 3), ("accompanied", 2)])
def test_pair(keep, expected):
    assert (
        penalty({"kind": "pair", "worker": "A", "partner": "B", "keep": keep}, {"A": "MMM--", "B": "ME-N-"}) == expected
    )


@cases(
    (
        {"least": 1, "who": {"skills": ["senior"]}, "work": NIGHT},
        {"A": "NM-", "B": "-N-"},
        {"workers": [{"id": "A", "skills": ["senior"]}, "B"]},
        2,
    ),
    ({"most": 1}, {"A": "MM", "B": "mE"}, {"jobs": TWO_JOBS}, 1),
    ({"least": 1}, {"A": "-------"}, {"demand": [{"job": "ward", "shift": "M", "on": ["mon"]}]}, 1),
)
def test_cover(rule, plan, setting, expected):
    assert penalty({"kind": "cover", **rule}, plan, **setting) == expected


@cases(
    ({"work": NIGHT, "within": 1}, {"A": "NNNNNN", "B": "MMMMMM"}, {}, 4),
    ({"within": 0}, {"A": "MM--", "B": "MMMM"}, {"workers": [{"id": "A", "contract_hours": 20}, "B"]}, 0),
    ({"work": NIGHT, "within": 0}, {"A": "--", "B": "NN"}, {"past": {"A": "NN", "B": "M-"}}, 0),
    ({"within": 0}, {"A": "MM------------", "B": "MMMM----------"}, {"also": [LEAVE]}, 0),
    (
        {"hazard": "h", "within": 1},
        {"A": "M", "B": "M"},
        {"workers": [{"id": "A", "starting_load": {"h": 6}}, "B"], **LOAD},
        4,
    ),
)
def test_balance(rule, plan, setting, expected):
    assert penalty({"kind": "balance", **rule}, plan, **setting) == expected


@cases(
    ({"limit": 2.4}, "MMM----", LOAD, 0),  # exactly 100%, which floats would put over
    ({"limit": 2}, "MMM----", LOAD, 20),
    ({"limit": 2, "per": "plan"}, "-", {"workers": [{"id": "A", "starting_load": {"h": 3}}], **LOAD}, 0),
    ({"limit": 0.8, "per": "day"}, "N", {"calendar": BERLIN_AUTUMN, **LOAD}, 13),
    ({"limit": 2, "per": "plan"}, "M", {"workers": [{"id": "A", "starting_load": {"h": 2}}], **LOAD}, 40),
    ({"limit": 1}, "M", {"calendar": {"start": date(2027, 3, 2)}, "past": {"A": "M"}, **LOAD}, 60),
)
def test_dose(rule, plan, setting, expected):
    assert penalty({"kind": "dose", "hazard": "h", **rule}, plan, **setting) == expected
