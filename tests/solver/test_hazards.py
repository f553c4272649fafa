"""The standards' own test values, through the judge."""

from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from solver.errors import InputError
from solver.hazards import KINDS
from solver.hazards.base import Spell
from solver.judge import judge
from solver.safety import longest_safe_minutes
from tests.solver.rotation.shops import plan_of, shop


def hazard(kind, **settings):
    return KINDS[kind](id="h", **settings)


def day(kind, spells, worker=None, **settings):
    """One worker's exposure after these (reading, hours), and whether that is valid."""
    readings, hours = zip(*spells, strict=True)
    workers = [{"id": "W", **(worker or {})}]
    problem = shop(readings, workers, hours, {"id": "h", "kind": kind, **settings}, least=0)
    verdict = judge(problem, plan_of(problem, "abcdefgh"[: len(spells)]))
    return verdict.exposures[0], verdict.valid


def level(exposure, mark):
    return exposure.hazard.level(exposure.doses[mark], mark, exposure.shift_minutes)


@pytest.mark.parametrize(("percent", "decibels"), [(91, 89.3), (200, 95.0), (50, 85.0)])
def test_an_osha_dose_as_a_level(percent, decibels):
    assert round(hazard("noise", standard="osha").level(Fraction(percent), "limit", 480), 1) == decibels


def test_osha_counts_from_90_toward_the_limit_and_from_80_toward_the_action_level():
    spells = [(100, 1), (90, 4), (85, 3)]
    exposure, valid = day("noise", spells, standard="osha")
    assert (exposure.doses, valid) == ({"action": 118.75, "limit": 100}, True)
    exposure, valid = day("noise", spells, standard="osha", threshold=80)
    assert (exposure.doses["limit"], valid) == (118.75, False)
    assert [day("noise", [(each, 8)], standard="osha_action")[1] for each in (85, 85.1)] == [True, False]


@pytest.mark.parametrize(
    ("standard", "decibels", "minutes"),
    [("niosh", 95, 47.6), ("niosh", 100, 15), ("osha", 115, 15), ("osha", 115.1, 0)],
)
def test_the_longest_safe_time(standard, decibels, minutes):
    longest = longest_safe_minutes(hazard("noise", standard=standard), Fraction(str(decibels)), Fraction(100), 480)
    assert round(float(longest), 1) == minutes


def test_the_eu_daily_level():
    exposure, valid = day("noise", [(80, 5), (86, 2), (95, 0.75)], standard="eu")
    assert (round(exposure.doses["action"]), valid) == (145, False)
    assert {round(level(exposure, mark), 1) for mark in exposure.doses} == {86.6}
    assert day("noise", [(80, 5), (86, 2), (95, 0.75)], standard="eu_limit")[1]


@pytest.mark.parametrize(
    ("standard", "decibels"), [("osha", 90), ("niosh", 85), ("eu", 85), ("eu_lower", 80), ("eu_limit", 87)]
)
def test_a_day_at_just_the_criterion_passes_and_no_more_does(standard, decibels):
    assert [day("noise", [(each, 8 / 3)] * 3, standard=standard)[1] for each in (decibels, decibels + 1e-6)] == [
        True,
        False,
    ]


def test_noise_is_rounded_against_the_worker_and_by_very_little():
    random = Random(1)
    for _ in range(200):
        decibels, minutes = round(random.uniform(80, 115), 2), random.randint(1, 720)
        dose = hazard("noise", standard="niosh").dose(Fraction(str(decibels)), Spell(minutes, 720), None)
        assert -1e-9 < dose - 100 * minutes / 480 * 2 ** ((decibels - 85) / 3) < 2e-5


def test_repeated_readings_combine_by_energy():
    assert round(hazard("noise", standard="eu").mean(list(map(Decimal, ["80.1", "82.2", "79.6"]))), 2) == Decimal(
        "80.79"
    )


@pytest.mark.parametrize(("derated", "at_the_ear"), [(False, 77), (True, 86)])
def test_protectors_count_toward_the_limit_alone(derated, at_the_ear):
    exposure, valid = day("noise", [(95, 8)], standard="eu", protector_nrr=25, derated=derated)
    assert (round(level(exposure, "limit"), 3), round(level(exposure, "action"), 3), valid) == (at_the_ear, 95, False)


def test_vibration():
    assert day("vibration", [(5, 3)])[0].doses["limit"] == 150
    assert round(level(day("vibration", [(4.6, 2), (6.0, 1), (3.6, 2)])[0], "limit"), 2) == 3.61
    exposure, valid = day("vibration", [(5, 8)])
    assert (exposure.allowances, level(exposure, "limit"), valid) == ({"action": 100, "limit": 400}, 5, True)
    assert [day("vibration", [(each, 8)], within="action")[1] for each in (2.5, 2.51)] == [True, False]


def test_a_chemicals_mean_over_eight_hours():
    exposure, valid = day("chemical", [(150, 2), (75, 2), (50, 4)], limit=100)
    assert (level(exposure, "limit"), valid) == (81.25, True)
    assert level(day("chemical", [(100, 4)], limit=100)[0], "limit") == 50


