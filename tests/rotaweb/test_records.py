"""Workers, jobs, shifts, hazards, and the two grids."""

from datetime import date
from decimal import Decimal

import pytest

from rotaweb.models import Plan, Unit
from rotaweb.plans import save_plan
from rotaweb.problems import build_problem, problem_of
from solver.plan import Stint

MONDAY = date(2027, 3, 1)
SHIFT = {"name": "Late", "start": "14:00", "end": "22:00", "break_minutes": 0, "premium_percent": 0, "colour": "sky"}


@pytest.fixture
def hazard(planner, unit, at):
    planner.post(at("hazards-new"), {"name": "Lifting", "measured_in": "points", "per": "shift"})
    return unit.hazards.get()


def test_a_worker_keeps_skills_contract_and_starting_load(planner, unit, at, hazard):
    planner.post(at("jobs-new"), {"name": "Lab", "new_skills": "Blood"})
    planner.post(
        at("workers-new"),
        {
            "name": "Flo",
            "contract_hours": "22.5",
            "new_skills": "blood, senior",
            f"load_{hazard.pk}": "3",
            "active": "on",
        },
    )
    problem = build_problem(unit, MONDAY, 1)
    flo = problem.worker["flo"]
    assert (flo.skills, flo.contract_hours, flo.starting_load) == (("Blood", "senior"), 22.5, {"lifting": 3})
    assert [goal.kind for goal in problem.goals] == ["penalty", "worst_load"]


def test_an_id_outlives_a_new_name(planner, unit, at):
    planner.post(at("workers-edit", unit.workers.first().pk), {"name": "Anne", "code": "other", "contract_hours": 40})
    assert unit.workers.get(code="ann").name == "Anne"


@pytest.mark.parametrize(
    ("sort", "given", "field", "message"),
    [
        ("workers", {"name": "Flo", "contract_hours": "-5"}, "contract_hours", "Must be more than 0"),
        ("workers", {"name": "Flo", "contract_hours": "0.5"}, "contract_hours", "not a share of full time"),
        ("workers", {"name": " ANN", "contract_hours": "40"}, "name", "is there already"),
        ("workers", {"name": "Flo", "code": "ANN", "contract_hours": "40"}, "code", "is taken"),
        ("jobs", {"name": "Lab", "code": "a/b"}, "code", "can't be an id"),
        ("shifts", SHIFT | {"end": "10:00"}, "end", "The end (10:00) is not after the start (14:00)"),
        ("shifts", SHIFT | {"break_minutes": 480}, "__all__", "takes up the whole shift"),
    ],
)
def test_a_bad_field_is_named_and_what_was_typed_stays(planner, at, sort, given, field, message):
    response = planner.post(at(f"{sort}-new"), given)
    assert message in response.context["form"].errors[field][0]
    assert f'value="{given["name"]}"' in response.text


def test_another_units_rows_are_out_of_reach(planner, unit, at):
    stranger = Unit.objects.create(name="Other").jobs.create(code="x", name="X")
    assert planner.get(at("jobs-edit", stranger.pk)).status_code == 404
    given = {"date": MONDAY, "job": stranger.pk, "shift": unit.shifts.first().pk, "least": 1}
    assert "job" in planner.post(at("dates-new"), given).context["form"].errors


