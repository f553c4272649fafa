"""The kinds of hazard. Each module here that defines a `Hazard` is found and used."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BeforeValidator

from solver.hazards.base import Hazard
from solver.kinds import any_of, discover

KINDS = discover(__name__, Hazard, "kind")  # type: ignore[type-abstract]


def _a_score_by_default(given: Any) -> Any:
    return {"kind": "score", **given} if isinstance(given, dict) else given


if TYPE_CHECKING:
    AnyHazard = Hazard
else:
    AnyHazard = Annotated[any_of(KINDS, "kind"), BeforeValidator(_a_score_by_default)]
