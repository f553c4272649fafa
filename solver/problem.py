"""A problem: everything that a planner and the judge know, frozen and validated."""

from collections.abc import Callable
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from solver import consistency
from solver.calendar import Calendar
from solver.crew_terms import Crews
from solver.demand import Demand, Post, open_posts
from solver.errors import InputError
from solver.flexible_terms import Flexible, changeovers
from solver.goals import CHANGEOVERS, COST, CREW_GOALS, MOST_GOALS, PENALTY, VARIANCE, WORKERS, WORST_SHARE, Goal
from solver.grid import Cell, Grid, Held
from solver.hazards import AnyHazard
from solver.hazards.base import Hazard, Spell
from solver.history import History
from solver.measurements import Measurement, Readings
from solver.periods import Every, Rotation, rotations
from solver.pins import Pin, placed
from solver.plan import Stint
from solver.rotation_goals import rotation_goals
from solver.rules import AnyRule
from solver.rules.base import Rule
from solver.rules.selection import Days, Who
from solver.schema import Name, Record
from solver.text import all_of
from solver.text import gettext as _
from solver.unit import Job, Shift, Worker

MOST_WORKERS, MOST_JOBS, MOST_SHIFTS, MOST_HAZARDS = 1000, 300, 50, 20


class Problem(Record):
    format: Literal[1] = 1
    name: Name = ""
    note: Annotated[str, Field(max_length=2000)] = ""
    calendar: Calendar
    skills: tuple[Name, ...] = ()
    workers: Annotated[tuple[Worker, ...], Field(max_length=MOST_WORKERS)]
    jobs: Annotated[tuple[Job, ...], Field(max_length=MOST_JOBS)]
    shifts: Annotated[tuple[Shift, ...], Field(max_length=MOST_SHIFTS)]
    demand: tuple[Demand, ...] = ()
    hazards: Annotated[tuple[AnyHazard, ...], Field(max_length=MOST_HAZARDS)] = ()
    measurements: tuple[Measurement, ...] = ()
    rules: tuple[AnyRule, ...] = ()
    goals: Annotated[tuple[Goal, ...], Field(max_length=MOST_GOALS)] = ()
    combine: Literal["priority", "global"] = "priority"
    history: History = History()
    pins: tuple[Pin, ...] = ()
    use_upper: bool = False
    rotate_every: Every | None = None
    crews: Crews | None = None
    flexible: Flexible | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if faults := list(consistency.faults(self)):
            raise InputError(*faults)
        return self

    @classmethod
    def from_data(cls, data: Any) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError.from_validation(error) from None

    def to_data(self) -> dict[str, Any]:
        """JSON with every default spelled out, so that it means the same if a default changes."""
        return self.model_dump(mode="json")

    @cached_property
    def worker(self) -> dict[str, Worker]:
        return {worker.id: worker for worker in self.workers}

    @cached_property
    def job(self) -> dict[str, Job]:
        return {job.id: job for job in self.jobs}

    @cached_property
    def shift(self) -> dict[str, Shift]:
        return {shift.id: shift for shift in self.shifts}

    @cached_property
    def hazard(self) -> dict[str, Hazard]:
        return {hazard.id: hazard for hazard in self.hazards}

    @cached_property
    def posts(self) -> dict[date, dict[Post, Demand]]:
        if self.crews:
            return self.crews.posts(self.calendar)
        if flexible := self.flexible:
            return open_posts([Demand(job=flexible.job, shift=id) for id in flexible.shifts], self.calendar)
        return open_posts(self.demand, self.calendar)

    def as_roster(self) -> Self:
        """With the cover that its crews give as plain demand, so that anyone may take any shift."""
        if not self.crews:
            return self
        demand = [each.replace(dates=[day]) for day, posts in self.posts.items() for each in posts.values()]
        return self.replace(crews=None, demand=demand, goals=())

    def opens(self, day: date) -> datetime:
        """When the first of the flexible shifts starts."""
        assert self.flexible
        return self.shift[self.flexible.shifts[0]].times(day)[0]

    def times(self, shift: str, day: date) -> tuple[datetime, datetime]:
        """A flexible shift's are known only on a day whose lengths are given."""
        if self.flexible and shift in self.flexible.shifts and day in self.flexible.lengths:
            place, moments = self.flexible.shifts.index(shift), changeovers(self.opens(day), self.flexible.lengths[day])
            return moments[place], moments[place + 1]
        return self.shift[shift].times(day)

    @cached_property
    def readings(self) -> Readings:
        return Readings(self.measurements, self.hazard, self.use_upper)

    @cached_property
    def limited(self) -> tuple[Hazard, ...]:
        """The hazards whose dose has a limit for each day."""
        return tuple(hazard for hazard in self.hazards if hazard.binding)

    @cached_property
    def rotation_bans(self) -> dict[str, str]:
        """Why some hazards' limits may not be met by rotation. A substance's ban holds for its mixtures."""
        return {
            hazard.id: ban
            for hazard in self.limited
            for id in (hazard.id, *hazard.parts(self.hazard))
            if (ban := self.hazard[id].rotation_ban())
        }

    @cached_property
    def shared_out(self) -> tuple[Hazard, ...]:
        """Those whose doses a rotation lowers and evens out."""
        return tuple(hazard for hazard in self.limited if hazard.id not in self.rotation_bans)

    @cached_property
    def open_shifts(self) -> list[tuple[date, str]]:
        return list(dict.fromkeys((day, shift) for day, posts in self.posts.items() for _job, shift in posts))

    @cached_property
    def rotates(self) -> bool:
        return bool(self.rotate_every) or any(shift.periods for shift in self.shifts)

    @cached_property
    def is_one_rotation(self) -> bool:
        """Whether there is no roster to it, only who holds which job in each period."""
        alone = self.calendar.days == 1 and len(self.open_shifts) <= 1
        return bool(self.rotate_every) or (self.rotates and alone and all(rule.fits_rotation for rule in self.rules))

    @cached_property
    def rotations(self) -> dict[tuple[date, str], Rotation]:
        return rotations(self)

    @cached_property
    def open_rotations(self) -> list[Rotation]:
        return list(dict.fromkeys(self.rotations[key] for key in self.open_shifts)) if self.rotates else []

    @cached_property
    def past(self) -> tuple[Stint, ...]:
        return tuple(
            Stint.during(each.worker, each.start, each.end, each.job, self.shift[each.shift])
            for each in self.history.stints
        )

    @cached_property
    def past_of(self) -> dict[str, list[Stint]]:
        own: dict[str, list[Stint]] = {}
        for each in self.past:
            own.setdefault(each.worker, []).append(each)
        return own

    @cached_property
    def grid(self) -> Grid:
        return Grid(self)

    @cached_property
    def pinned(self) -> dict[Cell, Held]:
        return {(pin.worker, slot): pin.held for pin, slots in placed(self) for slot in slots}

    def shift_minutes(self, shift: Shift, day: date) -> int:
        return max(0, self.calendar.minutes_between(*shift.times(day)) - shift.break_minutes)

    def minutes_exposed(self, shift: Shift, day: date) -> int:
        """The shift less its break or, if they come to more, its periods."""
        return max(self.shift_minutes(shift, day), self.spell(shift, day, *shift.times(day)).shift_minutes)

    @cached_property
    def brought(self) -> frozenset[str]:
        """The hazards for which anyone has a starting load."""
        return frozenset(id for each in self.workers for id, load in each.starting_load.items() if load)

    def allowance(self, hazard: Hazard, worker: Worker, shift: Shift, day: date) -> Fraction | None:
        """The most dose that a plan may give the worker on this shift."""
        if (key := (shift.id, day)) not in self._exposed:
            self._exposed[key] = self.minutes_exposed(shift, day)
        return hazard.allowance(hazard.binding, worker, self._exposed[key]) if hazard.binding else None

    @cached_property
    def _exposed(self) -> dict[tuple[str, date], int]:
        return {}

    def spell(self, shift: Shift, day: date, start: datetime, end: datetime) -> Spell:
        """Where a shift has periods they are all work, and its break lies between them or is not counted."""
        between = self.calendar.minutes_between
        if shift.periods:
            return Spell(max(0, between(start, end)), sum(max(0, between(*each)) for each in shift.period_times(day)))
        minutes = max(0, between(start, end) - shift.break_minutes)
        return Spell(minutes, minutes)

    @cached_property
    def leave(self) -> dict[str, set[date]]:
        """Each worker's days of leave, the previous plan's included."""
        return self._days_by_worker(lambda rule: rule.days_of_leave(self))

    @cached_property
    def absent(self) -> dict[str, set[date]]:
        return self._days_by_worker(lambda rule: rule.days_absent(self))

    def _days_by_worker(self, days_of: Callable[[Rule], set[date]]) -> dict[str, set[date]]:
        found: dict[str, set[date]] = {worker.id: set() for worker in self.workers}
        for rule in self.rules:
            if days := days_of(rule):
                for worker in self.workers_in(rule.who):
                    found[worker.id] |= days
        return found

    def excused(self, worker: Worker, measure: str, first: date, last: date, on: Days = ()) -> Fraction | int:
        """Toward a minimum, a day of absence counts as the longest shift, so that nobody has to make one up."""
        days = [day for day in self.absent[worker.id] if first <= day <= last and self.calendar.is_any(day, on)]
        if measure == "hours" and days:
            longest = (max((self.shift_minutes(shift, day) for shift in self.shifts), default=0) for day in days)
            return Fraction(sum(longest), 60)
        return sum(measure == "shifts" or self.calendar.is_weekend(day) for day in days)

    @cached_property
    def all_goals(self) -> tuple[Goal, ...]:
        """The listed goals, then the penalty if it was left out: a weighted rule always counts."""
        if self.rotates:
            return rotation_goals(self)
        if self.crews or self.flexible:
            return self.goals or (CREW_GOALS if self.crews else (COST,))
        weighted = any(rule.weight for rule in self.rules) or any(entry.is_weighted for entry in self.demand)
        if any(goal.kind == "penalty" for goal in self.goals) or (self.goals and not weighted):
            return self.goals
        return (*self.goals, PENALTY)

    @property
    def main_hazard(self) -> str | None:
        """The one to show first: that of the leading worst-load goal, else any goal's, else the first."""
        goals = sorted(self.goals, key=lambda goal: goal.kind != "worst_load")
        return next((goal.hazard for goal in goals if goal.hazard), next(iter(self.hazard), None))

    def workers_in(self, who: Who) -> list[Worker]:
        if len(who.workers) == 1 and not who.skills:  # as for most requests, of which there may be thousands
            return [self.worker[who.workers[0]]]
        return [worker for worker in self.workers if who.includes(worker)]

    def name_of(self, sort: str, id: str) -> str:
        return str(getattr(self, sort)[id].label)

    def post_name(self, job: str, shift: str) -> str:
        name = self.shift[shift].label
        return _("{shift} in {job}").format(shift=name, job=self.job[job].label) if len(self.jobs) > 1 else name

    def goal_label(self, goal: Goal) -> str:
        if self.crews and goal.kind == "cost":
            return _("Cost in {days} days").format(days=self.crews.pay.days)
        return goal.label(self.hazard[goal.hazard].load_label if goal.hazard else "", self.is_one_rotation)

    def find_goal(self, name: str) -> Goal:
        """A goal by its name or, where only one has it, its kind. Some are there without being listed."""

        def plain(text: str) -> str:
            return text.casefold().replace("-", "_").replace(" ", "_").replace("penalties", "penalty")

        kinds = {goal.kind for goal in self.all_goals}
        rotating = (WORST_SHARE, VARIANCE, CHANGEOVERS) if self.rotates else ()
        always = CREW_GOALS if self.crews else (COST,) if self.flexible else (PENALTY, COST, WORKERS, *rotating)
        known = [*self.all_goals, *(goal for goal in always if goal.kind not in kinds)]
        for field in ("name", "kind"):
            found = [goal for goal in known if plain(getattr(goal, field)) == plain(name)]
            if len(found) == 1:
                return found[0]
        names = all_of(goal.name for goal in known)
        raise InputError(
            _("No single goal is called “{name}”. This problem has {names}.").format(name=name, names=names)
        )
