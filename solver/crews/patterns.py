"""Work patterns as people write them: a letter a day, with each letter's times."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import time
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from solver.crew_terms import MOST_CREWS, MOST_CYCLE_DAYS, Offsets, check_cover, uncovered
from solver.schema import Name, Record
from solver.text import all_of, gettext_noop
from solver.text import gettext as _
from solver.unit import DAY_MINUTES, Span

OFF = "-"
MOST_TRIALS = 20_000


class WorkPattern(Record):
    """With `midnight_closes`, a shift from midnight is listed under the day before that midnight."""

    name: Name
    cycle: Annotated[str, Field(min_length=1, max_length=MOST_CYCLE_DAYS)]
    times: dict[str, Span]
    offsets: Offsets
    midnight_closes: bool = True

    @model_validator(mode="after")
    def _workable(self) -> Self:
        if lacking := sorted(set(self.cycle) - {OFF, *self.times}):
            raise ValueError(_("no times are given for {letters}").format(letters=all_of(lacking)))
        if unused := sorted(self.times.keys() - set(self.cycle)):
            raise ValueError(_("the cycle has no day on {letters}").format(letters=all_of(unused)))
        if len(set(self.times.values())) < len(self.times):
            raise ValueError(_("two letters have the same times"))
        check_cover(self.listed, self.offsets)
        self._check_clashes()
        return self

    @property
    def listed(self) -> list[str | None]:
        return [None if letter == OFF else letter for letter in self.cycle]

    def by_calendar_day(self, shifts: Mapping[str, str]) -> tuple[str | None, ...]:
        """The cycle as shifts' ids, each on the day on which it starts."""
        days = {
            self._start(day, letter) // DAY_MINUTES % len(self.cycle): shifts[letter] for day, letter in self._duties()
        }
        return tuple(map(days.get, range(len(self.cycle))))

    def _duties(self) -> list[tuple[int, str]]:
        return [(day, letter) for day, letter in enumerate(self.listed) if letter]

    def _start(self, day: int, letter: str) -> int:
        """In minutes from the cycle's first midnight."""
        start = self.times[letter].start
        return (day + (self.midnight_closes and start == time())) * DAY_MINUTES + start.hour * 60 + start.minute

    def _check_clashes(self) -> None:
        duties, length = self._duties(), len(self.cycle)
        for (day, letter), (later, then) in zip(
            duties, [*duties[1:], (duties[0][0] + length, duties[0][1])], strict=True
        ):
            start, following = self._start(day, letter), self._start(later, then)
            if following < start + self.times[letter].clock_minutes or following // DAY_MINUTES == start // DAY_MINUTES:
                words = _("{letter} on day {day} and {then} on day {later} overlap, or start on the same date")
                raise ValueError(words.format(letter=letter, day=day + 1, then=then, later=later % length + 1))


def find_offsets(cycle: Sequence[str | None], crews: int | None = None) -> tuple[int, ...]:
    """For so many crews, or for as few as are found to cover every shift. Even steps are preferred.

    Where none cover, they are even steps, so that the gap can be named.
    """
    length, counts = len(cycle), Counter(filter(None, cycle))
    fewest = -(-length // min(counts.values(), default=length))
    even: tuple[int, ...] = ()
    for count in [crews] if crews else range(min(fewest, MOST_CREWS), min(length, MOST_CREWS) + 1):
        even = tuple(crew * length // count for crew in range(count))
        if not any(uncovered(cycle, even)):
            return even
        if count >= fewest and (found := _covering(cycle, count)):
            spare = [day for day in (*even, *range(length)) if day not in found]
            return tuple(sorted([*found, *list(dict.fromkeys(spare))[: count - len(found)]]))
    return even


def _covering(cycle: Sequence[str | None], most: int) -> tuple[int, ...] | None:
    """Some crew must cover the first gap, so each such offset is tried."""
    length, shifts = len(cycle), list(dict.fromkeys(filter(None, cycle)))
    covers = [
        sum(
            1 << (day + offset) % length * len(shifts) + shifts.index(shift) for day, shift in enumerate(cycle) if shift
        )
        for offset in range(length)
    ]
    waiting: list[tuple[int, tuple[int, ...]]] = [((1 << length * len(shifts)) - 1 & ~covers[0], (0,))]
    for _trial in range(MOST_TRIALS):
        if not waiting:
            break
        gaps, offsets = waiting.pop()
        if not gaps:
            return offsets
        if gaps.bit_count() <= (most - len(offsets)) * covers[0].bit_count():
            ways = [(gaps & ~own, (*offsets, day)) for day, own in enumerate(covers) if own & gaps & -gaps]
            waiting += sorted(ways, key=lambda way: -way[0].bit_count())
    return None


def _ready(name: str, cycle: str, offsets: Sequence[int], **times: str) -> WorkPattern:
    spans: dict[str, Any] = {letter: {"start": each[:5], "end": each[6:]} for letter, each in times.items()}
    return WorkPattern(name=name, cycle=cycle, times=spans, offsets=tuple(offsets))


_TWELVES, _WEEKLY = {"D": "07:00-19:00", "N": "19:00-07:00"}, (0, 7, 14, 21)
READY = {
    "12-4": _ready("12-4", "MMMMEEEENNNN----", (0, 4, 8, 12), M="08:00-16:00", E="16:00-00:00", N="00:00-08:00"),
    "14-7": _ready("14-7", "DDDDDDDNNNNNNN-------", (0, 7, 14), **_TWELVES),
    "dupont": _ready("DuPont", "NNNN---DDD-NNN---DDDD-------", _WEEKLY, **_TWELVES),
    "pitman": _ready("Pitman", "DD---DD--DDD--NN---NN--NNN--", _WEEKLY, **_TWELVES),
    "continental": _ready(
        gettext_noop("Continental"),
        "DDSSSNN--DDDSSNN---DDSSNNN--",
        _WEEKLY,
        D="06:00-14:00",
        S="14:00-22:00",
        N="22:00-06:00",
    ),
    "4-on-4-off": _ready(gettext_noop("4 on, 4 off"), "DDDD----NNNN----", (0, 4, 8, 12), **_TWELVES),
}
