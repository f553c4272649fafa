"""The Celery application: `celery -A rotaweb.celery worker`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "rotaweb.settings")

app = Celery("rotaweb", include=["rotaweb.runs.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
