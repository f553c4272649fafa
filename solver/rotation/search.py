"""Lowers a board's aims in order: annealing finds rows, and CP-SAT finds them on small boards and proves bounds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING

from solver.control import Control
from solver.rotation.board import REST, WORKERS, Aim, Board, Caps, Rows
from solver.rotation.choices import choice_count
from solver.rotation.counting import fewest_workers, lower_bound
from solver.rotation.exact import Exact, Found
from solver.rotation.matching import covered

if TYPE_CHECKING:
    from solver.rotation.annealing import Annealer

SMALL_CHOICES = 200  # CP-SAT settles such a board sooner than Numba loads
STEPS_A_CELL = 1500  # in the first round; each round doubles it
FIRST_SECONDS = 0.5
LEADING_SHARE = 0.55


class Search:
    """`bounds[n]` holds among the rows that do as well as the best on every aim before the nth.

    `on_news` is called after each gain, and again from time to time.
    """

    def __init__(
        self,
        board: Board,
        aims: Sequence[Aim],
        random: Random,
        most_workers: int | None = None,
        on_news: Callable[[], object] = bool,
    ) -> None:
        self.board, self._aims, self._random, self._on_news = board, aims, random, on_news
        self._given: Caps = {} if most_workers is None else {WORKERS: Fraction(most_workers)}
        self._exact, self._tries = Exact(board), Counter[int]()
        self.rows: Rows | None = None
        self.values: tuple[Fraction, ...] = ()
        self.bounds: list[Fraction] = []
        self._filled = covered(board, range(len(board.profiles)))
        room = len(board.profiles) if most_workers is None else min(most_workers, len(board.profiles))
        self.impossible = self._filled is None or fewest_workers(board) > room

    @property
    def done(self) -> bool:
        return self.impossible or (self.rows is not None and list(self.values) == self.bounds)

    def offer(self, rows: Rows | None) -> bool:
        """Keeps the rows if they are valid and better."""
        values = self.board.values(rows, [WORKERS, *self._aims]) if rows else None
        if not values or values[0] > self._given.get(WORKERS, values[0]) or (self.rows and values[1:] >= self.values):
            return False
        settled = next((n for n, old in enumerate(self.values) if old != values[n + 1]), -1) + 1
        self.rows, self.values = rows, values[1:]
        later = [lower_bound(self.board, aim, self._caps(n)) for n, aim in enumerate(self._aims) if n >= settled]
        self.bounds = self.bounds[:settled] + later
        self._on_news()
        return True

    def run(self, control: Control, rounds: int | None = None) -> None:
        """Without `rounds`, every aim has one, and then each in turn has most of the time that is left."""
        for _round in range(rounds or int(not self._tries)):
            for place in self._places():
                self._try(place, self._share(place, control))
        while rounds is None and control.left and not self.done:
            for place in self._places():
                share = self._share(place, control)
                while share.left and not self._settled(place):
                    self._try(place, share)

    def _share(self, place: int, control: Control) -> Control:
        return control.part(control.left * LEADING_SHARE + 0.02) if 0 <= place < len(self._aims) - 1 else control

    def _try(self, place: int, control: Control) -> None:
        """CP-SAT on one core and annealing on the other, each with twice the effort of the time before."""
        effort = 2 ** min(self._tries[place], 10)
        self._tries[place] += 1
        self._on_news()
        aim, caps = self._aims[max(0, place)], self._caps(place)
        steps, seconds = STEPS_A_CELL * self.board.spells * effort, FIRST_SECONDS * effort
        small = choice_count(self.board) <= SMALL_CHOICES
        if not (small and effort == 1):
            self.anneal(place, steps // (1 if effort > 1 or place < 1 else 3), control)
        waits = effort == 1 and not small and not all(map(self._settled, range(place)))
        if waits or self._settled(place) or not control.left or not self._exact.can_try(aim, caps):
            return
        value, bound = (
            (self.values[place], self.bounds[place]) if self.rows else (None, lower_bound(self.board, aim, caps))
        )
        turn = Control(min(seconds, control.left))
        with ThreadPoolExecutor(1) as pool:
            proof = pool.submit(self._exact.beat, aim, value, bound, caps, turn, self._random.randrange(2**30))
            try:
                while control.left and not self._settled(place) and not wait([proof], 0.02).done:
                    if effort > 1 and not small:
                        self.anneal(place, 4 * steps, control, until=lambda: proof.done() and proof.result().exhausted)
            finally:
                turn.stop.set()
        self._take(proof.result(), max(0, place), value)

    def _take(self, found: Found, place: int, beaten: Fraction | None) -> None:
        if found.rows and self.board.values(found.rows, ()) is None:
            raise RuntimeError("The model and the board disagree.")
        self.offer(found.rows)
        bound = beaten if found.exhausted and not found.rows else found.bound
        if self.rows is None:
            self.impossible = found.exhausted
        elif bound is not None:
            self.bounds[place] = max(self.bounds[place], bound)

    def sketch(self, steps_a_cell: int, control: Control) -> None:
        """One pass of annealing alone."""
        for place in self._places():
            self.anneal(place, steps_a_cell * self.board.spells, control)

    def anneal(self, place: int, steps: int, control: Control, until: Callable[[], bool] = bool) -> None:
        """Place -1 seeks any valid rows."""

        def stopped() -> bool:
            return not control.left or until()

        if self.rows is None:
            start = self._filled and self._shrunk(
                self._filled, int(self._given.get(WORKERS, len(self._filled))), stopped
            )
            self.offer(start and self._annealer.mend(start, self._given, steps, stopped))
            return
        aim, caps = self._aims[place], self._caps(place)
        if aim != WORKERS:
            self.offer(
                self._annealer.lower(self.rows, caps, aim, self.values[place], self.bounds[place], steps, stopped)
            )
            return
        stride = len(self.rows)
        while stride and not stopped() and not self._settled(place):
            stride = min(stride, max(1, (self.values[place] - self.bounds[place]) // 2))
            fewer = self.values[place] - stride
            start = self._shrunk(self.rows, int(fewer), stopped)
            if not self.offer(start and self._annealer.mend(start, caps | {WORKERS: fewer}, steps, stopped)):
                stride //= 2

    def _places(self) -> Iterator[int]:
        if self.rows is None and not self.impossible:
            yield -1
        for place in range(len(self._aims)):
            if self.rows is not None and not self._settled(place):
                yield place

    def _settled(self, place: int) -> bool:
        return self.impossible or (self.rows is not None and (place < 0 or self.values[place] == self.bounds[place]))

    def _caps(self, place: int) -> Caps:
        return self._given | dict(zip(self._aims[: max(0, place)], self.values, strict=False))

    def _shrunk(self, rows: Rows, count: int, stopped: Callable[[], bool]) -> Rows | None:
        """The jobs filled by this many workers, leaving out lightly loaded ones where their skills can be spared."""
        board = self.board
        team = [worker for worker, row in enumerate(rows) if max(row) != REST]
        strain = {worker: board.share(board.profiles[worker], rows[worker]) + 1 for worker in team}
        waiting = sorted(team, key=lambda worker: strain[worker] * self._random.uniform(1, 1.3))
        stride = len(team)
        while waiting and len(team) > count and not stopped():
            stride = min(stride, len(team) - count)
            leaving = set(waiting[:stride])
            if fewer := covered(board, others := [each for each in team if each not in leaving], rows):
                team, rows = others, fewer
            if fewer or stride == 1:
                del waiting[:stride]
            else:
                stride //= 2
        return rows if len(team) <= count else None

    @cached_property
    def _annealer(self) -> Annealer:
        from solver.rotation.annealing import Annealer  # Numba takes a second to load

        return Annealer(self.board, self._random)
