"""Turns a guide and the goals into the kernel's arrays, with one cost for all that matters."""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

import numpy as np

from solver.goals import Goal
from solver.roster.priced.automaton import Array, Automaton, TooLargeError, automaton, numbered
from solver.roster.priced.guide import Guide, Limit
from solver.roster.priced.kernel import arrays
from solver.roster.priced.kernel.arrays import HARD, REST, SQUARED, SUM, WAIVED, WEEKENDS, Board
from solver.unit import Worker

SHORTEST_WINDOW = 28
MOST_STEPS = 260  # of a sum that the dynamic programme counts; beyond this it is rounded

ROW_WORK = 8e5  # additions for one row; a longer row is planned a window at a time

Places = dict[tuple[int, int], int]


class _Person(NamedTuple):
    limits: list[Limit]
    dense: list[Limit]  # those that the dynamic programme counts exactly
    chain: list[Limit]
    weekends: Limit | None
    machine: Automaton
    step: int
    columns: Array


def board(guide: Guide, factors: Mapping[Goal, float], bounds: Mapping[Goal, int]) -> tuple[Board, Places]:
    """With the place that each limit of a fair share has on it. A worst load costs nothing up to its bound."""
    points = sum(factor for goal, factor in factors.items() if goal.kind == "penalty") / _smallest_weight(guide)
    costs = np.where(np.isinf(guide.costs), inf, np.nan_to_num(guide.costs, posinf=0) * points)
    limits = [
        [each if each.weight == inf else each._replace(weight=each.weight * points) for each in own]
        for own in guide.limits
    ]
    for goal, factor in factors.items():
        _add_goal(guide, goal, factor, bounds[goal], costs, limits)
    amounts = np.array(guide.amounts or [np.zeros(costs.shape[1:])])
    reach = np.pad(amounts.max(axis=2).cumsum(axis=1), [(0, 0), (1, 0)])
    shared = {key: limits[key[0]][key[1]] for share in guide.shares for key in share.limits}
    moving = set(map(id, shared.values()))
    people = [
        _person(guide, worker, own, moving, costs[place], amounts, reach)
        for place, (worker, own) in enumerate(zip(guide.problem.workers, limits, strict=True))
    ]
    numbers = {id(each): number for number, each in enumerate(each for one in people for each in one.limits)}
    weekend = [guide.problem.calendar.is_weekend(day) for day in guide.problem.calendar.dates]
    within = [day > 0 and weekend[day] and weekend[day - 1] for day in guide.days]
    times = guide.table("start", lambda _day, option: option.start), guide.table("end", lambda _day, option: option.end)
    return Board(
        np.minimum(costs, HARD),
        *_machines([each.machine for each in people], points),
        _people(people, numbers, len(guide.days)),
        np.array([each.columns for each in people]),
        _chains(people, numbers, len(guide.days)),
        _limits(people, amounts),
        amounts,
        reach,
        np.array([guide.amounts[each] for each in times]),
        np.array([*within, False]),
        np.cumsum([0, *(weekend[day] and not within[day] for day in guide.days)]),
        *_quotas(guide, points),
        np.array(guide.groups),
    ), {key: numbers[id(each)] for key, each in shared.items()}


def _person(
    guide: Guide, worker: Worker, asked: list[Limit], moving: set[int], costs: Array, amounts: Array, reach: Array
) -> _Person:
    guide.control.check()
    limits = [each for each in asked if id(each) in moving or _binds(each, costs, amounts, reach)]
    fixed, choices = [each for each in limits if id(each) not in moving], np.array(np.isfinite(costs).any(axis=0))
    machine, chain, weekends = (
        _machine(guide, worker, choices),
        _chain(fixed, amounts, np.isfinite(costs)),
        _weekends(fixed, len(costs)),
    )
    step, steps, exact = _steps(chain, amounts, choices)
    on_weekend = amounts[weekends.table].any(axis=0) if weekends else np.zeros(guide.width)
    classes = numbered(np.vstack([machine.following, machine.costs, steps, on_weekend]).T.copy())
    dense = [*(chain if exact else ()), *filter(None, [weekends])]
    return _Person(limits, dense, chain, weekends, machine, step, np.array([classes, steps]))


