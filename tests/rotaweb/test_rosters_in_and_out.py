"""A roster from a spreadsheet into a unit, and out again."""

import io
from datetime import UTC, date, datetime, timedelta
from random import Random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from icalendar import Calendar
from openpyxl import load_workbook

from rotaweb import demo
from rotaweb.editing.live import live
from rotaweb.editing.versions import new_draft, publish
from rotaweb.models import Feed, Plan, Unit, Upload
from rotaweb.plans import save_plan
from rotaweb.problems import build_problem, problem_of, stints_of
from rotaweb.reports.legend import cell_codes
from solver.plan import Stint

HEAD = "Name," + ",".join(f"2027-03-{day:02}" for day in range(1, 8))


def matching(planner, address, data, query=""):
    """The address of the last step, and its answers as they are offered."""
    sent = planner.post(
        address, {"file": SimpleUploadedFile("Ward 4.xlsx", data if isinstance(data, bytes) else data.encode())}
    )
    assert planner.get(sent.url + query).status_code == 200
    form = planner.get(address := f"{sent.url}match/{query}").context["form"]
    return address, {each.name: each.value() for each in form if each.value() not in (None, False)}, form


def bring_in(planner, address, data, query="", **answers):
    address, offered, _form = matching(planner, address, data, query)
    return planner.post(
        address,
        offered | {name.replace("_", "-") if name[-1].isdigit() else name: value for name, value in answers.items()},
    )


def test_a_roster_alone_starts_a_unit(planner):
    rows = [
        "Ann,D,D,N,N,OFF,AL,AL,AL,D,D,D,OFF,D,D",
        "=Bo,N,N,D,D,D,D,D,D,N,N,off,D,,",
        "Cy,D,,,,,,,,,,,,,",
        "D = 08:00-20:00",
    ]
    text = "\n".join([",1,2,3,4,5,6,7,8,9,10,11,12,13,14", *rows])
    sent = planner.post(reverse("unit-from-roster"), {"text": text})
    assert "Which month is it?" in planner.get(sent.url).text
    assert bring_in(planner, reverse("unit-from-roster"), text, "?month=2027-03").status_code == 302
    unit = Unit.objects.get()
    assert [(each.name, each.start.hour, each.night) for each in unit.shifts.all()] == [
        ("Day", 8, False),
        ("Night", 19, True),
    ]
    assert [(each.name, each.contract_hours) for each in unit.workers.all()] == [("Ann", 60), ("=Bo", 60), ("Cy", 6)]
    assert [(each.least, each.wanted) for each in unit.demand.filter(on="mon")] == [(1, None), (0, None)]
    assert problem_of(unit.plans.get()).leave["ann"] == {date(2027, 3, day) for day in (6, 7, 8)}
    assert (unit.name, unit.usual_period(), unit.plans.get().assignments.count()) == (
        "Ward 4",
        (date(2027, 3, 1), 14),
        21,
    )


@pytest.mark.parametrize(
    ("title", "hours", "read"),
    [("Hours", "37,5", 37.5), ("Contract", "30", 30), ("Hours", "160", 29), ("Hours", "1e99", 29)],
)
def test_a_new_unit_keeps_the_sheets_contracts_key_and_codes(planner, title, hours, read):
    rows = [f'Ann,"{hours}",E,L,LD,DO,DO,DO,DO', "Bo,15,L,E,DO,DO,DO,DO,DO", ""]
    key = '"Key: E 07:00-15:00, L 13:00-21:00, LD 07:00-20:00, DO day off"'
    bring_in(planner, reverse("unit-from-roster"), "\n".join([HEAD.replace("Name", f"Name,{title}"), *rows, key]))
    unit = Unit.objects.get()
    assert unit.workers.first().contract_hours == read
    assert [(each.start.hour, each.end.hour) for each in unit.shifts.all()] == [(7, 15), (7, 20), (13, 21)]
    assert list(cell_codes(unit).values()) == ["E", "LD", "L"]


def test_a_fortnights_totals_are_no_contracts_and_a_code_for_leave_labels_no_shift(planner):
    head = "Name,Hours," + ",".join(f"2027-03-{day:02}" for day in range(1, 15))
    rows = ["Ann,32,M,M,M,M" + "," * 10, "Bo,16,M,L,M" + "," * 11, "", "L = leave"]
    bring_in(planner, reverse("unit-from-roster"), "\n".join([head, *rows]))
    (unit := Unit.objects.get()).shifts.create(code="late", name="Late", start="15:00", end="23:00")
    assert (unit.workers.first().contract_hours, list(cell_codes(unit).values())) == (16, ["M", "La"])


def test_near_misses_are_offered_and_answers_are_remembered(planner, unit, at):
    unit.workers.filter(code="ann").update(name="Anna Müller")
    unit.workers.filter(code="bo").update(name="Bo Svensson")
    text = f'{HEAD}\n"MULLER, Anna",M,Z,,,,,\nB. Svensson,23-07,AL,,,,,\nNew Person,E,,,,,,\nAgency,,,,,,,'
    address, offered, form = matching(planner, at("roster-upload"), text)
    assert [offered.get(f"name-{place}") for place in range(4)] == [
        None,
        str(unit.workers.get(code="bo").pk),
        "new",
        "-",
    ]
    assert [(each["code"], each["what"].value()) for each in form.codes()] == [
        *[("M", "shift:morning"), ("Z", ""), ("23-07", "shift:night"), ("AL", "leave"), ("E", "shift:evening")]
    ]
    assert "Choose one" in planner.post(address, offered).text
    assert (unit.workers.count(), unit.plans.count()) == (5, 0)
    planner.post(address, offered | {"what-1": "off"})
    assert {(each.worker, each.shift) for each in stints_of(unit.plans.get())} == {
        ("ann", "morning"),
        ("bo", "night"),
        ("new-person", "evening"),
    }
    before = unit.workers.count(), unit.rules.count(), unit.shifts.count(), unit.plans.count(), unit.demand.count()
    assert bring_in(planner, at("roster-upload"), text).url == unit.plans.get().get_absolute_url()
    assert (
        unit.workers.count(),
        unit.rules.count(),
        unit.shifts.count(),
        unit.plans.count(),
        unit.demand.count(),
    ) == before
    assert not Upload.objects.exists()


