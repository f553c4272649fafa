"""One walk of the row search: prices are followed loosely at first, and then ever more firmly."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from math import inf, sqrt
from random import Random

import numpy as np

from solver.control import Control, Stopwatch
from solver.roster.priced.automaton import Array
from solver.roster.priced.guide import Share
from solver.roster.priced.kernel import arrays, entries
from solver.roster.priced.kernel.arrays import BEST, HARD, NOW, Board, Room, State

LOOSE, FIRM = 0.25, 2.0  # stiffness: the lightest rule's points for each person off the mark
STRIDE = 0.125  # of the stiffness, by which prices move after a sweep
EARLY, EARLY_STRIDE = 0.12, 3.0  # they move further in this first part of the walk
LATE = 0.94  # from here on it stiffens quickly
FAINT, STRONG = 0.02, 1.5  # the discount for habit, which stops rows from flitting between equally cheap ones
MEMORY = 0.04  # the share of a habit that one sweep makes
NOISE = 0.2
AMPLE_SWEEPS = 1000  # with fewer, prices have no time to find their level gently
TURN_SECONDS = 0.05

Shares = Sequence[tuple[Share, Array, Array]]  # each with its workers and their limits on the board


class Walk:
    def __init__(self, board: Board, shares: Shares, rows: Array, random: Random, hands: int = 1) -> None:
        """Several `hands` plan different workers at once, each seeing the others' rows as they change."""
        self._board, self._shares, self._random = board._replace(limits=board.limits.copy()), shares, random
        quotas, limits = len(board.quotas), len(board.limits)
        figures = (np.zeros(size) for size in (len(rows), quotas, quotas, limits))
        self.state = State(rows.copy(), rows.copy(), *figures, np.array([inf, inf]), np.zeros(board.costs.shape))  # type: ignore[call-arg]
        self._rooms = [arrays.room_for(board) for _hand in range(hands)]
        self._order, self._batch = list(range(len(rows))), 1
        self.sweep_seconds = self.progress = 0.0
        weights = board.limits[:, arrays.WEIGHT]
        soft = board.costs[board.costs < HARD], board.tolls, weights[weights < HARD]
        self._heaviest = min(100.0, max(float(each.max(initial=1)) for each in soft))
        self._dearest = min(arrays.STEEP, float(board.quotas[:, arrays.UNDER].max(initial=1)))

    @property
    def cost(self) -> float:
        """Of the best roster."""
        return float(self.state.totals[BEST])

    def grow(self, control: Control) -> None:
        """First rows, from none."""
        entries.recount(self._board, self.state)
        self._sweep(2.5 * FIRM, control, growing=True)
        self.state.totals[BEST] = inf  # the blank rows were counted without fair shares

    def mend(self, control: Control, patience: int) -> None:
        """Until no hard rule is broken, or that many sweeps have gained nothing."""
        self._recount()
        fewest, idle, stiffness = self.state.totals[NOW] // HARD, 0, 4 * self._heaviest
        while control.left and fewest and idle < patience:
            stiffness = min(arrays.STEEP / 10, stiffness * 1.5)
            entries.reprice(self._board, self.state, stiffness * 0.5)
            self._sweep(stiffness, control, until_valid=True)
            self._recount()
            faults = self.state.totals[NOW] // HARD
            fewest, idle = min(fewest, faults), 0 if faults < fewest else idle + 1

    def settle(self, control: Control) -> None:
        """Uses all the time. If it was stopped before, it goes on from there."""
        seconds, clock, since = control.left, Stopwatch(), self.progress
        self._recount()
        firm, sweeps, habits = max(FIRM, 0.7 * self._heaviest), 0, self.state.habits
        workers, days = np.ogrid[: habits.shape[0], : habits.shape[1]]
        while control.left:
            progress = self.progress = since + (1 - since) * clock.elapsed / seconds
            expected = max(1.0, sweeps * seconds / clock.elapsed) if sweeps and not since else AMPLE_SWEEPS
            haste = sqrt(max(1.0, AMPLE_SWEEPS / expected))
            loose = LOOSE * haste
            stiffness = loose * (firm * haste / loose) ** progress * (1 + 60 * max(0.0, progress - LATE))
            self._sweep(stiffness, control)
            early = max(EARLY_STRIDE, self._dearest * min(0.1, 10 / expected)) * (
                1 - progress / (EARLY * min(2, haste))
            )
            entries.reprice(self._board, self.state, max(STRIDE * min(2, haste) * stiffness, early))
            habits *= 1 - MEMORY
            habits[workers, days, self.state.rows] += MEMORY * FAINT * (STRONG / FAINT) ** progress
            self._recount()
            sweeps += 1
        habits[:] = 0

    def descend(self, control: Control) -> None:
        """From the best roster, on the true costs."""
        self._return_to_best()
        while control.left:
            self._sweep(0.0, control)
            self._recount()

    def swap(self, control: Control, hot: float, cold: float) -> None:
        self._return_to_best()
        seconds, clock, steps = control.left, Stopwatch(), 2000
        while control.left:
            turn = Stopwatch()
            entries.swap(self._board, self.state, steps, hot * (cold / hot) ** (clock.elapsed / seconds), self._seed())
            steps = max(1000, min(2 * steps, int(steps * min(TURN_SECONDS, seconds / 20) / turn.elapsed)))
            self._recount()

    def _return_to_best(self) -> None:
        self.state.rows[:] = self.state.best_rows
        self._recount()

    def _sweep(self, stiffness: float, control: Control, growing: bool = False, until_valid: bool = False) -> None:
        self._random.shuffle(self._order)
        clock, waiting = Stopwatch(), self._order.copy()
        if until_valid and self.state.own.max() >= HARD > self.state.totals[NOW] - self.state.own.sum():
            waiting = [each for each in waiting if self.state.own[each] >= HARD]

        queue = iter(waiting)

        def work(room: Room, state: State) -> None:
            while control.left and (workers := list(islice(queue, self._batch))):
                turn = Stopwatch()
                entries.sweep(
                    self._board, state, room, np.array(workers), float(stiffness), NOISE, growing, self._seed()
                )
                most = len(self._order) if len(self._rooms) == 1 else len(self._order) // 16
                self._batch = max(1, min(4 * self._batch, most, int(len(workers) * TURN_SECONDS / turn.elapsed)))

        if len(self._rooms) == 1:
            work(self._rooms[0], self.state)
        else:
            # Running totals would be torn, so only the count after the sweep may keep a roster as the best.
            blind = self.state._replace(totals=np.array([0, -inf]))
            with ThreadPoolExecutor(len(self._rooms)) as pool:
                list(pool.map(work, self._rooms, [blind] * len(self._rooms)))
        self.sweep_seconds = max(self.sweep_seconds, clock.elapsed * len(self._rooms))

    def _recount(self) -> None:
        """Fair shares follow the totals, and sums of floats are started afresh."""
        board = self._board
        for share, workers, limits in self._shares:
            total = entries.total(board, self.state.rows, workers, limits) + sum(share.pasts)
            due = total * np.array(share.parts) - share.pasts - share.carried
            board.limits[limits, arrays.LEAST] = due - share.margin
            board.limits[limits, arrays.MOST] = due + share.margin
        entries.recount(board, self.state)

    def _seed(self) -> int:
        return self._random.getrandbits(31)
