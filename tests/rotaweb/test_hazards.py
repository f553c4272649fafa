"""Hazards, measurements and assessments, through their pages."""

import re
from datetime import date

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from rotaweb import demo
from rotaweb.forms.hazards import catalogue
from rotaweb.models import Hazard
from rotaweb.problems import build_problem

MAPO = {
    "not_cooperating": 1,
    "partly_cooperating": 3,
    "operators": 2,
    "lifting_aids": 3,
    "minor_aids": 1,
    "wheelchairs": 1,
    "rooms": 1.25,
    "training": 2,
}


@pytest.fixture
def add(planner, unit, at):
    def add_hazard(kind, **given):
        response = planner.post(
            at("hazards-new") + f"?kind={kind}", {"name": kind, "unit": "points", "per": "shift"} | given
        )
        assert response.status_code == 302, response.context["form"].errors
        return unit.hazards.last()

    return add_hazard


def stored(unit):
    return build_problem(unit, date(2027, 3, 1), 7).measurements


def test_every_kind_has_a_form(planner, at):
    for key, title, _summary in (each for group in catalogue().values() for each in group):
        assert title in planner.get(at("hazards")).text.replace("&#x27;", "'")
        assert len(planner.get(at("hazards-new") + f"?kind={key}").context["form"].fields) > 2


def test_readings_are_typed_with_their_unit_repeats_date_and_source(planner, unit, at, add):
    noise, key = add("noise", standard="eu"), f"{unit.jobs.get().pk}-any"
    given = {
        f"value-{key}": "80,1 dBA; 82.2; 79.6",
        f"upper-{key}": "83",
        f"measured_on-{key}": "16.11.2026",
        f"source-{key}": "Meter",
    }
    page = planner.post(at("measurements", noise.pk), given, follow=True).text
    (each,) = stored(unit)
    assert (round(float(each.value), 2), each.upper, each.measured_on, each.source) == (
        80.79,
        83,
        date(2026, 11, 16),
        "Meter",
    )
    assert "Energy mean of 80.1; 82.2; 79.6" in page
    assert "the whole shift" in page


@pytest.mark.parametrize(
    ("field", "text", "words"),
    [
        ("value", "9", "9 is outside the range of 30 to 140 dBA"),
        ("value", "4 m/s²", "is not the unit of noise"),
        ("value", "loud", "is not a number"),
        ("upper", "80", "the upper value (80) is below the value (90)"),
        ("measured_on", "soon", "is not a date"),
        ("source", "x" * 201, "at most 200 characters"),
    ],
)
def test_a_bad_cell_is_named_and_nothing_changes(planner, unit, at, add, field, text, words):
    noise, key = add("noise", standard="osha"), f"{unit.jobs.get().pk}-any"
    planner.post(at("measurements", noise.pk), {f"value-{key}": "90"})
    (error,) = planner.post(at("measurements", noise.pk), {f"{field}-{key}": text}).context["grid"].errors
    assert error.startswith("General duty, any shift")
    assert words in error
    assert [(each.value, each.upper) for each in stored(unit)] == [(90, None)]


def test_a_chemicals_unit_stays_while_it_has_readings_and_a_mixture_keeps_its_parts(planner, unit, at, add):
    one, other = (add("chemical", name=name, unit="ppm", limit=200) for name in ("Toluene", "Xylene"))
    planner.post(at("measurements", one.pk), {f"value-{unit.jobs.get().pk}-any": "50 ppm"})
    planner.post(at("hazards-edit", one.pk), {"name": "Toluene", "unit": "mg/m³", "limit": 100})
    one.refresh_from_db()
    assert (one.record().unit, one.record().limit) == ("ppm", 100)
    mixture = add("mixture", substances=["toluene", "xylene"])
    assert "It is part of mixture" in planner.post(at("hazards-delete", other.pk)).text
    given = {"hazard": mixture.pk, "job": unit.jobs.get().pk, "value": 1}
    assert "worked out from its substances" in planner.post(at("measurements-new"), given).text
    assert (
        "Xylene is not measured" in planner.post(at("unit"), {"first_day": "2027-03-01", "days": 7, "seconds": 10}).text
    )


def test_mapo_gives_each_shift_its_load_and_keeps_its_working(planner, unit, at, add):
    hazard, job, night = add("mapo"), unit.jobs.get(), unit.shifts.last()
    given = MAPO | {"round_up": "on", f"supplement-{night.pk}": 8}
    assert "8, high risk" in planner.post(at("assess", hazard.pk, job.pk), given | {"try": ""}).text
    assert not stored(unit)
    assert "Your 3 is used as it is" in planner.post(at("assess", hazard.pk, job.pk), given, follow=True).text
    planner.post(at("measurements", hazard.pk), {f"value-{job.pk}-any": "8", f"source-{job.pk}-any": "Audit"})
    assert [(each.shift, each.value, each.assessment.operators) for each in stored(unit)] == [
        (None, 8, 2),
        ("night", 16, 2),
    ]
    assert planner.get(at("assess", hazard.pk, job.pk)).context["form"][f"supplement-{night.pk}"].value() == "8"
    planner.post(at("measurements", hazard.pk), {f"value-{job.pk}-any": "9"})
    assert (stored(unit)[0].value, stored(unit)[0].assessment) == (9, None)


def test_the_wards_assessment_saved_again_gives_the_same_loads(planner):
    ward = demo.load_example("emergency-ward")
    address = f"/units/{ward.pk}/hazards/{ward.hazards.first().pk}/assess/{ward.jobs.get(code='outpatient').pk}/"
    form = planner.get(address).context["form"]
    planner.post(address, {field.name: field.value() for field in form if field.value() is not None})
    loads = {each.shift: each.value for each in stored(ward) if (each.hazard, each.job) == ("physical", "outpatient")}
    assert loads == {None: 8, "morning": 9, "evening": 11, "night": 16}