def test_a_legend_outweighs_what_a_letter_meant_last_time(planner, unit, at):
    bring_in(planner, at("roster-upload"), f"{HEAD}\nAnn,D,M,,,,,", what_0="shift:morning")
    for legend, what in (("", "shift:morning"), ("\nD = day off", "off")):
        assert matching(planner, at("roster-upload"), f"{HEAD}\nAnn,D,M,,,,,{legend}")[1]["what-0"] == what


def test_days_before_the_start_become_the_previous_plan(planner, unit, at):
    bring_in(planner, at("roster-upload"), f"{HEAD}\nAnn,N,N,M,,,,", first_day="2027-03-03")
    plan = unit.plans.first()
    assert (plan.days, plan.previous.days, len(problem_of(plan).past)) == (5, 2, 2)


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_an_exported_roster_imports_as_it_was(planner, kind):
    home = demo.load_example("care-home")
    for code, name in {"C01": "=SUM(A1:A9)", "C02": "-Lee, Min", "C03": "Total", "C04": "007"}.items():
        home.workers.filter(code=code).update(name=name)
    for seed in range(3):
        random, problem = Random(seed), build_problem(home, *home.usual_period())
        stints = [
            Stint.whole_shift(id, day, random.choice(problem.jobs).id, random.choice(problem.shifts))
            for id in problem.worker
            for day in problem.calendar.dates
            if random.random() < 0.6 and day not in problem.leave[id]
        ]
        plan = save_plan(Plan(unit=home, name="@Plan"), stints, problem)
        data, rules = planner.get(reverse(f"plan-{kind}", args=[home.pk, plan.pk])).content, home.rules.count()
        plan.delete()
        assert bring_in(planner, reverse("roster-upload", args=[home.pk]), data).status_code == 302
        assert (set(stints_of(home.plans.first())), home.workers.count(), home.rules.count()) == (
            set(stints),
            20,
            rules,
        )
    if kind == "csv":
        assert "\n'=SUM(A1:A9),C01" in data.decode()
        return
    sheet = load_workbook(io.BytesIO(data)).active
    assert (sheet["A5"].value, sheet["A5"].data_type, sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (
        "=SUM(A1:A9)",
        "s",
        1,
        0,
    )
    assert {cell.fill.fgColor.rgb for cell in sheet[5] if str(cell.value).startswith("N ")} == {"00344B7C"}
    assert sheet.cell(5, 32).value == sum(each.worker == "C01" for each in stints)


@pytest.mark.parametrize("name", ["press-shop", "workshop-seasons", "three-shift-plant", "control-room-12-4"])
def test_every_kind_of_plan_can_be_exported_and_printed(planner, name):
    plan = demo.load_example(name).plans.get()
    sheet = load_workbook(io.BytesIO(planner.get(reverse("plan-xlsx", args=[plan.unit_id, plan.pk])).content)).active
    assert any(cell.value for cell in sheet[5][2:-3])
    assert planner.get(reverse("plan-print", args=[plan.unit_id, plan.pk])).status_code == 200


def test_a_feed_has_published_shifts_with_stable_ids_and_can_be_revoked(
    planner, unit, at, upload, send, client, monkeypatch
):
    monkeypatch.setattr(Unit, "today", lambda _unit: date(2027, 3, 1))
    Unit.objects.update(time_zone="Europe/Berlin")
    unit.shifts.filter(code="night").update(name="Night; late,\nEND:VEVENT")
    plan = upload("Ann,night,night,morning", "Bo,morning,,", first_day="2027-03-26")
    planner.post(at("feeds"), {"give": "all"})
    address = reverse("feed", args=[Feed.objects.get(worker__code="ann").secret])

    def events():
        return Calendar.from_ical(type(client)().get(address).content).walk("VEVENT")

    assert events() == []
    publish(plan := Plan.objects.get(pk=plan.pk), live(plan), None, "Short of people")
    first = events()
    assert [each.end - each.start for each in first] == [timedelta(hours=hours) for hours in (8, 7, 8)]
    assert (first[1].start, first[1]["summary"]) == (datetime(2027, 3, 27, 22, tzinfo=UTC), "Night; late,\nEND:VEVENT")
    send(
        draft := new_draft(plan, None),
        ["ann", "2027-03-26", "night/general", ""],
        ["ann", "2027-03-28", "morning/general", "evening/general"],
    )
    publish(draft := Plan.objects.get(pk=draft.pk), live(draft), None, "Short of people")
    assert [(each["uid"], each.start.hour) for each in events()] == [(first[1]["uid"], 22), (first[2]["uid"], 13)]
    planner.post(at("feeds"), {"revoke": unit.workers.first().pk})
    assert client.get(address).status_code == 404


def test_a_request_past_the_limit_is_refused_unread(planner):
    response = planner.post(reverse("unit-from-roster"), {"text": "x"}, headers={"Content-Length": str(30 * 2**20)})
    assert (response.status_code, "larger than the 20 MB" in response.text) == (413, True)
