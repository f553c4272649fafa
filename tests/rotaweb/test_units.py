from datetime import date

import pytest

from rotaweb import demo
from rotaweb.models import Unit
from rotaweb.problems import build_problem
from solver import examples
from solver.files.problems import read_problem

NEW = {
    "name": "Plant",
    "template": "factory-day",
    "time_zone": "Asia/Dubai",
    "first_weekday": "sun",
    "weekend": ["fri", "sat"],
}


def test_a_template_and_a_pasted_list_make_a_unit(planner):
    planner.post(
        "/units/new/",
        NEW
        | {"names": "\ufeff1. Ann\tLee \r\n\r\n- José Ñ\r\nAnn-Lee,\n李", "presets": ["eu"], "holiday_country": "US"},
    )
    problem = build_problem(Unit.objects.get(), date(2027, 1, 15), 7)
    assert [(each.id, each.name) for each in problem.workers] == [
        ("ann-lee", "Ann Lee"),
        ("josé-ñ", "José Ñ"),
        ("ann-lee-2", "Ann-Lee"),
        ("李", "李"),
    ]
    assert [f"{day:%a}" for day, posts in problem.posts.items() if posts] == [
        "Sun",
        "Tue",
        "Wed",
        "Thu",
    ]  # Monday is a holiday
    assert "At least 11 hours of rest between shifts" in [rule.sentence(problem.name_of) for rule in problem.rules]


def test_a_new_unit_starts_with_the_usual_weekend(planner):
    assert planner.get("/units/new/").context["form"]["weekend"].value() == ["sat", "sun"]


@pytest.mark.parametrize("line", ["Ann, Bo, Cy", "Ann Lee\t30", "Ann Lee\tsenior\tnights"])
def test_a_line_with_more_than_a_name_is_refused(planner, line):
    assert "looks like more than a name" in planner.post("/units/new/", NEW | {"names": line}).text


def test_a_doubled_name_is_refused_and_the_list_is_kept(planner):
    page = planner.post("/units/new/", NEW | {"names": "Ann\nBo\nann"}).text
    assert "Listed more than once: Ann and ann" in page
    assert "Ann\nBo\nann" in page
    assert not Unit.objects.exists()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"own_holidays": "24 Dec"}, "“24” is not a date"),
        ({"holiday_country": "DE", "holiday_region": "Atlantis"}, "“Atlantis” is not a region"),
    ],
)
def test_bad_settings_are_named(planner, at, given, message):
    assert message in planner.post(at("settings"), NEW | given).text


def test_holidays_come_from_the_region_and_the_units_own_list(planner, unit, at):
    planner.post(at("settings"), NEW | {"holiday_country": "DE", "holiday_region": "by", "own_holidays": "2027-01-20"})
    unit.refresh_from_db()
    assert [day.day for day in unit.calendar(date(2027, 1, 1), 31).holidays] == [1, 6, 20]


@pytest.mark.parametrize("name", examples.names())
def test_an_example_in_the_database_is_the_example_in_its_file(planner, name):
    original = examples.problem(name)
    stored = read_problem(planner.get(f"/units/{demo.load_example(name).pk}/problem.json").content)
    for field in ("calendar", "shifts", "hazards", "measurements", "rules", "combine", "rotate_every", "crews"):
        assert getattr(stored, field) == getattr(original, field)
    for field in ("workers", "jobs"):
        assert list(getattr(stored, field)) == [each.replace(name=each.label) for each in getattr(original, field)]
    goals = [[goal.replace(name="any") for goal in each.all_goals] for each in (stored, original)]
    assert goals[0] == goals[1]
    if original.flexible:
        assert set(stored.flexible.output) == set(original.flexible.output)
        assert stored.flexible.replace(output=()) == original.flexible.replace(output=())
    needs = [
        {
            (day, post): (need.least, need.target, need.most)
            for day, posts in each.posts.items()
            for post, need in posts.items()
        }
        for each in (stored, original)
    ]
    assert needs[0] == needs[1]


def test_loading_the_examples_again_changes_nothing(db):
    demo.load_examples()
    Unit.objects.update(name="Renamed")
    demo.load_examples()
    assert [unit.name for unit in Unit.objects.all()] == ["Renamed"] * len(examples.names())


def test_goals_are_saved_in_order_and_need_distinct_places(planner, unit, at):
    given = {
        "combine": "global",
        "short_weight": 5,
        "extra_weight": 0,
        "place-cost": 1,
        "weight-cost": "2.5",
        "weight-penalty": 1,
    }
    assert "same place" in planner.post(at("goals"), given | {"place-penalty": 1}).text
    planner.post(at("goals"), given | {"place-penalty": 2})
    problem = build_problem(Unit.objects.get(), date(2027, 1, 1), 1)
    assert ([(goal.kind, goal.weight) for goal in problem.goals], problem.combine) == (
        [("cost", 2.5), ("penalty", 1)],
        "global",
    )


def test_a_unit_is_deleted_with_its_plans(planner):
    unit = demo.load_example("emergency-ward")
    unit.plans.create(name="Next", first_day=date(2027, 1, 30), days=7, previous=unit.plans.get())
    planner.post(f"/units/{unit.pk}/delete/")
    assert not Unit.objects.exists()
