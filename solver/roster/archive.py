"""The valid rosters found so far, and which of them is best."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from solver.errors import DisagreementError
from solver.goals import Goal
from solver.judge import Verdict, judge
from solver.plan import Plan
from solver.roster.aims import Aim, Steps
from solver.roster.tables import Roster, Tables

Admits = Callable[[Plan], bool]  # a further test of a roster, of which the models know nothing


@dataclass(frozen=True)
class Candidate:
    roster: Roster
    plan: Plan
    verdict: Verdict
    steps: Steps

    def rank(self, aims: Sequence[Aim]) -> tuple[int, ...]:
        return tuple(aim.score(self.steps) for aim in aims)


class Archive:
    """Keeps each roster that no other beats on every goal, since a blend's weights move as its ideals do."""

    def __init__(
        self, tables: Tables, goals: Sequence[Goal], on_gain: Callable[[], None], admits: Admits | None
    ) -> None:
        self._tables, self._goals, self._on_gain, self._admits = tables, goals, on_gain, admits
        self.candidates: list[Candidate] = []
        self.is_choosy = admits is not None

    def offer(self, roster: Roster) -> Candidate | None:
        """Takes in a roster that a model has solved for, and that must therefore be valid."""
        candidate = self.attempt(roster)
        if isinstance(candidate, Verdict):
            rule = candidate.broken[0]
            raise DisagreementError(f"{rule.sentence}: {rule.breaches[0].message}")
        return candidate

    def attempt(self, roster: Roster) -> Candidate | Verdict | None:
        """Takes in the roster if it is valid, and otherwise gives the verdict against it. None if not admitted."""
        plan = self._tables.plan(roster)
        if self._admits and not self._admits(plan):
            return None
        verdict = judge(self._tables.problem, plan)
        if not verdict.valid:
            return verdict
        new = Candidate(roster, plan, verdict, {goal: self._steps(verdict, goal) for goal in self._goals})
        if not any(self._no_worse(old, new) for old in self.candidates):
            self.candidates = [old for old in self.candidates if not self._no_worse(new, old)] + [new]
            self._on_gain()
        return new

    def best(self, aims: Sequence[Aim]) -> Candidate:
        tie_break = [Aim.alone(goal) for goal in self._goals]
        return min(self.candidates, key=lambda candidate: candidate.rank([*aims, *tie_break]))

    def ideals(self) -> Steps:
        return {goal: min(candidate.steps[goal] for candidate in self.candidates) for goal in self._goals}

    def _no_worse(self, one: Candidate, other: Candidate) -> bool:
        return all(one.steps[goal] <= other.steps[goal] for goal in self._goals)

    def _steps(self, verdict: Verdict, goal: Goal) -> int:
        value = verdict.value(goal)
        if value is None or (steps := value / self._tables.step(goal)).denominator != 1:
            raise DisagreementError(f"{goal.name}: {value}")
        return int(steps)
