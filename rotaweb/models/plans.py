from datetime import date, timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from rotaweb.briefs import Brief
from rotaweb.models.staffing import Job, Shift, Worker
from rotaweb.models.unit import Unit
from solver.text import span_name


class Briefed(models.Model):
    brief_data = models.JSONField(default=dict, blank=True)

    class Meta:
        abstract = True

    @property
    def brief(self) -> Brief:
        return Brief.model_validate(self.brief_data)


class Plan(Briefed):
    class Origin(models.TextChoices):
        MANUAL = "manual", _("Made by hand")
        OPTIMISED = "optimised", _("Optimised")
        ASSUMED = "assumed", _("Assumed, for comparison")
        EDITED = "edited", _("Optimised, then edited")

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="plans")
    name = models.CharField(_("name"), max_length=200)
    origin = models.CharField(max_length=20, choices=Origin, default=Origin.MANUAL)
    first_day = models.DateField(_("first day"))
    days = models.PositiveIntegerField(_("number of days"))
    workers = models.ManyToManyField(Worker)  # those it is for, so that a later hire owes it no hours
    previous = models.ForeignKey("self", models.RESTRICT, null=True, blank=True, related_name="followers")
    measurements = models.JSONField(null=True, blank=True)  # as they were when it was made
    revision = models.PositiveIntegerField(default=0)  # the number of edits
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True)
    based_on = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")
    published_at = models.DateTimeField(null=True, blank=True)  # from then on it never changes
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    publish_reason = models.TextField(blank=True)
    published_breaches = models.JSONField(default=list, blank=True)  # of hard rules, in words, as they were then
    balances = models.JSONField(default=dict, blank=True)  # each worker's surpluses, fixed when it is published

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.unit_id, self.pk])

    def published_order(self) -> tuple[float, int]:
        return self.published_at.timestamp() if self.published_at else 0, self.pk

    @property
    def is_replaced(self) -> bool:
        """Whether it was published, and another version after it."""
        if not self.published_at:
            return False
        later = self.unit.plans.filter(first_day=self.first_day, days=self.days, published_at__gt=self.published_at)
        return any(each.brief.is_like(self.brief) for each in later)

    @property
    def waiting_draft(self) -> "Plan | None":
        """The latest draft that was made from this published version, and has been edited."""
        drafts = self.unit.plans.filter(based_on=self, published_at=None, revision__gt=0)
        return drafts.first() if self.published_at and not self.is_replaced else None

    @property
    def is_optimised(self) -> bool:
        return self.origin in (self.Origin.OPTIMISED, self.Origin.EDITED)

    @property
    def last_day(self) -> date:
        return self.first_day + timedelta(self.days - 1)

    @property
    def name_with_dates(self) -> str:
        return f"{self.name} ({span_name(self.first_day, self.last_day)})"


class Assignment(models.Model):
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="assignments")
    worker = models.ForeignKey(Worker, models.RESTRICT)
    job = models.ForeignKey(Job, models.RESTRICT)
    shift = models.ForeignKey(Shift, models.RESTRICT)
    day = models.DateField()  # in a rotation over weeks or months, the period's first
    period = models.PositiveSmallIntegerField(default=0)  # its place in the shift

    def __str__(self) -> str:
        return f"{self.worker}, {self.day}, {self.shift}, {self.job}"
