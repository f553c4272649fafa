"""Simulated annealing over swaps between rows, compiled by Numba. It works in floats, so its rows are only offers."""

from collections.abc import Callable
from math import ceil, exp
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# As in board.py. They are repeated because Numba's cache does not notice a change in another file.
USED, SHARE, CHANGEOVERS, PENALTY, PRICE, LOADS = range(6)
SUM, LARGEST, VARIANCE = range(3)
# A term is a sum over one worker's row: its table, its scale, its most or start, and so on.
TABLE, SCALE, MOST, UNIT, WEIGHT, ROLE, SIZE = range(7)
DOSE, LIMIT = -1, -2  # any other role is a load's column
SLACK = 1e-9


def _compiled(**options: Any) -> Callable[[Function], Function]:
    """Nothing here allocates, so arrays need no reference counts."""
    lean: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Callable[[Function], Function], njit(**lean, **options))


_part = _compiled(forceinline=True, no_cpython_wrapper=True)


@_part
def _bits(state: Array) -> int:
    """31 random ones, by xorshift: several times quicker than Numba's own generator."""
    x = state[0]
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    state[0] = x
    return np.int64(x >> np.uint64(33))  # type: ignore[return-value]


@_part
def _below(state: Array, count: int) -> int:
    return _bits(state) * count >> 31


@_part
def _rate(rows: Array, worker: int, tables: Array, terms: Array, people: Array, ceilings: Array, out: Array) -> None:
    """Fills in a row's figures, and after them its fault: how far it is past hard limits, in periods' worth."""
    periods, fault, used, changeovers = rows.shape[1], 0.0, 0.0, 0.0
    for period in range(periods):
        if rows[worker, period] >= 0:
            used = 1.0
            changeovers += period > 0 and rows[worker, period] != rows[worker, period - 1]
    share = penalty = 0.0
    for term in range(int(people[worker, 0]), int(people[worker, 1])):
        table, total = int(terms[term, TABLE]), 0.0
        for period in range(periods):
            total += tables[table, period, rows[worker, period]]
        total, most, role = total * terms[term, SCALE], terms[term, MOST], int(terms[term, ROLE])
        if role == DOSE:
            share = max(share, np.ceil(1e6 * total / most))
        elif role != LIMIT:
            out[worker, role] = total + most
        elif total > most and terms[term, WEIGHT]:
            penalty += terms[term, WEIGHT] * ceil((total - most) / terms[term, UNIT])
        elif total > most:
            fault += (total - most) / terms[term, SIZE]
    out[worker, USED], out[worker, SHARE], out[worker, CHANGEOVERS] = used, share, changeovers
    out[worker, PENALTY], out[worker, PRICE] = penalty, used * people[worker, 2]
    for column in range(ceilings.shape[0]):
        if out[worker, column] > ceilings[column, 0]:
            fault += (out[worker, column] - ceilings[column, 0]) / ceilings[column, 1]
    out[worker, ceilings.shape[0]] = fault + people[worker, 3] * (1 - used)


@_part
def _move(
    rows: Array, figures: Array, able: Array, takers: Array, peers: Array, full: bool, state: Array, moved: Array
) -> int:
    """Changes some rows, lists them in `moved` and returns how many; negative if someone got a job they can't hold."""
    workers, periods = rows.shape
    one, period = _below(state, workers), _below(state, periods)
    for _attempt in range(_bits(state) & 8):
        if not figures[one, -1]:
            one = _below(state, workers)
    job, kind = rows[one, period], _bits(state) & 15
    if job < 0:
        return 0
    other = takers[job, 1 + _below(state, takers[job, 0])]
    if other == one:
        return 0
    count, moved[0], moved[1] = 2, one, other
    if kind == 0 or (full and not figures[other, USED]):
        for each in range(periods):
            rows[one, each], rows[other, each] = rows[other, each], rows[one, each]
    elif kind <= 3 and peers[period, 0] == 1:
        # Two periods change places along a chain of workers, which leaves everyone the same jobs.
        second, count, sought = _below(state, periods), 0, rows[one, period]
        while rows[one, period] != rows[one, second]:
            rows[one, period], rows[one, second] = rows[one, second], rows[one, period]
            if count == 0:
                sought = rows[one, period]
            moved[count], count, job = one, count + 1, rows[one, second]
            if job == sought:
                break
            one, offset = -1, _below(state, workers)
            for step in range(workers):
                each = (step + offset) % workers
                fresh = rows[each, second] == job and rows[each, period] != job
                for earlier in range(count if fresh else 0):
                    fresh = fresh and moved[earlier] != each
                if fresh:
                    one = each
                    break
            if one < 0:
                return -count
    else:
        for _swap in range(1 + (kind >= 11)):
            there = peers[period, 1 + _below(state, peers[period, 0])]
            rows[one, period], rows[other, there] = rows[other, there], rows[one, period]
            if kind in (4, 5) and rows[one, period] >= 0:
                third = takers[rows[one, period], 1 + _below(state, takers[rows[one, period], 0])]
                if third != one and third != other:
                    there = peers[period, 1 + _below(state, peers[period, 0])]
                    rows[one, period], rows[third, there] = rows[third, there], rows[one, period]
                    moved[2], count = third, 3
            period = _below(state, periods)
    for index in range(count):
        for each in range(periods):
            if not able[moved[index], each, rows[moved[index], each]]:
                return -count
    return count


