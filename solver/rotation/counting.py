"""What counting alone proves: a lower bound on each aim."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from math import ceil

from solver.rotation.board import WORKERS, WORST_SHARE, Aim, Board, Caps, Column, Fold
from solver.schema import MILLION


def lower_bound(board: Board, aim: Aim, caps: Caps) -> Fraction:
    if aim == WORKERS:
        return Fraction(fewest_workers(board))
    if aim == WORST_SHARE:
        return Fraction(_worst_share(board, int(caps.get(WORKERS, len(board.profiles)))))
    if aim.column < Column.LOADS:
        return Fraction()
    loads = [profile.loads[aim.column - Column.LOADS] for profile in board.profiles]
    least = _least(board, [(each.table, Fraction(each.scale)) for each in loads])
    needed = sum(board.need[period][job] * amount for (period, job), amount in least.items())
    total = needed + sum(each.start for each in loads)
    if aim.fold == Fold.SUM:
        return Fraction(total)
    starts = [each.start for each in loads] if min(least.values(), default=0) >= 0 else []
    return Fraction(max([ceil(Fraction(total, len(loads))), *starts]))


def fewest_workers(board: Board) -> int:
    """More than there are proves that they are too few."""
    counts = [max(map(sum, board.need))]
    for needed, _largest, allowances in _doses(board) if board.safe else ():
        counts.append(sum(room < needed for room in accumulate(allowances, initial=Fraction())))
    return max(counts)


def only(board: Board, jobs: Collection[int]) -> Board:
    """The same workers, with no other jobs to fill."""
    return board._replace(
        need=tuple(tuple(count * (job in jobs) for job, count in enumerate(counts)) for counts in board.need),
        profiles=tuple(
            each._replace(
                jobs=tuple(tuple(job for job in own if job in jobs) for own in each.jobs),
                limits=tuple(limit for limit in each.limits if limit.most >= 0),  # a pin may be to another job
                must_work=False,
            )
            for each in board.profiles
        ),
    )


def _worst_share(board: Board, workers: int) -> int:
    shares = [Fraction()]
    for needed, largest, allowances in _doses(board):
        shares += [needed / sum(allowances[: max(1, workers)]), largest / allowances[0]]
    worst: Fraction = max(shares) * MILLION
    return ceil(worst)


@lru_cache(2)
def _doses(board: Board) -> list[tuple[Fraction, Fraction, list[Fraction]]]:
    """For each hazard: the least dose in all, the largest single one, and the allowances from the highest down.

    Workers with measurements of their own have other tables, so then all are counted in shares of a limit.
    """
    found = []
    for limits in zip(*(profile.doses for profile in board.profiles), strict=True):
        common = len({each.table for each in limits}) == 1
        factors = [Fraction(1) if common else Fraction(each.scale, each.most) for each in limits]
        least = _least(board, [(each.table, factor) for each, factor in zip(limits, factors, strict=True)])
        if all(min(map(min, board.tables[table])) >= 0 for table in {each.table for each in limits}):
            needed = sum((board.need[period][job] * amount for (period, job), amount in least.items()), Fraction())
            allowances = (factor * each.most / each.scale for each, factor in zip(limits, factors, strict=True))
            found.append((needed, max(least.values(), default=Fraction()), sorted(allowances, reverse=True)))
    return found


def _least(board: Board, tables: Sequence[tuple[int, Fraction]]) -> dict[tuple[int, int], Fraction]:
    """What each period of each job adds to the able worker to whom it adds least, given each one's table."""
    cells: dict[tuple[int, Fraction], set[tuple[int, int]]] = {}
    for profile, table in zip(board.profiles, tables, strict=True):
        cells.setdefault(table, set()).update((period, job) for period in board.periods for job in profile.jobs[period])
    least: dict[tuple[int, int], Fraction] = {}
    for (index, factor), own in cells.items():
        for period, job in own:
            amount = factor * board.tables[index][period][job]
            least[period, job] = min(least.get((period, job), amount), amount)
    return least
