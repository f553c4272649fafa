"""Tables and whole units, in and out."""

import json
from datetime import date
from random import Random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from rotaweb import demo
from rotaweb.access.sight import EVERYTHING
from rotaweb.editing.live import live
from rotaweb.editing.versions import new_draft, publish
from rotaweb.exporting.units import as_json, unit_file
from rotaweb.importing.problems import fill
from rotaweb.importing.tables import KINDS, import_table
from rotaweb.importing.units import open_unit
from rotaweb.models import Measurement, Pin, Plan, Unit, User
from rotaweb.plans import save_plan
from rotaweb.units import add_preset
from rotaweb.usual import usual_problem
from solver import examples
from solver.errors import InputError
from solver.files.problems import read_problem
from solver.files.workbook import write_workbook
from solver.judge import judge
from solver.plan import Stint
from tests.solver.small import RULES, random_problem


def take(unit, key, text):
    tally = import_table(KINDS[key](unit, EVERYTHING), text.encode())
    return tally.added, tally.changed, tally.same


@pytest.mark.parametrize(
    "name", ["care-home", "emergency-ward", "control-room-12-4", "workshop-seasons", "three-shift-plant"]
)
def test_a_template_brought_in_again_changes_nothing(planner, name):
    before = as_json(unit := demo.load_example(name))
    for key in KINDS.keys() - {"dass", "nordic"}:
        data = planner.get(reverse("table-template", args=[unit.pk, key])).content
        tally = import_table(KINDS[key](unit, EVERYTHING), data)
        assert (key, tally.added, tally.changed, tally.notes) == (key, 0, 0, [])
        assert planner.get(reverse("table", args=[unit.pk, key])).status_code == 200
    assert as_json(unit) == before


def test_workers_as_people_save_them(unit):
    text = "Our staff\n\nNAME ; Hours per week;Hourly rate (€);Skills;Shoe\n"
    text += " ann ;۳۷,5;€1 020,50;First aid, triage;9\n\nFay;20 h;;FIRST AID;"
    assert (take(unit, "workers", text), take(unit, "workers", text)) == ((1, 1, 0), (0, 0, 2))
    ann, fay = unit.workers.first(), unit.workers.last()
    assert (ann.contract_hours, ann.hourly_rate, ann.skills, fay.skills) == (
        37.5,
        1020.5,
        ["First aid", "triage"],
        ["First aid"],
    )
    assert "“Shoe”" in import_table(KINDS["workers"](unit, EVERYTHING), text.encode()).notes[0]
    assert take(unit, "skills", "Worker,triage,Lifting\nAnn,,x\nBo,yes,") == (0, 2, 0)
    assert [each.skills for each in unit.workers.all()[:2]] == [["First aid", "Lifting"], ["triage"]]


def test_all_faults_are_told_with_their_places_and_nothing_changes(planner, unit, at):
    text = "Name,Hours,Id\nFay,20,\nGus,many,\n,30,\nFay,10,\nHal,500,\nAnn,,other"
    with pytest.raises(InputError) as error:
        take(unit, "workers", text)
    assert [fault.partition(":")[0] for fault in error.value.faults] == [
        *[
            "row 3, column B (Hours a week)",
            "row 4, column A (Name)",
            "row 5",
            "row 6, column B (Hours a week)",
            "row 7",
        ]
    ]
    assert "is about the same as row 2" in planner.post(at("table", "workers"), {"text": text}).text
    assert unit.workers.count() == 5


def test_demand_and_requests(unit):
    assert take(
        unit, "demand", "Shift,Day,Needed,Max\nmorning,Mon-Wed,2,3\nNight,weekends,1,\nEvening,۱۴۰۵/۱۲/۱۰,4,"
    ) == (1, 3, 2)
    assert unit.demand.get(date=date(2027, 3, 1)).least == 4
    text = "Name,Type,From,To,Shift,Points\nAnn,Annual leave,03/04/2027,03/15/2027,,\nBo,off,1 March 2027,,night,5"
    with pytest.raises(InputError, match=r"row 2, column C .* could be day or month first"):
        take(unit, "requests", text)
    text += "\nCy,work,03/20/2027,,,"
    assert (take(unit, "requests", text), take(unit, "requests", text)) == ((3, 0, 0), (0, 0, 3))
    assert str(unit.rules.first()) == "Leave for Ann from Thu 4 Mar 2027 to Mon 15 Mar 2027"


