"""A solve's time limit and stop signal."""

import threading
import time


class TimeUpError(Exception):
    """The time ran out, or a stop was asked for, while a model was being built."""


class Stopwatch:
    def __init__(self, started: float | None = None) -> None:
        self._started = time.monotonic() if started is None else started

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started


class Control(Stopwatch):
    def __init__(self, seconds: float, stop: threading.Event | None = None, started: float | None = None) -> None:
        super().__init__(started)
        self._deadline = self._started + seconds
        self.stop = stop or threading.Event()

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self._deadline - time.monotonic())

    def part(self, seconds: float) -> "Control":
        return Control(min(seconds, self.left), self.stop)

    def check(self) -> None:
        if not self.left:
            raise TimeUpError
