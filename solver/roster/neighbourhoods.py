"""Chooses which part of a roster to plan afresh, and learns how large a part is worth taking."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random

from solver.roster.scope import Scope
from solver.roster.tables import Option, Roster, Tables

FEWEST_CHOICES, MOST_CHOICES = 150, 8000


@dataclass
class Shape:
    """Up to `days` days, for as many workers as make about `choices` choices.

    In a `trade`, workers choose only among each other's posts and those that lack people.
    """

    days: int
    trade: bool
    choices: float = 450
    wins: float = 1.0
    seconds: float = 0.2

    def learn(self, improved: bool, exhausted: bool, seconds: float) -> None:
        self.wins = 0.85 * self.wins + improved
        self.seconds = 0.85 * self.seconds + seconds
        factor = 0.8 if not exhausted else 1.0 if improved else 1.06
        self.choices = min(MOST_CHOICES, max(FEWEST_CHOICES, self.choices * factor))


@dataclass(frozen=True)
class Focus:
    """Where to look: how much of the trouble each worker bears, and a day and some workers that must be in."""

    strain: Mapping[str, float] = field(default_factory=dict)
    day: int | None = None
    workers: Sequence[str] = ()


class Neighbourhoods:
    def __init__(self, tables: Tables, random: Random) -> None:
        self._tables, self._random = tables, random
        days = len(tables.days)
        self._per_cell = max(1.0, tables.size / (days * len(tables.problem.workers)))
        lengths = sorted({min(days, length) for length in (4, 10, 56)})
        self._shapes = [Shape(length, trade) for length in lengths for trade in (False, True)]

    def choose(self, roster: Roster, focus: Focus, busy: Collection[str] = ()) -> tuple[Shape, Scope]:
        random, days = self._random, len(self._tables.days)
        rates = [((shape.wins + 0.2) / shape.seconds) ** 2 for shape in self._shapes]
        shape = random.choices(self._shapes, [rate + max(rates) / 50 for rate in rates])[0]
        count = max(2, round(shape.choices / (shape.days * self._per_cell)))
        length = min(days, max(shape.days, round(shape.choices / (len(roster) * self._per_cell))))
        day = random.randrange(days) if focus.day is None else focus.day
        first = min(max(0, day - random.randrange(length)), days - length)
        workers, window = self._workers(count, focus, busy), range(first, first + length)
        return shape, Scope(workers, window, self._tradable(roster, workers, window) if shape.trade else None)

    def _workers(self, count: int, focus: Focus, busy: Collection[str]) -> list[str]:
        """A strained worker, an unstrained one and one at random, by turns."""
        random, everyone = self._random, self._tables.problem.worker
        chosen = [id for id in focus.workers if id not in busy]
        ids = [id for id in everyone if id not in chosen and (id not in busy or len(everyone) < len(busy) + count)]
        random.shuffle(ids)
        ids.sort(key=lambda id: -focus.strain.get(id, 0))
        while ids and len(chosen) < count:
            near_an_end = int(len(ids) * random.random() ** 6)
            chosen.append(ids.pop((near_an_end, -1 - near_an_end, random.randrange(len(ids)))[len(chosen) % 3]))
        return chosen

    def _tradable(self, roster: Roster, workers: list[str], days: range) -> set[Option]:
        options = {held for id in workers for day in days if (held := roster[id][day])}
        return options | {option for _day, option, _need in self._tables.understaffed(roster, days)}
