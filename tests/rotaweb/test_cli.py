"""The commands, as processes, outside the checkout."""

import json
import os
import signal
import socket
import subprocess
import urllib.request
from pathlib import Path

import pytest

from rotaweb.cli import main
from tests.servers import BIN, environment, serving
from tests.solver.small import small_problem

DEMAND = [{"job": "ward", "shift": "M", "least": 1}]


@pytest.fixture
def rotaweb(tmp_path):
    workers = [{"id": "A", "hourly_rate": 10}, {"id": "B", "hourly_rate": 20}]
    load = {
        "hazards": [{"id": "h"}],
        "measurements": [{"hazard": "h", "job": "ward", "value": 1.5}],
        "goals": [{"kind": "worst_load", "hazard": "h"}],
    }
    (tmp_path / "p.json").write_text(json.dumps(small_problem(4, workers, demand=DEMAND, **load).to_data()))
    return lambda *words: subprocess.run(
        [BIN / "rotaweb", *words], cwd=tmp_path, env=environment(), capture_output=True, text=True
    )


@pytest.mark.parametrize("layout", ["rows", "grid"])
def test_solve_then_check(rotaweb, layout):
    solved = rotaweb("solve", "p.json", "--out", "plan.csv", "--layout", layout, "--json")
    result = json.loads(solved.stdout)
    assert (solved.returncode, result["status"], result["goals"], result["gaps"]) == (
        0,
        "optimal",
        {"worst_load": 3},
        {"worst_load": 0},
    )
    assert "worst_load 3" in solved.stderr
    checked = rotaweb("check", "p.json", "--json", "plan.csv")
    assert (checked.returncode, json.loads(checked.stdout)) == (
        0,
        {"status": "feasible", "goals": {"worst_load": 3}, "broken": []},
    )


def test_one_goal_alone_and_the_plan_on_standard_output(rotaweb):
    solved = rotaweb("solve", "p.json", "--goal", "cost", "--layout", "grid")
    assert solved.stdout.splitlines()[1:] == ["A,M,M,M,M", "B,,,,"]
    assert "cost: 320 (bound 320, gap 0.00%)" in solved.stderr


def test_an_invalid_plan_exits_with_1(rotaweb, tmp_path):
    (tmp_path / "plan.csv").write_text("worker,1,2,3,4\nA,M,M,,M\n")
    checked = rotaweb("check", "p.json", "plan.csv")
    assert checked.returncode == 1
    assert "Wed 3 Mar, M: 0 instead of 1" in checked.stdout


def test_an_impossible_problem_exits_with_1_and_writes_no_plan(rotaweb, tmp_path):
    (tmp_path / "p.json").write_text(json.dumps(small_problem(demand=[DEMAND[0] | {"least": 2}]).to_data()))
    solved = rotaweb("solve", "p.json", "--out", "plan.csv", "--json")
    assert (solved.returncode, json.loads(solved.stdout)["status"]) == (1, "infeasible")
    assert not (tmp_path / "plan.csv").exists()


def test_the_reasons_are_printed_and_posts_are_left_open_on_request(rotaweb, tmp_path):
    problem = small_problem(2, demand=DEMAND, pins=[{"worker": "A", "day": "2027-03-02"}])
    (tmp_path / "p.json").write_text(json.dumps(problem.to_data()))
    solved = rotaweb("solve", "p.json", "--out", "plan.csv", "--leave-open", "--layout", "grid")
    assert solved.returncode == 1
    for words in ("Tuesday 2 March, M: 1 is needed and nobody can work.", "Unpin A on Tue 2 Mar", "NOT VALID"):
        assert words in solved.stdout
    assert (tmp_path / "plan.csv").read_text().splitlines()[1] == "A,M,"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve", "either a problem FILE or --example"),
        ("solve none.json", "none.json: can't be read"),
        ("solve --example emergency", "did you mean “emergency-ward”"),
        ("solve p.json --goal joy", "This problem has worst_load, penalty, cost and workers"),
        ("solve p.json --seconds 0", "not a number of seconds above 0"),
        ("solve p.json --out nowhere/plan.csv", "not a file in a folder that can be written to"),
        ("solve p.json --out p.json", "would overwrite the problem"),
        ("check --example emergency-ward p.json", "p.json: line 1: the header has"),
        ("serve --data-dir p.json", "the data folder can't be used"),
    ],
)
def test_bad_input_exits_with_2(rotaweb, words, message):
    result = rotaweb(*words.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_ctrl_c_keeps_the_best_plan_whichever_thread_takes_it(rotaweb, tmp_path):
    command = [BIN / "rotaweb", "solve", "--example", "care-home", "--seconds", "600", "--out", tmp_path / "plan.csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stderr.readline()
        # Linux hands a signal to the thread whose id it was sent to.
        threads = sorted(int(each.name) for each in Path(f"/proc/{process.pid}/task").glob("*"))
        os.kill(threads[1] if threads else process.pid, signal.SIGINT)
        try:
            assert "not proved" in process.communicate(timeout=120)[0]
        finally:
            process.kill()
    assert process.returncode == rotaweb("check", "--example", "care-home", "plan.csv").returncode == 0


def test_serve_answers_and_keeps_its_link_until_it_is_used(tmp_path):
    links = []
    for _ in range(2):
        with serving(tmp_path) as (_process, link):
            address, _, token = link.partition("/welcome/")
            links.append(token)
            assert urllib.request.urlopen(f"{address}/healthz").status == 200
    assert links[0] == links[1]
    assert (tmp_path / "data" / "secret-key").stat().st_mode & 0o077 == 0


def test_serve_names_a_port_that_is_taken(rotaweb):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = rotaweb("serve", "--port", str(taken.getsockname()[1]), "--data-dir", "data")
    assert result.returncode == 2
    assert "choose another with --port" in result.stderr


def test_read_roster_prints_rows_and_asks_for_the_month(tmp_path, capsys):
    (file := tmp_path / "ward.csv").write_text(',1,2,3,4,5\n"Lee, Min",M,,N,,\n')
    assert main(["read-roster", str(file)]) == 2
    assert "--month" in capsys.readouterr().err
    assert main(["read-roster", str(file), "--month", "2027-03"]) == 0
    assert capsys.readouterr().out == 'worker,date,code\n"Lee, Min",2027-03-01,M\n"Lee, Min",2027-03-03,N\n'


def test_a_front_is_listed_with_the_balanced_plan(capsys):
    assert (
        main(["solve", "--example", "control-room-14-7", "--front", "cost,evaluation", "--seconds", "300", "--json"])
        == 0
    )
    found = json.loads(capsys.readouterr().out)
    assert (found["status"], found["front"][0]["cost"], found["front"][-1]["evaluation"]) == ("optimal", 130730, 39)
    assert found["goals"] in found["front"]
