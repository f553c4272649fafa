"""Plans one window of a row again, at the market's prices."""

from math import ceil, floor

import numpy as np

from solver.roster.priced.kernel.arrays import (
    BEAM,
    DENSE,
    FIRST,
    FIRST_LIMIT,
    GROUP,
    HARD,
    KIND,
    LEAST,
    MOST,
    NEVER,
    NOW,
    REST,
    SQUARED,
    START,
    STEEP,
    STOP,
    STOP_LIMIT,
    TABLE,
    TYPICAL,
    UNIT,
    WAIVED,
    WEIGHT,
    Array,
    Board,
    Room,
    State,
    Window,
)
from solver.roster.priced.kernel.compiling import part
from solver.roster.priced.kernel.costs import (
    advanced,
    count_in,
    finished,
    next_price,
    quota_cost,
    row_cost,
    value_of,
)
from solver.roster.priced.kernel.programme import backward, forward, frame, set_last_day


@part
def _set_costs(
    board: Board, state: State, room: Room, worker: int, first: int, stop: int, stiffness: float, noise: float
) -> int:
    """With no stiffness, a choice costs the others what it truly does. Gives the number of other limits."""
    width, quotas, limits, others = board.costs.shape[2], board.quotas, board.limits, 0
    for day in range(first, stop):
        held = day * width + state.rows[worker, day]  # left in the counts, where other cores may be looking
        for choice in range(width):
            cost, cell = 0.0, day * width + choice
            if board.costs[worker, day, choice] < HARD:
                cost = noise * np.random.random() - state.habits[worker, day, choice]
                for entry in range(board.listed[cell], board.listed[cell + 1]):
                    quota = board.entries[entry]
                    count, sign = state.counts[quota], board.groups[int(quotas[quota, GROUP]), worker]
                    for own in range(board.listed[held], board.listed[held + 1]):
                        count -= sign * (board.entries[own] == quota)
                    if stiffness:
                        cost += sign * next_price(quotas, quota, count + sign / 2, state.prices[quota], stiffness)
                    else:
                        cost += quota_cost(quotas, quota, count + sign, STEEP) - quota_cost(quotas, quota, count, STEEP)
            room.market[day, choice], room.costs[day, choice] = cost, cost + board.costs[worker, day, choice]
    for limit in range(board.people[worker, FIRST_LIMIT], board.people[worker, STOP_LIMIT]):
        begin, end = max(first, int(limits[limit, FIRST])), min(stop, int(limits[limit, STOP]))
        if not limits[limit, DENSE] and begin < end:
            room.others[others], others = limit, others + 1
            price, table = state.limit_prices[limit] / limits[limit, TYPICAL], int(limits[limit, TABLE])
            for day in range(begin, end if price else begin):
                for choice in range(width):
                    if board.amounts[table, day, choice] < WAIVED:
                        room.costs[day, choice] += price * board.amounts[table, day, choice]
    return others


@part
def _set_bounds(board: Board, bounds: Array, worker: int, row: Array, first: int, stop: int, growing: bool) -> None:
    """A row that is `growing` has no later days yet, so it gets a share of each bound."""
    limits = board.limits
    for limit in range(board.people[worker, FIRST_LIMIT], board.people[worker, STOP_LIMIT]):
        value, least, most = value_of(board, limit, row, 0, first), limits[limit, LEAST], limits[limit, MOST]
        if limits[limit, KIND] != REST and growing and limits[limit, FIRST] < stop < limits[limit, STOP]:
            share = (stop - limits[limit, FIRST]) / (limits[limit, STOP] - limits[limit, FIRST])
            most = min(most, max(float(ceil(most * share)), least * share + 2 * limits[limit, TYPICAL]))
            least = float(floor(least * share))
        elif limits[limit, KIND] != REST:
            value += value_of(board, limit, row, stop, len(row))
        bounds[limit, 0], bounds[limit, 1], bounds[limit, 2] = value, least, most


