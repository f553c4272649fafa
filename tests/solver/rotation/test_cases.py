"""The studies' cases, and what is said when rotation can't help."""

import threading
from fractions import Fraction
from random import Random

import pytest

from solver import examples
from solver.control import Control
from solver.errors import InputError
from solver.goals import VARIANCE, WORKERS, WORST_SHARE
from solver.judge import judge
from solver.planning import solve
from solver.rotation import board
from solver.rotation.heuristic import study_plan
from solver.rotation.setting import Setting
from tests.solver.rotation.shops import OSHA, plan_of, shop

PRESSES = [85, 95, 89, 92]


def solved(problem, **options):
    return solve(problem, Control(300), **options)


def test_the_press_shop_takes_five_workers():
    problem = examples.problem("press-shop")
    outcome = solved(problem, head_counts=True)
    assert (outcome.status, outcome.goals["workers"]) == ("optimal", 5)
    assert outcome.goals["worst_share"] == pytest.approx(0.95488, abs=1e-5)
    assert outcome.goals["variance"] <= 0.00035
    assert [(each.workers, each.level, each.proved) for each in outcome.head_counts][:2] == [
        (4, "91.15 dBA", True),
        (5, "89.67 dBA", True),
    ]
    manual = judge(problem, examples.manual_plan("press-shop"))
    assert (manual.valid, manual.value(WORKERS), manual.value(WORST_SHARE)) == (False, 4, 2)


def test_heavy_handling_takes_four_workers_with_limits_of_their_own():
    problem = examples.problem("heavy-handling")
    outcome = solved(problem)
    assert (outcome.status, outcome.goals["workers"]) == ("optimal", 4)
    assert outcome.goals["worst_share"] == pytest.approx(0.9816, abs=5e-5)
    assert [round(each.allowances["limit"]) for each in outcome.verdict.exposures] == [2804, 2709, 2503, 2202]


def test_the_large_plant_takes_68_workers():
    problem = examples.problem("large-plant")
    outcome = solved(problem, goal=WORKERS)
    assert (outcome.status, outcome.goals) == ("optimal", {"workers": 68})
    assert sum(outcome.verdict.shares) == pytest.approx(67.58, abs=0.005)


def test_the_seasons_have_a_worst_risk_of_1_25():
    problem = examples.problem("workshop-seasons")
    outcome = solved(problem)
    assert (outcome.status, outcome.goals["worst_load"], len(outcome.plan)) == ("optimal", 1.25, 24)
    manual = judge(problem, examples.manual_plan("workshop-seasons"))
    assert manual.valid
    assert list(manual.burdens("risk").values()) == [3, 3.75, 1.25, 2, 2.25, 1.5]


def test_three_jobs_with_three_and_four_workers():
    points = solved(shop([93, 91, 85], 4), head_counts=True).head_counts
    assert [(each.workers, each.level) for each in points] == [(3, "90.54 dBA"), (4, "88.31 dBA")]


@pytest.mark.parametrize(("name", "workers"), [("press-shop", 5), ("heavy-handling", 4)])
def test_the_studys_heuristic_gives_the_published_head_counts(name, workers):
    problem = examples.problem(name)
    setting = Setting(problem, problem.open_rotations[0], ())
    rows = study_plan(setting.layout(problem.workers).board, Control(300), Random(0))
    verdict = judge(problem, setting.stints(problem.workers, rows))
    assert (verdict.valid, verdict.head_count) == (True, workers)


def test_a_dose_of_exactly_the_limit_is_planned_and_a_hair_more_is_not():
    assert solved(shop([90], 3, hours=[1 / 3] * 24), goal=WORKERS).goals == {"workers": 1}
    assert solved(shop([90.000001], 3), goal=WORKERS).goals == {"workers": 2}


def test_several_hazards_bind_at_once():
    quiet = shop([80, 80], 6)
    shaking = [{"hazard": "hav", "job": job, "value": value} for job, value in (("a", 10), ("b", 0))]
    both = quiet.replace(
        hazards=[OSHA, {"id": "hav", "kind": "vibration"}], measurements=[*quiet.measurements, *shaking]
    )
    assert [solved(each).goals["workers"] for each in (quiet, both)] == [2, 4]


