"""The dynamic programme over one window of a row: backward for the least cost ahead, then forward with a beam."""

import numpy as np

from solver.roster.priced.kernel.arrays import (
    CLASS,
    DENSE,
    FIRST,
    HARD,
    KIND,
    MARK,
    NEVER,
    REST,
    SO_FAR,
    SPENT,
    STATE,
    STATES,
    STEEP,
    STEP,
    STEPS,
    STOP,
    TABLE,
    WAIVED,
    WEEKEND_LIMIT,
    WEIGHT,
    WORKED,
    Array,
    Board,
    Room,
    Window,
)
from solver.roster.priced.kernel.compiling import compiled, part, small
from solver.roster.priced.kernel.costs import advanced, finished, penalty_of


@part
def frame(board: Board, room: Room, worker: int, first: int, stop: int, strict: bool) -> Window:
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


@small
def _at(window: Window, day: int, weekends: int, state: int) -> int:
    return (((day - window.first) * window.weekends + weekends) * window.states + state) * window.steps


@small
def _closes(board: Board, window: Window, day: int) -> bool:
    """Whether the chain's sum starts again after this day."""
    return bool(day + 1 == window.stop or board.chains[window.worker, day + 1] != board.chains[window.worker, day])


@small
def _closing_cost(board: Board, bounds: Array, worker: int, chain: int, steps: int) -> float:
    value = bounds[chain, 0] + steps * board.people[worker, STEP]
    return penalty_of(board.limits, chain, value, bounds[chain, 1], bounds[chain, 2], STEEP)


@small
def _weekends_after(board: Board, worker: int, day: int, choice: int, weekends: int) -> int:
    """Twice the weekends worked, and one more while in a weekend that is counted."""
    limit = board.people[worker, WEEKEND_LIMIT]
    if limit >= 0 and not weekends & 1 and board.amounts[int(board.limits[limit, TABLE]), day, choice]:
        weekends += 3
    return weekends if board.within_weekend[day + 1] else weekends & ~1


@small
def _most_weekends(board: Board, window: Window, day: int) -> int:
    """One above the highest that the window's days before this one can give."""
    return min(window.weekends, 2 * (board.weekends_before[day] - board.weekends_before[window.first]) + 2)


@compiled(no_cpython_wrapper=True, fastmath=True, forceinline=True)
def _lower(into: Array, ahead: Array, cost: np.float32) -> None:
    for index in range(len(into)):
        into[index] = min(into[index], ahead[index] + cost)


@part
def set_last_day(board: Board, ahead: Array, window: Window, row: Array, growing: bool) -> None:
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


@part
def backward(board: Board, room: Room, window: Window) -> None:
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


@small
def _foreseen(board: Board, bounds: Array, limit: int, value: float, day: int, stop: int) -> float:
    """What a limit is sure to cost, after this day."""
    limits, least, most = board.limits, bounds[limit, 1], bounds[limit, 2]
    if limits[limit, KIND] == REST:
        return finished(limits, limit, value, least, most, STEEP) if day + 1 == limits[limit, STOP] else 0.0
    if least <= value <= most:
        return 0.0
    table = int(limits[limit, TABLE])
    left = board.reach[table, min(stop, int(limits[limit, STOP]))] - board.reach[table, day + 1]
    return 0.0 if left >= WAIVED else finished(limits, limit, value, least - left, most, STEEP)


@part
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
                value = advanced(board, limit, values[label, room.active[place]], day, choice)
                hope += _foreseen(board, room.bounds, limit, value, day, window.stop)
            if hope < cutoff:
                room.hopes[found], move = hope, room.moves[found]
                move[0], move[1], move[2], move[3], move[4] = label, choice, then, later, steps
                found += 1
    return found


@part
def forward(board: Board, room: Room, window: Window, start: int, others: int, beam: int, cutoff: float) -> int:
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
                value = room.values[new, kept, index] = advanced(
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
