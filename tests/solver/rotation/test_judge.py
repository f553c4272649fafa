from dataclasses import replace
from datetime import date, timedelta

import pytest

from solver import examples
from solver.errors import InputError
from solver.files.plans import read_plan, write_plan
from solver.goals import CHANGEOVERS, PENALTY, WORST_SHARE
from solver.judge import judge
from solver.periods import terms
from solver.plan import Stint
from tests.solver.rotation.shops import DAY, periods, plan_of, shop


def broken(problem, plan):
    return {rule.sentence: [each.message for each in rule.breaches] for rule in judge(problem, plan).broken}


def test_every_period_must_be_staffed_once_by_someone_free():
    problem = shop([80, 80], 3)
    assert broken(problem, plan_of(problem, "aabb", "bb-a")) == {
        "Posts with fewer people than needed": ["Mon 1 Mar, 12:00–14:00, a: 0 instead of 1"]
    }
    doubled = plan_of(problem, "aaaa", "-bbb") + plan_of(problem, "b---")
    assert broken(problem, doubled) == {"Two jobs in one period": ["W0, Mon 1 Mar: 08:00–10:00, a and b"]}


def test_a_whole_shift_counts_as_its_periods_and_breaks_count_as_nothing():
    spans = [{"start": "08:00", "end": "12:00"}, {"start": "13:00", "end": "17:00"}]
    problem = shop([90], shifts=[{"id": "day", "start": "08:00", "end": "17:00", "periods": spans}])
    verdict = judge(problem, (Stint.whole_shift("W0", DAY, "a", problem.shifts[0]),))
    assert (verdict.valid, verdict.value(WORST_SHARE), verdict.value(CHANGEOVERS)) == (True, 1, 0)


def test_work_off_the_periods_is_not_valid_and_its_dose_still_counts():
    problem = shop([90])
    first, *others = plan_of(problem, "aaaa")
    plan = (replace(first, start=first.start - timedelta(hours=1)), *others)
    assert "Work at other times than the periods" in broken(problem, plan)
    assert judge(problem, plan).value(WORST_SHARE) == 1.125


def test_a_night_when_the_clocks_go_back_gives_an_hour_more_dose():
    calendar = {"start": date(2027, 10, 30), "days": 1, "time_zone": "Europe/Berlin"}
    problem = shop([90], calendar=calendar, shifts=[periods(2, 2, 2, 2, start=22)])
    assert judge(problem, plan_of(problem, "aaaa")).value(WORST_SHARE) == 1.125


def test_an_unmeasured_job_is_unknown_and_never_valid():
    problem = shop([90]).replace(measurements=[])
    verdict = judge(problem, plan_of(problem, "aaaa"))
    assert (verdict.valid, verdict.value(WORST_SHARE), verdict.exposures[0].level_words("limit")) == (
        False,
        None,
        "unknown",
    )


@pytest.mark.parametrize(
    ("rule", "line", "points"),
    [
        ({"kind": "heavy"}, "abab", 0),
        ({"kind": "heavy"}, "aaab", 2),
        ({"kind": "heavy", "work": {"jobs": ["a", "b"]}}, "ab-b", 1),
        ({"kind": "periods", "most": 1, "each_job": True}, "aabb", 2),
        ({"kind": "periods", "most": 1, "work": {"jobs": ["b"]}}, "abbb", 2),
        ({"kind": "periods", "rest": 2}, "ab-b", 1),
    ],
)
def test_exact_penalties(rule, line, points):
    problem = shop([91, 90], least=0, rules=[rule | {"weight": 1}])
    assert judge(problem, plan_of(problem, line)).value(PENALTY) == points


def test_a_changeover_is_someone_taking_up_a_job():
    problem = shop([80, 80], 3)
    assert judge(problem, plan_of(problem, "aabb", "bb--", "--aa")).value(CHANGEOVERS) == 2


def test_months_are_counted_from_the_first_day():
    calendar = shop([80]).calendar.replace(start=date(2027, 1, 31), days=70)
    assert [str(first) for first, _last in terms(calendar, "month")] == ["2027-01-31", "2027-02-28", "2027-03-31"]


def test_a_long_rotation_is_read_from_either_layout_or_from_dates_alone():
    problem, plan = examples.problem("workshop-seasons"), examples.manual_plan("workshop-seasons")
    for layout in ("rows", "grid"):
        assert read_plan(problem, write_plan(problem, plan, layout).encode()) == plan
    year = read_plan(problem, b"worker,job,shift,start,end\nW1,J3,day,2027-01-01,2027-12-31\n")
    assert judge(problem, year).burdens("risk")["W1"] == 3


def test_a_grid_cell_must_have_the_shifts_periods():
    with pytest.raises(InputError, match="has 2 periods, and the shift has 4"):
        read_plan(shop([80, 80]), b"worker,2027-03-01\nW0,day/a>b\n")


@pytest.mark.parametrize(
    ("spans", "words"),
    [([("07:00", "10:00")], "not within the shift"), ([("08:00", "11:00"), ("10:00", "12:00")], "starts before")],
)
def test_periods_lie_within_the_shift_and_in_order(spans, words):
    with pytest.raises(InputError, match=words):
        shop([80], shifts=[periods(8) | {"periods": [{"start": start, "end": end} for start, end in spans]}])


def test_a_break_with_no_gap_for_it_does_not_shorten_a_long_shift():
    problem = shop(
        [54], hazard={"id": "h", "kind": "chemical", "limit": 100}, shifts=[periods(4, 4, 4) | {"break_minutes": 60}]
    )
    (exposure,) = judge(problem, plan_of(problem, "aaa")).exposures
    assert (float(exposure.share("limit")), exposure.level_words("limit")) == (1.08, "54 ppm")
