"""What a repair must leave alone because of the time: days that are over, and today's work that has begun or ended."""

from collections import Counter
from datetime import date, datetime

from solver.demand import Post
from solver.grid import Cells, Slot
from solver.problem import Problem


class Past:
    def __init__(self, problem: Problem, given: Cells, now: datetime) -> None:
        grid, self.today = problem.grid, now.date()
        self._grid = grid
        slots = [slot for slot in grid.slots if slot.day == self.today and not problem.rotate_every]
        times = {(slot, post): grid.stint("", slot, post) for slot in slots for post in grid.needs(slot)}
        self.ended = {place for place, stint in times.items() if stint.end <= now}
        self.ended_starts = {(times[place].start if place[0].shift else None, place[1]) for place in self.ended}
        absent = {
            (worker, slot)
            for worker, slot in given
            if any(slot.day <= day <= grid.last_day(slot) for day in problem.absent[worker])
        }
        # Someone who goes home during a rotation has worked its earlier periods, and keeps their dose.
        worked = {
            (worker, slot)
            for worker, slot in absent
            if slot.shift
            and (slot, given[worker, slot][0]) in self.ended
            and now < problem.shift[slot.shift].times(slot.day)[1]
        }
        self.left_early = {worker for worker, _slot in worked}
        self.lost = absent - worked
        self.cleared = {cell: held for cell, held in given.items() if cell not in self.lost}
        begun = {place for place, stint in times.items() if stint.start < now}
        self.at_work = {cell for cell, held in self.cleared.items() if (cell[1], held[0]) in begun}
        there = Counter((cell[1], self.cleared[cell][0]) for cell in self.at_work)
        # Nobody more may join these. A post that is open may be filled late, until it ends.
        self.full = self.ended | {
            (slot, post) for slot, post in begun if there[slot, post] >= grid.needs(slot)[post].least
        }

    def holds(self, slot: Slot, post: Post | None = None) -> bool:
        return self._grid.last_day(slot) < self.today or (slot, post) in self.ended

    def has_touched(self, first: date) -> bool:
        """Whether something that starts on this day is partly beyond changing."""
        return first < self.today or (first == self.today and bool(self.at_work or self.ended))
