from decimal import Decimal

import pytest
from pydantic import ValidationError

from solver import examples
from solver.assessments import dass, nordic
from solver.assessments.lifting import Lift
from solver.assessments.mapo import Mapo
from solver.assessments.strain import Strain
from solver.measurements import Measurement

MAPO_INPUTS = (
    "not_cooperating",
    "partly_cooperating",
    "operators",
    "lifting_aids",
    "minor_aids",
    "wheelchairs",
    "rooms",
    "training",
)
LIFT = {
    "load": 10,
    "horizontal": 25,
    "vertical": 75,
    "distance": 25,
    "frequency": 0.2,
    "duration": "short",
    "coupling": "good",
}


def test_mapo_from_the_ward_study():
    first, second = (
        Mapo(**dict(zip(MAPO_INPUTS, inputs, strict=True)))
        for inputs in ((1, 3, 2, 3, 1, 1, 1.25, 2), (6, 8, 4, 4, 1, 1.5, 1.25, 1))
    )
    assert (first.figure(), first.replace(round_up=True).figure(), second.figure()) == (7.5, 8, 15)
    assert list(first.warnings()) == ["Lifting aids (LF) is usually 0.5, 2 or 4. Your 3 is used as it is."]
    assert not list(second.warnings())
    assert [Mapo.band(Decimal(each)).split()[0] for each in ("1.5", "1.51", "5", "5.01")] == [
        "negligible",
        "moderate",
        "moderate",
        "high",
    ]


def test_mapo_takes_no_missing_input_as_zero():
    with pytest.raises(ValidationError, match=r"missing: Patients who partly can \(PC\)"):
        Mapo(not_cooperating=1)


def test_the_wards_physical_loads_come_from_mapo_and_the_supplements():
    physical = [each for each in examples.problem("emergency-ward").measurements if each.hazard == "physical"]
    assert [each.value for each in physical] == [3, 4, 6, 9, 11, 16, 24, 16, 41]
    assert [each.assessment.figure() for each in physical[::3]] == [2, 8, 15]


def test_a_value_that_contradicts_its_assessment_is_refused():
    with pytest.raises(ValidationError, match="its assessment gives 3"):
        Measurement(hazard="h", job="j", assessment={"method": "mapo", "index": 2}, supplement=1, value=4)


def test_dass_scores():
    assert dass.scores([Decimal(1)] * 21) == (14, 14, 14)
    for place, items in enumerate([(3, 5, 10, 13, 16, 17, 21), (2, 4, 7, 9, 15, 19, 20), (1, 6, 8, 11, 12, 14, 18)]):
        scores = dass.scores([Decimal(3 * (item in items)) for item in range(1, 22)])
        assert (scores[place], sum(scores)) == (42, 42)
    assert dict(dass.Dass.of([(14, 14, 14), (2, 4, 6)])) == {"method": "dass", "mean": 27, "respondents": 2}


@pytest.mark.parametrize(
    ("answers", "words"), [([1] * 20, "has 20 numbers"), ([1] * 20 + [4], "item 21"), ([1, 2, 43], "0 to 42")]
)
def test_dass_refuses_what_is_no_answer(answers, words):
    with pytest.raises(ValueError, match=words):
        dass.scores(list(map(Decimal, answers)))


def test_nordic_counts_the_regions():
    assert (nordic.starting_load(["neck", "knees", "neck"]), nordic.starting_load(nordic.REGIONS)) == (2, 9)


def test_the_lifting_manuals_example():
    lift = Lift(**LIFT | {"load": 20, "horizontal": 58.4, "vertical": 38.1, "distance": 121.9, "coupling": "fair"})
    assert round(lift.weight_limit(), 1) == 7.1
    assert (round(lift.figure(), 1), Lift.band(lift.figure())) == (Decimal("2.8"), "raised risk")


@pytest.mark.parametrize(
    ("change", "multiplier"),
    [
        ({"horizontal": 10, "distance": 5, "frequency": 0.01, "coupling": "fair"}, 1),
        ({"coupling": "poor"}, 0.9),
        ({"asymmetry": 90}, 0.712),
        ({"frequency": 1.5}, 0.925),
        ({"frequency": 15}, 0.28),
        ({"frequency": 5, "duration": "moderate"}, 0.6),
        ({"frequency": 10, "duration": "long"}, 0.13),
    ],
)
def test_each_lifting_multiplier(change, multiplier):
    assert Lift(**LIFT | change).weight_limit() == pytest.approx(23 * multiplier)


@pytest.mark.parametrize(
    "change",
    [
        {"horizontal": 63.1},
        {"vertical": 176},
        {"distance": 176},
        {"asymmetry": 136},
        {"frequency": 15.5},
        {"frequency": 13, "vertical": 74},
        {"frequency": 11, "duration": "long"},
    ],
)
def test_a_lift_with_no_safe_load_has_no_index(change):
    with pytest.raises(ValidationError, match="the weight limit is zero"):
        Lift(**LIFT | change)


def test_the_strain_index():
    figure = Strain(intensity=3, share_of_cycle=3, efforts=2, posture=4, speed=4, hours=3).figure()
    assert (figure, Strain.band(figure), Strain.band(Decimal(3))) == (20.25, "probably hazardous", "probably safe")
