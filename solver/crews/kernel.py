"""Simulated annealing over who has which seat, compiled by Numba. Its crews are only offers."""

from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

Array = NDArray[Any]
LEAD, ACROSS, DOWN = range(3)  # the goals: the one that has the pairs, and the two that span the shelf
SLOPE = 4.0  # of the energy past a cap
FAULT = 1.5  # the energy of each person by which a quota is missed


class Board(NamedTuple):
    """The last seat and the last crew stand for none."""

    own: Array  # by worker, seat and goal
    pairs: Array
    allowed: Array
    crew_of: Array
    least: Array  # by seat
    most: Array
    signs: Array  # by worker and quota
    counted: Array  # by seat and quota
    ranges: Array  # by quota


class Shelf(NamedTuple):
    """For each range of two goals' values, the crews that are best on the lead."""

    lowest: Array
    widths: Array
    values: Array
    seatings: Array


@njit(cache=True, nogil=True, error_model="numpy")
def anneal(
    board: Board,
    shelf: Shelf,
    start: Array,
    weights: Array,
    scales: Array,
    caps: Array,
    heat: float,
    steps: int,
    seed: int,
) -> Array:
    """From crews that keep every quota. It shelves all that it passes, and gives the best by its own energy."""
    np.random.seed(seed)
    own, pairs, crew_of, seating, best = board.own, board.pairs, board.crew_of, start.copy(), start.copy()
    count, seats = board.allowed.shape
    none = crew_of[seats - 1]
    ties = np.zeros((none + 1, count))  # what each worker would add to each crew
    sizes, sums, values, trial = np.zeros(seats), np.zeros(len(board.ranges)), np.zeros(3), np.zeros(3)
    for worker in range(count):
        seat = seating[worker]
        sizes[seat] += 1
        for goal in range(3):
            values[goal] += own[worker, seat, goal]
        for quota in range(len(sums)):
            sums[quota] += board.signs[worker, quota] * board.counted[seat, quota]
        if crew_of[seat] != none:
            values[LEAD] += ties[crew_of[seat], worker]
            for other in range(count):
                ties[crew_of[seat], other] += pairs[worker, other]
    energy = 0.0
    for goal in range(3):
        energy += scales[goal] * (weights[goal] * values[goal] + SLOPE * max(0.0, values[goal] - caps[goal]))
    lowest, cooling = energy, (0.02 / heat) ** (1 / steps)
    for _step in range(steps):
        heat *= cooling
        one, other = np.random.randint(count), np.random.randint(count + count // 2 + 1)
        old, swaps = seating[one], other < count
        new = seating[other] if swaps else np.random.randint(seats)
        if new == old or not board.allowed[one, new]:
            continue
        if swaps and not board.allowed[other, old]:
            # They may still make way, by leaving.
            if sizes[old] <= board.least[old]:
                continue
            back = seats - 1
        elif swaps:
            back = old
        elif sizes[old] <= board.least[old] or sizes[new] >= board.most[new]:
            continue
        else:
            other, back = one, new
        here, there, then = crew_of[old], crew_of[new], crew_of[back]
        for goal in range(3):
            trial[goal] = values[goal] + own[one, new, goal] - own[one, old, goal]
            trial[goal] += own[other, back, goal] - own[other, new, goal]
        trial[LEAD] += ties[there, one] - ties[here, one]
        if swaps:
            # The other's ties are as they stand once the first has moved.
            moved = (then != none) * (int(then == there) - int(then == here)) - (there != none) * (there != here)
            trial[LEAD] += ties[then, other] - ties[there, other] + moved * pairs[one, other]
        faults = 0.0
        for quota in range(len(sums)):
            after = sums[quota] + board.signs[one, quota] * (board.counted[new, quota] - board.counted[old, quota])
            after += board.signs[other, quota] * (board.counted[back, quota] - board.counted[new, quota])
            faults += max(0.0, board.ranges[quota, 0] - after, after - board.ranges[quota, 1])
        tried = FAULT * faults
        for goal in range(3):
            tried += scales[goal] * (weights[goal] * trial[goal] + SLOPE * max(0.0, trial[goal] - caps[goal]))
        across = int((trial[ACROSS] - shelf.lowest[ACROSS]) / shelf.widths[ACROSS])
        down = int((trial[DOWN] - shelf.lowest[DOWN]) / shelf.widths[DOWN])
        kept = shelf.values[across, down]
        tied = trial[LEAD] == kept[LEAD] and trial[ACROSS] + trial[DOWN] < kept[ACROSS] + kept[DOWN]
        if not faults and (trial[LEAD] < kept[LEAD] or tied):
            for goal in range(3):
                kept[goal] = trial[goal]
            for worker in range(count):
                shelf.seatings[across, down, worker] = seating[worker]
            shelf.seatings[across, down, other], shelf.seatings[across, down, one] = back, new
        if tried > energy and (tried - energy > 20 * heat or np.random.random() > np.exp((energy - tried) / heat)):
            continue
        for worker, source, target in ((one, old, new), (other, new, back)):
            seating[worker] = target
            sizes[source] -= 1
            sizes[target] += 1
            for quota in range(len(sums)):
                sums[quota] += board.signs[worker, quota] * (
                    board.counted[target, quota] - board.counted[source, quota]
                )
            for crew, sign in ((crew_of[source], -1), (crew_of[target], 1)):
                for each in range(count if crew != none else 0):
                    ties[crew, each] += sign * pairs[worker, each]
        energy = tried
        for goal in range(3):
            values[goal] = trial[goal]
        if not faults and energy < lowest:
            lowest = energy
            for worker in range(count):
                best[worker] = seating[worker]
    return best
