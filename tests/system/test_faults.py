"""Real processes are killed under a run, which must end once, with its best plan, and leave no process."""

import os
import signal
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.error import HTTPError

import pytest

from benchmarks.visitor import Visitor
from solver import examples
from tests.servers import PASSWORD, Installation, postgres_cluster, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")
RUN = "/api/v1/units/1/runs/1"
LONG_AGO = "UPDATE rotaweb_run SET heartbeat_at = '2020-01-01 00:00:00'"  # saves waiting half a minute


def solvers(site):
    """The solving processes of this installation, whoever their parent is by now."""
    found = []
    for each in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if (
                b"runs.child" in (each / "cmdline").read_bytes()
                and bytes(site.folder) in (each / "environ").read_bytes()
            ):
                found.append(int(each.name))
    return found


def begin(site):
    """A run that no proof ends."""
    site.web = site.start_web()
    site.user = Visitor(site.link)
    site.user.found(site.link, PASSWORD)
    site.user.json("/api/v1/units", examples.problem("care-home").to_data())
    site.user.json("/api/v1/units/1/runs", {"seconds": 600})


def best(site):
    return wait_for(lambda: site.user.json(RUN)["goals"])


def resumed(site):
    wait_for(lambda: site.sql("SELECT state, attempts FROM rotaweb_run") == [("running", 2)])


def ends(site, state, attempts, before, stop=True):
    if stop:
        site.user.json(f"{RUN}/stop", {})
    wait_for(lambda: site.user.json(RUN)["state"] in ("finished", "failed"))
    (plan,) = site.user.json("/api/v1/units/1/plans")
    verdict = site.user.json(f"/api/v1/units/1/plans/{plan['id']}")["verdict"]
    assert site.sql("SELECT state, attempts FROM rotaweb_run") == [(state, attempts)]
    assert verdict["valid"]
    assert [verdict["goals"][name] for name in before] <= list(before.values())
    wait_for(lambda: not solvers(site))


@pytest.fixture
def site(tmp_path):
    with Installation(tmp_path, redis=True) as site:
        site.broker = site.start_redis()
        begin(site)
        site.worker = site.start_worker()
        yield site


def test_the_solving_process_is_killed(site):
    before = best(site)
    (solver,) = solvers(site)
    os.kill(solver, signal.SIGKILL)
    ends(site, "failed", 1, before, stop=False)
    assert "The best plan up to then was kept" in site.user.get("/units/1/runs/1/")


def test_the_worker_is_killed_and_another_goes_on(site):
    before = best(site)
    site.worker.kill()
    wait_for(lambda: not solvers(site))
    site.sql(LONG_AGO)
    site.start_worker()
    resumed(site)
    ends(site, "finished", 2, before)


def test_a_worker_that_is_stopped_hands_its_run_back(site):
    before = best(site)
    site.worker.terminate()
    site.worker.wait(120)
    assert (site.sql("SELECT state FROM rotaweb_run"), solvers(site)) == ([("queued",)], [])
    assert "No background worker is running" in site.user.get("/units/1/")
    ends(site, "finished", 1, before)


def test_redis_and_the_web_server_restart_and_a_task_comes_twice(site):
    before = best(site)
    site.start_worker()
    sending = "from rotaweb.celery import app; app.send_task('rotaweb.solve_run', (1,))"
    assert site.run(sys.executable, "-c", sending).returncode == 0
    wait_for(lambda: "succeeded" in site.logs("worker"))
    for process in (site.broker, site.web):
        process.kill()
        process.wait()
    site.start_web()
    ends(site, "finished", 1, before)

    row = site.user.json("/units/1/plans/1/cells/")["rows"][0]
    edit = {
        "key": "while-redis-is-down",
        "pins": [[row["worker"], str(examples.problem("care-home").calendar.start), True]],
    }
    assert site.user.json("/units/1/plans/1/cells/", edit)["revision"] == 1
    assert site.user.json("/api/v1/units/1/runs", {"seconds": 600})["state"] == "queued"
    site.start_redis()
    wait_for(lambda: site.user.json("/api/v1/units/1/runs/2")["state"] == "running")


def test_a_web_server_that_does_its_own_runs_is_killed(tmp_path):
    with Installation(tmp_path) as site:
        begin(site)
        before = best(site)
        site.web.kill()
        wait_for(lambda: not solvers(site))
        site.sql(LONG_AGO)
        site.start_web()
        resumed(site)
        ends(site, "finished", 2, before)


def test_postgresql_restarts(tmp_path):
    with postgres_cluster() as (start, port), ExitStack() as database:
        database.enter_context(start())
        with Installation(tmp_path, f"postgres://postgres@127.0.0.1:{port}/postgres", redis=True) as site:
            site.start_redis()
            begin(site)
            site.start_worker()
            before = best(site)
            database.close()
            with pytest.raises(HTTPError, match="503"):
                site.user.get("/healthz")
            wait_for(lambda: not solvers(site))
            database.enter_context(start())
            site.sql(LONG_AGO)
            resumed(site)
            ends(site, "finished", 2, before)
