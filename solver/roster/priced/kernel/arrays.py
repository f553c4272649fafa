"""The kernel's arrays, and the names of their columns."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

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
