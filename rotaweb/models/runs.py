from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from rotaweb.models.plans import Briefed, Plan
from rotaweb.models.unit import Unit


class RunQuerySet(models.QuerySet["Run"]):
    def under_way(self) -> "RunQuerySet":
        return self.filter(state__in=Run.ACTIVE)

    def for_lists(self) -> "RunQuerySet":
        return self.defer("problem", "choices", "details")


class Run(Briefed):
    """One solve. This row owns it: a task may touch it only while `attempts` is the number that it claimed."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        FINISHED = "finished"
        FAILED = "failed"

    class Task(models.TextChoices):
        OPTIMISE = "optimise"
        LEAVE_OPEN = "open"
        REPAIR = "repair"
        FRONT = "front"

    ACTIVE = (State.QUEUED, State.RUNNING)

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="runs")
    task = models.CharField(max_length=20, choices=Task, default=Task.OPTIMISE)
    source = models.ForeignKey(Plan, models.SET_NULL, null=True, blank=True, related_name="+")  # that it starts from
    details = models.JSONField(default=dict, blank=True)  # what a repair or a front was asked; any decision
    problem = models.JSONField()
    seconds = models.PositiveIntegerField()
    previous = models.ForeignKey(Plan, models.SET_NULL, null=True, blank=True, related_name="+")
    baseline = models.ForeignKey(Plan, models.SET_NULL, null=True, blank=True, related_name="+")
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED, db_index=True)
    stop_requested = models.BooleanField(default=False)
    sends = models.PositiveIntegerField(default=0)
    sent_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    started_at = models.DateTimeField(null=True, blank=True)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)
    summary = models.JSONField(default=dict, blank=True)
    baseline_summary = models.JSONField(default=dict, blank=True)
    best_plan = models.TextField(blank=True)  # as CSV
    choices = models.JSONField(default=dict, blank=True)  # behind each point of a front, its crews or its roster
    failure = models.TextField(blank=True)
    plan = models.OneToOneField(Plan, models.SET_NULL, null=True, blank=True, related_name="run")
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.unit_id, self.pk])

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def seconds_spent(self) -> float:
        return ((self.ended_at or timezone.now()) - self.started_at).total_seconds() if self.started_at else 0


class Runner(models.Model):
    """A Celery worker's sign of life."""

    name = models.CharField(max_length=200, unique=True)
    seen_at = models.DateTimeField()
    reaches_redis = models.BooleanField()

    def __str__(self) -> str:
        return self.name
