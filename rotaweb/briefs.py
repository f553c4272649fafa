"""What a plan or a run is for: a roster, a rotation, crews on a pattern, or flexible shifts."""

from typing import Any, Literal

from solver.crew_terms import Crews
from solver.flexible_terms import Flexible
from solver.periods import Every
from solver.schema import Record
from solver.unit import Shift, Span


class Cut(Span):
    """A shift's times and periods. A plan keeps its own, so that cutting the shift anew leaves it whole."""

    periods: tuple[Span, ...]
    break_minutes: int | None = None  # these two are kept by a published plan alone
    night: bool | None = None

    @classmethod
    def of(cls, shift: Shift) -> "Cut":
        return cls(start=shift.start, end=shift.end, periods=shift.periods)

    @classmethod
    def published(cls, shift: Shift) -> "Cut":
        return cls.of(shift).replace(break_minutes=shift.break_minutes, night=shift.night)


class Brief(Record):
    every: Literal["period", Every] | None = None  # None for a roster
    rotated: str | None = None  # the shift of a rotation
    cuts: dict[str, Cut] = {}
    use_upper: bool = False
    lowest_dose: bool = False  # ahead of the fewest workers
    crews: Crews | None = None
    flexible: Flexible | None = None  # without the output, which is the unit's

    @property
    def method(self) -> str:
        return "crews" if self.crews else "flexible" if self.flexible else ""

    @property
    def long(self) -> Every | None:
        return None if self.every == "period" else self.every

    def to_data(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def applied_to(self, shift: Shift) -> Shift:
        cut = self.cuts.get(shift.id)
        if not cut:
            return shift.replace(periods=())
        kept = {name: value for name, value in cut if value is not None}
        return shift.replace(**{"break_minutes": min(shift.break_minutes, cut.clock_minutes - 1)} | kept)

    def thawed(self) -> "Brief":
        """For a new draft. A published plan keeps every shift's times, and a draft only those that it cuts."""
        cuts = {id: cut for id, cut in self.cuts.items() if cut.periods or self.flexible}
        return self.replace(cuts={id: cut.replace(break_minutes=None, night=None) for id, cut in cuts.items()})

    @property
    def kind(self) -> tuple[object, ...]:
        return self.every, self.rotated, not self.flexible

    def is_like(self, other: "Brief") -> bool:
        return self.kind == other.kind