def test_upper_values_take_more_people():
    problem = shop([89], 4)
    problem = problem.replace(measurements=[problem.measurements[0].replace(upper=95)])
    assert [solved(problem.replace(use_upper=upper)).goals["workers"] for upper in (False, True)] == [1, 2]


def test_a_job_that_rotation_cant_make_safe_is_named_with_what_would_do():
    niosh = {"id": "noise", "kind": "noise", "standard": "niosh"}
    outcome = solved(shop(PRESSES, 20, hazard=niosh))
    assert (outcome.status, outcome.plan, len(outcome.reasons)) == ("infeasible", None, 2)
    for words in ("make b safe", "47.6 min", "by 4 dBA, to 91 dBA", "periods of 47 min or less"):
        assert words in outcome.reasons[0]
    assert solved(shop([91], 20, hazard=niosh), goal=WORKERS).goals == {"workers": 4}
    assert solved(shop([95], 20, hours=[47 / 60] * 10, hazard=niosh), goal=WORKERS).goals == {"workers": 10}


def test_no_time_is_allowed_above_oshas_table():
    problem = shop([116], 30, hours=[0.1] * 10)
    assert "no time at all is allowed" in solved(problem).reasons[0]
    verdict = judge(problem, plan_of(problem, *("-" * n + "a" + "-" * (9 - n) for n in range(10))))
    assert max(verdict.shares) < 1
    assert [rule.sentence for rule in verdict.broken] == ["noise above 115 dBA, at which no time is allowed"]


def test_too_few_workers_are_told_how_many_more_and_how_low_they_get():
    outcome = solved(shop(PRESSES, 4))
    assert (outcome.status, outcome.reasons[-1]) == ("infeasible", "More workers needed: 1.")
    assert [(each.workers, each.level) for each in outcome.head_counts] == [(4, "91.15 dBA")]


def test_too_few_skills_are_told_which():
    problem = shop(PRESSES, [{"id": f"W{n}", "skills": ["b"] * (n == 0)} for n in range(7)])
    problem = problem.replace(jobs=[job.replace(skills=["b"] * (job.id == "b")) for job in problem.jobs])
    _lead, scarce, training, hiring = solved(problem).reasons
    assert scarce == "b must be shared among at least 2 people, and only 1 can do it."
    assert hiring == "More workers needed: 1, able to do b."
    pupil = training.removeprefix("Training would be enough: ").removesuffix(" for b.")
    trained = [each.replace(skills=["b"]) if each.id == pupil else each for each in problem.workers]
    assert solved(problem.replace(workers=trained), goal=WORKERS).status == "optimal"


@pytest.mark.parametrize("marking", [{"name": "Hexavalent chromium"}, {"no_rotation": True}])
def test_nobody_is_rotated_to_meet_a_limit_where_that_is_forbidden(marking):
    hazard = {"id": "dust", "kind": "chemical", "unit": "µg/m³", "limit": 5} | marking
    problem = shop([8, 0], 4, hazard=hazard)
    (reason,) = solved(problem).reasons
    assert "rotation" in reason
    assert "by 3 µg/m³, to 5 µg/m³" in reason
    verdict = judge(problem, plan_of(problem, "aabb", "bbaa"))
    assert [each.level_words("limit") for each in verdict.exposures] == ["4 µg/m³"] * 2
    assert not verdict.valid
    within = solved(shop([5, 0], 4, hazard=hazard))
    assert within.goals == {"workers": 2, "changeovers": 0}, "the substance is not spread to even the doses"


