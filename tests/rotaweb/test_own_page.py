"""A worker's own page, their requests and swaps, and the planner's answers."""

from datetime import date, timedelta

import pytest

from rotaweb.briefs import Brief
from rotaweb.models import Ask
from rotaweb.problems import build_problem, stints_of
from rotaweb.reports.judged import Judged
from rotaweb.runs.execution import carry_out
from solver.text import span_name

FIRST = date.today() + timedelta(7)
ONE, TWO, THREE, FOUR = (FIRST + timedelta(day) for day in range(4))
ROWS = "ann,morning,,night", "bo,evening,evening,", "cy,night,night,", "di,,morning,morning", "ed,,,evening"


@pytest.fixture
def publish(planner, at):
    def publish(plan):
        address = at("plan-publish", plan.pk)
        assert planner.post(address, {"seen": planner.get(address).context["seen"]}).status_code == 302
        return plan

    return publish


@pytest.fixture
def plan(unit, upload, publish):
    unit.rules.create(definition={"kind": "rest", "hours": 11})
    return publish(upload(*ROWS, first_day=FIRST))


@pytest.fixture
def ann(member):
    return member("ann", worker="ann")


@pytest.fixture
def offer(unit, at, ann, plan):
    def offer(colleague, day, other=None, method="post"):
        address = f"{at('mine-swap', plan.pk)}?day={day}&colleague={unit.workers.get(code=colleague).pk}"
        return ann.post(address, {"other": other or day}) if method == "post" else ann.get(address)

    return offer


@pytest.fixture
def approve(planner, at):
    return lambda ask: planner.post(at("ask-decide", ask.pk), {"do": "approve"}, follow=True)


def days_of(response):
    return [
        (each["day"], [str(part["shift"]) for part in each["parts"]], each["was"])
        for _week, days in response.context["weeks"]
        for each in days
    ]


def test_a_worker_sees_what_is_published_and_what_changed(planner, unit, at, ann, plan, send, publish):
    assert days_of(ann.get("/", follow=True)) == [(ONE, ["Morning"], ""), (THREE, ["Night"], "")]
    planner.post(at("plan-copy", plan.pk))
    send(draft := unit.plans.first(), ["ann", str(ONE), "morning/general", ""], ["ed", str(ONE), "", "morning/general"])
    assert not ann.get(at("mine")).context["changed"]
    publish(draft)
    planner.post(at("plan-copy", draft.pk))
    publish(unit.plans.first())
    assert days_of(ann.get(at("mine"))) == [(ONE, [], "Morning 07:00–15:00"), (THREE, ["Night"], "")]


def test_a_worker_sees_their_own_dose_against_their_own_limit(unit, at, ann, plan):
    energy = unit.hazards.create(code="energy", name="Energy", definition={"kind": "energy"})
    energy.measurements.create(job=unit.jobs.get(), value=198)
    unit.workers.update(vo2max=3)
    unit.workers.filter(code="ann").update(vo2max=4)
    assert "50% of the limit" in ann.get(at("mine")).text  # 8 × 198 of 4 × 792 kcal


def test_a_calendar_address_can_be_replaced(client, at, ann, plan):
    old, new = (ann.post(at("mine-calendar"), follow=True).context["address"] for _ in range(2))
    assert (client.get(old).status_code, client.get(new).text.count("BEGIN:VEVENT")) == (404, 2)


def test_approved_leave_is_a_rule_and_leads_to_a_repair(unit, at, ann, plan, approve):
    for _ in range(2):
        ann.post(at("mine-ask"), {"kind": "leave", "first_day": ONE, "last_day": TWO})
    assert Judged.of(plan).verdict.valid
    assert approve(unit.asks.get()).redirect_chain == [
        (f"{at('plan-repair', plan.pk)}?leave={unit.asks.get().pk}", 302)
    ]
    assert "cover is not published yet" in ann.get(at("mine")).text
    assert "not waiting" in approve(unit.asks.get()).text
    assert (Judged.of(plan).verdict.hard_breaches, unit.rules.count()) == (1, 2)


def test_an_approved_wish_is_weighted_and_a_refusal_is_told(planner, unit, at, ann, approve):
    for kind in ("work", "off"):
        ann.post(at("mine-ask"), {"kind": kind, "first_day": ONE, "shift": unit.shifts.get(code="night").pk})
    approve(unit.asks.last())
    planner.post(at("ask-decide", unit.asks.first().pk), {"do": "refuse", "note": "Too few that night"})
    rule = unit.rules.get().record()
    assert (rule.wish, rule.work.shifts, rule.last_day, rule.weight) == ("work", ("night",), ONE, 10)
    assert "Too few that night" in ann.get(at("mine")).text