def test_someone_in_a_plan_or_rule_is_not_deleted_but_can_leave(planner, unit, at):
    ann = unit.workers.get(code="ann")
    plan = save_plan(
        Plan(unit=unit, name="March"),
        [Stint.whole_shift("ann", MONDAY, "general", unit.shifts.first().record())],
        build_problem(unit, MONDAY, 1, chosen=unit.workers.filter(code__in=["ann", "bo"])),
    )
    unit.rules.create(definition={"kind": "pair", "worker": "ann", "partner": "bo"})
    unit.rules.create(definition={"kind": "run", "longest": 2, "who": {"workers": ["ann"]}})
    page = planner.post(at("workers-delete", ann.pk)).text
    assert "It is in these plans: March" in page
    assert "Ann and Bo are never on the same shift" in page
    unit.workers.filter(pk=ann.pk).update(active=False)
    refused = planner.post(at("unit"), {"first_day": MONDAY, "days": 7, "seconds": 10}).text
    assert "<li>The rule “Ann and Bo are never on the same shift” names someone who is not in new plans." in refused
    new, old = build_problem(unit, MONDAY, 1), problem_of(plan)
    assert ("ann" in new.worker, len(new.rules), "ann" in old.worker, len(old.rules)) == (False, 0, True, 2)
    planner.post(at("workers-delete", unit.workers.get(code="cy").pk))
    assert unit.workers.count() == 4


def demand_cell(unit, layer, day):
    return f"{layer}-{unit.jobs.get().pk}-{unit.shifts.first().pk}-{day}"


def test_the_demand_grid_saves_its_three_layers(planner, unit, at):
    typed = {("least", "mon"): " 2 ", ("wanted", "mon"): "۳", ("most", "mon"): "4.0", ("least", "tue"): ""}
    planner.post(at("demand"), {demand_cell(unit, *cell): text for cell, text in typed.items()})
    monday, tuesday, wednesday = (
        posts.get(("general", "morning")) for posts in build_problem(unit, MONDAY, 3).posts.values()
    )
    assert (monday.least, monday.wanted, monday.most, tuesday, wednesday.least) == (2, 3, 4, None, 1)


@pytest.mark.parametrize(
    ("layer", "text", "message"),
    [
        ("least", "-1", "needed: must be 0 or more (it is -1)"),
        ("least", "two", "needed: “two” is not a number"),
        ("least", "1,5", "needed: must be a whole number"),
        ("most", "0", "at most: the most (0) is below the least (1)"),
    ],
)
def test_a_bad_demand_names_its_cell_and_saves_nothing(planner, unit, at, layer, text, message):
    page = planner.post(
        at("demand"), {demand_cell(unit, layer, "wed"): text, demand_cell(unit, "least", "mon"): "77"}
    ).text
    assert f"General duty, Morning, Wednesday, {message}" in page
    assert f'value="{text}"' in page
    assert 'value="77"' in page
    assert set(unit.demand.values_list("least", flat=True)) == {1}


def test_a_date_has_one_demand(planner, unit, at):
    given = {"date": MONDAY, "job": unit.jobs.get().pk, "shift": unit.shifts.first().pk, "least": 4}
    planner.post(at("dates-new"), given)
    assert "already" in planner.post(at("dates-new"), given).text
    assert build_problem(unit, MONDAY, 1).posts[MONDAY]["general", "morning"].least == 4


def test_measurements_take_decimal_commas_and_refuse_doubtful_ones(planner, unit, at, hazard):
    cell = f"value-{unit.jobs.get().pk}-any"
    planner.post(at("measurements", hazard.pk), {cell: "2,5"})
    assert "could be thousands or decimals" in planner.post(at("measurements", hazard.pk), {cell: "1,200"}).text
    assert hazard.measurements.get().value == Decimal("2.5")


def test_a_narrow_measurement_needs_dates_in_order_and_no_rival(planner, unit, at, hazard):
    given = {"hazard": hazard.pk, "job": unit.jobs.get().pk, "value": 3, "first_day": "2027-03-05"}
    assert "is before the first" in planner.post(at("measurements-new"), given | {"last_day": "2027-03-01"}).text
    planner.post(at("measurements-new"), given)
    assert "covers the same work" in planner.post(at("measurements-new"), given | {"first_day": "2027-06-01"}).text
    planner.post(at("measurements", hazard.pk), {f"value-{given['job']}-any": "1"})
    assert sorted(hazard.measurements.values_list("value", flat=True)) == [1, 3]
