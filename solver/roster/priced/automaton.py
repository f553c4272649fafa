"""Joins a worker's patterns into one smallest automaton."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.automata import Pattern

Array = NDArray[Any]
Weighted = tuple[Pattern, float]  # infinite for a hard rule
MOST_STATES = 600


class Automaton(NamedTuple):
    """By state and choice. A step that is barred leads to -1."""

    following: Array
    costs: Array
    start: int


class TooLargeError(Exception):
    pass


def automaton(patterns: Sequence[Weighted], past: Sequence[int], choices: Array) -> Automaton:
    """For a worker who has worked `past`, and who has only these choices on any day."""
    starts = []
    for pattern, _weight in patterns:
        state, following = 0, _table(pattern, len(choices))[0]
        for choice in past:
            state = following[state, choice]
        starts.append(int(state))
    following, costs = _product(tuple(patterns), tuple(starts), len(choices))
    return _smallest(np.where(choices, following, -1), costs)


@lru_cache(1024)
def _table(pattern: Pattern, width: int) -> tuple[Array, Array]:
    states, numbers, following, broken = [pattern.start], {pattern.start: 0}, [], []
    for state in states:
        steps = [pattern.step(state, choice) for choice in range(width)]
        for new, _times in steps:
            if numbers.setdefault(new, len(states)) == len(states):
                states.append(new)
        following.append([numbers[new] for new, _times in steps])
        broken.append([times for _new, times in steps])
    return np.array(following), np.array(broken)


@lru_cache(256)
def _product(patterns: tuple[Weighted, ...], start: tuple[int, ...], width: int) -> tuple[Array, Array]:
    """The patterns' tables are stacked, so that one look-up steps them all."""
    tables = [_table(pattern, width) for pattern, _weight in patterns]
    offsets = np.cumsum([0, *(len(following) for following, _broken in tables)])[:-1]
    steps = np.concatenate([following + offset for (following, _broken), offset in zip(tables, offsets, strict=True)])
    prices = np.concatenate(
        [
            np.where(broken, weight, 0) * np.maximum(broken, 1)
            for (_following, broken), (_pattern, weight) in zip(tables, patterns, strict=True)
        ]
    )
    states = [np.array(start) + offsets]
    numbers, following, costs = {states[0].tobytes(): 0}, [], []
    for state in states:
        if len(states) > MOST_STATES:
            raise TooLargeError
        cost, line = prices[state].sum(axis=0), []
        for new, barred in zip(steps[state].T.copy(), np.isinf(cost), strict=True):
            line.append(-1 if barred else numbers.setdefault(new.tobytes(), len(states)))
            if line[-1] == len(states):
                states.append(new)
        following.append(line)
        costs.append(cost)
    return np.array(following), np.array(costs)


def _smallest(following: Array, costs: Array) -> Automaton:
    """Drops the states that can't be reached from the first, and merges those that no row could tell apart."""
    reached = np.zeros(len(following) + 1, bool)
    reached[[0, -1]] = True
    while not reached[ahead := following[reached[:-1]]].all():
        reached[ahead] = True
    kept = np.flatnonzero(reached[:-1])
    places = np.full(len(following) + 1, -1)
    places[kept] = range(len(kept))
    following, costs = places[following[kept]], np.where(following[kept] < 0, 0, costs[kept])
    groups = numbered(costs)
    while (finer := numbered(np.column_stack([groups, np.append(groups, -1)[following]]))).max() > groups.max():
        groups = finer
    firsts = np.unique(groups, return_index=True)[1]
    return Automaton(np.append(groups, -1)[following[firsts]], costs[firsts], int(groups[0]))


def numbered(lines: Array) -> Array:
    """The same number for lines that are the same, counted from 0 in order."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(line.tobytes(), len(numbers)) for line in lines])
