"""What the search calls."""

import numpy as np

from solver.roster.priced.kernel.arrays import (
    HARD,
    NEVER,
    NOW,
    WINDOW,
    Array,
    Board,
    Room,
    State,
)
from solver.roster.priced.kernel.compiling import entry, small
from solver.roster.priced.kernel.costs import (
    count_in,
    keep_if_best,
    next_price,
    quota_cost,
    row_cost,
    value_of,
)
from solver.roster.priced.kernel.replanning import replan


@entry
def recount(board: Board, state: State) -> None:
    for quota in range(len(board.quotas)):
        state.counts[quota] = 0
    total = 0.0
    for worker in range(len(state.rows)):
        state.own[worker] = row_cost(board, worker, state.rows[worker], NEVER)
        total += state.own[worker]
        count_in(board, state.counts, worker, state.rows[worker], 0, state.rows.shape[1], 1.0)
    for quota in range(len(board.quotas)):
        total += quota_cost(board.quotas, quota, state.counts[quota], HARD)
    state.totals[NOW] = total
    keep_if_best(state)


@entry
def reprice(board: Board, state: State, stride: float) -> None:
    for quota in range(len(board.quotas)):
        state.prices[quota] = next_price(board.quotas, quota, state.counts[quota], state.prices[quota], stride)


@entry
def total(board: Board, rows: Array, workers: Array, limits: Array) -> float:
    found = 0.0
    for index in range(len(limits)):
        found += value_of(board, limits[index], rows[workers[index]], 0, rows.shape[1])
    return found


@entry
def sweep(
    board: Board, state: State, room: Room, workers: Array, stiffness: float, noise: float, growing: bool, seed: int
) -> None:
    """A long row is planned in windows, which are cut anew each time and never within a weekend."""
    np.random.seed(seed)
    days = state.rows.shape[1]
    for worker in workers:
        first, length = 0, board.people[worker, WINDOW]
        while first < days:
            stop = min(
                days, first + (length if first or growing or length >= days else np.random.randint(7, length + 1))
            )
            while board.within_weekend[stop]:
                stop += 1
            replan(board, state, room, worker, first, stop, stiffness, noise, growing)
            first = stop
        keep_if_best(state)


@small
def _exchange(one: Array, other: Array, first: int, stop: int) -> None:
    for day in range(first, stop):
        one[day], other[day] = other[day], one[day]


@entry
def swap(board: Board, state: State, steps: int, heat: float, seed: int) -> None:
    """Anneals by swapping a few days between two rows, which leaves every post as it is."""
    np.random.seed(seed)
    (count, days), rows, own = state.rows.shape, state.rows, state.own
    for _step in range(steps):
        one, other, first = np.random.randint(count), np.random.randint(count), np.random.randint(days)
        stop = min(days, first + 1 + int(9 * np.random.random() ** 2.5))
        if rows[one, first] == rows[other, first] or board.costs[one, first, rows[other, first]] >= HARD:
            continue
        allowed, change = own[one] + own[other] - heat * np.log(1 - np.random.random()), 0.0
        grouped = len(board.groups) > 1
        if grouped:
            for worker, giver in ((one, other), (other, one)):
                change += count_in(board, state.counts, worker, rows[worker], first, stop, -1.0)
                change += count_in(board, state.counts, worker, rows[giver], first, stop, 1.0)
        _exchange(rows[one], rows[other], first, stop)
        mine = row_cost(board, one, rows[one], allowed - change)
        theirs = row_cost(board, other, rows[other], allowed - change - mine) if mine <= allowed - change else NEVER
        if mine + theirs + change <= allowed:
            state.totals[NOW] += mine + theirs + change - own[one] - own[other]
            own[one], own[other] = mine, theirs
            keep_if_best(state)
            continue
        if grouped:
            for worker, giver in ((one, other), (other, one)):
                count_in(board, state.counts, worker, rows[worker], first, stop, -1.0)
                count_in(board, state.counts, worker, rows[giver], first, stop, 1.0)
        _exchange(rows[one], rows[other], first, stop)