@pytest.mark.parametrize(
    ("given", "words"),
    [({"first_day": "2020-01-01"}, "is past"), ({"first_day": TWO, "last_day": ONE}, "before the first")],
)
def test_a_request_that_makes_no_sense_is_refused(at, ann, given, words):
    assert words in ann.post(at("mine-ask"), {"kind": "leave"} | given).text
    assert not Ask.objects.exists()


def test_a_swap_needs_the_colleague_and_a_planner_and_is_then_published(member, unit, at, ann, plan, offer, approve):
    ed, bo, before = member("ed", worker="ed"), member("bo", worker="bo"), stints_of(plan)
    offer("ed", ONE)
    ask = unit.asks.get()
    assert "not waiting" in approve(ask).text
    assert bo.post(at("mine-answer", ask.pk), {"do": "agree"}).status_code == 404
    ann.post(at("mine-answer", ask.pk), {"do": "agree"})
    assert unit.asks.get().state == "offered"
    ed.post(at("mine-answer", ask.pk), {"do": "agree"})
    assert "Approved, and published" in approve(ask).text
    assert days_of(ed.get(at("mine"))) == [(ONE, ["Morning"], "off"), (THREE, ["Evening"], "")]
    assert (stints_of(plan), Judged.of(unit.plans.first()).verdict.valid, unit.plans.count()) == (before, True, 2)


def test_a_swap_over_two_days_moves_both(unit, at, ann, offer, approve):
    assert [each["day"] for each in offer("bo", THREE, method="get").context["choices"]] == [THREE, TWO]
    offer("di", ONE, TWO)
    approve(unit.asks.get())
    assert [each[:2] for each in days_of(ann.get(at("mine")))] == [(ONE, []), (TWO, ["Morning"]), (THREE, ["Night"])]


def test_the_judge_refuses_a_swap_and_keeps_the_colleagues_reason_back(unit, offer):
    unit.rules.create(
        definition={"kind": "request", "wish": "absent", "who": {"workers": ["ed"]}, "first_day": str(ONE)}
    )
    unit.rules.create(definition={"kind": "request", "who": {"workers": ["ann"]}, "work": {"shifts": ["evening"]}})
    theirs, own = offer("ed", ONE).text, offer("bo", ONE).text
    assert ("one of the unit’s rules" in theirs, "Absence" in theirs) == (True, False)
    assert "For you it would break the rule “No work for Ann" in own
    assert not unit.asks.exists()


@pytest.mark.parametrize("how", ["linked", "apart", "without the giver"])
def test_a_swap_is_judged_against_the_next_published_plan(unit, plan, upload, publish, offer, how):
    later = publish(upload("bo,morning", "di,evening", "ed,night", first_day=FOUR, previous=plan.pk))
    unit.plans.filter(pk=later.pk).update(previous=None if how == "apart" else plan)
    later.workers.remove(*unit.workers.filter(code="ann" if how == "without the giver" else ""))
    assert "one of the unit’s rules" in offer("bo", THREE).text
    assert offer("cy", THREE).status_code == 302


def test_a_swap_is_judged_against_the_published_plan_before(unit, plan, upload, publish, offer):
    publish(upload("bo,morning", "di,evening", "ed,night", first_day=FIRST - timedelta(1)))
    assert "one of the unit’s rules" in offer("ed", ONE).text


def test_a_new_version_takes_no_day_back_from_a_later_plan(unit, at, ann, upload, publish, offer, approve):
    publish(upload("bo,night", "di,morning", "ed,evening", first_day=THREE))
    offer("ed", ONE)
    assert "Approved, and published" in approve(unit.asks.get()).text
    assert [each[:2] for each in days_of(ann.get(at("mine")))] == [(ONE, []), (THREE, [])]


@pytest.mark.parametrize("first", [ONE, TWO])
def test_no_swap_is_made_around_a_plan_that_lies_inside_another(unit, plan, upload, publish, offer, first):
    publish(upload("ann,morning", "bo,evening", "ed,night", first_day=first))
    assert "Two published plans overlap" in offer("cy", THREE).text
    assert not unit.asks.exists()


def test_a_plan_that_counts_on_no_day_raises_no_alert(planner, unit, at, plan, upload, publish):
    publish(upload("bo" + ",morning" * 4, "di" + ",evening" * 4, "cy" + ",night" * 4, first_day=FIRST))
    planner.post(at("workers-archive", unit.workers.get(code="ed").pk))
    assert (Judged.of(plan).verdict.valid, planner.get(at("unit")).context["alerts"]()) == (False, [])