@part
def _learn(board: Board, state: State, room: Room, window: Window, others: int, pace: float) -> bool:
    """Moves the other limits' prices by the row on trial. Gives whether no row that keeps them can be cheaper."""
    limits, settled = board.limits, True
    for index in range(others):
        limit = room.others[index]
        value, least, most = room.bounds[limit, 0], room.bounds[limit, 1], room.bounds[limit, 2]
        price, typical = state.limit_prices[limit], limits[limit, TYPICAL]
        for day in range(max(window.first, int(limits[limit, FIRST])), min(window.stop, int(limits[limit, STOP]))):
            value = advanced(board, limit, value, day, room.trial[day])
        settled &= not finished(limits, limit, value, least, most, STEEP)
        if limits[limit, KIND] == REST or value > WAIVED / 2:
            continue
        settled &= not price or value == (most if price > 0 else least)
        stride = pace + 0.05 * abs(price)
        above = min(max((value - most) / typical, -2.0), 2.0) * stride
        below = min(max((value - least) / typical, -2.0), 2.0) * stride
        steepest = min(
            STEEP, limits[limit, WEIGHT] * typical / limits[limit, UNIT] * (8 if limits[limit, KIND] == SQUARED else 1)
        )
        state.limit_prices[limit] = min(max(price + above, 0.0), steepest) + max(min(price + below, 0.0), -steepest)
    return settled


@part
def _cutoff(board: Board, state: State, room: Room, window: Window, others: int) -> float:
    """No row whose priced cost is above this beats the one that the worker has."""
    row, cutoff = state.rows[window.worker], state.own[window.worker] + 1e-2
    for day in range(len(row)):
        inside = window.first <= day < window.stop
        cutoff += room.market[day, row[day]] if inside else -board.costs[window.worker, day, row[day]]
    for index in range(others):
        limit = room.others[index]
        price = state.limit_prices[limit] / board.limits[limit, TYPICAL]
        if board.limits[limit, WEIGHT] < HARD or board.reach[int(board.limits[limit, TABLE]), len(row)] >= WAIVED:
            return NEVER / 2
        cutoff += price * (room.bounds[limit, 2 if price > 0 else 1] - room.bounds[limit, 0])
    return float(cutoff)


@part
def replan(
    board: Board,
    state: State,
    room: Room,
    worker: int,
    first: int,
    stop: int,
    stiffness: float,
    noise: float,
    growing: bool,
) -> None:
    """Gives the worker the cheapest days from `first` to `stop` that it finds, at the market's prices."""
    row, trial, start = state.rows[worker], room.trial, board.people[worker, START]
    others = _set_costs(board, state, room, worker, first, stop, stiffness, noise)
    _set_bounds(board, room.bounds, worker, row, first, stop, growing)
    window = frame(board, room, worker, first, stop, state.own[worker] < HARD and not growing)
    set_last_day(board, room.ahead, window, row, growing)
    backward(board, room, window)
    lowest = NEVER if growing else state.own[worker]
    for day in range(len(row)):
        trial[day] = row[day]
        if day < first:
            start = board.following[worker, start, row[day]]
            start = board.people[worker, START] if start < 0 else start
        elif day < stop:
            lowest += room.market[day, row[day]]
    for beam in (1, BEAM):
        cutoff = NEVER / 2 if growing or beam == 1 else _cutoff(board, state, room, window, others)
        found = forward(board, room, window, start, others * (beam > 1), beam, cutoff)
        for index in range(min(found, 1) if growing and stop < len(row) else found):
            label, outlay = np.int64(index), 0.0
            for day in range(stop - 1, first - 1, -1):
                label, trial[day] = room.trail[day, label, 0], room.trail[day, label, 1]
                outlay += room.market[day, trial[day]]
            own = row_cost(board, worker, trial, NEVER if growing else lowest - outlay)
            if own + outlay < lowest or (growing and not index):
                state.totals[NOW] += own - state.own[worker]
                state.own[worker], lowest = own, own + outlay
                for day in range(first, stop):
                    if row[day] != trial[day]:
                        state.totals[NOW] += count_in(board, state.counts, worker, row, day, day + 1, -1.0)
                        state.totals[NOW] += count_in(board, state.counts, worker, trial, day, day + 1, 1.0)
                        row[day] = trial[day]
        if not found or (beam == 1 and _learn(board, state, room, window, others, 0.1 + 0.3 * min(stiffness, 3.0))):
            break
