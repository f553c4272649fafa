"""Runs walks of the row search on every core, and hands their rosters on."""

import os
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from math import inf
from random import Random
from typing import Self

import numpy as np

from solver.control import Control, Stopwatch
from solver.goals import Goal
from solver.roster.priced.board import board
from solver.roster.priced.guide import Guide
from solver.roster.priced.kernel.arrays import HARD
from solver.roster.priced.walk import Walk
from solver.roster.tables import Roster, Tables

CORES = min(4, os.cpu_count() or 1)
PATIENCE = 30  # sweeps without fewer faults, before CP-SAT is left to find a first roster
AMPLE_SWEEPS = 1500  # if one core can't make this many, all of them share one walk
OFFER_SECONDS, HURRIED_SECONDS = 2.0, 0.8


class RowSearch:
    def __init__(self, tables: Tables, control: Control, random: Random) -> None:
        self._guide, self._random, self._sweep_seconds = Guide(tables, control), random, 0.0

    def aim(self, factors: Mapping[Goal, float], bounds: Mapping[Goal, int], control: Control) -> Self:
        """Must come before any search."""
        self._guide.control = control
        self._board, places = board(self._guide, factors, bounds)
        self._shares = [
            (each, np.array([worker for worker, _index in each.limits]), np.array([places[key] for key in each.limits]))
            for each in self._guide.shares
        ]
        self._evens_out = bool(self._shares) or any(goal.kind == "worst_load" for goal in factors)
        return self

    def first(self, control: Control) -> Roster:
        """As near to valid as it comes."""
        blank = np.zeros(self._board.costs.shape[:2], np.int64)
        walk = Walk(self._board, self._shares, blank, self._random, CORES)
        walk.grow(control)
        walk.mend(control, PATIENCE)
        self._sweep_seconds = walk.sweep_seconds
        return self._guide.roster(walk.state.best_rows)

    def improve(self, start: Roster, control: Control, offer: Callable[[Roster], bool]) -> None:
        """Offers rosters on the way, and the best at the end. It stops early if `offer` says that one is enough."""
        rows, turn = self._guide.rows(start), Control(control.left)
        if not self._sweep_seconds:
            probe = Walk(self._board, self._shares, rows, self._random)
            probe.settle(control.part(min(0.2, control.left / 10)))
            self._sweep_seconds = probe.sweep_seconds
        hands = CORES if control.left < AMPLE_SWEEPS * self._sweep_seconds else 1
        walks = [
            Walk(self._board, self._shares, rows, Random(self._random.random()), hands) for _ in range(CORES // hands)
        ]
        offered, quiet = [inf] * len(walks), Control(OFFER_SECONDS)
        with ThreadPoolExecutor(len(walks)) as pool:
            running = [pool.submit(self._walk, each, turn, control) for each in walks]
            try:
                while True:
                    ended = not wait(running, 0.05).not_done
                    if not control.left:
                        turn.stop.set()
                    for place, walk in enumerate(walks) if ended or not quiet.left else ():
                        if walk.cost < min(HARD, offered[place]):
                            offered[place], clock = walk.cost, Stopwatch()
                            if offer(self._guide.roster(walk.state.best_rows.copy())):
                                return
                            quiet = Control(max(OFFER_SECONDS, 30 * clock.elapsed))
                    if ended:
                        return
            finally:
                turn.stop.set()
                for each in running:
                    each.result()

    def rehearse(self) -> None:
        """Calls each compiled function once."""
        blank = np.zeros(self._board.costs.shape[:2], np.int64)
        walk = Walk(self._board, self._shares, blank, self._random)
        walk.grow(Control(inf))
        walk.mend(Control(inf), 1)
        walk.swap(Control(0.2), 1.0, 1.0)

    def _walk(self, walk: Walk, control: Control, caller: Control) -> None:
        """Its rosters are poor until late, so after a stop from the caller it hurries through the rest."""
        seconds, swapping = control.left, 0.5 if self._evens_out else 0.03
        walk.settle(control.part(seconds * (0.97 - swapping)))
        if caller.stop.is_set() and walk.progress < 0.99 and 10 * walk.sweep_seconds < HURRIED_SECONDS:
            walk.settle(Control(HURRIED_SECONDS))
        walk.mend(control.part(control.left / 2), PATIENCE)
        walk.descend(control.part(seconds * 0.03))
        walk.swap(control, 0.3, 0.02)
