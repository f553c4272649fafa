"""A run's life, with the real task and a real child process."""

import os
import signal
import subprocess
from datetime import date, timedelta

import pytest
from django.utils import timezone

from rotaweb import demo
from rotaweb.models import Run
from rotaweb.problems import build_problem
from rotaweb.reports.judged import Judged
from rotaweb.runs import queueing
from rotaweb.runs.process import SolvingProcess
from rotaweb.runs.tasks import solve_run
from tests.servers import wait_for

WEEK = {"first_day": "2027-03-01", "days": 7, "seconds": 300}


@pytest.fixture
def run(planner, unit, at):
    planner.post(at("unit"), WEEK)
    return unit.runs.get()


@pytest.fixture
def long_run(db):
    """One that no proof ends."""
    home = demo.load_example("care-home")
    return queueing.start(home, build_problem(home, date(2027, 3, 1), 28), 600)


def carry_out(run, monkeypatch=None, once_there_is_a_plan=None):
    if once_there_is_a_plan:
        has_ended = SolvingProcess.has_ended

        def watching(process, seconds):
            if process.latest:
                once_there_is_a_plan(process)
            return has_ended(process, seconds)

        monkeypatch.setattr(SolvingProcess, "has_ended", watching)
    solve_run.apply((run.pk,), throw=True)
    run.refresh_from_db()


def test_a_press_only_queues_and_a_second_press_adds_nothing(planner, unit, at, run):
    assert planner.post(at("unit"), WEEK).url == run.get_absolute_url()
    assert [each.state for each in unit.runs.all()] == ["queued"]


def test_a_message_delivered_twice_gives_one_plan(planner, unit, run):
    for _ in range(2):
        carry_out(run)
    assert (run.state, run.attempts, unit.plans.count()) == ("finished", 1, 1)
    assert "Best possible plan" in planner.get(run.get_absolute_url()).text


def test_a_proof_survives_a_new_name_but_not_new_data_or_an_edit(unit, send, run):
    carry_out(run)
    unit.workers.filter(code="ann").update(name="Anne")
    assert Judged.of(run.plan).proof == "optimal"
    rule = unit.rules.create(definition={"kind": "forward", "weight": 1})
    assert Judged.of(run.plan).proof == "outdated"
    rule.delete()
    first = run.plan.assignments.first()
    send(run.plan, [first.worker.code, str(first.day), f"{first.shift.code}/{first.job.code}", ""])
    assert Judged.of(unit.plans.get()).proof == ""


def test_an_impossible_problem_says_why_and_leaves_no_plan(planner, unit, at):
    unit.demand.filter(on="tue").update(least=2)
    planner.post(at("unit"), WEEK)
    carry_out(run := unit.runs.get())
    page = planner.get(run.get_absolute_url()).text
    assert "No valid plan exists" in page
    assert "6 are needed and only 5 can work." in page
    assert not unit.plans.exists()


def test_a_missing_measurement_is_named_before_anything_is_queued(planner, unit, at):
    unit.goals.create(kind="total_load", hazard=unit.hazards.create(code="h", name="Lifting"), position=2)
    assert "Lifting is not measured for General duty on Night" in planner.post(at("unit"), WEEK).text
    assert not unit.runs.exists()


def test_a_second_run_goes_on_from_the_plan_of_the_first(planner, unit, at, run):
    carry_out(run)
    planner.post(at("unit"), WEEK)
    carry_out(second := unit.runs.first())
    assert second.best_plan == run.best_plan


def test_a_run_that_has_gone_silent_says_so(planner, run):
    Run.objects.update(state="running", heartbeat_at=timezone.now() - timedelta(seconds=20))
    assert "The optimiser was interrupted" in planner.get(run.get_absolute_url()).text


def test_stop_keeps_the_best_plan(long_run, monkeypatch):
    carry_out(long_run, monkeypatch, lambda _process: queueing.stop(long_run))
    assert (long_run.state, long_run.summary["status"]) == ("finished", "feasible")
    assert Judged.of(long_run.plan).verdict.valid


def test_stop_before_the_start_ends_the_run_without_a_plan(planner, at, run):
    assert "Stopped before a valid plan" in planner.post(at("run-stop", run.pk), follow=True).text
    carry_out(run)
    assert (run.attempts, run.plan) == (0, None)


def test_a_crash_of_the_solver_fails_the_run_and_keeps_its_best_plan(long_run, monkeypatch):
    carry_out(long_run, monkeypatch, lambda process: os.kill(process._process.pid, signal.SIGKILL))
    assert (long_run.state, long_run.failure) == ("failed", "The optimiser stopped unexpectedly.")
    assert Judged.of(long_run.plan).verdict.valid


def test_a_worker_that_lost_its_claim_changes_nothing(long_run, monkeypatch):
    carry_out(long_run, monkeypatch, lambda _process: Run.objects.update(attempts=2))
    assert (long_run.state, long_run.plan) == ("running", None)


def test_the_child_ends_when_its_input_does(long_run):
    process = SolvingProcess(
        {"problem": long_run.problem, "seconds": 600, "megabytes": 4096, "seed": 0, "starts": [], "task": "optimise"}
    )
    process.stop()
    wait_for(lambda: process.has_ended(0))
    process.close()
    assert process.latest["done"]


def test_a_child_that_cannot_start_fails_the_run(run, monkeypatch):
    def no_room(*_arguments, **_options):
        raise OSError("out of memory")

    monkeypatch.setattr(subprocess, "Popen", no_room)
    carry_out(run)
    assert run.state == "failed"


def test_the_sweep_requeues_a_silent_run_a_bounded_number_of_times(run):
    states = []
    for attempts, silence in ((1, 1), (1, 60), (3, 60)):
        Run.objects.update(state="running", attempts=attempts, heartbeat_at=timezone.now() - timedelta(seconds=silence))
        queueing.sweep()
        states.append(Run.objects.get().state)
    assert states == ["running", "queued", "failed"]


def test_the_sweep_sends_a_waiting_run_again_until_it_gives_up(run):
    Run.objects.update(sends=queueing.MOST_SENDS - 2)
    for _ in range(5):
        Run.objects.update(sent_at=timezone.now() - timedelta(days=1))
        queueing.sweep()
    run.refresh_from_db()
    assert (run.state, run.sends) == ("failed", queueing.MOST_SENDS)


def test_a_run_past_its_memory_fails_with_the_cause(long_run, settings):
    settings.RUN_MEGABYTES = 60
    carry_out(long_run)
    assert (long_run.state, "more than the 60 MB" in long_run.failure) == ("failed", True)


def test_a_run_gets_no_more_time_than_the_installation_allows(planner, unit, at, settings):
    settings.RUN_SECONDS = 45
    planner.post(at("unit"), WEEK)
    assert unit.runs.get().seconds == 45


def test_an_account_has_only_so_many_runs_under_way(planner, member, at, unit, settings):
    settings.RUNS_EACH = 1
    other = demo.load_example("care-home")
    planner.post(other.get_absolute_url(), WEEK)
    assert "as many runs under way as one account may" in planner.post(at("unit"), WEEK, follow=True).text
    assert not unit.runs.exists()
    member("deputy", "planner").post(at("unit"), WEEK)
    assert unit.runs.count() == 1
