"""The row search's inner loops, compiled by Numba. They work in floats, so their rosters are only offers.

They are in one file because Numba's cache does not notice a change in another.
"""

from collections.abc import Callable
from math import ceil, floor
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

HARD = 1e9  # the cost of breaking a hard rule
STEEP = 3e3  # what stands in for it among prices, which have fewer digits
NEVER = 1e30
BEAM = 24
SUM, SQUARED, WEEKENDS, REST = range(4)
WAIVED = 1e12
KIND, TABLE, FIRST, STOP, LEAST, MOST, WEIGHT, UNIT, OPENS, TYPICAL, DENSE = range(11)  # of a limit
FIRST_LIMIT, STOP_LIMIT, START, STATES, WEEKEND_LIMIT, STEP, WINDOW = range(7)  # of a worker
CLASS, STEPS = range(2)  # of a worker's choice; those of one class differ only in cost
GROUP, FLOOR, LOW, HIGH, CEILING, UNDER, OVER = range(7)  # of a quota
NOW, BEST = range(2)
STATE, WORKED, SO_FAR, SPENT, MARK = range(5)  # of a row in the beam


class Board(NamedTuple):
    costs: Array  # by worker, day and choice
    following: Array  # by worker, state and choice
    tolls: Array
    people: Array
    columns: Array
    chains: Array  # by worker and day, the limit whose sum the dynamic programme counts
    limits: Array
    amounts: Array  # by table, day and choice
    reach: Array  # by table, the most that the days before each could add
    times: Array  # the starts and the ends, by day and choice
    within_weekend: Array  # whether a day and the one before it are both of a weekend
    weekends_before: Array  # by day, those begun
    quotas: Array
    listed: Array  # by day and choice, where its quotas start in `entries`
    entries: Array
    groups: Array  # by group and worker, what they count toward a quota


class State(NamedTuple):
    rows: Array
    best_rows: Array
    own: Array  # each row's cost
    counts: Array  # by quota
    prices: Array
    limit_prices: Array
    totals: Array
    habits: Array  # by worker, day and choice, a discount on what they have lately held


class Room(NamedTuple):
    """Space for planning one window, since nothing here allocates."""

    market: Array  # by day and choice, what it costs the others
    costs: Array  # and with the worker's own costs and the limits' prices
    bounds: Array  # by limit: its value from the days outside the window, its least and its most
    others: Array  # the limits that the dynamic programme does not count
    spans: Array  # by day, the fewest and most steps of the chain's sum that are worth knowing
    ahead: Array  # flat: by day, weekends, state and steps, the least cost from there on
    cheapest: Array  # by class, a cost and the choice that has it
    labels: Array  # the rows in the beam, for today and tomorrow
    values: Array
    moves: Array
    hopes: Array
    trail: Array
    active: Array
    trial: Array


class Window(NamedTuple):
    worker: int
    first: int
    stop: int
    weekends: int  # the sizes of `ahead`
    states: int
    steps: int