def test_a_twelve_hour_shift_halves_a_chemicals_limit():
    exposure, valid = day("chemical", [(50, 12)], limit=100)
    assert (level(exposure, "limit"), exposure.share("limit"), valid) == (50, 1, True)
    assert not day("chemical", [(50.001, 12)], limit=100)[1]


@pytest.mark.parametrize(
    ("pairs", "share", "valid"),
    [([(500, 1000), (45, 200), (40, 200)], 0.925, True), ([(1, 3), (2, 3)], 1, True), ([(6, 10), (5, 10)], 1.1, False)],
)
def test_a_mixture_adds_its_substances_shares(pairs, share, valid):
    ids = [f"s{index}" for index in range(len(pairs))]
    substances = [{"id": id, "kind": "chemical", "limit": limit} for id, (_, limit) in zip(ids, pairs, strict=True)]
    problem = shop([90]).replace(
        hazards=[{"id": "mix", "kind": "mixture", "substances": ids}, *substances],
        measurements=[{"hazard": id, "job": "a", "value": value} for id, (value, _) in zip(ids, pairs, strict=True)],
    )
    plan = plan_of(problem, "aaaa")
    verdict = judge(problem, plan)
    assert (float(verdict.exposures[0].share("limit")), verdict.valid) == (share, valid)
    assert judge(problem.replace(measurements=problem.measurements[1:]), plan).exposures[0].share("limit") is None


@pytest.mark.parametrize(
    ("name", "section"),
    [
        ("Asbestos fibres", "1001"),
        ("beryllium", "1024"),
        ("Chromium (VI)", "1026"),
        ("Cr6+", "1026"),
        ("Cadmium fume", "1027"),
        ("Ethylene oxide", "1047"),
        ("4,4'-Methylenedianiline", "1050"),
        ("1,3-Butadiene", "1051"),
        ("Methylene chloride", "1052"),
        ("Dichloromethane", "1052"),
        ("Chromium III", None),
        ("Toluene", None),
        ("Polyethylene oxide", None),
    ],
)
def test_substances_that_may_not_be_rotated_are_known_by_name(name, section):
    ban = hazard("chemical", name=name, limit=1).rotation_ban()
    assert f"1910.{section} " in ban if section else not ban


def test_energy_has_a_personal_limit_that_a_longer_shift_does_not_raise():
    for hours in (8, 12):
        exposure, _valid = day("energy", [(300, hours)], {"vo2max": 3.54})
        assert (round(float(exposure.allowances["limit"]), 1), exposure.doses["limit"]) == (2803.7, 300 * hours)
    assert day("energy", [(5, 8)], {"vo2max": 3.54}, unit="kcal/min")[0].doses["limit"] == 2400


@pytest.mark.parametrize(("per", "load"), [("hour", 18), ("shift", 2.25), ("period", 4)])
def test_a_sites_own_score(per, load):
    exposure, valid = day("score", [(1, 3), (3, 5)], per=per, limit=4)
    assert (exposure.doses["limit"], valid) == (load, load <= 4)


@pytest.mark.parametrize(
    ("settings", "value", "words"),
    [
        ({"kind": "noise", "standard": "osha"}, 950, r"\(h, a\): 950 is outside the range of 30 to 140 dBA"),
        ({"kind": "noise", "standard": "osha"}, 0, "0 is outside the range"),
        ({"kind": "noise", "standard": "osha"}, None, r"measurements\[0\].value: is missing"),
        ({"kind": "noise", "standard": "osha", "threshold": 95}, 90, "counts levels from 90 dBA at the highest"),
        ({"kind": "noise"}, 90, r"hazards\[0\].standard: is missing"),
        ({"kind": "vibration"}, -1, "-1 is outside the range"),
        ({"kind": "energy"}, 5, "5 is outside the range of 30 to 1500 kcal/h"),
        ({"kind": "chemical", "limit": 1, "unit": "ppb"}, 1, r"hazards\[0\].unit"),
        ({"kind": "chemical", "limit": 1, "action": 2}, 1, "above the limit"),
        ({"kind": "mixture", "substances": ["h", "h"]}, 1, "not an airborne chemical"),
        ({"method": "rula"}, 8, "8 is outside the scale of RULA, 1 to 7"),
        ({"method": "owas"}, 0, "OWAS, 1 to 4"),
        ({"method": "reba"}, 16, "REBA, 1 to 15"),
        ({"kind": "heat"}, 1, "the kind “heat” is none of"),
    ],
)
def test_a_reading_that_cant_be_is_named(settings, value, words):
    with pytest.raises(InputError, match=words):
        shop([value], hazard={"id": "h", **settings})


def test_a_vo2max_in_the_other_unit_is_named():
    with pytest.raises(InputError, match="mL/kg/min"):
        shop([90], [{"id": "W", "vo2max": 42}])
