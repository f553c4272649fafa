"""The heuristic of Yaoyuenyong and Nanthavanij: a first plan in moments, and the baseline of the benchmark.

It knows doses and skills, and no other rule. With several hazards, the highest share of a limit counts.
"""

from collections.abc import Iterator
from random import Random

from solver.control import Control
from solver.rotation.board import REST, Board, Rows
from solver.rotation.counting import fewest_workers

RANDOM_SWAPS = 500


def study_plan(board: Board, control: Control, random: Random) -> Rows | None:
    """Tries more workers until it succeeds, then one fewer until it fails."""
    if not board.profiles[0].doses:
        return None
    everyone = len(board.profiles)
    order = sorted(range(everyone), key=lambda worker: -_room(board, worker))
    count, best = min(everyone, fewest_workers(board) * 9 // 8), None
    while count and control.left:
        attempt = _Attempt(board, order[:count])
        if attempt.deal() and attempt.repair(control, random):
            best, count = attempt, count - 1
        elif best or count == everyone:
            break
        else:
            count = min(everyone, count + 1 + count // 8)
    if best is None:
        return None
    best.level(control)
    return tuple(tuple(best.rows.get(worker, [REST] * len(board.need))) for worker in range(everyone))


def _room(board: Board, worker: int) -> float:
    first = board.profiles[worker].doses[0]
    return first.most / first.scale


class _Attempt:
    def __init__(self, board: Board, team: list[int]) -> None:
        self._board, self._team = board, team
        self.rows = {worker: [REST] * len(board.need) for worker in team}
        self._doses = {worker: board.profiles[worker].doses for worker in team}
        self._sums = {worker: [0] * len(self._doses[worker]) for worker in team}
        self._able = {worker: [{REST, *jobs} for jobs in board.profiles[worker].jobs] for worker in team}
        self._shares = dict.fromkeys(team, 0.0)

    def deal(self) -> bool:
        """From the most hazardous job down, each period goes to the able worker with the most room left."""
        board, first = self._board, self._team[0]
        rooms = {worker: _room(board, worker) for worker in self._team}
        hazard = {
            job: max(self._share(first, period, job) for period in board.periods) for job in range(len(board.need[0]))
        }
        for job in sorted(hazard, key=lambda job: -hazard[job]):
            open_periods = [period for period in board.periods for _place in range(board.need[period][job])]
            while open_periods:
                by_room = sorted(self._team, key=lambda worker: (self._shares[worker] - 1) * rooms[worker])
                periods = dict.fromkeys(open_periods)
                free = ((w, p) for w in by_room for p in periods if self.rows[w][p] == REST and job in self._able[w][p])
                if not (found := next(free, None)):
                    return False
                self._put(*found, job)
                open_periods.remove(found[1])
        return True

    def repair(self, control: Control, random: Random) -> bool:
        swaps_left = RANDOM_SWAPS
        while over := [worker for worker in self._team if self._shares[worker] > 1]:
            swap = next((each for worker in over for worst, each in self._swaps(worker) if worst <= 1), None)
            if not swap:
                others = [each for _worst, each in self._swaps(random.choice(over))]
                if not (swaps_left and others and control.left):
                    return False
                swap, swaps_left = random.choice(others), swaps_left - 1
            self._swap(*swap)
        return True

    def level(self, control: Control) -> None:
        while control.left:
            worker = max(self._team, key=self._shares.__getitem__)
            worst, swap = min(self._swaps(worker), default=(1.0, None))
            if not swap or worst >= self._shares[worker]:
                return
            self._swap(*swap)

    def _swaps(self, worker: int) -> Iterator[tuple[float, tuple[int, int, int]]]:
        """Each swap within one period, with the higher of the two shares that it leaves."""
        for period, job in enumerate(self.rows[worker]):
            for other in self._team:
                theirs = self.rows[other][period]
                if theirs != job and job in self._able[other][period] and theirs in self._able[worker][period]:
                    worst = max(self._share(worker, period, theirs), self._share(other, period, job))
                    yield worst, (worker, other, period)

    def _swap(self, worker: int, other: int, period: int) -> None:
        job = self.rows[worker][period]
        self._put(worker, period, self.rows[other][period])
        self._put(other, period, job)

    def _put(self, worker: int, period: int, job: int) -> None:
        self._shares[worker], self._sums[worker] = (
            self._share(worker, period, job),
            self._sums_with(worker, period, job),
        )
        self.rows[worker][period] = job

    def _sums_with(self, worker: int, period: int, job: int) -> list[int]:
        held, tables = self.rows[worker][period], self._board.tables
        return [
            total + tables[each.table][period][job] - tables[each.table][period][held]
            for total, each in zip(self._sums[worker], self._doses[worker], strict=True)
        ]

    def _share(self, worker: int, period: int, job: int) -> float:
        sums = zip(self._sums_with(worker, period, job), self._doses[worker], strict=True)
        return max(total * each.scale / each.most for total, each in sums)
