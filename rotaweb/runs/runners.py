"""Whether any Celery worker is alive. Each leaves a sign in the database, so that pages need not ask Redis."""

import os
import socket
from datetime import timedelta

from django.conf import settings
from django.db.models.functions import Now
from django.utils.translation import gettext as _
from redis import Redis, RedisError

from rotaweb.models import Runner

BEAT_SECONDS = 3
SILENCE = timedelta(seconds=20)


def _own_name() -> str:
    return f"{socket.gethostname()[:180]}:{os.getpid()}"


def beat() -> None:
    try:
        with Redis.from_url(settings.REDIS_URL, socket_timeout=2, socket_connect_timeout=2) as redis:
            reached = bool(redis.ping())
    except RedisError:
        reached = False
    Runner.objects.update_or_create(name=_own_name(), defaults={"seen_at": Now(), "reaches_redis": reached})
    Runner.objects.filter(seen_at__lt=Now() - timedelta(1)).delete()
    (settings.DATA_DIR / "worker-alive").touch()  # for a container's health check


def leave() -> None:
    Runner.objects.filter(name=_own_name()).delete()


def trouble() -> str:
    """Why no run can start, if that is so. Without Redis, the web server is the worker."""
    if not settings.REDIS_URL:
        return ""
    alive = list(Runner.objects.filter(seen_at__gt=Now() - SILENCE).values_list("reaches_redis", flat=True))
    if any(alive):
        return ""
    cause = _("The background workers can’t reach Redis") if alive else _("No background worker is running")
    return _("{cause}, so runs wait. Everything else works. Tell whoever looks after Rotaweb.").format(cause=cause)
