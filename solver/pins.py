"""Pins: cells that every plan must have just so."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, model_validator

from solver.grid import Cell, Held, Slot
from solver.schema import Date, Id, Record, Whole
from solver.text import gettext as _

if TYPE_CHECKING:
    from solver.problem import Problem


class Pin(Record):
    """Without a job it is time off. In a rotation, it takes in every shift or period of the day that it leaves open."""

    worker: Id
    day: Date
    shift: Id | None = None
    job: Id | None = None
    period: Annotated[Whole, Field(ge=1)] | None = None

    @model_validator(mode="after")
    def _in_a_shift(self) -> Self:
        if (self.job or self.period) and not self.shift:
            raise ValueError(_("a job or a period needs its shift"))
        return self

    @classmethod
    def of(cls, cell: Cell, held: Held) -> Self:
        worker, slot = cell
        job, shift = held[0] if held else (None, slot.shift or None)
        return cls(worker=worker, day=slot.day, shift=shift, job=job, period=slot.period + 1 if slot.shift else None)

    @property
    def held(self) -> Held:
        return ((self.job, self.shift),) if self.job and self.shift else ()

    def is_on(self, slot: Slot) -> bool:
        if not slot.shift:
            return not self.period
        return self.shift in (None, slot.shift) and self.period in (None, slot.period + 1)


def placed(problem: Problem) -> Iterator[tuple[Pin, list[Slot]]]:
    by_day: dict[object, list[Slot]] = {}
    for slot in problem.grid.slots if problem.pins else ():
        by_day.setdefault(slot.day, []).append(slot)
    return ((pin, list(filter(pin.is_on, by_day.get(pin.day, ())))) for pin in problem.pins)


def faults(problem: Problem) -> Iterator[str]:
    first: dict[Cell, int] = {}
    for index, (pin, slots) in enumerate(placed(problem)):
        if not slots:
            yield _("pins[{index}]: the plan has no such day or period").format(index=index)
        elif pin.shift and not pin.job and not problem.rotates:
            yield _("pins[{index}]: give the job too, or no shift for a day off").format(index=index)
        elif (other := min(first.setdefault((pin.worker, slot), index) for slot in slots)) != index:
            yield _("pins[{index}]: is on the same cell as pins[{other}]").format(index=index, other=other)


def beyond_need(problem: Problem) -> Iterator[str]:
    """A rotation is planned with just the people that each job needs."""
    grid = problem.grid
    for (slot, post), count in Counter(
        (slot, post) for (_id, slot), held in problem.pinned.items() for post in held
    ).items():
        if count > (least := need.least if (need := grid.needs(slot).get(post)) else 0):
            yield _(
                "{when}, {post}: {count} pinned, and a rotation is planned with the {least} needed. Unpin one."
            ).format(when=grid.slot_name(slot), post=grid.post_name(post), count=count, least=least)
