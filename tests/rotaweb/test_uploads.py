"""A problem file or a benchmark instance becomes a unit."""

import json
from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from rotaweb.models import Unit
from rotaweb.problems import build_problem, stints_of
from solver.files.problems import read_problem
from tests.solver.small import small_problem

INVENTED = b"""SECTION_HORIZON
7
SECTION_SHIFTS
E,480,
L,600,E
SECTION_STAFF
A,E=7|L=2,2400,960,5,2,1,1
B,E=7|L=7,2400,960,5,1,2,1
SECTION_DAYS_OFF
A,3
SECTION_SHIFT_ON_REQUESTS
B,2,L,3
SECTION_COVER
0,E,1,100,1
1,E,1,100,1
1,L,2,70,4
"""


def send(planner, name, data):
    return planner.post(reverse("unit-upload"), {"file": SimpleUploadedFile(name, data)})


def test_an_instance_is_the_same_problem_as_a_unit(planner):
    assert send(planner, "Tiny ward.txt", INVENTED).status_code == 302
    unit, original = Unit.objects.get(), read_problem(INVENTED)
    stored = build_problem(unit, *unit.usual_period())
    assert (unit.name, stored.calendar, stored.rules, stored.posts) == (
        "Tiny ward",
        original.calendar,
        original.rules,
        original.posts,
    )
    for name in ("unit", "rules", "requests", "demand", "shifts"):
        assert planner.get(reverse(name, args=[unit.pk])).status_code == 200


def test_history_and_pins_become_plans(planner):
    problem = small_problem(past={"A": "MN-"}, pins=[{"worker": "A", "day": "2027-03-02", "shift": "E", "job": "ward"}])
    send(planner, "ward.json", json.dumps(problem.to_data()).encode())
    pinned, before = Unit.objects.get().plans.all()
    assert (stints_of(before), before.last_day, pinned.previous) == (problem.past, date(2027, 2, 28), before)
    assert [(each.slot, stints_of(pinned)[0].shift) for each in pinned.pins.all()] == [("2027-03-02", "E")]


def test_a_bad_file_is_named_with_its_line_and_makes_no_unit(planner):
    assert "ward.txt: line 4" in send(planner, "ward.txt", INVENTED.replace(b"E,480,", b"E,long,")).text
    assert not Unit.objects.exists()


def test_history_that_a_unit_could_not_keep_is_refused(planner):
    data = small_problem(past={"A": "M"}).to_data()
    data["history"]["stints"][0]["end"] = "2027-02-28T23:00"
    assert "a unit keeps only whole shifts" in send(planner, "ward.json", json.dumps(data).encode()).text
    assert not Unit.objects.exists()
