"""What the first release stored must open whole in every later one. The fixtures are never made again."""

import json
import shutil

from benchmarks.visitor import Visitor
from solver.files.plans import read_plan
from solver.files.problems import read_unit
from solver.judge import judge
from tests.servers import PASSWORD, ROOT, Installation

RELEASED = ROOT / "tests" / "fixtures" / "first-release"


def holds(now, then):
    """Later versions may add fields."""
    if isinstance(then, dict):
        return all(name in now and holds(now[name], value) for name, value in then.items())
    return len(now) == len(then) and all(map(holds, now, then)) if isinstance(then, list) else now == then


def test_the_database_and_the_units_files_open_whole(tmp_path):
    (tmp_path / "data").mkdir()
    shutil.copy(RELEASED / "rotaweb.sqlite3", tmp_path / "data")
    whole = json.loads((RELEASED / "unit.json").read_text())
    with Installation(tmp_path, database="") as site:
        site.start_web()
        (user := Visitor(site.link)).post("/login/", username="admin", password=PASSWORD)
        assert holds(user.json("/units/1/unit.json"), whole)
        for sort in ("plan", "run"):
            for (pk,) in site.sql(f"SELECT id FROM rotaweb_{sort}"):
                assert "Invented ward" in user.get(f"/units/1/{sort}s/{pk}/")
        assert "Ann on leave" in user.get("/units/1/approvals/")
        user.take_token()
        assert holds(user.json(f"/api/v1/units/{user.json('/api/v1/units', whole)['id']}"), whole)


def test_the_problem_file_and_the_workbook_are_judged_as_they_were():
    for name in ("problem.json", "unit.xlsx"):
        problem = read_unit((RELEASED / name).read_bytes())[0]
        verdict = judge(problem, read_plan(problem, (RELEASED / "plan.csv").read_bytes()))
        # Ann brings 70 and works two shifts of 8 hours at 3; Bo's 16 hours cost 23, and the other 56 cost 20.
        assert (verdict.valid, [verdict.value(goal) for goal in problem.all_goals]) == (True, [0, 76, 1488])
