"""Fills every job in every period, whatever the doses, and lays counts of periods out into periods."""

from collections import deque
from collections.abc import Sequence
from functools import lru_cache

from solver.rotation.board import REST, Board, Rows


def covered(board: Board, team: Sequence[int], kept: Rows | None = None) -> Rows | None:
    """Rows for this team alone, changing little of `kept`. None proves that the team lacks the people or skills."""
    columns, members, takers = [], set(team), _takers(board)
    for period in board.periods:
        held = {worker: kept[worker][period] for worker in team if kept and kept[worker][period] != REST}
        lacking = list(board.places(period))
        for job in held.values():
            lacking.remove(job)
        if not all(_fill(job, held, takers[period], members) for job in lacking):
            return None
        columns.append([held.get(worker, REST) for worker in range(len(board.profiles))])
    return tuple(zip(*columns, strict=True))


@lru_cache(2)
def _takers(board: Board) -> list[list[list[int]]]:
    """Who may hold each job in each period."""
    takers: list[list[list[int]]] = [[[] for _job in counts] for counts in board.need]
    for worker, profile in enumerate(board.profiles):
        for period, jobs in enumerate(profile.jobs):
            for job in jobs:
                takers[period][job].append(worker)
    return takers


def _fill(job: int, held: dict[int, int], takers: list[list[int]], team: set[int]) -> bool:
    """By the shortest chain of moves that ends with someone who is free."""
    came_from: dict[int, tuple[int, int] | None] = {job: None}
    waiting = deque([job])
    while waiting:
        vacant = waiting.popleft()
        for worker in filter(team.__contains__, takers[vacant]):
            if worker not in held:
                move: tuple[int, int] | None = (worker, vacant)
                while move:
                    held[move[0]], move = move[1], came_from[move[1]]
                return True
            if held[worker] not in came_from:
                came_from[held[worker]] = worker, vacant
                waiting.append(held[worker])
    return False


def laid_out(rows: Rows, groups: Sequence[Sequence[int]]) -> Rows:
    """Reorders each row within each group of periods, so that every period has an equal part of each job.

    That is always possible: it is the edge colouring of a bipartite graph of workers and places.
    """
    result = [list(row) for row in rows]
    for periods in (group for group in groups if len(group) > 1):
        spells = sorted(
            (row[period], worker) for worker, row in enumerate(rows) for period in periods if row[period] != REST
        )
        at: dict[tuple[int, int], int] = {}  # (worker or ~place, period) → the other end
        for index, (_job, worker) in enumerate(spells):
            place = ~(index // len(periods))
            free, other = (next(each for each in periods if (end, each) not in at) for end in (worker, place))
            _exchange(at, place, free, other)
            at[worker, free], at[place, free] = place, worker
        for worker, row in enumerate(result):
            for period in periods:
                row[period] = spells[~at[worker, period] * len(periods)][0] if (worker, period) in at else REST
    return tuple(map(tuple, result))


def _exchange(at: dict[tuple[int, int], int], end: int, one: int, other: int) -> None:
    """Frees period `one` at this end, by exchanging the two periods along the path that starts there."""
    path = []
    while (end, one) in at:
        following = at.pop((end, one))
        del at[following, one]
        path.append((end, following, other))
        end, one, other = following, other, one
    for end, following, period in path:
        at[end, period], at[following, period] = following, end
