"""Rules about neighbouring days, as small machines that read a row one day at a time.

A choice is 0 for a day off, or else a post's number. A step gives the next state and how often the rule is broken.
"""

from collections.abc import Hashable
from typing import Any, NamedTuple, Protocol

from solver.unit import DAY_MINUTES

Mask = tuple[bool, ...]  # for each choice


class Pattern(Hashable, Protocol):
    @property
    def start(self) -> Any: ...

    def step(self, state: Any, choice: int) -> tuple[Any, int]: ...


class Stretch(NamedTuple):
    """The state is the length so far, and whether the stretch may have begun before the first known day."""

    counted: Mask
    shortest: int
    longest: int | None
    start: tuple[int, bool] = (0, True)

    def step(self, state: tuple[int, bool], choice: int) -> tuple[tuple[int, bool], int]:
        length, unbounded = state
        if not self.counted[choice]:
            return (0, False), 0 if unbounded or not length else max(0, self.shortest - length)
        return (min(length + 1, self.longest or self.shortest), unbounded), int(length == self.longest)


class Sequel(NamedTuple):
    """The state is the days running of `after`, and the days for which `then` is still barred."""

    after: Mask
    times: int
    then: Mask
    days: int
    start: tuple[int, int] = (0, 0)

    def step(self, state: tuple[int, int], choice: int) -> tuple[tuple[int, int], int]:
        running, barred = state
        running = min(running + 1, self.times) if self.after[choice] else 0
        return (running, self.days if running == self.times else max(0, barred - 1)), int(
            bool(barred) and self.then[choice]
        )


class Gap(NamedTuple):
    """The state is the first minute of the day at which a shift may start."""

    starts: tuple[int, ...]
    frees: tuple[int, ...]  # the minute from which each choice allows another shift
    start: int = 0

    def step(self, state: int, choice: int) -> tuple[int, int]:
        return max(0, (self.frees[choice] if choice else state) - DAY_MINUTES), int(
            bool(choice) and self.starts[choice] < state
        )
