"""The Celery application: `rotaweb worker` or `celery -A rotaweb.celery worker` starts it."""

import os

import django
from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "rotaweb.settings")

app = Celery("rotaweb", include=["rotaweb.runs.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")


@signals.worker_init.connect
def _started(**_details: object) -> None:
    django.setup()
    from rotaweb.runs import background

    background.start_in_worker()


@signals.worker_shutting_down.connect
def _stopping(**_details: object) -> None:
    from rotaweb.runs import execution

    execution.leaving.set()


@signals.worker_shutdown.connect
def _stopped(**_details: object) -> None:
    from rotaweb.runs import runners

    runners.leave()