def test_the_optional_rules_are_kept():
    problem = shop(PRESSES, 8, rules=[{"kind": "heavy"}, {"kind": "periods", "most": 1, "each_job": True}])
    lines = {}
    for stint in solved(problem).plan:
        lines.setdefault(stint.worker, ["-"] * 4)[(stint.start.hour - 8) // 2] = stint.job
    for line in map("".join, lines.values()):
        assert all(line.count(job) <= 1 for job in "abcd")
        assert "bd" not in line
        assert "db" not in line


def test_a_stop_keeps_the_first_plan_and_claims_no_proof():
    stop = threading.Event()
    outcome = solve(examples.problem("large-plant"), Control(600, stop), on_progress=lambda _: stop.set())
    assert (outcome.status, outcome.verdict.valid) == ("feasible", True)
    assert outcome.goals["workers"] > outcome.bounds["workers"] == 68


def test_a_valid_start_is_the_first_plan():
    problem, seen = shop([85, 85], 4), []
    outcome = solved(problem, starts=[plan_of(problem, "aa--", "--aa", "bb--", "--bb")], on_progress=seen.append)
    assert (seen[0].goals["workers"], outcome.goals["workers"]) == (4, 2)


def test_the_variance_is_that_of_those_who_work():
    problem = shop([90, 85], 3)
    assert judge(problem, plan_of(problem, "aaaa", "bbbb")).value(VARIANCE) == Fraction(1, 8)
    assert board.VARIANCE.value([(1, 4), (1, 2), (0, 0)]) == 2


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"measurements": []}, "noise is not measured for a"),
        ({"hazards": [{"id": "noise", "kind": "energy"}]}, "VO2max is missing for W0"),
        ({"demand": [{"job": "a", "shift": "day", "least": 1, "wanted": 2}]}, "more people wanted than needed"),
        ({"demand": [{"job": "a", "shift": "day"}]}, "nothing to rotate"),
        ({"rules": [{"kind": "run", "longest": 2, "each_job": True}]}, "can't be planned together with a rotation"),
    ],
)
def test_what_cant_be_planned_is_refused_by_name(change, words):
    with pytest.raises(InputError, match=words):
        solved(shop([90]).replace(**change))


def test_nobody_is_proposed_for_a_job_that_is_not_measured_for_them():
    problem = shop([100], [{"id": "A"}, {"id": "C", "skills": ["a"]}], jobs=[{"id": "a", "skills": ["a"]}])
    reasons = solved(problem.replace(measurements=[problem.measurements[0].replace(worker="C")])).reasons
    assert not any("Training" in each for each in reasons)
    assert reasons[-1].startswith("More workers needed: 3, able to do a.")


def test_newcomers_are_as_fit_as_they_must_be_and_inherit_nobodys_leave():
    team = [{"id": f"W{n}", "vo2max": each} for n, each in enumerate((3.5, 2.5, 2.5))]
    heavy = solved(shop([1100], team, hazard={"id": "energy", "kind": "energy"}))
    assert heavy.reasons[-1] == "More workers needed: 3. Their limits must be as high as W0’s."
    away = {"kind": "request", "wish": "off", "who": {"workers": ["W0"]}}
    assert solved(shop([85], rules=[away])).reasons[-1] == "More workers needed: 1."


def test_a_period_above_the_limit_is_no_proof_where_the_day_may_still_be_within_it():
    score = {"id": "h", "per": "period", "limit": 10}
    assert solved(shop([12, -5], 2, hours=(4, 4), hazard=score)).status == "optimal"
    weekly = {"calendar": {"start": "2027-03-01", "days": 14}, "rotate_every": "week"}
    whole_shift = [{"id": "day", "start": "08:00", "end": "16:00"}]
    assert solved(shop([21], hazard=score, shifts=whole_shift, **weekly)).status == "optimal"


def test_someone_still_on_last_nights_shift_is_left_out():
    night = {"id": "night", "start": "23:00", "end": "09:00"}
    past = {"worker": "W0", "job": "a", "shift": "night", "start": "2027-02-28T23:00", "end": "2027-03-01T09:00"}
    problem = shop([85], 2)
    problem = problem.replace(shifts=[*problem.shifts, night], history={"days": 1, "stints": [past]})
    assert {each.worker for each in solved(problem).plan} == {"W1"}


def test_a_small_concentration_keeps_its_figures():
    (reason,) = solved(
        shop([0.00024], hazard={"id": "beryllium", "kind": "chemical", "unit": "mg/m³", "limit": 0.0002})
    ).reasons
    assert "is at 0.00024 mg/m³" in reason
    assert "by 0.00004 mg/m³, to 0.0002 mg/m³" in reason


def test_a_rule_that_stands_in_the_way_is_named():
    rules = [{"kind": "periods", "rest": 1}, {"kind": "periods", "most": 3, "each_job": True}]
    named = [each for each in solved(shop([80, 80], 2, rules=rules)).reasons if each.startswith("Without")]
    assert named == ["Without the rule “At least 1 period of rest” there would be a rotation."]


def test_of_like_workers_the_first_ones_are_used():
    assert {each.worker for each in solved(shop(PRESSES, 12)).plan} == {f"W{n}" for n in range(5)}
