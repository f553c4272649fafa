"""Workers, jobs, shifts and demand. Each `record` is the solver's form of a row, and also its validation."""

import datetime
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from rotaweb.models.unit import Unit
from solver import demand, unit
from solver.calendar import WEEKDAYS
from solver.schema import ID_LENGTH, PLACES

DIGITS = PLACES + 7


class Named(models.Model):
    """`code` is the id in files and rules, and so never changes."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="%(class)ss")
    code = models.CharField(_("id"), max_length=ID_LENGTH)
    name = models.CharField(_("name"), max_length=200)

    class Meta:
        abstract = True
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["unit", "code"], name="%(class)s_code_once")]

    def __str__(self) -> str:
        return self.name

    def fields(self, *names: str) -> dict[str, Any]:
        return {"id": self.code} | {name: getattr(self, name) for name in ("name", *names)}


class Job(Named):
    skills = models.JSONField(default=list, blank=True)

    def record(self) -> unit.Job:
        return unit.Job(**self.fields("skills"))


class Worker(Named):
    skills = models.JSONField(default=list, blank=True)
    contract_hours = models.DecimalField(
        _("contract hours a week"), max_digits=DIGITS, decimal_places=PLACES, default=40
    )
    hourly_rate = models.DecimalField(_("hourly rate"), max_digits=DIGITS, decimal_places=PLACES, null=True, blank=True)
    vo2max = models.DecimalField(
        _("VO2max, in litres a minute"), max_digits=DIGITS, decimal_places=PLACES, null=True, blank=True
    )
    active = models.BooleanField(_("include in new plans"), default=True)
    archived_on = models.DateField(null=True, blank=True, editable=False)
    evaluation = models.DecimalField(_("evaluation"), max_digits=DIGITS, decimal_places=PLACES, null=True, blank=True)
    preferences = models.JSONField(default=dict, blank=True)  # by a colleague's code
    crew = models.CharField(max_length=1, blank=True)  # the letter of their present one
    curve = models.JSONField(default=dict, blank=True)
    offers = models.JSONField(default=dict, blank=True)  # yes or no, by weekday and by date; yes where nothing is said

    def save(self, *arguments: Any, **options: Any) -> None:
        if self.active:
            self.archived_on = None
        super().save(*arguments, **options)

    def prefer(self, values: Mapping[str, Decimal | None]) -> None:
        merged = self.preferences | {code: value and float(value) for code, value in values.items()}
        self.preferences = {code: value for code, value in merged.items() if value}

    def record(self) -> unit.Worker:
        loads = {each.hazard.code: each.value for each in self.starting_loads.all()} if self.pk else {}
        return unit.Worker(**self.fields("skills", "contract_hours", "hourly_rate", "vo2max"), starting_load=loads)

    def for_crews(self, colleagues: Collection[str]) -> unit.Worker:
        preferences = {code: value for code, value in self.preferences.items() if code in colleagues}
        return self.record().replace(evaluation=self.evaluation, preferences=preferences)

    def for_flexible_shifts(self, dates: Iterable[datetime.date]) -> unit.Worker:
        usual = [self.offers.get(weekday, True) for weekday in WEEKDAYS]
        withheld = [day for day in dates if not self.offers.get(day.isoformat(), usual[day.weekday()])]
        return self.record().replace(curve=self.curve or None, not_offered=withheld)

    def holding(self, record: unit.Worker) -> Self:
        """Takes on all of the record but its starting loads, which are rows of their own."""
        self.code, self.name, self.skills = record.id, record.label, list(record.skills)
        self.contract_hours, self.hourly_rate, self.vo2max = record.contract_hours, record.hourly_rate, record.vo2max
        plain = record.model_dump(mode="json")
        self.evaluation, self.preferences, self.curve = record.evaluation, plain["preferences"], plain["curve"] or {}
        self.offers = dict.fromkeys(plain["not_offered"], False)
        return self


class Shift(Named):
    class Colour(models.TextChoices):
        AMBER = "amber", _("Amber")
        TEAL = "teal", _("Teal")
        ROSE = "rose", _("Rose")
        GREEN = "green", _("Green")
        SKY = "sky", _("Sky blue")
        VIOLET = "violet", _("Violet")
        SAND = "sand", _("Sand")
        NAVY = "navy", _("Navy")

    start = models.TimeField(_("starts"))
    end = models.TimeField(_("ends"))
    night = models.BooleanField(_("counts as a night shift"), default=False)
    break_minutes = models.PositiveIntegerField(_("unpaid break, in minutes"), default=0)
    premium_percent = models.PositiveIntegerField(_("extra pay, in percent"), default=0)
    periods = models.JSONField(default=list, blank=True)
    colour = models.CharField(_("colour"), max_length=20, choices=Colour, default=Colour.AMBER)

    class Meta(Named.Meta):
        ordering = ["night", "start", "pk"]

    def record(self) -> unit.Shift:
        return unit.Shift(**self.fields("start", "end", "night", "break_minutes", "premium_percent", "periods"))

    @classmethod
    def next_colour(cls, owner: Unit, night: bool = False) -> str:
        taken = set(owner.shifts.values_list("colour", flat=True))
        colours = cls.Colour.values[::-1] if night else cls.Colour.values
        return next((colour for colour in colours if colour not in taken), colours[0])


class Demand(models.Model):
    """For one date, or else for a weekday or for holidays, as `on` says."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="demand")
    job = models.ForeignKey(Job, models.CASCADE, verbose_name=_("job"))
    shift = models.ForeignKey(Shift, models.CASCADE, verbose_name=_("shift"))
    on = models.CharField(max_length=10, blank=True)
    date = models.DateField(_("date"), null=True, blank=True)
    least = models.PositiveIntegerField(_("people needed"), default=0)
    wanted = models.PositiveIntegerField(_("people wanted"), null=True, blank=True)
    most = models.PositiveIntegerField(_("room for at most"), null=True, blank=True)
    short_weight = models.PositiveIntegerField(_("penalty points for each person fewer"), null=True, blank=True)
    extra_weight = models.PositiveIntegerField(_("penalty points for each person more"), null=True, blank=True)

    WEIGHTS = "short_weight", "extra_weight"  # where one is empty, the unit's counts

    class Meta:
        ordering = [models.F("date").asc(nulls_first=True), "job", "shift", "on"]  # the same on both databases
        constraints = [
            models.UniqueConstraint(
                fields=["job", "shift", "on"], condition=models.Q(date=None), name="demand_weekday_once"
            ),
            models.UniqueConstraint(fields=["job", "shift", "date"], name="demand_date_once"),
        ]

    def __str__(self) -> str:
        return f"{self.date or self.on}, {self.shift}, {self.job}"

    def record(self) -> demand.Demand:
        return demand.Demand.model_validate(
            {
                "job": self.job.code,
                "shift": self.shift.code,
                "least": self.least,
                "wanted": self.wanted,
                "most": self.most,
            }
            | {name: getattr(self.unit if getattr(self, name) is None else self, name) for name in self.WEIGHTS}
            | ({"dates": [self.date]} if self.date else {"on": [self.on]})
        )