def _machines(machines: list[Automaton], points: float) -> tuple[Array, Array]:
    size = max(len(each.following) for each in machines)
    pads = [[(0, size - len(each.following)), (0, 0)] for each in machines]
    following = [np.pad(each.following, pad, constant_values=-1) for each, pad in zip(machines, pads, strict=True)]
    tolls = [np.pad(each.costs * float(points), pad) for each, pad in zip(machines, pads, strict=True)]
    return np.array(following), np.array(tolls)


def _people(people: list[_Person], numbers: dict[int, int], days: int) -> Array:
    stops = np.cumsum([len(each.limits) for each in people])
    lines = [
        (
            stop - len(each.limits),
            stop,
            each.machine.start,
            len(each.machine.following),
            numbers[id(each.weekends)] if each.weekends else -1,
            each.step,
            _window(each, days),
        )
        for each, stop in zip(people, stops, strict=True)
    ]
    return np.array(lines, np.int64)


def _chains(people: list[_Person], numbers: dict[int, int], days: int) -> Array:
    chains = np.full((len(people), days), -1)
    for line, person in zip(chains, people, strict=True):
        for each in person.chain:
            line[each.first : each.stop] = numbers[id(each)]
    return chains


def _limits(people: list[_Person], amounts: Array) -> Array:
    typical = [_typical(each) for each in amounts]
    lines = [
        (*each, typical[each.table], any(each is other for other in person.dense))
        for person in people
        for each in person.limits
    ]
    return np.array(np.clip(lines, -WAIVED, WAIVED), float).reshape(-1, arrays.DENSE + 1)


def _smallest_weight(guide: Guide) -> float:
    demand = [
        weight for each in guide.problem.demand for weight in (each.short_weight, each.extra_weight) if each.is_weighted
    ]
    return min(filter(None, [*demand, *(rule.weight for rule in guide.problem.rules)]), default=1)


def _typical(amounts: Array) -> float:
    counted = np.abs(amounts[(amounts != 0) & (amounts < WAIVED)])
    return float(counted.mean()) if counted.size else 1.0