def test_a_leaver_is_absent_from_the_whole_periods_of_a_long_rotation(unit):
    unit.workers.filter(code="ed").update(archived_on="2027-03-03")
    problem = build_problem(unit, date(2027, 3, 1), 21, brief=Brief(every="week", rotated="morning"))
    assert (min(problem.absent["ed"]), len(problem.absent["ed"])) == (date(2027, 3, 8), 14)


def test_no_draft_undoes_a_swap_unnoticed(planner, unit, at, plan, send, publish, offer, approve):
    for _ in range(2):
        planner.post(at("plan-copy", plan.pk))
    edited, untouched = unit.plans.all()[:2]
    send(edited, ["bo", str(THREE), "", "night/general"])
    offer("ed", ONE)
    assert "would undo this swap. Publish or delete" in approve(unit.asks.get()).text
    edited.delete()
    approve(unit.asks.get())
    planner.post(at("plan-copy", unit.plans.first().pk))
    publish(unit.plans.first())
    assert unit.asks.get().state == "approved"
    publish(untouched)
    assert unit.asks.get().state == "overtaken"


def test_the_days_of_a_swap_are_near_each_other(offer):
    assert "14 days apart at most" in offer("ed", ONE, ONE + timedelta(15)).text


def test_a_leavers_shifts_are_flagged_and_no_repair_gives_them_more(planner, unit, at, plan):
    assert "no longer valid" not in planner.get(at("unit")).text
    planner.post(at("workers-archive", unit.workers.get(code="ed").pk))
    assert all("Absence of Ed" in planner.get(at(name)).text for name in ("unit", "plans", "workers"))
    planner.post(at("plan-repair", plan.pk), {"worker": "ann", "first_day": ONE, "now": f"{date.today()} 00:00"})
    carry_out(unit.runs.get().pk)
    assert {line[:2] for line in unit.runs.get().best_plan.splitlines()[1:]} == {"an", "bo", "cy", "di"}


def test_a_new_reading_above_the_limit_is_told_to_staff_and_worker(planner, unit, at, ann, plan):
    noise = unit.hazards.create(code="noise", name="Noise", definition={"kind": "noise", "standard": "niosh"})
    noise.measurements.create(job=(job := unit.jobs.get()), value=80, source="Old survey")
    assert "above the limit for" not in ann.get(at("mine")).text
    page = planner.post(at("measurements", noise.pk), {f"value-{job.pk}-any": "90"}, follow=True).text
    assert ("is no longer valid" in page, "still has the old date and source: General duty" in page) == (True, True)
    assert "above the limit for: Noise" in ann.get(at("mine")).text


def test_a_worker_is_told_which_dates_are_published(planner, at, ann, plan, upload):
    draft = upload("ann,morning", first_day=date.today())
    assert ann.get(at("mine")).context["published"] == [span_name(ONE, THREE)]
    assert planner.get(at("unit")).context["unpublished"]() == draft


def test_later_changes_to_shifts_and_workers_leave_a_published_plan_whole(planner, unit, at, ann, plan):
    unit.shifts.update(break_minutes=60, night=False)
    assert [ann.get(at("mine")).context["exposures"][0][name] for name in ("hours", "nights")] == [16, 1]
    plan.workers.add(idle := unit.workers.create(code="idle", name="Idle"))
    spare = unit.shifts.create(code="spare", name="Spare", start="09:00", end="12:00")
    ann.post(at("mine-ask"), {"kind": "off", "first_day": ONE, "shift": spare.pk})
    assert "It is in these plans" in planner.post(at("workers-delete", idle.pk)).text
    assert "waits for an answer" in planner.post(at("shifts-delete", spare.pk)).text


def test_a_swap_is_judged_again_when_it_is_approved(unit, offer, approve):
    offer("ed", ONE)
    offer("di", ONE)
    to_di, to_ed = unit.asks.all()
    rule = unit.rules.create(
        definition={"kind": "request", "who": {"workers": ["ed"]}, "work": {"shifts": ["morning"]}}
    )
    assert "now breaks a hard rule" in approve(to_ed).text
    rule.delete()
    approve(to_ed)
    assert "has changed on those days since" in approve(to_di).text
    assert unit.plans.count() == 2


def test_a_draft_or_a_shift_that_is_past_cannot_be_swapped(unit, at, ann, upload, publish):
    past = date.today() - timedelta(1)
    for plan, day in ((upload(*ROWS, first_day=FIRST), ONE), (publish(upload(*ROWS, first_day=past)), past)):
        assert "can’t be swapped" in ann.get(at("mine-swap", plan.pk), {"day": day}, follow=True).text
