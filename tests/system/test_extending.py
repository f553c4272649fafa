"""A new kind of rule and a new kind of hazard are one file each: nothing else in a copy of the code is touched."""

import shutil
import sys

from benchmarks.visitor import Visitor
from tests.servers import PASSWORD, ROOT, Installation, wait_for
from tests.solver.small import small_problem

RULE = """
from typing import Literal

from solver.rules.base import Rule
from solver.rules.phrases import Phrase


class OddDays(Rule):
    kind: Literal["odd_days"] = "odd_days"

    topic = "Invented"
    counts_per = "day"
    phrases = (Phrase("odd", "Nobody works on an odd day of the month"),)

    def breaches(self, sheet):
        for row in sheet.rows_of(self.who):
            for day in sheet.problem.calendar.dates:
                if day.day % 2 and row.on(day):
                    yield row.breach("works", 1, day, day)

    def encode(self, model):
        for worker in model.free_workers(self.who):
            for day in model.days:
                if model.problem.calendar.date(day).day % 2:
                    model.forbid([model.works(worker, day)], self.weight)
"""
HAZARD = """
from fractions import Fraction
from typing import Literal

from solver.hazards.base import Hazard


class Glare(Hazard):
    kind: Literal["glare"] = "glare"

    title = "Glare"
    summary = "Invented"

    reading_unit = property(lambda self: "glints/h")
    dose_unit = level_unit = property(lambda self: "glints")
    marks = property(lambda self: {"limit": "limit"})

    def dose(self, reading, spell, mark):
        return reading * spell.hours

    def allowance(self, mark, worker, shift_minutes):
        return Fraction(100)

    def method_words(self):
        yield "A hundred glints a day."
"""


def test_a_rule_and_a_hazard_reach_the_forms_the_planner_the_judge_and_the_report(tmp_path):
    for name in ("solver", "rotaweb", "templates", "static"):
        shutil.copytree(ROOT / name, tmp_path / name)
    (tmp_path / "solver/rules/odd_days.py").write_text(RULE)
    (tmp_path / "solver/hazards/glare.py").write_text(HAZARD)
    problem = small_problem(6, "AB", demand=[{"job": "ward", "shift": "M", "least": 1}]).to_data()
    problem |= {
        "hazards": [{"id": "glare", "kind": "glare"}],
        "rules": [{"kind": "odd_days", "who": {"workers": ["A"]}}],
    }
    problem["measurements"] = [{"hazard": "glare", "job": "ward", "value": 10}]
    problem["rules"] += [{"kind": "request", "who": {"workers": ["B"]}, "weight": 1}]
    with Installation(tmp_path, database="") as site:
        command = [sys.executable, "-c", "from rotaweb.cli import main; main()", "serve", "--port", "0"]
        link = site.start(command, "web", r"(http://\S+)\n")[1][1]
        (user := Visitor(link)).found(link, PASSWORD)
        user.json("/api/v1/units", problem)
        user.json("/api/v1/units/1/runs", {"seconds": 300})
        plan = wait_for(lambda: user.json("/api/v1/units/1/runs/1")["plan"])
        stints = user.json(f"/api/v1/units/1/plans/{plan}")["stints"]
        assert [each["start"][8:10] for each in stints if each["worker"] == "A"] == ["02", "04", "06"]
        report = user.get(f"/units/1/plans/{plan}/report/")
        assert ("A hundred glints a day" in report, "80 glints" in report) == (True, True)
        assert "Nobody works on an odd day" in user.get("/units/1/rules/new/")
        assert "Saved: Nobody works" in user.post("/units/1/rules/new/odd_days/odd/", strength="hard")
        assert "Bright is saved" in user.post("/units/1/hazards/new/?kind=glare", name="Bright")
