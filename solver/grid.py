"""A plan as a grid: workers down, and days or a rotation's periods across."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from solver.demand import Post
from solver.plan import Plan, Stint
from solver.text import day_name
from solver.text import gettext as _

if TYPE_CHECKING:
    from solver.periods import Period, Rotation
    from solver.problem import Problem


class Slot(NamedTuple):
    """A column. In a rotation it is one period of one shift; over weeks or months, `day` is the period's first."""

    day: date
    shift: str = ""
    period: int = 0

    @property
    def key(self) -> str:
        return f"{self.day}/{self.shift}/{self.period}" if self.shift else self.day.isoformat()

    @classmethod
    def from_key(cls, key: str) -> Slot:
        day, *rest = key.split("/")
        return cls(date.fromisoformat(day), rest[0], int(rest[1])) if rest else cls(date.fromisoformat(day))


class Need(NamedTuple):
    least: int
    wanted: int
    most: int | None


Cell = tuple[str, Slot]
Held = tuple[Post, ...]  # empty for time off; a valid plan has more than one only with flexible shifts
Cells = Mapping[Cell, Held]


class Change(NamedTuple):
    worker: str
    slot: Slot
    was: Held
    now: Held


def held_key(held: Held) -> str:
    return "+".join(f"{shift}/{job}" for job, shift in held)


def held_from_key(key: str) -> Held:
    pairs = (each.partition("/") for each in key.split("+") if each)
    return tuple(sorted((job, shift) for shift, _slash, job in pairs))


def changes(before: Cells, after: Cells) -> list[Change]:
    cells = sorted({*before, *after}, key=lambda cell: (cell[1], cell[0]))
    return [Change(*cell, was, now) for cell in cells if (was := before.get(cell, ())) != (now := after.get(cell, ()))]


class Grid:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @cached_property
    def slots(self) -> list[Slot]:
        """Every day or, in a rotation, the periods of the shifts that have demand."""
        problem = self._problem
        if not problem.rotates:
            return [Slot(day) for day in problem.calendar.dates]
        return self.in_order(slot for rotation in problem.open_rotations for slot in self.slots_in(rotation))

    def slots_in(self, rotation: Rotation) -> list[Slot]:
        return [self._slot(rotation, index) for index in range(len(rotation.periods))]

    def _slot(self, rotation: Rotation, index: int) -> Slot:
        return Slot(rotation.periods[index].day, rotation.shift.id, 0 if self._problem.rotate_every else index)

    def in_order(self, slots: Iterable[Slot]) -> list[Slot]:
        shifts = self._problem.shift
        return sorted(set(slots), key=lambda each: (each.day, each.shift and shifts[each.shift].start, each))

    def has(self, slot: Slot) -> bool:
        """With demand or without."""
        problem = self._problem
        if not problem.rotates:
            return slot == Slot(slot.day) and slot.day in problem.posts
        periods = rotation.periods if (rotation := problem.rotations.get(slot[:2])) else ()
        if problem.rotate_every:
            return not slot.period and any(each.day == slot.day for each in periods)
        return 0 <= slot.period < len(periods)

    def period(self, slot: Slot) -> Period | None:
        if not slot.shift:
            return None
        periods = self._problem.rotations[slot.day, slot.shift].periods
        return next(each for each in periods[slot.period :] if each.day == slot.day)

    def last_day(self, slot: Slot) -> date:
        return period.last_day if (period := self.period(slot)) else slot.day

    def needs(self, slot: Slot) -> dict[Post, Need]:
        if period := self.period(slot):
            return {(job, slot.shift): Need(least, least, most) for job, (least, most) in period.needs.items()}
        return {post: Need(each.least, each.target, each.most) for post, each in self._problem.posts[slot.day].items()}

    def slots_of(self, stint: Stint) -> Iterator[Slot]:
        """There are none if it fills no whole shift or period."""
        problem = self._problem
        if rotation := problem.rotations.get((stint.day, stint.shift)):
            for index in rotation.within(stint.start, stint.end) or ():
                yield self._slot(rotation, index)
        elif (stint.start, stint.end) == problem.times(stint.shift, stint.day):
            yield Slot(stint.day)

    def cells(self, plan: Iterable[Stint]) -> dict[Cell, Held]:
        cells: dict[Cell, Held] = {}
        for each in plan:
            for slot in self.slots_of(each):
                cells[each.worker, slot] = tuple(sorted([*cells.get((each.worker, slot), ()), (each.job, each.shift)]))
        return cells

    def plan(self, cells: Cells) -> Plan:
        return tuple(sorted(self.stint(*cell, post) for cell, held in cells.items() for post in held))

    def stint(self, worker: str, slot: Slot, post: Post) -> Stint:
        job, shift = post[0], self._problem.shift[post[1]]
        if period := self.period(slot):
            return Stint.during(worker, period.start, period.end, job, shift)
        return Stint(worker, *self._problem.times(shift.id, slot.day), job, shift.id)

    def slot_name(self, slot: Slot) -> str:
        """Also for one from a plan's history, whose shift may be gone."""
        if not self.has(slot) or not (period := self.period(slot)):
            return day_name(slot.day)
        return period.name if self._problem.is_one_rotation else f"{day_name(slot.day)}, {period.name}"

    def post_name(self, post: Post) -> str:
        problem = self._problem
        return problem.name_of("job", post[0]) if problem.rotates else problem.post_name(*post)

    def in_turn(self, held: Held) -> list[Post]:
        """Flexible shifts in the order in which they are worked."""
        order = self._problem.flexible.shifts if self._problem.flexible else ()
        return sorted(held, key=lambda post: order.index(post[1]) if post[1] in order else len(order))

    def held_name(self, held: Held) -> str:
        return " + ".join(map(self.post_name, self.in_turn(held))) or (
            _("rest") if self._problem.is_one_rotation else _("off")
        )
