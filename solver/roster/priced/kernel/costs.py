"""The true cost of a row and of a quota."""

from math import ceil, floor

from solver.roster.priced.kernel.arrays import (
    BEST,
    CEILING,
    FIRST,
    FIRST_LIMIT,
    FLOOR,
    GROUP,
    HARD,
    HIGH,
    KIND,
    LEAST,
    LOW,
    MOST,
    NOW,
    OPENS,
    OVER,
    REST,
    SQUARED,
    START,
    STEEP,
    STOP,
    STOP_LIMIT,
    TABLE,
    TYPICAL,
    UNDER,
    UNIT,
    WAIVED,
    WEEKENDS,
    WEIGHT,
    Array,
    Board,
    State,
)
from solver.roster.priced.kernel.compiling import part, small


@small
def penalty_of(limits: Array, limit: int, value: float, least: float, most: float, hard: float) -> float:
    """Of a finished sum."""
    outside = max(least - value, value - most)
    if outside <= 1e-6 or value > WAIVED / 2:
        return 0.0
    weight, units = limits[limit, WEIGHT], outside / limits[limit, UNIT]
    if weight >= HARD:
        return float(hard * (1 + outside / limits[limit, TYPICAL]))
    return float(weight * (units * (1 + units) if limits[limit, KIND] == SQUARED else ceil(units - 1e-9)))


@small
def advanced(board: Board, limit: int, value: float, day: int, choice: int) -> float:
    """A count of weekends has a half added while in a weekend that it has counted. A rest is the minute it began."""
    limits = board.limits
    kind, amount = limits[limit, KIND], board.amounts[int(limits[limit, TABLE]), day, choice]
    if kind == REST:
        if choice and min(board.times[0, day, choice], limits[limit, MOST]) - value >= limits[limit, LEAST]:
            return -WAIVED
        return float(max(value, board.times[1, day, choice])) if choice and value > -WAIVED else value
    if kind == WEEKENDS and amount < WAIVED:
        value = floor(value) + 1.5 if amount and value == floor(value) else value
        return value if board.within_weekend[day + 1] else float(floor(value))
    return float(value + amount)


@part
def value_of(board: Board, limit: int, row: Array, first: int, stop: int) -> float:
    limits = board.limits
    value, table = limits[limit, OPENS], int(limits[limit, TABLE])
    first, stop = max(first, int(limits[limit, FIRST])), min(stop, int(limits[limit, STOP]))
    if limits[limit, KIND] <= SQUARED:
        for day in range(first, stop):
            value += board.amounts[table, day, row[day]]
    else:
        for day in range(first, stop):
            value = advanced(board, limit, value, day, row[day])
    return float(value)


@small
def finished(limits: Array, limit: int, value: float, least: float, most: float, hard: float) -> float:
    if limits[limit, KIND] == REST:
        return float(min(limits[limit, WEIGHT], hard)) if limits[limit, MOST] - value < limits[limit, LEAST] else 0.0
    return penalty_of(limits, limit, floor(value) if limits[limit, KIND] == WEEKENDS else value, least, most, hard)


@part
def row_cost(board: Board, worker: int, row: Array, enough: float) -> float:
    """It stops early once the cost is above `enough`."""
    cost: float = 0.0
    state, limits = board.people[worker, START], board.limits
    for day in range(len(row)):
        cost += board.costs[worker, day, row[day]] + board.tolls[worker, state, row[day]]
        state = board.following[worker, state, row[day]]
        if state < 0:
            cost, state = cost + HARD, board.people[worker, START]
            if cost > enough + HARD / 2:
                return float(cost)
    for limit in range(board.people[worker, FIRST_LIMIT], board.people[worker, STOP_LIMIT]):
        if cost > enough:
            break
        value = value_of(board, limit, row, 0, len(row))
        cost += finished(limits, limit, value, limits[limit, LEAST], limits[limit, MOST], HARD)
    return cost


@small
def quota_cost(quotas: Array, quota: int, count: float, hard: float) -> float:
    soft = quotas[quota, UNDER] * max(0.0, quotas[quota, LOW] - count) + quotas[quota, OVER] * max(
        0.0, count - quotas[quota, HIGH]
    )
    return float(soft + hard * max(0.0, quotas[quota, FLOOR] - count, count - quotas[quota, CEILING]))


@small
def next_price(quotas: Array, quota: int, count: float, price: float, stiffness: float) -> float:
    """The slope of the quota's cost, smoothed: it moves from `price` by `stiffness` for each person past a bend."""
    under, over = min(quotas[quota, UNDER], STEEP), min(quotas[quota, OVER], STEEP)
    level = price + stiffness * count
    return float(
        min(max(level - stiffness * quotas[quota, FLOOR] + under, -STEEP), 0.0)
        + min(max(level - stiffness * quotas[quota, LOW], -under), 0.0)
        + min(max(level - stiffness * quotas[quota, HIGH], 0.0), over)
        + min(max(level - stiffness * quotas[quota, CEILING] - over, 0.0), STEEP)
    )


@part
def count_in(board: Board, counts: Array, worker: int, row: Array, first: int, stop: int, sign: float) -> float:
    """Puts a row's days in or takes them out, and gives the change in the quotas' cost."""
    change, quotas = 0.0, board.quotas
    for day in range(first, stop):
        cell = day * board.costs.shape[2] + row[day]
        for entry in range(board.listed[cell], board.listed[cell + 1]):
            quota = board.entries[entry]
            change -= quota_cost(quotas, quota, counts[quota], HARD)
            counts[quota] += sign * board.groups[int(quotas[quota, GROUP]), worker]
            change += quota_cost(quotas, quota, counts[quota], HARD)
    return change


@small
def keep_if_best(state: State) -> None:
    if state.totals[NOW] < state.totals[BEST] - 1e-4:
        state.totals[BEST] = state.totals[NOW]
        for worker in range(state.rows.shape[0]):
            for day in range(state.rows.shape[1]):
                state.best_rows[worker, day] = state.rows[worker, day]
