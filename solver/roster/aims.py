"""What a search minimises: one goal, or several joined by the global criterion. All in whole steps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm

from solver.goals import Goal
from solver.roster.tables import Tables

Steps = Mapping[Goal, int]


@dataclass(frozen=True)
class Aim:
    factors: tuple[tuple[Goal, int], ...]
    enough: int | None = None  # below this, all scores count the same

    @classmethod
    def alone(cls, goal: Goal, enough: int | None = None) -> "Aim":
        return cls(((goal, 1),), enough)

    @classmethod
    def blend(cls, goals: Sequence[Goal], ideals: Steps, tables: Tables) -> "Aim":
        """Σ weight * (Z - Z*) / |Z*|, without its constant. Where Z* is zero, the divisor is one."""
        ratios = [Fraction(goal.weight) / (abs(ideals[goal]) or 1 / tables.step(goal)) for goal in goals]
        scale = Fraction(lcm(*(ratio.denominator for ratio in ratios)), gcd(*(ratio.numerator for ratio in ratios)))
        return cls(tuple((goal, int(ratio * scale)) for goal, ratio in zip(goals, ratios, strict=True)))

    @property
    def goals(self) -> list[Goal]:
        return [goal for goal, _factor in self.factors]

    def score(self, steps: Steps) -> int:
        return self.cap(sum(factor * steps[goal] for goal, factor in self.factors))

    def cap(self, score: int) -> int:
        """How high the sum may go without the score rising."""
        return score if self.enough is None else max(score, self.enough)
