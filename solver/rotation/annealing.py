"""Hands a board to the compiled annealer, in stretches short enough for a stop to be heeded."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random

import numpy as np

from solver.rotation import kernel
from solver.rotation.board import WORKERS, Aim, Board, Caps, Column, Fold, Rows
from solver.rotation.matching import laid_out
from solver.schema import MILLION

STRETCH = 4_000_000  # look-ups in tables, for one of the rows that a step changes


class Annealer:
    def __init__(self, board: Board, random: Random) -> None:
        self._board, self._random = board, random
        workers, jobs = len(board.profiles), len(board.need[0])
        self._able = np.zeros((workers, len(board.need), jobs + 1), np.bool_)
        self._able[:, :, -1] = True
        for worker, profile in enumerate(board.profiles):
            for period, own in enumerate(profile.jobs):
                self._able[worker, period, list(own)] = True
        self._takers = _counted([np.flatnonzero(self._able[:, :, job].any(axis=1)).tolist() for job in range(jobs)])
        self._tables = np.array(board.tables, np.float64).reshape(-1, len(board.need), jobs + 1)
        self._sizes = [float(np.abs(each).sum()) / max(1, int(np.count_nonzero(each))) or 1.0 for each in self._tables]
        terms: list[tuple[float, ...]] = []
        people = []
        for profile in board.profiles:
            first = len(terms)
            for role, limits in ((kernel.DOSE, profile.doses), (kernel.LIMIT, profile.limits)):
                terms += [(*each, role, each.scale * self._sizes[each.table]) for each in limits]
            terms += [(*each, 0, 0, Column.LOADS + place, 0) for place, each in enumerate(profile.loads)]
            people.append((first, len(terms), profile.price, profile.must_work))
        self._look_ups = len(board.need) * (3 + len(terms) // workers)
        self._terms, self._people = np.array(terms, np.float64).reshape(-1, 7), np.array(people, np.float64)

    def mend(self, rows: Rows, caps: Caps, steps: int, stopped: Callable[[], bool]) -> Rows | None:
        """Rows that keep every hard limit, from some that fill the jobs and keep the caps on sums."""
        return self._walk(
            rows, caps, WORKERS, np.inf, 0, 0, self._random.choice([(0.1, 0.002), (0.02, 0.002)]), steps, stopped
        )

    def lower(
        self,
        rows: Rows,
        caps: Caps,
        aim: Aim,
        value: Fraction,
        bound: Fraction,
        steps: int,
        stopped: Callable[[], bool],
    ) -> Rows | None:
        target, unit, heats = float(bound), self._size(aim.column), (0.5, 0.05)
        if aim.fold == Fold.LARGEST:
            target += (float(value) - target) * self._random.choice([0, 0, 0.5, 0.8])
            heats = self._random.choice([0.1, 0.02]), self._random.choice([0.002, 0.0002])
        elif aim.fold == Fold.VARIANCE:
            unit, heats = float(value) / float(caps.get(WORKERS, len(rows))), (2, 0.01)
        elif aim.column != Column.CHANGEOVERS:
            heats = 0.5, 0.005
        return self._walk(rows, caps, aim, float(value), target, unit, heats, steps, stopped)

    def _size(self, column: int) -> float:
        """About what one period adds to this figure."""
        profiles = self._board.profiles
        if column >= Column.LOADS:
            loads = [each.loads[column - Column.LOADS] for each in profiles]
            return sum(each.scale * self._sizes[each.table] for each in loads) / len(loads)
        if column == Column.PENALTY:
            return max((limit.weight for each in profiles for limit in each.limits), default=1) or 1
        if column == Column.PRICE:
            return max(each.price for each in profiles) or 1
        return MILLION / len(self._board.need) if column == Column.SHARE else 1

    def _walk(
        self,
        start: Rows,
        caps: Caps,
        aim: Aim,
        value: float,
        target: float,
        unit: float,
        heats: tuple[float, float],
        steps: int,
        stopped: Callable[[], bool],
    ) -> Rows | None:
        board, groups = self._board, self._board.alike([*caps, aim])
        ceilings = np.array(
            [(np.inf, self._size(column)) for column in range(Column.LOADS + len(board.profiles[0].loads))]
        )
        if board.safe:
            ceilings[Column.SHARE, 0] = MILLION
        sums = [(*WORKERS, float(caps.get(WORKERS, np.inf)))]
        for each, cap in caps.items():
            if each.fold == Fold.LARGEST:
                ceilings[each.column, 0] = min(ceilings[each.column, 0], float(cap))
            else:
                sums.append((*each, float(cap)))
        peers = _counted([next(group for group in groups if period in group) for period in board.periods])
        rows, best_rows, best = np.array(start, np.int64), np.array(start, np.int64), value
        state = np.array([self._random.getrandbits(63) | 1], np.uint64)
        stretches = min(steps, -(-steps * self._look_ups // STRETCH))
        cooling = (heats[1] / heats[0]) ** (1 / stretches)
        fixed = (
            self._able,
            self._takers,
            peers,
            self._tables,
            self._terms,
            self._people,
            ceilings,
            np.array(sums, np.float64),
        )
        for stretch in range(stretches):
            if stopped() or best <= target or (best < value and not unit):
                break
            hot = heats[0] * cooling**stretch
            course = best, float(target), float(unit), hot, hot * cooling, steps // stretches
            best = kernel.anneal(
                rows,
                best_rows,
                *fixed,
                int(aim.column),
                int(aim.fold),
                *course,
                state,
                kernel.room_for(rows, len(ceilings)),
            )
        return laid_out(tuple(map(tuple, best_rows.tolist())), groups) if best < value else None


def _counted(lists: Sequence[Sequence[int]]) -> kernel.Array:
    """Lists of unequal length as an array, each after its length."""
    width = max(map(len, lists))
    return np.array([[len(each), *each, *[0] * (width - len(each))] for each in lists], np.int64)
