"""Threads: the web server's sweep and, without Redis, its worker; and a Celery worker's sign of life."""

import logging
import threading
import time
from collections.abc import Callable
from functools import cache

from django.conf import settings
from django.db import connections

from rotaweb.runs import execution, queueing, runners
from rotaweb.runs.tasks import solve_run

SWEEP_SECONDS = 5
logger = logging.getLogger(__name__)


@cache
def start() -> None:
    _repeat(queueing.sweep, SWEEP_SECONDS)
    if not settings.REDIS_URL:
        _repeat(_work, 0)


def stop() -> None:
    """Hands back the run that this process is doing, so that the next start need not wait for its silence."""
    execution.leaving.set()
    execution.busy.acquire(timeout=5)


def start_in_worker() -> None:
    _repeat(runners.beat, runners.BEAT_SECONDS)


def _repeat(step: Callable[[], None], pause: float) -> None:
    threading.Thread(target=_until_leaving, args=[step, pause], name=step.__name__, daemon=True).start()


def _until_leaving(step: Callable[[], None], pause: float) -> None:
    while not execution.leaving.is_set():
        try:
            step()
        except Exception:
            logger.exception("A background step failed")
        finally:
            connections.close_all()
        time.sleep(pause)


def _work() -> None:
    run_id = queueing.local_queue.get()
    with execution.busy:
        solve_run.apply((run_id,), throw=True)
