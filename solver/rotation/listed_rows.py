"""A CP-SAT model that counts how many workers take each possible row: no symmetry, and a tight relaxation."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations_with_replacement, product
from math import comb, isqrt, prod
from typing import NamedTuple

from solver.control import Control
from solver.linear import Linear, total
from solver.rotation.board import (
    REST,
    VARIANCE,
    WORKERS,
    WORST_SHARE,
    Aim,
    Board,
    Column,
    Fold,
    Profile,
    Row,
    Rows,
)
from solver.rotation.matching import laid_out
from solver.sums import Sums


def pattern_count(board: Board, aims: Sequence[Aim]) -> int:
    groups = board.alike(aims)
    return sum(prod(comb(len(each.jobs[g[0]]) + len(g), len(g)) for g in groups) for each in board.twins())


class Pattern(NamedTuple):
    profile: Profile
    row: Row
    figures: tuple[int, ...]


def patterns_of(board: Board, groups: list[list[int]], control: Control) -> Iterator[Pattern]:
    order = list(chain(*groups))
    places = [order.index(period) for period in board.periods]
    for profile in board.twins():
        control.check()
        for parts in product(*(combinations_with_replacement((REST, *profile.jobs[g[0]]), len(g)) for g in groups)):
            jobs = list(chain(*parts))
            if figures := board.figures(profile, row := tuple(jobs[place] for place in places)):
                yield Pattern(profile, row, figures)


class PatternModel:
    def __init__(self, board: Board, aims: Sequence[Aim], patterns: list[Pattern], mosts: dict[Aim, int]) -> None:
        self.sums, self._twins, self._groups = Sums(), board.twins(), board.alike(aims)
        ceilings = [(aim.column, most) for aim, most in mosts.items() if aim.fold == Fold.LARGEST]
        self._mosts, self._takers = mosts, list[tuple[Pattern, Linear]]()
        lowest = 0
        if VARIANCE in mosts and WORST_SHARE in aims[: aims.index(VARIANCE)]:
            # Among rows that tie on the worst share, the variance keeps every other share near it.
            lowest = mosts[WORST_SHARE] - isqrt(2 * max(0, mosts[VARIANCE]) // max(1, mosts[WORKERS])) - 1
        staffed: dict[tuple[int, int], list[Linear]] = {}
        by_profile: dict[Profile, list[Linear]] = {profile: [] for profile in self._twins}
        for each in patterns:
            too_low = each.figures[Column.USED] and each.figures[Column.SHARE] < lowest
            if not too_low and all(each.figures[column] <= most for column, most in ceilings):
                room = [board.need[g[0]][each.row[p]] * len(g) for g in self._groups for p in g if each.row[p] != REST]
                count = self.sums.variable(0, min([len(self._twins[each.profile]), *room]), 0)
                self._takers.append((each, count))
                by_profile[each.profile].append(count)
                for group in self._groups:
                    for period in group:
                        staffed.setdefault((group[0], each.row[period]), []).append(count)
        for profile, counts in by_profile.items():
            self.sums.exactly(total(counts), len(self._twins[profile]))
        for group in self._groups:
            for job, need in enumerate(board.need[group[0]]):
                self.sums.exactly(total(staffed.get((group[0], job), ())), need * len(group))

    def fold(self, aim: Aim, workers: int, at_least: int | None) -> Linear:
        """The variance comes times workers × (workers − 1). A largest value that is only capped needs no sum."""
        sums, column = self.sums, aim.column
        if aim.fold == Fold.SUM:
            return self._sum(lambda figures: figures[column])
        if aim.fold == Fold.LARGEST:
            if at_least is None:
                return Linear({}, min((each.figures[column] for each, _count in self._takers), default=0))
            above = [(each.figures[column], count) for each, count in self._takers if each.figures[column] > at_least]
            return sums.largest(
                [sums.any_positive(count) * (value - at_least) + at_least for value, count in above], at_least
            )
        sums.exactly(self._sum(lambda figures: figures[Column.USED]), workers)
        # Measured from the highest share, which changes no variance and keeps the numbers small.
        top = max((each.figures[column] for each, _count in self._takers), default=0)
        below = self._sum(lambda figures: (top - figures[column]) * figures[Column.USED])
        squares = self._sum(lambda figures: (top - figures[column]) ** 2 * figures[Column.USED])
        result = sums.variable(0, max(0, self._mosts[aim]), 0)
        sums.at_most(squares * workers - sums.square(below, workers * top) - result, 0)
        return result

    def _sum(self, worth: Callable[[tuple[int, ...]], int]) -> Linear:
        return total(count * worth(each.figures) for each, count in self._takers)

    def rows(self, solution: Sequence[int]) -> Rows:
        waiting = {profile: iter(workers) for profile, workers in self._twins.items()}
        taken = [each for each, count in self._takers for _taker in range(self.sums.value(count, solution))]
        rows = {
            next(waiting[each.profile]): each.row for each in sorted(taken, key=lambda each: -each.figures[Column.USED])
        }
        return laid_out(tuple(rows[worker] for worker in sorted(rows)), self._groups)
