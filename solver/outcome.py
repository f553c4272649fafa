"""What a solve has to show, while it runs and when it ends."""

from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any, Literal

from solver.judge import Verdict
from solver.plan import Plan

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class HeadCount:
    """The lowest worst dose that was found for at most this many workers. Its plan may be above a limit."""

    workers: int
    worst_share: Fraction
    level: str  # that dose in its hazard's own unit
    proved: bool
    plan: Plan


@dataclass(frozen=True)
class Conflict:
    """Requirements that are proved not to hold together. Any one of the remedies removes it."""

    headline: str
    causes: tuple[str, ...]
    remedies: tuple[str, ...]
    lacking: bool  # whether leaving posts open would remove it

    @property
    def sentence(self) -> str:
        return " ".join([self.headline, *(f"{cause}." for cause in self.causes)])


@dataclass(frozen=True)
class Outcome:
    """`optimal` and `infeasible` are proved.

    A solve's plan is one that the judge found valid. Only a repair, or a plan with open posts, may not be.
    """

    status: Status
    plan: Plan | None = None
    verdict: Verdict | None = None
    goals: dict[str, Fraction] = field(default_factory=dict)
    bounds: dict[str, Fraction] = field(default_factory=dict)
    reasons: tuple[str, ...] = ()
    seconds: float = 0.0
    head_counts: tuple[HeadCount, ...] = ()
    conflicts: tuple[Conflict, ...] = ()
    front: tuple[dict[str, Fraction], ...] = ()

    def summary(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "goals": {name: plain(value) for name, value in self.goals.items()},
            "bounds": {name: plain(value) for name, value in self.bounds.items()},
            "gaps": {
                name: plain(gap(value, self.bounds[name])) for name, value in self.goals.items() if name in self.bounds
            },
            "reasons": [*self.reasons, *(each.sentence for each in self.conflicts)],
            "conflicts": [asdict(each) for each in self.conflicts],
            "open_posts": self.verdict.open_posts if self.verdict else None,
            "seconds": round(self.seconds, 2),
            "front": [{name: plain(value) for name, value in each.items()} for each in self.front],
            "head_counts": [
                {
                    "workers": each.workers,
                    "worst_share": plain(each.worst_share),
                    "level": each.level,
                    "proved": each.proved,
                }
                for each in self.head_counts
            ],
        }


def gap(value: Fraction, bound: Fraction) -> Fraction:
    """The share of the value that might yet be gained."""
    return abs(value - bound) / max(abs(value), abs(bound)) if value != bound else Fraction()


def plain(value: Fraction | None) -> int | float | None:
    if value is None:
        return None
    return int(value) if value.denominator == 1 else float(value)
