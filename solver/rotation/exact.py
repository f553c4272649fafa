"""CP-SAT models of a board, which find its best rows and prove bounds.

Where a worker's possible rows are few enough to list, the model counts how many take each. That has no
symmetry and a tight relaxation. Otherwise it has a choice for each worker, period and job.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, combinations_with_replacement, product
from math import comb, floor, isqrt, prod
from typing import NamedTuple

from solver import cpsat
from solver.control import Control, TimeUpError
from solver.errors import InputError
from solver.linear import ZERO, Linear, total
from solver.rotation.board import (
    REST,
    VARIANCE,
    WORKERS,
    WORST_SHARE,
    Aim,
    Board,
    Caps,
    Column,
    Fold,
    Profile,
    Row,
    Rows,
)
from solver.rotation.matching import laid_out
from solver.schema import MILLION
from solver.sums import LARGEST_OBJECTIVE, Sums

MOST_PATTERNS, MOST_CHOICES = 40_000, 30_000
PORTFOLIO_CHOICES = 2000  # on larger boards, annealing makes better use of the second core


class Found(NamedTuple):
    rows: Rows | None = None
    bound: Fraction | None = None
    exhausted: bool = False  # nothing is better than `rows` or, without them, than what was to be beaten


def pattern_count(board: Board, aims: Sequence[Aim]) -> int:
    groups = board.alike(aims)
    return sum(prod(comb(len(each.jobs[g[0]]) + len(g), len(g)) for g in groups) for each in board.twins())


def choice_count(board: Board) -> int:
    return sum(len(jobs) for profile in board.profiles for jobs in profile.jobs)


class Exact:
    def __init__(self, board: Board) -> None:
        self._board = board
        self._patterns: dict[object, list[_Pattern]] = {}

    def can_try(self, aim: Aim, caps: Caps) -> bool:
        aims = [*caps, aim]
        if VARIANCE in aims:  # with the head count open, it is no polynomial
            return WORKERS in aims[: aims.index(VARIANCE)] and pattern_count(self._board, aims) <= MOST_PATTERNS
        return self._lists_rows(aims) or choice_count(self._board) <= MOST_CHOICES

    def beat(self, aim: Aim, value: Fraction | None, bound: Fraction, caps: Caps, control: Control, seed: int) -> Found:
        """Seeks rows within the caps whose aim is below `value`."""
        try:
            return self._beat(aim, value, bound, caps, control, seed)
        except (TimeUpError, InputError):  # the latter for too many digits
            return Found()

    def _lists_rows(self, aims: Sequence[Aim]) -> bool:
        return bool(self._board.profiles[0].doses) and pattern_count(self._board, aims) <= MOST_PATTERNS

    def _beat(
        self, aim: Aim, value: Fraction | None, bound: Fraction, caps: Caps, control: Control, seed: int
    ) -> Found:
        aims, count = [*caps, aim], int(caps.get(WORKERS, 0))
        scales = {each: max(1, count * (count - 1)) if each == VARIANCE else 1 for each in aims}
        mosts = {each: floor(cap * scales[each]) for each, cap in caps.items()}
        if value is not None:
            mosts[aim] = min(int(value * scales[aim]) - 1, mosts.get(aim, int(value * scales[aim])))
        model: _Counts | _Choices
        if VARIANCE in aims or self._lists_rows(aims):
            model = _Counts(self._board, aims, self._listed(aims, control), mosts)
        else:
            model = _Choices(self._board, control)
        sums, expressions = (
            model.sums,
            {each: model.fold(each, count, floor(bound) if each == aim else None) for each in aims},
        )
        for each, most in mosts.items():
            sums.at_most(expressions[each], most)
        if sums.size(objective := expressions[aim]) > LARGEST_OBJECTIVE:
            return Found()
        sums.minimise(objective)
        answer = cpsat.run(
            sums.model,
            control,
            seed,
            effort="whole"
            if isinstance(model, _Choices) and choice_count(self._board) <= PORTFOLIO_CHOICES
            else "part",
        )
        if answer.solution is None or answer.bound is None:
            return Found(exhausted=answer.proved)
        return Found(
            model.rows(answer.solution), Fraction(answer.bound + objective.constant, scales[aim]), answer.proved
        )

    def _listed(self, aims: Sequence[Aim], control: Control) -> list["_Pattern"]:
        groups = self._board.alike(aims)
        if (key := tuple(map(tuple, groups))) not in self._patterns:
            self._patterns[key] = list(_patterns(self._board, groups, control))
        return self._patterns[key]


class _Pattern(NamedTuple):
    profile: Profile
    row: Row
    figures: tuple[int, ...]


def _patterns(board: Board, groups: list[list[int]], control: Control) -> Iterator[_Pattern]:
    order = list(chain(*groups))
    places = [order.index(period) for period in board.periods]
    for profile in board.twins():
        control.check()
        for parts in product(*(combinations_with_replacement((REST, *profile.jobs[g[0]]), len(g)) for g in groups)):
            jobs = list(chain(*parts))
            if figures := board.figures(profile, row := tuple(jobs[place] for place in places)):
                yield _Pattern(profile, row, figures)


class _Counts:
    def __init__(self, board: Board, aims: Sequence[Aim], patterns: list[_Pattern], mosts: dict[Aim, int]) -> None:
        self.sums, self._twins, self._groups = Sums(), board.twins(), board.alike(aims)
        ceilings = [(aim.column, most) for aim, most in mosts.items() if aim.fold == Fold.LARGEST]
        self._mosts, self._takers = mosts, list[tuple[_Pattern, Linear]]()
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


class _Choices:
    def __init__(self, board: Board, control: Control) -> None:
        self.sums, self._board = Sums(), board
        self._flags = [
            [{job: self.sums.variable(0, 1, 0) for job in jobs} for jobs in each.jobs] for each in board.profiles
        ]
        self._used = []
        for worker, profile in enumerate(board.profiles):
            control.check()
            self._used.append(
                used := self.sums.any_of(self.sums.one_of(list(each.values())) for each in self._flags[worker])
            )
            self.sums.at_most(used * -1, -profile.must_work)
            for each in (*profile.doses * board.safe, *(each for each in profile.limits if not each.weight)):
                self.sums.at_most(self._total(worker, each.table) - used * (each.most // each.scale), 0)
        for period in board.periods:
            for job, need in enumerate(board.need[period]):
                self.sums.exactly(total(flags[period].get(job, ZERO) for flags in self._flags), need)

    def fold(self, aim: Aim, workers: int, at_least: int | None) -> Linear:
        parts = [part for worker in range(len(self._flags)) for part in self._figure(worker, aim.column)]
        if aim.fold == Fold.SUM:
            return total(parts)
        return self.sums.largest(
            parts, min([0, *(self.sums.range(each)[0] for each in parts)]) if at_least is None else at_least
        )

    def _figure(self, worker: int, column: int) -> Iterator[Linear]:
        """Parts that are to be added up or, for the share, of which the largest counts."""
        sums, profile, flags = self.sums, self._board.profiles[worker], self._flags[worker]
        if column in (Column.USED, Column.PRICE):
            yield self._used[worker] * (profile.price if column == Column.PRICE else 1)
        elif column == Column.SHARE:
            for each in profile.doses:
                yield sums.excess(self._total(worker, each.table), 0, Fraction(each.most, each.scale * MILLION))
        elif column == Column.CHANGEOVERS:
            for period in self._board.periods[1:]:
                for job, flag in flags[period].items():
                    yield sums.excess(flag - flags[period - 1].get(job, ZERO), 0)
        elif column == Column.PENALTY:
            for each in (each for each in profile.limits if each.weight):
                yield sums.excess(self._total(worker, each.table) * each.scale, each.most, each.unit) * each.weight
        else:
            load = profile.loads[column - Column.LOADS]
            yield self._total(worker, load.table) * load.scale + load.start

    def _total(self, worker: int, table: int) -> Linear:
        cells = zip(self._flags[worker], self._board.tables[table], strict=True)
        return total(flag * amounts[job] for flags, amounts in cells for job, flag in flags.items())

    def rows(self, solution: Sequence[int]) -> Rows:
        return tuple(
            tuple(next((job for job, flag in flags.items() if self.sums.value(flag, solution)), REST) for flags in row)
            for row in self._flags
        )