def room_for(board: Board) -> Room:
    (_workers, days, width), people = board.costs.shape, board.people
    limits = int((people[:, STOP_LIMIT] - people[:, FIRST_LIMIT]).max()) + 1
    lengths = np.minimum(days, people[:, WINDOW] + 7)
    weekends = np.where(people[:, WEEKEND_LIMIT] < 0, 1, 2 * (lengths // 7) + 6)
    ahead = (lengths + 1) * weekends * people[:, STATES] * (lengths * board.columns[:, STEPS].max(axis=1) + 1)
    return Room(
        np.zeros((days, width)),
        np.zeros((days, width)),
        np.zeros((len(board.limits) + 1, 3)),
        np.zeros(limits, np.int64),
        np.zeros((days + 1, 2), np.int64),
        np.empty(ahead.max(), np.float32),  # only the part that is used takes memory
        np.zeros((width, 2)),
        np.zeros((2, BEAM, 5)),
        np.zeros((2, BEAM, limits)),
        np.zeros((BEAM * width, 5), np.int64),
        np.zeros(BEAM * width),
        np.zeros((days, BEAM, 2), np.int64),
        np.zeros(limits, np.int64),
        np.zeros(days, np.int64),
    )


def _compiled(**options: Any) -> Callable[[Function], Function]:
    lean: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Callable[[Function], Function], njit(**lean, **options))


_part = _compiled(no_cpython_wrapper=True)
_small = _compiled(no_cpython_wrapper=True, forceinline=True)
_entry = _compiled(cache=True, nogil=True)


@_small
def _penalty(limits: Array, limit: int, value: float, least: float, most: float, hard: float) -> float:
    """Of a finished sum."""
    outside = max(least - value, value - most)
    if outside <= 1e-6 or value > WAIVED / 2:
        return 0.0
    weight, units = limits[limit, WEIGHT], outside / limits[limit, UNIT]
    if weight >= HARD:
        return float(hard * (1 + outside / limits[limit, TYPICAL]))
    return float(weight * (units * (1 + units) if limits[limit, KIND] == SQUARED else ceil(units - 1e-9)))


@_small
def _advanced(board: Board, limit: int, value: float, day: int, choice: int) -> float:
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


@_part
def _value(board: Board, limit: int, row: Array, first: int, stop: int) -> float:
    limits = board.limits
    value, table = limits[limit, OPENS], int(limits[limit, TABLE])
    first, stop = max(first, int(limits[limit, FIRST])), min(stop, int(limits[limit, STOP]))
    if limits[limit, KIND] <= SQUARED:
        for day in range(first, stop):
            value += board.amounts[table, day, row[day]]
    else:
        for day in range(first, stop):
            value = _advanced(board, limit, value, day, row[day])
    return float(value)


@_small
def _finished(limits: Array, limit: int, value: float, least: float, most: float, hard: float) -> float:
    if limits[limit, KIND] == REST:
        return float(min(limits[limit, WEIGHT], hard)) if limits[limit, MOST] - value < limits[limit, LEAST] else 0.0
    return _penalty(limits, limit, floor(value) if limits[limit, KIND] == WEEKENDS else value, least, most, hard)


@_part
def _row_cost(board: Board, worker: int, row: Array, enough: float) -> float:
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
        value = _value(board, limit, row, 0, len(row))
        cost += _finished(limits, limit, value, limits[limit, LEAST], limits[limit, MOST], HARD)
    return cost


@_small
def _quota_cost(quotas: Array, quota: int, count: float, hard: float) -> float:
    soft = quotas[quota, UNDER] * max(0.0, quotas[quota, LOW] - count) + quotas[quota, OVER] * max(
        0.0, count - quotas[quota, HIGH]
    )
    return float(soft + hard * max(0.0, quotas[quota, FLOOR] - count, count - quotas[quota, CEILING]))


@_small
def _price(quotas: Array, quota: int, count: float, price: float, stiffness: float) -> float:
    """The slope of the quota's cost, smoothed: it moves from `price` by `stiffness` for each person past a bend."""
    under, over = min(quotas[quota, UNDER], STEEP), min(quotas[quota, OVER], STEEP)
    level = price + stiffness * count
    return float(
        min(max(level - stiffness * quotas[quota, FLOOR] + under, -STEEP), 0.0)
        + min(max(level - stiffness * quotas[quota, LOW], -under), 0.0)
        + min(max(level - stiffness * quotas[quota, HIGH], 0.0), over)
        + min(max(level - stiffness * quotas[quota, CEILING] - over, 0.0), STEEP)
    )


@_part
def _count(board: Board, counts: Array, worker: int, row: Array, first: int, stop: int, sign: float) -> float:
    """Puts a row's days in or takes them out, and gives the change in the quotas' cost."""
    change, quotas = 0.0, board.quotas
    for day in range(first, stop):
        cell = day * board.costs.shape[2] + row[day]
        for entry in range(board.listed[cell], board.listed[cell + 1]):
            quota = board.entries[entry]
            change -= _quota_cost(quotas, quota, counts[quota], HARD)
            counts[quota] += sign * board.groups[int(quotas[quota, GROUP]), worker]
            change += _quota_cost(quotas, quota, counts[quota], HARD)
    return change


@_small
def _keep_if_best(state: State) -> None:
    if state.totals[NOW] < state.totals[BEST] - 1e-4:
        state.totals[BEST] = state.totals[NOW]
        for worker in range(state.rows.shape[0]):
            for day in range(state.rows.shape[1]):
                state.best_rows[worker, day] = state.rows[worker, day]


@_entry
def recount(board: Board, state: State) -> None:
    for quota in range(len(board.quotas)):
        state.counts[quota] = 0
    total = 0.0
    for worker in range(len(state.rows)):
        state.own[worker] = _row_cost(board, worker, state.rows[worker], NEVER)
        total += state.own[worker]
        _count(board, state.counts, worker, state.rows[worker], 0, state.rows.shape[1], 1.0)
    for quota in range(len(board.quotas)):
        total += _quota_cost(board.quotas, quota, state.counts[quota], HARD)
    state.totals[NOW] = total
    _keep_if_best(state)


@_entry
def reprice(board: Board, state: State, stride: float) -> None:
    for quota in range(len(board.quotas)):
        state.prices[quota] = _price(board.quotas, quota, state.counts[quota], state.prices[quota], stride)


@_entry
def total(board: Board, rows: Array, workers: Array, limits: Array) -> float:
    found = 0.0
    for index in range(len(limits)):
        found += _value(board, limits[index], rows[workers[index]], 0, rows.shape[1])
    return found


@_part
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
                        cost += sign * _price(quotas, quota, count + sign / 2, state.prices[quota], stiffness)
                    else:
                        cost += _quota_cost(quotas, quota, count + sign, STEEP) - _quota_cost(
                            quotas, quota, count, STEEP
                        )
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


@_part
def _set_bounds(board: Board, bounds: Array, worker: int, row: Array, first: int, stop: int, growing: bool) -> None:
    """A row that is `growing` has no later days yet, so it gets a share of each bound."""
    limits = board.limits
    for limit in range(board.people[worker, FIRST_LIMIT], board.people[worker, STOP_LIMIT]):
        value, least, most = _value(board, limit, row, 0, first), limits[limit, LEAST], limits[limit, MOST]
        if limits[limit, KIND] != REST and growing and limits[limit, FIRST] < stop < limits[limit, STOP]:
            share = (stop - limits[limit, FIRST]) / (limits[limit, STOP] - limits[limit, FIRST])
            most = min(most, max(float(ceil(most * share)), least * share + 2 * limits[limit, TYPICAL]))
            least = float(floor(least * share))
        elif limits[limit, KIND] != REST:
            value += _value(board, limit, row, stop, len(row))
        bounds[limit, 0], bounds[limit, 1], bounds[limit, 2] = value, least, most


@_part
def _frame(board: Board, room: Room, worker: int, first: int, stop: int, strict: bool) -> Window:
    """Sets the spans. Only a row that keeps its hard rules is held `strict`ly to its least."""
    limits, bounds, step, longest, widest = board.limits, room.bounds, board.people[worker, STEP], 0, 0
    for choice in range(board.costs.shape[2]):
        longest = max(longest, board.columns[worker, STEPS, choice])
    for day in range(first + 1, stop + 1):
        limit, low, high = board.chains[worker, day - 1], 0, 0
        if limit >= 0:
            hard, left = limits[limit, WEIGHT] >= HARD, min(stop, int(limits[limit, STOP])) - day
            allowed = (bounds[limit, 2] - bounds[limit, 0]) / step + (1e-6 if hard else 3 * longest)
            high = max(0, int(min(allowed, (day - max(first, int(limits[limit, FIRST]))) * longest)))
            if hard and strict and limits[limit, DENSE]:
                low = int(max(0.0, min((bounds[limit, 1] - bounds[limit, 0]) / step - left * longest, high)))
        room.spans[day, 0], room.spans[day, 1], widest = low, high, max(widest, high)
    limit, weekends = board.people[worker, WEEKEND_LIMIT], 1
    if limit >= 0:
        weekends = 2 * int(max(0.0, min(bounds[limit, 2] - bounds[limit, 0], (stop - first) // 7 + 2))) + 2
    return Window(worker, first, stop, weekends, board.people[worker, STATES], widest + 1)


@_small
def _at(window: Window, day: int, weekends: int, state: int) -> int:
    return (((day - window.first) * window.weekends + weekends) * window.states + state) * window.steps


@_small
def _closes(board: Board, window: Window, day: int) -> bool:
    """Whether the chain's sum starts again after this day."""
    return bool(day + 1 == window.stop or board.chains[window.worker, day + 1] != board.chains[window.worker, day])


@_small
def _closing_cost(board: Board, bounds: Array, worker: int, chain: int, steps: int) -> float:
    value = bounds[chain, 0] + steps * board.people[worker, STEP]
    return _penalty(board.limits, chain, value, bounds[chain, 1], bounds[chain, 2], STEEP)


@_small
def _weekends_after(board: Board, worker: int, day: int, choice: int, weekends: int) -> int:
    """Twice the weekends worked, and one more while in a weekend that is counted."""
    limit = board.people[worker, WEEKEND_LIMIT]
    if limit >= 0 and not weekends & 1 and board.amounts[int(board.limits[limit, TABLE]), day, choice]:
        weekends += 3
    return weekends if board.within_weekend[day + 1] else weekends & ~1


@_small
def _most_weekends(board: Board, window: Window, day: int) -> int:
    """One above the highest that the window's days before this one can give."""
    return min(window.weekends, 2 * (board.weekends_before[day] - board.weekends_before[window.first]) + 2)


@_compiled(no_cpython_wrapper=True, fastmath=True, forceinline=True)
def _lower(into: Array, ahead: Array, cost: np.float32) -> None:
    for index in range(len(into)):
        into[index] = min(into[index], ahead[index] + cost)


@_part
def _set_last_day(board: Board, ahead: Array, window: Window, row: Array, growing: bool) -> None:
    """What the days after the window would cost, from each state."""
    worker = window.worker
    for state in range(window.states):
        cost, now = 0.0, np.int64(state)
        for day in range(window.stop, window.stop if growing else min(len(row), window.stop + 28)):
            cost, now = cost + board.tolls[worker, now, row[day]], board.following[worker, now, row[day]]
            if now < 0:
                cost += 4 * STEEP
                break
        for count in range(window.weekends):
            ahead[_at(window, window.stop, count, state)] = cost


@_part
def _backward(board: Board, room: Room, window: Window) -> None:
    """Fills in `ahead`. It knows the patterns, the chain and the weekends, and of other limits only their prices."""
    worker, width, ahead, cheapest = window.worker, board.costs.shape[2], room.ahead, room.cheapest
    following, tolls = board.following[worker], board.tolls[worker]
    for day in range(window.stop - 1, window.first - 1, -1):
        chain, low, high = board.chains[worker, day], room.spans[day + 1, 0], room.spans[day + 1, 1]
        if chain >= 0 and _closes(board, window, day):
            for steps in range(high, low - 1, -1):
                cost = _closing_cost(board, room.bounds, worker, chain, steps)
                for count in range(
                    0, _most_weekends(board, window, day + 1), 1 if board.within_weekend[day + 1] else 2
                ):
                    for state in range(window.states):
                        at = _at(window, day + 1, count, state)
                        ahead[at + steps] = ahead[at] + cost
        if day == window.first:
            break
        for kind in range(width):
            cheapest[kind, 0] = NEVER
        for choice in range(width):
            kind = board.columns[worker, CLASS, choice]
            if room.costs[day, choice] < cheapest[kind, 0]:
                cheapest[kind, 0], cheapest[kind, 1] = room.costs[day, choice], choice
        fresh = _closes(board, window, day - 1)
        bottom, top = 0 if fresh else room.spans[day, 0], 0 if fresh else room.spans[day, 1]
        for count in range(0, _most_weekends(board, window, day), 1 if board.within_weekend[day] else 2):
            layer = ahead[_at(window, day, count, 0) : _at(window, day, count + 1, 0)]
            for index in range(len(layer)):
                layer[index] = NEVER
            for kind in range(width):
                if cheapest[kind, 0] >= HARD / 2:
                    continue
                choice = int(cheapest[kind, 1])
                later = _weekends_after(board, worker, day, choice, count)
                steps = board.columns[worker, STEPS, choice] * (chain >= 0)
                begin, end = max(bottom, low - steps), min(top, high - steps) + 1
                if later >= window.weekends or begin >= end:
                    continue
                for state in range(window.states):
                    then = following[state, choice]
                    if then >= 0:
                        here, there = state * window.steps, _at(window, day + 1, later, then) + steps
                        toll = np.float32(cheapest[kind, 0] + tolls[state, choice])
                        _lower(layer[here + begin : here + end], ahead[there + begin : there + end], toll)


@_small
def _foreseen(board: Board, bounds: Array, limit: int, value: float, day: int, stop: int) -> float:
    """What a limit is sure to cost, after this day."""
    limits, least, most = board.limits, bounds[limit, 1], bounds[limit, 2]
    if limits[limit, KIND] == REST:
        return _finished(limits, limit, value, least, most, STEEP) if day + 1 == limits[limit, STOP] else 0.0
    if least <= value <= most:
        return 0.0
    table = int(limits[limit, TABLE])
    left = board.reach[table, min(stop, int(limits[limit, STOP]))] - board.reach[table, day + 1]
    return 0.0 if left >= WAIVED else _finished(limits, limit, value, least - left, most, STEEP)


@_part
def _list_moves(board: Board, room: Room, window: Window, day: int, kept: int, active: int, cutoff: float) -> int:
    """Each way on from each row in the beam, with the least that it may cost in the end."""
    worker, labels, values, found = window.worker, room.labels[day & 1], room.values[day & 1], 0
    counts, low, high = board.chains[worker, day] >= 0, room.spans[day + 1, 0], room.spans[day + 1, 1]
    for label in range(kept):
        state = int(labels[label, STATE])
        for choice in range(board.costs.shape[2]):
            then = board.following[worker, state, choice]
            if then < 0 or room.costs[day, choice] >= HARD / 2:
                continue
            later = _weekends_after(board, worker, day, choice, int(labels[label, WORKED]))
            steps = int(labels[label, SO_FAR]) + board.columns[worker, STEPS, choice] * counts
            if later >= window.weekends or not low <= steps <= high:
                continue
            hope = labels[label, SPENT] + room.costs[day, choice] + board.tolls[worker, state, choice]
            hope += room.ahead[_at(window, day + 1, later, then) + steps]
            for place in range(active):
                if hope >= cutoff:
                    break
                limit = room.others[room.active[place]]
                value = _advanced(board, limit, values[label, room.active[place]], day, choice)
                hope += _foreseen(board, room.bounds, limit, value, day, window.stop)
            if hope < cutoff:
                room.hopes[found], move = hope, room.moves[found]
                move[0], move[1], move[2], move[3], move[4] = label, choice, then, later, steps
                found += 1
    return found


@_part
def _forward(board: Board, room: Room, window: Window, start: int, others: int, beam: int, cutoff: float) -> int:
    """Leaves in the trail up to `beam` rows that count the other limits too. Those with the same sums are merged."""
    worker, limits, hopes, kept, opening = window.worker, board.limits, room.hopes, 1, room.labels[window.first & 1, 0]
    opening[STATE], opening[WORKED], opening[SO_FAR], opening[SPENT] = start, 0, 0, 0
    for index in range(others):
        room.values[window.first & 1, 0, index] = room.bounds[room.others[index], 0]
    for day in range(window.first, window.stop):
        old, new, active, chain = day & 1, ~day & 1, 0, board.chains[worker, day]
        for index in range(others):
            if limits[room.others[index], FIRST] <= day < limits[room.others[index], STOP]:
                room.active[active], active = index, active + 1
        found, kept = _list_moves(board, room, window, day, kept, active, cutoff), 0
        for _move in range(found):
            best = 0
            for index in range(1, found):
                best = index if hopes[index] < hopes[best] else best
            hopes[best], move = NEVER, room.moves[best]
            label, choice, steps, before = move[0], move[1], move[4], room.labels[old, move[0]]
            cost = before[SPENT] + room.costs[day, choice] + board.tolls[worker, int(before[STATE]), choice]
            if chain >= 0 and _closes(board, window, day):
                cost, steps = cost + _closing_cost(board, room.bounds, worker, chain, steps), 0
            mark = move[2] + 0.61803 * move[3] + 0.41421 * steps + 1e3 * best * (day + 1 == window.stop)
            for index in range(others):
                room.values[new, kept, index] = room.values[old, label, index]
            for place in range(active):
                index = room.active[place]
                limit = room.others[index]
                value = room.values[new, kept, index] = _advanced(
                    board, limit, room.values[old, label, index], day, choice
                )
                if day + 1 < min(window.stop, limits[limit, STOP]):
                    mark += min(max(value, -1.0), 1e9) * (12.8317 + 2.0987639 * index * index)
                else:
                    cost += _foreseen(board, room.bounds, limit, value, day, window.stop)
            known, after = False, room.labels[new, kept]
            for index in range(kept):
                known |= room.labels[new, index, MARK] == mark
            if not known:
                after[STATE], after[WORKED], after[SO_FAR], after[SPENT], after[MARK] = (
                    move[2],
                    move[3],
                    steps,
                    cost,
                    mark,
                )
                room.trail[day, kept, 0], room.trail[day, kept, 1] = label, choice
                kept += 1
                if kept == beam:
                    break
    return kept


@_part
def _learn(board: Board, state: State, room: Room, window: Window, others: int, pace: float) -> bool:
    """Moves the other limits' prices by the row on trial. Gives whether no row that keeps them can be cheaper."""
    limits, settled = board.limits, True
    for index in range(others):
        limit = room.others[index]
        value, least, most = room.bounds[limit, 0], room.bounds[limit, 1], room.bounds[limit, 2]
        price, typical = state.limit_prices[limit], limits[limit, TYPICAL]
        for day in range(max(window.first, int(limits[limit, FIRST])), min(window.stop, int(limits[limit, STOP]))):
            value = _advanced(board, limit, value, day, room.trial[day])
        settled &= not _finished(limits, limit, value, least, most, STEEP)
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


@_part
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


@_part
def _replan(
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
    window = _frame(board, room, worker, first, stop, state.own[worker] < HARD and not growing)
    _set_last_day(board, room.ahead, window, row, growing)
    _backward(board, room, window)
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
        found = _forward(board, room, window, start, others * (beam > 1), beam, cutoff)
        for index in range(min(found, 1) if growing and stop < len(row) else found):
            label, outlay = np.int64(index), 0.0
            for day in range(stop - 1, first - 1, -1):
                label, trial[day] = room.trail[day, label, 0], room.trail[day, label, 1]
                outlay += room.market[day, trial[day]]
            own = _row_cost(board, worker, trial, NEVER if growing else lowest - outlay)
            if own + outlay < lowest or (growing and not index):
                state.totals[NOW] += own - state.own[worker]
                state.own[worker], lowest = own, own + outlay
                for day in range(first, stop):
                    if row[day] != trial[day]:
                        state.totals[NOW] += _count(board, state.counts, worker, row, day, day + 1, -1.0)
                        state.totals[NOW] += _count(board, state.counts, worker, trial, day, day + 1, 1.0)
                        row[day] = trial[day]
        if not found or (beam == 1 and _learn(board, state, room, window, others, 0.1 + 0.3 * min(stiffness, 3.0))):
            break


@_entry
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
            _replan(board, state, room, worker, first, stop, stiffness, noise, growing)
            first = stop
        _keep_if_best(state)


@_small
def _exchange(one: Array, other: Array, first: int, stop: int) -> None:
    for day in range(first, stop):
        one[day], other[day] = other[day], one[day]


@_entry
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
                change += _count(board, state.counts, worker, rows[worker], first, stop, -1.0)
                change += _count(board, state.counts, worker, rows[giver], first, stop, 1.0)
        _exchange(rows[one], rows[other], first, stop)
        mine = _row_cost(board, one, rows[one], allowed - change)
        theirs = _row_cost(board, other, rows[other], allowed - change - mine) if mine <= allowed - change else NEVER
        if mine + theirs + change <= allowed:
            state.totals[NOW] += mine + theirs + change - own[one] - own[other]
            own[one], own[other] = mine, theirs
            _keep_if_best(state)
            continue
        if grouped:
            for worker, giver in ((one, other), (other, one)):
                _count(board, state.counts, worker, rows[worker], first, stop, -1.0)
                _count(board, state.counts, worker, rows[giver], first, stop, 1.0)
        _exchange(rows[one], rows[other], first, stop)
