from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import holidays
from django.db import models
from django.urls import reverse
from django.utils.dates import WEEKDAYS as WEEKDAY_NAMES
from django.utils.translation import gettext_lazy as _

from solver.calendar import WEEKDAYS, Calendar

WEEKDAY_CHOICES = [(code, WEEKDAY_NAMES[index]) for index, code in enumerate(WEEKDAYS)]


def usual_weekend() -> list[str]:
    return ["sat", "sun"]


class Unit(models.Model):
    name = models.CharField(_("name"), max_length=200)
    note = models.TextField(_("note"), max_length=2000, blank=True)
    example = models.CharField(max_length=100, blank=True, editable=False)
    time_zone = models.CharField(_("time zone"), max_length=100, default="UTC")
    first_weekday = models.CharField(_("weeks start on"), max_length=3, choices=WEEKDAY_CHOICES, default="mon")
    weekend = models.JSONField(_("weekend days"), default=usual_weekend, blank=True)
    holiday_country = models.CharField(_("public holidays of"), max_length=3, blank=True)
    holiday_region = models.CharField(_("state or region"), max_length=100, blank=True)
    own_holidays = models.JSONField(_("further holidays"), default=list, blank=True)
    short_weight = models.PositiveIntegerField(default=20)
    extra_weight = models.PositiveIntegerField(
        default=10
    )  # above the fair shares' weights, or shifts are made up to even them
    combine = models.CharField(max_length=20, default="priority")
    usual_first_day = models.DateField(null=True, blank=True)  # the dates last planned for, offered again
    usual_days = models.PositiveIntegerField(default=28)
    usual_every = models.CharField(max_length=10, blank=True)  # and the kind of rotation, if it was one
    usual_method = models.CharField(max_length=10, blank=True)  # or "crews" or "flexible", if it was one of those
    crew_terms = models.JSONField(default=dict, blank=True)  # as a problem file has them, without the cycle
    flexible_terms = models.JSONField(default=dict, blank=True)  # likewise, without the output
    roster_codes = models.JSONField(default=dict, blank=True)  # what each code in an imported roster was said to mean
    roster_names = models.JSONField(default=dict, blank=True)  # and which worker each name was
    made_from = models.CharField(max_length=64, blank=True, editable=False)  # the digest of a file
    restored_at = models.DateTimeField(null=True, editable=False)  # outdates what servers remember of its plans

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("unit", args=[self.pk])

    def now(self) -> datetime:
        """By the unit's own clocks."""
        return datetime.now(ZoneInfo(self.time_zone)).replace(tzinfo=None)

    def today(self) -> date:
        return self.now().date()

    def usual_period(self) -> tuple[date, int]:
        """The first day and length last planned for, or else from next week."""
        today = self.today()
        return self.usual_first_day or self.calendar(today, 1).week_start(today + timedelta(7)), self.usual_days

    def remember(self, calendar: Calendar, every: str | None, method: str = "") -> None:
        usual = {"usual_first_day": calendar.start, "usual_days": calendar.days, "usual_every": every or ""}
        Unit.objects.filter(pk=self.pk).update(usual_method=method, **({} if method == "crews" else usual))

    def active_codes(self) -> set[str]:
        return set(self.workers.filter(active=True).values_list("code", flat=True))

    def weekdays(self) -> list[tuple[str, str]]:
        first = [str(code) for code in WEEKDAYS].index(self.first_weekday)
        return [(code, str(name)) for code, name in WEEKDAY_CHOICES[first:] + WEEKDAY_CHOICES[:first]]

    def holidays(self, first: date, last: date) -> dict[date, str]:
        found = {date.fromisoformat(day): "" for day in self.own_holidays}
        if self.holiday_country:
            years = range(first.year, last.year + 1)
            found |= holidays.country_holidays(self.holiday_country, subdiv=self.holiday_region or None, years=years)
        return {day: name for day, name in sorted(found.items()) if first <= day <= last}

    def calendar(self, start: date, days: int, days_before: int = 0) -> Calendar:
        return Calendar.model_validate(
            {
                "start": start,
                "days": days,
                "time_zone": self.time_zone,
                "first_weekday": self.first_weekday,
                "weekend": self.weekend,
                "holidays": list(self.holidays(start - timedelta(days_before), start + timedelta(days - 1))),
            }
        )
