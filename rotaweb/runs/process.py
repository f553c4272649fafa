"""Starts the solving process and listens to it."""

import json
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from rotaweb.folders import child_environment
from rotaweb.runs import child


class SolvingProcess:
    def __init__(self, order: dict[str, Any]) -> None:
        self.latest: dict[str, Any] | None = None
        # Its own session keeps a terminal's Ctrl-C from looking like a crash.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", child.__name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=child_environment(),
            start_new_session=True,
        )
        assert self._process.stdin
        assert self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        with suppress(BrokenPipeError):
            self._input.write(json.dumps(order).encode() + b"\n")
            self._input.flush()

    def has_ended(self, wait_seconds: float) -> bool:
        self._listener.join(wait_seconds)
        return not self._listener.is_alive()

    def exit_code(self) -> int:
        """Once its output has ended."""
        return self._process.wait()

    def stop(self) -> None:
        with suppress(BrokenPipeError):
            self._input.close()

    def close(self) -> None:
        self.stop()
        self._process.kill()
        self._process.wait()
        self._listener.join()
        self._output.close()

    def _listen(self) -> None:
        for line in self._output:
            with suppress(ValueError):  # a crash can cut the last line short
                self.latest = json.loads(line)
