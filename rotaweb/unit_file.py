"""The part of a unit's file that is not its problem. `rotaweb solve` passes over it."""

from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, Field

from rotaweb.briefs import Brief
from solver.calendar import MOST_DAYS, Weekday
from solver.crew_terms import Level, Pay
from solver.crews.patterns import WorkPattern
from solver.flexible_terms import Flexible
from solver.measurements import Measurement
from solver.periods import Every
from solver.rules import AnyRule
from solver.schema import Date, Id, Name, Record, Whole
from solver.unit import Liking

SECTIONS = "workers", "shifts", "demand", "measurements", "rules", "goals"
Section = Literal["workers", "shifts", "demand", "measurements", "rules", "goals"]
Days = Annotated[int, Field(ge=1, le=MOST_DAYS)]


class CrewTerms(Record):
    levels: tuple[Level, ...]
    pay: Pay
    neutral_preference: Liking


class Settings(Record):
    holiday_country: Annotated[str, Field(max_length=3)]
    holiday_region: Annotated[str, Field(max_length=100)]
    own_holidays: tuple[Date, ...]
    short_weight: Whole
    extra_weight: Whole
    combine: Literal["priority", "global"]
    usual_first_day: Date | None
    usual_days: Days
    usual_every: Literal["", "period", Every]
    usual_method: Literal["", "crews", "flexible"]
    roster_codes: dict[str, dict[str, str]]
    roster_names: dict[str, str]


class Aside(Record):
    """A record of the unit that its problem lacks, such as a rule that is switched off."""

    section: Section
    place: Whole
    record: dict[str, Any]


class WorkerState(Record):
    active: bool
    archived_on: Date | None = None
    crew: Annotated[str, Field(max_length=1)]
    offers: dict[Weekday | Date, bool]
    regions: dict[Id, tuple[Name, ...]]  # of the Nordic questionnaire, by hazard


class RuleState(Record):
    rule: AnyRule
    enabled: bool
    preset: Annotated[str, Field(max_length=20)]


class KeptPattern(Record):
    pattern: WorkPattern
    is_present: bool


class KeptPlan(Record):
    """`previous` and `based_on` are places in the list of plans."""

    name: Name
    origin: Literal["manual", "optimised", "assumed", "edited"]
    first_day: Date
    days: Days
    brief: Brief
    previous: Whole | None
    based_on: Whole | None
    measurements: tuple[Measurement, ...] | None
    published_at: AwareDatetime | None
    publish_reason: str
    published_breaches: tuple[str, ...]
    balances: dict[str, dict[str, float]]
    posts: tuple[tuple[Id, Id], ...]
    rows: dict[Id, tuple[tuple[Whole, Whole, Whole], ...]]  # by worker: a day's number, a place in `posts`, a period
    pins: tuple[tuple[Id, Annotated[str, Field(max_length=80)]], ...]


class Rest(Record):
    settings: Settings
    crew_terms: CrewTerms | None
    flexible: Flexible | None
    set_aside: tuple[Aside, ...]
    derived: tuple[Aside, ...]  # in the problem, but made for it and not the unit's own
    workers: dict[Id, WorkerState]
    colours: dict[Id, Annotated[str, Field(max_length=20)]]
    rules: tuple[RuleState, ...]
    patterns: tuple[KeptPattern, ...]
    plans: tuple[KeptPlan, ...]
