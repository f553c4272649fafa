"""What a plan is measured by."""

from decimal import Decimal
from fractions import Fraction
from math import sqrt
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from solver.schema import Id, Positive, Record
from solver.text import gettext as _
from solver.text import percent

GoalKind = Literal[
    "worst_load",
    "total_load",
    "penalty",
    "cost",
    "workers",
    "worst_share",
    "variance",
    "changeovers",
    "preference",
    "evaluation",
]
LOAD_KINDS = ("worst_load", "total_load")
ROSTER_KINDS = ("penalty", "cost", "workers")  # these depend on who is on duty, not on their jobs
ROTATION_KINDS = ("worst_share", "variance", "changeovers")
CREW_KINDS = ("preference", "evaluation")  # the only ones for which higher is better
MOST_GOALS = 8


class Goal(Record):
    kind: GoalKind
    name: Annotated[str, Field(min_length=1, max_length=100)]
    hazard: Id | None = None
    weight: Positive = Decimal(1)

    @model_validator(mode="before")
    @classmethod
    def _named_after_its_kind(cls, given: Any) -> Any:
        return {"name": str(given.get("kind", "?")), **given} if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _hazard_where_needed(self) -> Self:
        if self.kind in LOAD_KINDS and not self.hazard:
            raise ValueError(_("a load goal needs a hazard"))
        if self.kind not in LOAD_KINDS and self.hazard:
            raise ValueError(_("only a load goal has a hazard"))
        return self

    @property
    def sign(self) -> int:
        """Times this, lower is better."""
        return -1 if self.kind in CREW_KINDS else 1

    def label(self, hazard_name: str, one_shift: bool = False) -> str:
        return {
            "worst_load": _("{hazard}, worst worker"),
            "total_load": _("{hazard}, total"),
            "penalty": _("Penalty points"),
            "cost": _("Cost"),
            "workers": _("Workers") if one_shift else _("Shifts worked"),
            "worst_share": _("Worst dose, % of allowed"),
            "variance": _("Spread of doses (st. dev.), %"),
            "changeovers": _("Changeovers"),
            "preference": _("Co-worker preference"),
            "evaluation": _("Evaluation"),
        }[self.kind].format(hazard=hazard_name)

    def shown(self, value: Fraction | float | None) -> Fraction | float | None:
        """The value as its label words it: a share in percent, and a variance as a standard deviation."""
        if value is None or self.kind not in ("worst_share", "variance"):
            return value
        return 100 * sqrt(value) if self.kind == "variance" else percent(value)


PENALTY = Goal(kind="penalty", name="penalty")
COST = Goal(kind="cost", name="cost")
WORKERS = Goal(kind="workers", name="workers")
WORST_SHARE = Goal(kind="worst_share", name="worst_share")
VARIANCE = Goal(kind="variance", name="variance")
CHANGEOVERS = Goal(kind="changeovers", name="changeovers")
PREFERENCE = Goal(kind="preference", name="preference")
EVALUATION = Goal(kind="evaluation", name="evaluation")
CREW_GOALS = PREFERENCE, COST, EVALUATION