def test_dass_keeps_only_the_mean(planner, unit, at, add):
    hazard, job = add("dass"), unit.jobs.get()
    answers = "\t".join(["Name", *map(str, range(1, 22))]) + "\nAnn\t" + "\t".join("1" * 21) + "\n2, 4, 6\n" + "0" * 21
    planner.post(at("assess", hazard.pk, job.pk), {"answers": answers, "shift": unit.shifts.first().pk})
    measurement = hazard.measurements.get()
    assert (measurement.value, measurement.derivation) == (
        18,
        {"assessment": {"method": "dass", "mean": 18, "respondents": 3}},
    )
    for wrong, words in (
        ("1\t\t1", "answer 2 is missing"),
        ("\t1\t1", "answer 1 is missing"),
        ("1 " * 20, "has 20 numbers"),
    ):
        assert f"Line 2: {words}" in planner.post(at("assess", hazard.pk, job.pk), {"answers": f"1 2 3\n{wrong}"}).text


@pytest.mark.parametrize(
    ("method", "given", "value"),
    [
        ("strain", {"intensity": 3, "share_of_cycle": 3, "efforts": 2, "posture": 4, "speed": 4, "hours": 3}, 20.25),
        (
            "lifting",
            {
                "load": 11.5,
                "horizontal": 25,
                "vertical": 75,
                "distance": 25,
                "frequency": 0.2,
                "duration": "short",
                "coupling": "good",
            },
            0.5,
        ),
    ],
)
def test_a_task_score_feeds_the_planner_and_is_called_no_dose(planner, unit, at, add, method, given, value):
    hazard = add(method)
    page = planner.post(at("assess", hazard.pk, unit.jobs.get().pk), given, follow=True).text
    assert (stored(unit)[0].value, "only shares the work out" in page) == (value, True)


def test_nordic_ticks_become_the_starting_load(planner, unit, at, add):
    hazard, (ann, bo, *_) = add("mapo"), unit.workers.all()
    given = {f"figure-{ann.pk}": "", f"neck-{ann.pk}": "on", f"knees-{ann.pk}": "on", f"figure-{bo.pk}": "4,5"}
    assert "not both" in planner.post(at("nordic", hazard.pk), given | {f"neck-{bo.pk}": "on"}).text
    planner.post(at("nordic", hazard.pk), given)
    planner.post(
        at("workers-edit", ann.pk), {"name": "Anna", "contract_hours": 40, "active": "on", f"load_{hazard.pk}": 2}
    )
    assert [each.record().starting_load for each in unit.workers.all()[:3]] == [{"mapo": 2}, {"mapo": 4.5}, {}]
    assert ann.starting_loads.get().regions == ["neck", "knees"]


def test_risks_by_worker_job_and_period(planner, unit, at, add):
    hazard, key = add("score", per="period"), f"{unit.workers.first().pk}-{unit.jobs.get().pk}"
    address = at("personal", hazard.pk) + "?first_day=2027-01-01&count=4&every="
    planner.post(address + "quarter", {f"value-{key}-2027-04-01": "0,75", f"upper-{key}-2027-04-01": "1"})
    assert [(each.worker, str(each.last_day), each.value, each.upper) for each in stored(unit)] == [
        ("ann", "2027-06-30", 0.75, 1)
    ]
    assert "covers some of these days" in planner.post(address + "month", {f"value-{key}-2027-04-01": "1"}).text
    assert "two years at most" in planner.get(at("personal", hazard.pk) + "?every=quarter&count=9").text


def test_ticks_say_who_can_do_what_and_leave_other_jobs_alone(planner, unit, at):
    unit.workers.update(skills=["nurse"])
    unit.jobs.update(skills=["nurse"])
    general, other, workers = (
        unit.jobs.get(),
        unit.jobs.create(code="x", name="X", skills=["nurse"]),
        list(unit.workers.all()),
    )
    shown = [f"job-{general.pk}", f"job-{other.pk}", *(f"worker-{each.pk}" for each in workers[:4])]
    ticks = [f"{workers[0].pk}-{general.pk}", *(f"{each.pk}-{other.pk}" for each in workers[:4])]
    planner.post(at("abilities"), {"shown": shown, "can": ticks})
    problem = build_problem(unit, date(2027, 3, 1), 7)
    assert [[each.id for each in problem.workers if each.can_do(job)] for job in problem.jobs] == [
        ["ann", "ed"],
        list(problem.worker),
    ]


def test_two_people_ticking_at_once_lose_nothing(planner, unit, at):
    job, workers = unit.jobs.get(), list(unit.workers.all())
    page = {"shown": [f"job-{job.pk}", *(f"worker-{each.pk}" for each in workers)]}
    page |= dict(re.findall(r'name="(could-\d+)" value="(.*?)"', planner.get(at("abilities")).text))
    for unticked in workers[:2]:
        planner.post(at("abilities"), page | {"can": [f"{each.pk}-{job.pk}" for each in workers if each != unticked]})
    assert [bool(each.skills) for each in unit.workers.all()] == [False, False, True, True, True]


def test_a_hazard_stored_before_there_were_kinds_is_a_score(transactional_db):
    first = [("rotaweb", "0001_initial")]
    apps = MigrationExecutor(connection).migrate(first).apps
    unit = apps.get_model("rotaweb", "Unit").objects.create(name="Ward")
    apps.get_model("rotaweb", "Hazard").objects.create(unit=unit, code="h", name="H", measured_in="kg", per="hour")
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())
    record = Hazard.objects.get().record()
    assert (record.kind, record.unit, record.per) == ("score", "kg", "hour")
