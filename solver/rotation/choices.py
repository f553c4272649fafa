"""A CP-SAT model with a choice for each worker, period and job."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from solver.control import Control
from solver.linear import ZERO, Linear, total
from solver.rotation.board import (
    REST,
    Aim,
    Board,
    Column,
    Fold,
    Rows,
)
from solver.schema import MILLION
from solver.sums import Sums


def choice_count(board: Board) -> int:
    return sum(len(jobs) for profile in board.profiles for jobs in profile.jobs)


class ChoiceModel:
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
