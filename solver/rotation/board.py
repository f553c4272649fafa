"""One rotation as whole numbers. Workers, jobs and periods are known by their places."""

from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

from solver.schema import MILLION

REST = -1

Row = tuple[int, ...]  # a job or REST for each period
Rows = tuple[Row, ...]
Table = tuple[tuple[int, ...], ...]  # what each period and job adds; a last column of zeros serves REST


class Column(IntEnum):
    """The figures of a row. Those from LOADS on are the profile's loads."""

    USED = 0
    SHARE = 1  # in millionths of the limit
    CHANGEOVERS = 2
    PENALTY = 3
    PRICE = 4
    LOADS = 5


class Fold(IntEnum):
    SUM = 0
    LARGEST = 1
    VARIANCE = 2  # over the workers who are used


class Aim(NamedTuple):
    column: int
    fold: Fold

    def value(self, figures: Iterable[Sequence[int]]) -> Fraction:
        if self.fold != Fold.VARIANCE:
            values = [each[self.column] for each in figures]
            return Fraction(sum(values) if self.fold == Fold.SUM else max(values))
        values = [each[self.column] for each in figures if each[Column.USED]]
        count = len(values)
        return Fraction(count * sum(each**2 for each in values) - sum(values) ** 2, max(1, count * (count - 1)))


WORKERS, WORST_SHARE = Aim(Column.USED, Fold.SUM), Aim(Column.SHARE, Fold.LARGEST)
VARIANCE, CHANGEOVERS = Aim(Column.SHARE, Fold.VARIANCE), Aim(Column.CHANGEOVERS, Fold.SUM)
PENALTY, PRICE = Aim(Column.PENALTY, Fold.SUM), Aim(Column.PRICE, Fold.SUM)
Caps = dict[Aim, Fraction]


class Limit(NamedTuple):
    """`scale` times a table's sum may not pass `most`. With a weight it may, at that cost for each `unit`."""

    table: int
    scale: int
    most: int
    unit: int = 1
    weight: int = 0


class Load(NamedTuple):
    table: int
    scale: int
    start: int


class Profile(NamedTuple):
    """All that tells one worker from another."""

    jobs: tuple[tuple[int, ...], ...]  # those that they may hold, for each period
    doses: tuple[Limit, ...] = ()
    limits: tuple[Limit, ...] = ()
    loads: tuple[Load, ...] = ()
    price: int = 0
    must_work: bool = False


class Board(NamedTuple):
    need: tuple[tuple[int, ...], ...]  # the people on each job, for each period
    tables: tuple[Table, ...]
    profiles: tuple[Profile, ...]
    safe: bool = True  # false where doses may pass their limits, to learn how low they can go

    @property
    def periods(self) -> range:
        return range(len(self.need))

    @property
    def spells(self) -> int:
        """The periods of work to be given out in all."""
        return sum(map(sum, self.need))

    def total(self, table: int, row: Row) -> int:
        return sum(amounts[job] for amounts, job in zip(self.tables[table], row, strict=True))

    def share(self, profile: Profile, row: Row) -> int:
        return max(
            [0, *(-(-MILLION * each.scale * self.total(each.table, row) // each.most) for each in profile.doses)]
        )

    def figures(self, profile: Profile, row: Row) -> tuple[int, ...] | None:
        """None if the worker may not have this row."""
        used, share, penalty = int(max(row) != REST), self.share(profile, row), 0
        if (self.safe and share > MILLION) or (profile.must_work and not used):
            return None
        if any(job != REST and job not in jobs for job, jobs in zip(row, profile.jobs, strict=True)):
            return None
        for each in profile.limits:
            if (excess := each.scale * self.total(each.table, row) - each.most) > 0:
                if not each.weight:
                    return None
                penalty += each.weight * -(-excess // each.unit)
        changeovers = sum(row[period] not in (REST, row[period - 1]) for period in self.periods[1:])
        loads = (each.start + each.scale * self.total(each.table, row) for each in profile.loads)
        return used, share, changeovers, penalty, used * profile.price, *loads

    def values(self, rows: Rows, aims: Iterable[Aim]) -> tuple[Fraction, ...] | None:
        """None unless every row is allowed and every job has just its people."""
        found = [self.figures(profile, row) for profile, row in zip(self.profiles, rows, strict=True)]
        figures = [each for each in found if each is not None]
        held = [sorted(row[period] for row in rows if row[period] != REST) for period in self.periods]
        if len(figures) < len(found) or held != [list(self.places(period)) for period in self.periods]:
            return None
        return tuple(aim.value(figures) for aim in aims)

    def places(self, period: int) -> Iterator[int]:
        """Each job, once for each person that it needs."""
        return (job for job, count in enumerate(self.need[period]) for _place in range(count))

    def alike(self, aims: Iterable[Aim]) -> list[list[int]]:
        """The periods, in groups within which it is all the same when someone holds a job."""
        if CHANGEOVERS in aims:
            return [[period] for period in self.periods]
        groups: dict[object, list[int]] = {}
        for period in self.periods:
            amounts, jobs = (
                tuple(each[period] for each in self.tables),
                tuple(each.jobs[period] for each in self.profiles),
            )
            groups.setdefault((self.need[period], amounts, jobs), []).append(period)
        return list(groups.values())

    def in_order(self, rows: Rows) -> Rows:
        """The same plan with, of any twins, the first ones at work."""
        result = list(rows)
        for workers in self.twins().values():
            for worker, row in zip(
                workers, sorted((rows[each] for each in workers), key=lambda row: max(row) == REST), strict=True
            ):
                result[worker] = row
        return tuple(result)

    def twins(self) -> dict[Profile, list[int]]:
        groups: dict[Profile, list[int]] = {}
        for worker, profile in enumerate(self.profiles):
            groups.setdefault(profile, []).append(worker)
        return groups
