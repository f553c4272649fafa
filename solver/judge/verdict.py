"""What the judge finds: the rules that a plan breaks, each worker's figures, and the goals."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from statistics import variance

from solver.goals import CREW_KINDS, Goal
from solver.judge.accounts import WorkerFigures
from solver.judge.crews import CrewFigures
from solver.judge.exposure import Exposure
from solver.rules.base import Breach, Rule


@dataclass(frozen=True)
class BrokenRule:
    sentence: str
    weight: int | None
    breaches: tuple[Breach, ...]
    rule: Rule | None = None  # None for what holds in every unit

    @property
    def hard(self) -> bool:
        return self.weight is None

    @property
    def penalty(self) -> int:
        return (self.weight or 0) * sum(breach.amount for breach in self.breaches)

    def summary(self) -> dict[str, object]:
        where = [each.message for each in self.breaches]
        return {"rule": self.sentence, "hard": self.hard, "penalty": self.penalty, "where": where}


@dataclass(frozen=True)
class Verdict:
    broken: tuple[BrokenRule, ...]
    workers: Mapping[str, WorkerFigures]
    staffed: Mapping[tuple[date, str, str], int]
    exposures: tuple[Exposure, ...]
    shares: tuple[Fraction | None, ...]  # for each worker's day, the highest share of a limit
    changeovers: int
    head_count: int  # someone counts once for each shift, or once in a rotation over weeks or months
    crews: CrewFigures | None
    made: Mapping[tuple[date, str], Fraction]  # in each flexible shift

    @property
    def valid(self) -> bool:
        return not self.hard_breaches

    @property
    def hard_breaches(self) -> int:
        return sum(len(rule.breaches) for rule in self.broken if rule.hard)

    @property
    def open_posts(self) -> int:
        """The people lacking, over all posts, against the number needed."""
        return sum(each.amount for rule in self.broken if rule.hard for each in rule.breaches if each.lacking)

    @property
    def only_lacks_people(self) -> bool:
        return all(each.lacking for rule in self.broken if rule.hard for each in rule.breaches)

    def burdens(self, hazard: str | None) -> dict[str, Fraction | None]:
        """Each worker's load or, in a unit with no hazard, their hours."""
        return {id: each.loads[hazard] if hazard else each.hours for id, each in self.workers.items()}

    def value(self, goal: Goal) -> Fraction | None:
        """The goal's value, or None where a figure that it needs is unknown."""
        if goal.kind == "penalty":
            return Fraction(sum(rule.penalty for rule in self.broken))
        if goal.kind in CREW_KINDS:
            return getattr(self.crews, goal.kind, None)
        if goal.kind in ("workers", "changeovers"):
            return Fraction(self.head_count if goal.kind == "workers" else self.changeovers)
        if goal.kind in ("worst_share", "variance"):
            shares = [share for share in self.shares if share is not None]
            if len(shares) < len(self.shares):
                return None
            if goal.kind == "worst_share":
                return max(shares, default=Fraction())
            return variance(shares) if len(shares) > 1 else Fraction()
        everyone = self.workers.values()
        figures = [each.loads[goal.hazard] if goal.hazard else each.cost for each in everyone]
        known = [figure for figure in figures if figure is not None]
        if len(known) < len(figures):
            return None
        if goal.kind == "worst_load":
            return max(known, default=Fraction())
        brought = sum(each.starting_loads[goal.hazard] for each in everyone) if goal.hazard else 0
        return sum(known, Fraction()) - brought