@_part
def _fold(totals: Array, column: int, fold: int) -> float:
    if fold != VARIANCE:
        return float(totals[column])
    count = totals[USED]
    return float((count * totals[-2] - totals[SHARE] ** 2) / max(1.0, count * (count - 1)))


@_part
def _count(
    figures: Array, worker: int, column: int, target: float, best: float, sign: float, totals: Array, marks: Array
) -> None:
    """Adds a row to, or takes it from, the totals: each figure's, the faults, squared shares, and the excess."""
    for each in range(figures.shape[1]):
        totals[each] += sign * figures[worker, each]
    totals[-2] += sign * figures[worker, SHARE] ** 2
    totals[-1] += sign * max(0.0, figures[worker, column] - target)
    marks[0] += sign * (figures[worker, -1] > 0)
    marks[1] += sign * (figures[worker, column] >= best)


def room_for(rows: Array, columns: int) -> tuple[Array, ...]:
    """What one call of `anneal` works in."""
    figures, totals = np.zeros((len(rows), columns + 1)), np.zeros(columns + 3)
    return figures, figures.copy(), rows.copy(), totals, totals.copy(), np.zeros(2), np.zeros(len(rows) + 3, np.int64)


@_compiled(cache=True, nogil=True)
def anneal(
    rows: Array,
    best_rows: Array,
    able: Array,
    takers: Array,
    peers: Array,
    tables: Array,
    terms: Array,
    people: Array,
    ceilings: Array,
    caps: Array,
    column: int,
    fold: int,
    best: float,
    target: float,
    unit: float,
    hot: float,
    cold: float,
    steps: int,
    state: Array,
    room: tuple[Array, ...],
) -> float:
    """Walks on from `rows`. Copies faultless rows whose aim is below `best` to `best_rows`, and returns their aim.

    A largest value is pressed toward `target` in every row. With a `unit` of zero, any faultless rows end the walk.
    """
    workers, periods = rows.shape
    width = ceilings.shape[0] + 1
    figures, kept_figures, kept_rows, totals, kept_totals, marks, moved = room
    for worker in range(workers):
        _rate(rows, worker, tables, terms, people, ceilings, figures)
        _count(figures, worker, column, target, best, 1.0, totals, marks)
        for each in range(width):
            kept_figures[worker, each] = figures[worker, each]
    energy, heat, cooling = np.inf, hot, (cold / hot) ** (1 / steps)
    most_workers = caps[0, 2]
    for step in range(steps):
        heat *= cooling
        count = _move(rows, figures, able, takers, peers, totals[USED] >= most_workers, state, moved) if step else 0
        if count == 0 and step:
            continue
        taken, faulty, above = count >= 0, marks[0], marks[1]
        for each in range(width + 2):
            kept_totals[each] = totals[each]
        for index in range(count):
            _count(figures, moved[index], column, target, best, -1.0, totals, marks)
            _rate(rows, moved[index], tables, terms, people, ceilings, figures)
            _count(figures, moved[index], column, target, best, 1.0, totals, marks)
        for cap in range(caps.shape[0] if step else 0):
            taken = taken and _fold(totals, int(caps[cap, 0]), int(caps[cap, 1])) <= caps[cap, 2] * (1 + SLACK)
        value = totals[-1] if fold == LARGEST else _fold(totals, column, fold)
        # A sum would gladly pay for a small fault, and never come back.
        taken = taken and not (unit and fold != LARGEST and marks[0] > faulty)
        new = totals[width - 1] + (value / unit if unit else 0.0)
        taken = taken and (new <= energy or _bits(state) < 2**31 * exp((energy - new) / heat))
        for index in range(abs(count)):
            worker = moved[index]
            for each in range(periods):
                rows[worker, each] = kept_rows[worker, each] = rows[worker, each] if taken else kept_rows[worker, each]
            for each in range(width):
                figures[worker, each] = kept_figures[worker, each] = (
                    figures[worker, each] if taken else kept_figures[worker, each]
                )
        if not taken:
            marks[0], marks[1] = faulty, above
            for each in range(width + 2):
                totals[each] = kept_totals[each]
            continue
        energy = new
        if marks[0] == 0 and (not unit or (marks[1] == 0 if fold == LARGEST else value < best - SLACK * abs(value))):
            best = value if fold != LARGEST else -np.inf
            for worker in range(workers):
                best = max(best, figures[worker, column]) if fold == LARGEST else best
                for each in range(periods):
                    best_rows[worker, each] = rows[worker, each]
            for worker in range(workers):
                marks[1] += figures[worker, column] >= best
            if not unit or best <= target:
                break
    return best
