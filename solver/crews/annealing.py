"""Aims the annealer at one place on the front after another, and collects what it finds."""

from collections.abc import Mapping
from math import inf
from random import Random

import numpy as np

from solver.crews import kernel
from solver.crews.seats import NONE, Array, Seats
from solver.goals import Goal

SHELVES = {1: (1, 1), 2: (4096, 1), 3: (512, 256)}  # by the number of goals
STEPS_A_WORKER = 300, 30_000


class Annealer:
    def __init__(self, seats: Seats, random: Random) -> None:
        self._seats, self._random = seats, random
        self._order = sorted(seats.goals, key=lambda goal: goal in seats.own)  # as the kernel numbers them
        (count, width), levels = seats.allowed.shape, [level for _crew, level in seats.places]
        own = np.zeros((count, width + 1, 3))
        for place, goal in enumerate(self._order):
            own[:, :-1, place] = seats.own.get(goal, 0)
        pairs = np.zeros((count, count)) if seats.pairs is None else seats.pairs.astype(float)
        self._board = kernel.Board(
            own,
            pairs,
            np.column_stack([seats.allowed, np.ones(count, bool)]),
            np.array([*(crew for crew, _level in seats.places), len(seats.crews.offsets)]),
            np.array([*(each.least for each in levels), 0], float),
            np.array([*(each.most for each in levels), count], float),
            np.array([each.signs for each in seats.quotas], float).reshape(-1, count).T.copy(),
            np.array([(*each.seats, False) for each in seats.quotas], float).reshape(-1, width + 1).T.copy(),
            np.array([(each.least, each.most) for each in seats.quotas], float).reshape(-1, 2),
        )
        taken, shape = sum(each.most for each in levels), SHELVES[len(self._order)]
        lowest = np.sort(own.min(axis=1), axis=0)[:taken].sum(axis=0)
        highest = np.sort(own.max(axis=1), axis=0)[-taken:].sum(axis=0)
        widths = np.ceil((highest - lowest + 1) / (1, *shape))
        self._shelf = kernel.Shelf(lowest, widths, np.full((*shape, 3), inf), np.zeros((*shape, count), np.int16))
        # What one move usually changes, so that one temperature suits every goal.
        usual = [own[:, :-1, place][seats.allowed] for place in range(3)]
        usual[0] = (
            usual[0]
            if seats.pairs is None
            else pairs[~np.eye(count, dtype=bool)] * (taken / len(seats.crews.offsets)) ** 0.5
        )
        self._scales = np.array(
            [1 / (each.std() + 0.1 * np.abs(each).mean() or 1) if each.size else 1 for each in usual]
        )

    def run(self, start: Array, weights: Mapping[Goal, float], caps: Mapping[Goal, float], effort: float) -> Array:
        """With an effort of 0 it looks around the start, and with 1 it starts afresh."""
        few, many = STEPS_A_WORKER
        found = kernel.anneal(
            self._board,
            self._shelf,
            start % len(self._board.crew_of),
            self._spelled_out(weights, 0.0),
            self._scales,
            self._spelled_out(caps, inf),
            0.15 + 0.6 * effort,
            int(min(len(start), 100) * few * (many / few) ** effort),
            self._random.getrandbits(31),
        )
        return self._seating(found)

    def shelved(self) -> tuple[list[list[int]], Array]:
        """Scores and seatings, without most of those that are beaten."""
        leads = self._shelf.values[:, :, kernel.LEAD]
        best = np.pad(np.minimum.accumulate(np.minimum.accumulate(leads, 0), 1), (1, 0), constant_values=inf)
        kept = (leads < best[:-1, 1:]) & (leads < best[1:, :-1])
        places = [self._order.index(goal) for goal in self._seats.goals]
        return self._shelf.values[kept][:, places].astype(np.int64).tolist(), self._seating(self._shelf.seatings[kept])

    def _spelled_out(self, figures: Mapping[Goal, float], otherwise: float) -> Array:
        return np.array([*(figures.get(goal, otherwise) for goal in self._order), otherwise, otherwise][:3], float)

    def _seating(self, found: Array) -> Array:
        return np.where(found == len(self._seats.places), NONE, found)
