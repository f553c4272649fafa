"""A problem: everything that a planner and the judge know, frozen and validated."""

from datetime import date
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from solver import consistency
from solver.calendar import Calendar
from solver.demand import Demand, Post, open_posts
from solver.errors import InputError
from solver.goals import COST, MOST_GOALS, PENALTY, Goal
from solver.hazards import Hazard, Measurement, Readings
from solver.history import History
from solver.rules import AnyRule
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
    hazards: Annotated[tuple[Hazard, ...], Field(max_length=MOST_HAZARDS)] = ()
    measurements: tuple[Measurement, ...] = ()
    rules: tuple[AnyRule, ...] = ()
    goals: Annotated[tuple[Goal, ...], Field(max_length=MOST_GOALS)] = ()
    combine: Literal["priority", "global"] = "priority"
    history: History = History()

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
        return open_posts(self.demand, self.calendar)

    @cached_property
    def readings(self) -> Readings:
        return Readings(self.measurements)

    @cached_property
    def leave(self) -> dict[str, set[date]]:
        """Each worker's days of leave, the previous plan's included."""
        leave: dict[str, set[date]] = {worker.id: set() for worker in self.workers}
        for rule in self.rules:
            if days := rule.days_of_leave(self):
                for worker in filter(rule.who.includes, self.workers):
                    leave[worker.id] |= days
        return leave

    @cached_property
    def all_goals(self) -> tuple[Goal, ...]:
        """The listed goals, then the penalty if it was left out: a weighted rule always counts."""
        weighted = any(rule.weight for rule in self.rules) or any(entry.is_weighted for entry in self.demand)
        if any(goal.kind == "penalty" for goal in self.goals) or (self.goals and not weighted):
            return self.goals
        return (*self.goals, PENALTY)

    @property
    def main_hazard(self) -> str | None:
        """The one to show first: that of the leading worst-load goal, else any goal's, else the first."""
        goals = sorted(self.goals, key=lambda goal: goal.kind != "worst_load")
        return next((goal.hazard for goal in goals if goal.hazard), next(iter(self.hazard), None))

    def name_of(self, sort: str, id: str) -> str:
        return str(getattr(self, sort)[id].label)

    def post_name(self, job: str, shift: str) -> str:
        name = self.shift[shift].label
        return _("{shift} in {job}").format(shift=name, job=self.job[job].label) if len(self.jobs) > 1 else name

    def goal_label(self, goal: Goal) -> str:
        return goal.label(self.hazard[goal.hazard].label if goal.hazard else "")

    def find_goal(self, name: str) -> Goal:
        """A goal by its name or, where only one has it, its kind. Penalty and cost are always there."""

        def plain(text: str) -> str:
            return text.casefold().replace("-", "_").replace(" ", "_").replace("penalties", "penalty")

        kinds = {goal.kind for goal in self.all_goals}
        known = [*self.all_goals, *(goal for goal in (PENALTY, COST) if goal.kind not in kinds)]
        for field in ("name", "kind"):
            found = [goal for goal in known if plain(getattr(goal, field)) == plain(name)]
            if len(found) == 1:
                return found[0]
        names = all_of(goal.name for goal in known)
        raise InputError(
            _("No single goal is called “{name}”. This problem has {names}.").format(name=name, names=names)
        )
