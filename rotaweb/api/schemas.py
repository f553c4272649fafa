"""What the API takes and gives."""

from datetime import date, datetime
from typing import Annotated, Literal

from ninja import Schema
from pydantic import ConfigDict, Field, NaiveDatetime

from solver.calendar import MOST_DAYS
from solver.schema import Date, Id

MOST_SECONDS = 1200


class Faults(Schema):
    faults: list[str]


class UnitOut(Schema):
    id: int
    name: str


class Dates(Schema):
    """Left out, they are those last planned for. `previous` is the id of the plan that this one follows."""

    model_config = ConfigDict(extra="forbid")

    first_day: Date | None = None
    days: Annotated[int, Field(ge=1, le=MOST_DAYS)] | None = None
    previous: Annotated[int, Field(ge=1, lt=2**63)] | None = None


class RunIn(Dates):
    seconds: Annotated[int, Field(ge=1, le=MOST_SECONDS)] = 60


class RunOut(Schema):
    id: int
    state: Literal["queued", "running", "finished", "failed"]
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    goals: dict[str, float | None]
    bounds: dict[str, float | None]
    reasons: list[str]
    seconds_spent: float
    plan: int | None = Field(description="The id of its plan, once it has ended with one.")


class StintSchema(Schema):
    """In the unit's local time."""

    worker: Id
    job: Id
    shift: Id
    start: NaiveDatetime
    end: NaiveDatetime


class PlanIn(Dates):
    stints: Annotated[list[StintSchema], Field(max_length=250_000)]


class Broken(Schema):
    rule: str
    hard: bool
    penalty: int
    where: list[str]


class VerdictOut(Schema):
    valid: bool
    goals: dict[str, float | None]
    broken: list[Broken]


class PlanBrief(Schema):
    id: int
    name: str
    first_day: date
    days: int
    published_at: datetime | None


class PlanOut(PlanBrief):
    stints: list[StintSchema]
    verdict: VerdictOut
