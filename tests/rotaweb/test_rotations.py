"""Rotations through their pages, with the real task and a real child process."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from rotaweb import demo
from rotaweb.forms.periods import cut
from rotaweb.models import Run, Unit
from rotaweb.problems import build_problem, problem_of, stints_of
from rotaweb.reports.judged import Judged
from rotaweb.runs.tasks import solve_run
from solver import examples
from solver.judge import judge
from solver.unit import Shift

SURVEY = {
    "jobs": "MC1 85\nMC2 95\nMC3 89\nMC4 92",
    "standard": "osha_80",
    "start": "08:00",
    "end": "16:00",
    "periods": "4",
    "name": "Shop",
}
DAY = {"first_day": "2027-01-04", "shift": "day", "periods": "4", "seconds": 300}
PRINTS = ("plan", "wall-chart", "cards", "report", "plan-edit", "plan-download")


def finish(response):
    assert response.status_code == 302, response.context["form"].errors
    run = Run.objects.first()
    Run.objects.update(seconds=300)
    solve_run.apply((run.pk,), throw=True)
    run.refresh_from_db()
    return run


def address(name, record):
    return reverse(name, args=[record.unit_id, record.pk])


def test_without_names_the_head_count_is_still_found(planner):
    run = finish(planner.post(reverse("unit-survey"), SURVEY))
    judged = Judged.of(run.plan)
    assert (judged.verdict.head_count, judged.proof, judged.manual.verdict.valid) == (5, "optimal", False)
    (table,) = planner.get(address("plan", run.plan)).context["doses"]
    assert [(each["allowed"], each["now"], each["before"]) for each in table.heads] == [
        ("85 dBA", 5, 4),
        ("90 dBA", 0, 2),
    ]
    assert len(table.worse_off) == 3, "those on the two quieter machines, and the one who is brought in"


def test_a_refused_survey_makes_no_unit_and_keeps_the_text(planner):
    page = planner.post(reverse("unit-survey"), SURVEY | {"team": "Ann: MC9", "periods": "33"}).text
    for words in ("there is no job “MC9”", "A shift has 1 to 32 periods", "MC4 92"):
        assert words in page
    assert not Unit.objects.exists()


def test_an_unsafe_job_is_explained_and_shorter_periods_then_do(planner):
    run = finish(planner.post(reverse("unit-survey"), SURVEY | {"jobs": "Saw 92", "standard": "niosh"}))
    page = planner.get(run.get_absolute_url()).text
    assert ("No safe rotation exists" in page, "periods of 95 min or less" in page, run.plan) == (True, True, None)
    run = finish(planner.post(run.unit.get_absolute_url(), DAY | {"shift": "shift", "periods": "95 min"}))
    assert Judged.of(run.plan).verdict.head_count == 6


def test_the_rest_is_planned_around_an_unsafe_job_and_the_prints_tell_of_it(planner):
    given = {"jobs": "Job,Noise,Vibration\nHammer,80,6\nPacking,80,1", "vibration": "action"}
    run = finish(planner.post(reverse("unit-survey"), SURVEY | given))
    run = finish(planner.post(address("run-leave-open", run)))
    assert "Hammer (4×)" in planner.get(run.get_absolute_url()).text
    wall, report = (planner.get(address(name, run.plan)).text for name in ("wall-chart", "report"))
    assert ("keeps every limit, but leaves posts open" in wall, "Draft: not published" in wall) == (True, True)
    assert ("to 5 m/s²" in report, report.count("Nobody has it in this plan")) == (True, 2)


def test_a_given_team_gets_its_lowest_dose_as_a_plan_that_is_not_called_valid(planner):
    shop = demo.load_example("press-shop")
    run = finish(planner.post(shop.get_absolute_url(), DAY | {"seek": "dose", "team": ["W1", "W2", "W3", "W4"]}))
    assert "More workers needed: 1." in planner.get(run.get_absolute_url()).text
    page = planner.post(reverse("run-keep", args=[shop.pk, run.pk, 4]), follow=True)
    assert (page.context["judged"].verdict.valid, "91.1 dBA" in page.text) == (False, True)
    assert "This plan is not valid" in planner.get(address("report", shop.plans.first())).text
    run = finish(planner.post(shop.get_absolute_url(), DAY | {"seek": "dose"}))
    assert (run.summary["goals"]["workers"], Judged.of(run.plan).proof) == (7, "optimal")


def test_a_plan_on_upper_values_says_so_and_notices_a_new_one(planner):
    jobs = "Job,Noise,Upper\nSaw,89,95"
    run = finish(planner.post(reverse("unit-survey"), SURVEY | {"jobs": jobs, "use_upper": "on"}))
    assert Judged.of(run.plan).verdict.head_count == 2
    assert "from the upper values" in planner.get(address("report", run.plan)).text
    run.unit.hazards.get().measurements.update(source="Meter")
    assert (Judged.of(run.plan).changed_measurements, Judged.of(run.plan).proof) == ([], "optimal")
    run.unit.hazards.get().measurements.update(upper=96)
    assert Judged.of(run.plan).changed_measurements == ["Noise, Saw: was 89 (up to 95), is now 89 (up to 96)"]


def test_seasons_are_planned_stored_and_compared(planner):
    workshop = demo.load_example("workshop-seasons")
    given = {"first_day": "2027-01-01", "every": "quarter", "count": 4, "shift": "day", "seconds": 300}
    run = finish(planner.post(workshop.get_absolute_url(), given))
    assert (Judged.of(run.plan).proof, run.plan.assignments.count()) == ("optimal", 24)
    worst = planner.get(reverse("compare", args=[workshop.pk])).context["comparison"].goals()[0]
    assert (worst.before, worst.after) == (3.75, 1.25)


@pytest.mark.parametrize("name", [name for name in examples.names() if examples.manual_plan(name)])
def test_a_stored_plan_is_the_plan_in_its_file_and_every_page_shows_it(planner, name):
    plan = demo.load_example(name).plans.get()
    assert sorted(stints_of(plan)) == sorted(examples.manual_plan(name))
    twin = planner.post(address("plan-copy", plan), follow=True).context["plan"]
    assert stints_of(twin) == stints_of(plan)
    for page in (*(address(each, plan) for each in PRINTS), reverse("compare", args=[plan.unit_id])):
        assert planner.get(page).status_code == 200


def test_a_plan_keeps_its_periods_when_the_shift_is_changed(planner):
    shop = demo.load_example("press-shop")
    plan, before = shop.plans.get(), stints_of(shop.plans.get())
    given = {
        "name": "Day",
        "start": "06:00",
        "end": "12:00",
        "periods": "3",
        "break_minutes": 0,
        "premium_percent": 0,
        "colour": "sky",
    }
    planner.post(address("shifts-edit", shop.shifts.get()), given)
    assert len(shop.shifts.get().record().periods) == 3
    assert stints_of(plan) == before
    assert (
        "Day now runs 06:00–12:00. This plan and its doses are for 08:00–16:00"
        in planner.get(address("wall-chart", plan)).text
    )


def test_a_rotation_is_entered_by_hand_a_period_at_a_time(planner, send):
    shop = demo.load_example("press-shop")
    new = reverse("plan-new", args=[shop.pk])
    file = SimpleUploadedFile("plan.csv", b"worker,job,shift,start,end\nW1,MC1,day,2027-01-04T08:00,2027-01-04T11:00")
    assert "or its periods" in planner.post(new, DAY | {"name": "Ours", "file": file}).text
    editor = planner.post(new, DAY | {"name": "Ours", "periods": "11:00"}, follow=True)
    layout, plan = editor.context["state"]["layout"], editor.context["plan"]
    send(plan, ["W1", layout["columns"][1]["key"], "", layout["posts"][1]["key"]])
    assert [(each.worker, each.job, each.start.hour, each.end.hour) for each in stints_of(plan)] == [
        ("W1", "MC2", 11, 16)
    ]


def test_rules_for_rosters_are_left_out_of_a_rotation_and_named(planner):
    shop = demo.load_example("press-shop")
    for rule in ({"kind": "run", "longest": 5}, {"kind": "heavy"}):
        shop.rules.create(definition=rule)
    assert [rule.kind for rule in problem_of(shop.plans.get()).rules] == ["heavy"]
    assert "not checked in a rotation: At most 5 working days" in planner.get(address("report", shop.plans.get())).text


@pytest.mark.parametrize("periods_now", [True, False])
def test_a_roster_follows_on_from_one_with_rotations(db, periods_now):
    plant = demo.load_example("three-shift-plant")
    if not periods_now:
        plant.shifts.update(periods=[])
    problem = build_problem(plant, date(2027, 3, 15), 7, plant.plans.get())
    assert len({(each.worker, each.day) for each in problem.past}) == 150
    assert judge(problem, ()).workers["P01"].shifts == 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2", "22:00 02:00 02:00 06:00"),
        ("4 h", "22:00 02:00 02:00 06:00"),
        ("200 min", "22:00 00:40 00:40 03:20 03:20 06:00"),
        ("24:00", "22:00 00:00 00:00 06:00"),
        ("22:00 - 1:30; 2.00 to 06:00", "22:00 01:30 02:00 06:00"),
    ],
)
def test_periods_are_typed_in_any_of_their_forms(text, expected):
    shift = cut(Shift(id="night", start="22:00", end="06:00"), text)
    assert " ".join(f"{each.start:%H:%M} {each.end:%H:%M}" for each in shift.periods) == expected


def test_a_dose_at_the_action_level_is_said_to_be_at_it(planner):
    planner.post(reverse("unit-survey"), SURVEY | {"jobs": "Saw 85", "standard": "osha_action"})
    page = planner.get(address("cards", Run.objects.get().baseline))
    assert (page.context["judged"].verdict.valid, "At the action level" in page.text) == (True, True)


def test_every_rotation_within_a_shift_has_a_plan_to_be_set_beside(planner):
    handling = demo.load_example("heavy-handling")
    for day in ("2027-01-04", "2027-01-04", "2027-01-05"):
        Run.objects.all().delete()
        planner.post(handling.get_absolute_url(), DAY | {"first_day": day})
        assert (str(Run.objects.get().baseline.first_day), Run.objects.get().baseline.origin) == (day, "assumed")
    assert handling.plans.count() == 2


def test_a_roster_warns_of_shifts_too_close_for_daily_limits(planner):
    plant = demo.load_example("three-shift-plant")
    plan = plant.plans.get()
    assert not Judged.of(plan).cautions
    plan.assignments.filter(worker__code="P01", day="2027-03-01").update(shift=plant.shifts.get(code="night"))
    assert (
        "less than 11 hours apart (P01, Mon 1 Mar – Tue 2 Mar: 0 hours of rest)"
        in planner.get(address("report", plan)).text
    )


def test_upper_values_that_were_not_used_and_a_run_that_is_out_of_date_are_warned_of(planner):
    run = finish(planner.post(reverse("unit-survey"), SURVEY | {"jobs": "Job,Noise,Upper\nSaw,89,95"}))
    assert "On those, 1 of its workers would be above" in planner.get(address("report", run.plan)).text
    assert "has changed since" not in planner.get(run.get_absolute_url()).text
    run.unit.hazards.get().measurements.update(value=95)
    assert "The plan is no longer valid" in planner.get(run.get_absolute_url()).text
