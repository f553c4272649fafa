"""What a plan is measured by. Lower is better for every goal."""

from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from solver.schema import Id, Positive, Record
from solver.text import gettext as _

GoalKind = Literal["worst_load", "total_load", "penalty", "cost"]
LOAD_KINDS = ("worst_load", "total_load")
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

    def label(self, hazard_name: str) -> str:
        return {
            "worst_load": _("{hazard}, worst worker"),
            "total_load": _("{hazard}, total"),
            "penalty": _("Penalty points"),
            "cost": _("Cost"),
        }[self.kind].format(hazard=hazard_name)


PENALTY = Goal(kind="penalty", name="penalty")
COST = Goal(kind="cost", name="cost")
