"""Plans one rotation: within a shift, or over weeks or months."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from solver.control import Control, Stopwatch
from solver.errors import DisagreementError
from solver.goals import Goal
from solver.judge import judge
from solver.outcome import Outcome, Status
from solver.plan import Plan
from solver.problem import Problem
from solver.rotation.board import Rows
from solver.rotation.head_counts import by_team_size
from solver.rotation.heuristic import study_plan
from solver.rotation.remedies import remedies
from solver.rotation.search import Search
from solver.rotation.setting import Setting

STUDY_SECONDS = 0.5
REPORT_SHARE = 0.1  # of the time, at most, for judging plans on the way
SURVEY_SHARE = 0.3


class SinglePlanner:
    def __init__(
        self,
        problem: Problem,
        goals: Sequence[Goal],
        control: Control,
        random: Random,
        on_progress: Callable[[Outcome], None] | None,
    ) -> None:
        self._problem, self._goals, self._control, self._random = problem, goals, control, random
        self._on_progress, self._quiet = on_progress, Control(0)
        self._judging = 0.0  # seconds, held back for the last plan
        self._reported: Rows | None = None
        self._setting = Setting(problem, problem.open_rotations[0], goals, control)
        self._layout = self._setting.layout(problem.workers)
        self._search = Search(self._layout.board, self._layout.aims, random, on_news=self._report)

    def solve(self, starts: Sequence[Plan], head_counts: bool) -> Outcome:
        search, control, setting = self._search, self._control, self._setting
        for plan in starts:
            search.offer(setting.rows(self._problem.workers, plan))
        if not search.impossible:
            search.offer(study_plan(search.board, control.part(min(STUDY_SECONDS, control.left / 10)), self._random))
        # Some time is held back for other sizes of team or, without a plan, for saying what would help.
        leading = control.part(control.left * (1 - SURVEY_SHARE))
        search.run(leading, rounds=1)
        if search.rows is None or head_counts:
            search.run(leading)
        if search.rows is not None and not head_counts:
            search.run(control.part(control.left - self._judging))
        outcome = self._outcome()
        if outcome.plan is None:
            reasons = remedies(setting, self._layout, search.impossible, control.part(control.left * 0.6), self._random)
            outcome = replace(outcome, reasons=tuple(reasons))
        if head_counts or outcome.plan is None:
            outcome = replace(
                outcome, head_counts=by_team_size(setting, search.board, search.rows, control, self._random)
            )
        return replace(outcome, seconds=control.elapsed)

    def _outcome(self) -> Outcome:
        search, steps = self._search, self._layout.steps
        if search.rows is None:
            return Outcome("infeasible" if search.impossible else "unknown")
        plan = self._setting.stints(self._problem.workers, search.board.in_order(search.rows))
        verdict = judge(self._problem, plan)
        values = {goal.name: value * step for goal, value, step in zip(self._goals, search.values, steps, strict=True)}
        bounds = {goal.name: bound * step for goal, bound, step in zip(self._goals, search.bounds, steps, strict=True)}
        if not verdict.valid or any(not bounds[g.name] <= values[g.name] == verdict.value(g) for g in self._goals):
            raise DisagreementError(f"{verdict.broken[:1] or values}")
        status: Status = "optimal" if search.done else "feasible"
        return Outcome(status, plan, verdict, values, bounds, seconds=self._control.elapsed)

    def _report(self) -> None:
        if self._on_progress and self._search.rows is not self._reported and not self._quiet.left:
            self._reported = self._search.rows
            clock = Stopwatch()
            self._on_progress(self._outcome())
            self._judging, self._quiet = clock.elapsed, Control(clock.elapsed / REPORT_SHARE)