def test_measurements_and_answers(unit):
    unit.hazards.create(code="noise", name="Noise", definition={"kind": "noise", "standard": "niosh"})
    unit.hazards.create(code="mind", name="Mind", definition={"kind": "score", "method": "dass"})
    assert take(unit, "measurements", 'Hazard;Job;Value;Date\nnoise;General duty;"92,5 dBA";1.3.2027') == (1, 0, 0)
    assert Measurement.objects.get().value == 92.5
    with pytest.raises(InputError, match=r"row 2, column C \(Value\): “ppm” is not the unit"):
        take(unit, "measurements", "Hazard,Job,Value\nnoise,general,9 ppm")
    answers = (
        "Shift,"
        + ",".join(f"Q{item}" for item in range(1, 22))
        + "".join(f"\nnight{f',{each}' * 21}" for each in (0, 1, 2))
    )
    assert (take(unit, "dass", answers), take(unit, "dass", answers)) == ((1, 0, 0), (0, 0, 1))
    assert Measurement.objects.get(hazard__code="mind").value == 42
    assert take(unit, "nordic", "Worker,Hazard,Neck,Lower back,Knees\nAnn,Mind,x,yes,no") == (1, 0, 0)
    assert unit.workers.first().starting_loads.get().regions == ["neck", "low_back"]


def comes_back_the_same(unit):
    user, before = User.objects.get_or_create(username="mover")[0], as_json(unit)
    for data in (before, write_workbook(*unit_file(unit))):
        copy, is_new = open_unit(data, user)
        assert json.loads(as_json(copy)) == json.loads(before)
        assert (is_new, open_unit(data, user)) == (True, (copy, False))
        assert read_problem(data).posts == usual_problem(unit).posts


@pytest.mark.parametrize("name", [name for name in examples.names() if name not in ("hospital", "large-plant")])
def test_an_example_goes_out_and_comes_back_the_same(db, name):
    comes_back_the_same(demo.load_example(name))


@pytest.mark.parametrize("seed", range(8))
def test_a_random_unit_with_its_plans_goes_out_and_comes_back_the_same(db, seed):
    random = Random(seed)
    problem = random_problem(random, random.sample(list(RULES), 5), 4, 9, 2, 2)
    fill(unit := Unit(name="=Ward"), problem)
    add_preset(unit, "eu")
    stints = [
        Stint.whole_shift(id, problem.calendar.start, problem.jobs[0].id, random.choice(problem.shifts))
        for id in problem.worker
    ]
    plan = save_plan(Plan(unit=unit, name="First"), stints, problem.replace(pins=()))
    publish(plan, live(plan), None, "As it is")
    Pin.objects.create(plan=new_draft(plan, None), worker=unit.workers.first(), slot=plan.first_day.isoformat())
    unit.rules.filter(pk=random.choice(unit.rules.all()).pk).update(enabled=False)
    unit.workers.filter(pk=random.choice(unit.workers.all()).pk).update(active=False, offers={"mon": False}, crew="B")
    unit.workers.filter(pk=unit.workers.last().pk).update(
        preferences={each.code: 3.5 for each in unit.workers.all()[:3]}
    )
    Unit.objects.filter(pk=unit.pk).update(holiday_country="DE", roster_codes={"X": {"what": "off", "job": ""}})
    comes_back_the_same(Unit.objects.get(pk=unit.pk))
    judged = [
        judge(each.problem, each.problem.grid.plan(each.cells)) for each in map(live, Plan.objects.filter(name="First"))
    ]
    assert len({repr(each.broken) for each in judged}) == 1


def test_an_edit_to_the_problem_comes_in_and_a_contradiction_is_refused(planner):
    data = json.loads(as_json(demo.load_example("emergency-ward")))
    data["workers"][0]["name"] = "Edited"
    planner.post(reverse("unit-upload"), {"file": SimpleUploadedFile("a.json", json.dumps(data).encode())})
    assert Unit.objects.order_by("pk").last().workers.first().name == "Edited"
    del data["workers"][0]
    assert (
        "N01"
        in planner.post(reverse("unit-upload"), {"file": SimpleUploadedFile("a.json", json.dumps(data).encode())}).text
    )
    assert Unit.objects.count() == 2


def test_surnames_totals_and_refused_requests_are_not_misread(unit):
    assert take(unit, "workers", "First name,Surname,Hours,Skills\nAnn,Ng,37:30,n/a") == (1, 0, 0)
    assert (str(last := unit.workers.last()), last.contract_hours, last.skills) == ("Ann Ng", 37.5, [])
    with pytest.raises(InputError, match="row of totals"):
        take(unit, "workers", "Name,Hours\nTotal,20")
    assert take(
        unit, "requests", "Name,Kind,Date,Status\nBo,leave,2027-03-01,Rejected\nCy,leave,2027-03-01,Approved"
    ) == (1, 0, 0)
