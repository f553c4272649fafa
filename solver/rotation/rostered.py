"""Plans a roster and its rotations together, for shifts with periods over several days."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, product
from random import Random

from solver.control import Control, TimeUpError
from solver.errors import DisagreementError, ImpossibleError
from solver.goals import ROSTER_KINDS, WORKERS, Goal
from solver.judge import judge
from solver.outcome import Outcome
from solver.plan import Plan
from solver.problem import Problem
from solver.rotation.board import Rows
from solver.rotation.duties import duties_of, duty_problem
from solver.rotation.search import Search
from solver.rotation.setting import Setting
from solver.rotation.staffing import Staffing
from solver.rotation.teams import Team, Trials

POLISH_STEPS = 400  # for each period of each job, in the first pass
MOST_PASSES = 6
ROSTER_SHARE = 0.7


class RosteredPlanner:
    def __init__(
        self,
        problem: Problem,
        goals: Sequence[Goal],
        control: Control,
        random: Random,
        on_progress: Callable[[Outcome], None] | None,
    ) -> None:
        self._problem, self._goals, self._control, self._random = problem, goals, control, random
        self._on_progress = on_progress
        within_shifts = [goal for goal in goals if goal.kind not in ("workers", "cost")]
        self._settings = []
        for rotation in problem.open_rotations:
            if (setting := Setting(problem, rotation, within_shifts, control)).jobs:
                self._settings.append(setting)
        self._trials = Trials(problem, self._settings, control, random)
        self._least_shifts = 0
        self._best: Outcome | None = None

    def solve(self, starts: Sequence[Plan]) -> Outcome:
        try:
            self._plan(starts)
        except (TimeUpError, ImpossibleError):
            if not self._best:
                raise
        assert self._best
        bounds = {
            goal.name: Fraction(self._least_shifts if goal.kind == "workers" else 0)
            for goal in self._goals
            if not goal.hazard
        }
        best = replace(self._best, bounds=bounds, seconds=self._control.elapsed)
        return replace(best, status="optimal") if bounds == best.goals else best

    def _plan(self, starts: Sequence[Plan]) -> None:
        problem, control = self._problem, self._control
        for plan in starts:
            self._offer(plan)
        goals = [goal for goal in self._goals if goal.kind in ROSTER_KINDS] or [WORKERS]
        duty = duty_problem(problem, self._settings, goals, control.part(control.left / 5), self._random)
        self._least_shifts = sum(need.least for posts in duty.posts.values() for need in posts.values())
        staffing = Staffing(problem, duty, self._trials, self._random)
        roster = duties_of(problem, self._best.plan or ()) if self._best else ()
        if not (roster and judge(duty, roster).valid and self._trials.admits(roster)):
            roster = staffing.first(control)
        self._rotate(roster, control.part(control.left / 10), passes=1)
        for better in staffing.better(roster, control.part(control.left * ROSTER_SHARE)):
            roster = better
            self._rotate(roster, control.part(control.left / 20), passes=1)
        self._rotate(roster, control, MOST_PASSES)

    def _rotate(self, roster: Plan, control: Control, passes: int) -> None:
        """Improves one shift's rotation at a time, with everyone's loads from their other shifts as they stand."""
        teams = self._trials.teams(roster)
        rows = [self._trials.rows(team) or () for team in teams]
        hazards = {goal.hazard for goal in self._goals if goal.hazard and goal.kind == "worst_load"}
        carried: defaultdict[tuple[str, str], Fraction] = defaultdict(Fraction)

        def count(team: Team, own: Rows, sign: int) -> None:
            for (worker, row), hazard in product(zip(team.workers, own, strict=True), hazards):
                carried[worker.id, hazard] += sign * team.setting.load(worker, hazard, row)

        for team, own in zip(teams, rows, strict=True):
            count(team, own, 1)
        for effort in range(1, passes + 1):
            before = list(rows)
            for place, team in enumerate(teams):
                if not control.left:
                    break
                count(team, rows[place], -1)
                layout = team.layout(carried)
                search = Search(layout.board, layout.aims, self._random)
                search.offer(rows[place])
                search.sketch(POLISH_STEPS * effort, control)
                rows[place] = search.rows or rows[place]
                count(team, rows[place], 1)
            if not self._offer(self._stints(teams, rows)):
                raise DisagreementError("a roster's rotations")
            if rows == before:
                return

    def _stints(self, teams: list[Team], rows: list[Rows]) -> Plan:
        places = {id: place for place, id in enumerate(self._problem.worker)}
        stints = chain(*(team.setting.stints(team.workers, own) for team, own in zip(teams, rows, strict=True)))
        return tuple(sorted(stints, key=lambda each: (places[each.worker], each.start)))

    def _offer(self, plan: Plan) -> bool:
        """Whether the plan is valid."""
        verdict = judge(self._problem, plan)
        values = {goal.name: verdict.value(goal) or Fraction() for goal in self._goals}
        if verdict.valid and (not self._best or list(values.values()) < list(self._best.goals.values())):
            self._best = Outcome("feasible", plan, verdict, values, seconds=self._control.elapsed)
            if self._on_progress:
                self._on_progress(self._best)
        return verdict.valid