def _add_goal(guide: Guide, goal: Goal, factor: float, bound: int, costs: Array, limits: list[list[Limit]]) -> None:
    """A quarter of what a shift adds weighs as much as the lightest rule."""
    if goal.kind == "penalty":
        return
    workers = guide.problem.workers
    unit = np.mean([_typical(guide.adds(worker, goal)) for worker in workers[:: max(1, len(workers) // 10)]]) / 4
    for place, worker in enumerate(workers):
        if goal.kind == "worst_load" and goal.hazard:
            room, table = bound - guide.tables.starting_load(worker, goal.hazard), guide.loads(worker, goal.hazard)
            limits[place].append(Limit(SQUARED, table, 0, len(guide.days), -inf, room, factor / 2, float(unit)))
        else:
            costs[place] += guide.adds(worker, goal) * (factor / unit)


def _binds(limit: Limit, costs: Array, amounts: Array, reach: Array) -> bool:
    """Whether it needs counting. If it simply forbids some choices, they are barred instead."""
    if limit.kind == REST or not limit.weight:
        return bool(limit.weight)
    own = amounts[limit.table, limit.first : limit.stop]
    if limit.least > 0 or own.min(initial=0) < 0:
        return True
    if limit.most == 0 and limit.weight == inf and own.max(initial=0) < WAIVED:
        costs[limit.first : limit.stop][own > 0] = inf
        return False
    return bool(reach[limit.table, limit.stop] - reach[limit.table, limit.first] > limit.most)


def _machine(guide: Guide, worker: Worker, choices: Array) -> Automaton:
    """If there are too many states, the lightest patterns are left out."""
    patterns = sorted(guide.patterns[guide.places[worker.id]], key=lambda each: -each[1])
    while True:
        try:
            return automaton(patterns, guide.history(worker), choices)
        except TooLargeError:
            patterns.pop()


def _chain(limits: list[Limit], amounts: Array, allowed: Array) -> list[Limit]:
    """For the dynamic programme: limits on one sum whose days don't overlap, at best on all work and with a least."""
    chains: dict[tuple[int, float], list[Limit]] = {}
    steady = {table for table in {each.table for each in limits} if _is_steady(amounts[table], allowed)}
    for each in sorted(limits, key=lambda each: (each.first - each.stop, each.first)):
        if each.kind == SUM and each.table in steady:
            chain = chains.setdefault((each.table, each.weight), [])
            if all(each.stop <= other.first or other.stop <= each.first for other in chain):
                chain.append(each)

    def merit(chain: list[Limit]) -> tuple[object, ...]:
        return amounts[chain[0].table].any(axis=0).sum(), any(each.least > 0 for each in chain), chain[0].weight

    return max(chains.values(), key=merit, default=[])


def _is_steady(amounts: Array, allowed: Array) -> bool:
    """Whether each choice adds about the same whenever it is allowed, as hours do but for a change of clocks."""
    lowest, highest = np.where(allowed, amounts, inf).min(axis=0), np.where(allowed, amounts, 0).max(axis=0)
    return bool(lowest.min() >= 0 and 0 < highest.max() < WAIVED and (highest <= 1.3 * lowest).all())


def _weekends(limits: list[Limit], days: int) -> Limit | None:
    whole = (each for each in limits if each.kind == WEEKENDS and (each.first, each.stop) == (0, days))
    return next((each for each in whole if each.weight == inf and each.least <= 0), None)


def _steps(chain: list[Limit], amounts: Array, choices: Array) -> tuple[int, Array, bool]:
    """What a step of the chain's sum stands for, the steps of each choice, and whether those are exact."""
    if not chain:
        return 1, np.zeros(len(choices), np.int64), True
    own = amounts[chain[0].table] * choices
    usual = np.array([np.median(each[each > 0]) if each.any() else 0 for each in own.T]).astype(np.int64)
    step = max(1, int(np.gcd.reduce(usual)), -(-int(usual.max()) * SHORTEST_WINDOW // MOST_STEPS))
    steps = (np.rint(usual / step) if any(each.least > 0 for each in chain) else usual // step).astype(np.int64)
    return step, steps, bool(((own == 0) | (own == steps * step)).all())


def _window(person: _Person, days: int) -> int:
    machine, columns, chain, weekends = person.machine, person.columns, person.chain, person.weekends
    moves = (machine.following[:, np.unique(columns[arrays.CLASS], return_index=True)[1]] >= 0).sum()

    def work(length: int) -> float:
        spans = [min(length, each.stop - each.first) for each in chain]
        sums = max(spans, default=0) * columns[arrays.STEPS].max() * 0.3
        return float(length * moves * max(8, sums) * (min(weekends.most, length / 14) + 1 if weekends else 1))

    return next(
        (length for length in range(days, SHORTEST_WINDOW, -1) if work(length) <= ROW_WORK), min(days, SHORTEST_WINDOW)
    )


def _quotas(guide: Guide, points: float) -> tuple[Array, Array, Array]:
    """Their figures and, for each day and choice, where its quotas are listed."""
    lines = np.array([each[2:] for each in guide.quotas], float).reshape(-1, 7)
    lines[:, arrays.UNDER :] *= points
    chosen = {mask: np.flatnonzero(mask).tolist() for mask in {each.mask for each in guide.quotas}}
    pairs = sorted(
        (each.day * guide.width + choice, place)
        for place, each in enumerate(guide.quotas)
        for choice in chosen[each.mask]
    )
    cells, places = np.array(pairs, np.int64).reshape(-1, 2).T
    return (
        np.clip(lines, -1e6, 1e6),
        np.searchsorted(cells, np.arange(len(guide.days) * guide.width + 1)),
        places.copy(),
    )
