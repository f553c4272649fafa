"""The web server's own threads: the sweep and, where there is no Redis, the worker."""

import logging
import threading
import time
from collections.abc import Callable
from functools import cache

from django.conf import settings
from django.db import connections

from rotaweb.runs import queueing
from rotaweb.runs.tasks import solve_run

SWEEP_SECONDS = 5
logger = logging.getLogger(__name__)


@cache
def start() -> None:
    for step in (_sweep,) if settings.REDIS_URL else (_sweep, _work):
        threading.Thread(target=_forever, args=[step], name=f"rotaweb{step.__name__}", daemon=True).start()


def _forever(step: Callable[[], None]) -> None:
    while True:
        try:
            step()
        except Exception:
            logger.exception("A background step failed")
        finally:
            connections.close_all()


def _sweep() -> None:
    time.sleep(SWEEP_SECONDS)
    queueing.sweep()


def _work() -> None:
    solve_run.apply((queueing.local_queue.get(),), throw=True)
