from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from rotaweb.models.staffing import DIGITS, Job, Named, Shift, Worker
from solver import hazards, measurements
from solver.hazards import base
from solver.schema import PLACES
from solver.text import number

_FIGURES = ("value", "upper", "measured_on", "source")


class Hazard(Named):
    """`definition` is the hazard as a problem file has it, so a new kind of hazard needs no migration."""

    definition = models.JSONField(default=dict, blank=True)

    def record(self) -> base.Hazard:
        return hazards.KINDS[self.definition.get("kind", "score")].model_validate(self.definition | self.fields())


class Measurement(models.Model):
    hazard = models.ForeignKey(Hazard, models.CASCADE, related_name="measurements", verbose_name=_("hazard"))
    job = models.ForeignKey(Job, models.CASCADE, verbose_name=_("job"))
    shift = models.ForeignKey(Shift, models.CASCADE, null=True, blank=True, verbose_name=_("shift"))
    worker = models.ForeignKey(Worker, models.CASCADE, null=True, blank=True, verbose_name=_("worker"))
    first_day = models.DateField(_("first day"), null=True, blank=True)
    last_day = models.DateField(_("last day"), null=True, blank=True)
    value = models.DecimalField(_("value"), max_digits=DIGITS, decimal_places=PLACES)
    upper = models.DecimalField(_("upper value"), max_digits=DIGITS, decimal_places=PLACES, null=True, blank=True)
    measured_on = models.DateField(_("measured on"), null=True, blank=True)
    source = models.CharField(_("source"), max_length=200, blank=True)
    derivation = models.JSONField(default=dict, blank=True)  # the assessment or repeats behind the value

    GENERAL = models.Q(worker=None, first_day=None, last_day=None)  # those that the grid shows

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return ", ".join(str(each) for each in (self.hazard, self.job, self.shift, self.worker) if each)

    def record(self) -> measurements.Measurement:
        return measurements.Measurement(
            hazard=self.hazard.code,
            job=self.job.code,
            shift=self.shift.code if self.shift else None,
            worker=self.worker.code if self.worker else None,
            first_day=self.first_day,
            last_day=self.last_day,
            **{name: getattr(self, name) for name in _FIGURES},
            **self.derivation,
        )

    @property
    def typed(self) -> str:
        """The value as it was typed: the repeated readings, where there were several."""
        return "" if self.value is None else "; ".join(map(number, self.derivation.get("repeats") or [self.value]))

    def holding(self, record: measurements.Measurement) -> Self:
        """Takes on the record's figures, and keeps what it is a measurement of."""
        for name in _FIGURES:
            setattr(self, name, getattr(record, name))
        whole = record.model_dump(mode="json")
        self.derivation = {name: whole[name] for name in ("assessment", "supplement", "repeats") if whole[name]}
        return self


class StartingLoad(models.Model):
    worker = models.ForeignKey(Worker, models.CASCADE, related_name="starting_loads")
    hazard = models.ForeignKey(Hazard, models.CASCADE)
    value = models.DecimalField(max_digits=DIGITS, decimal_places=PLACES)
    regions = models.JSONField(default=list, blank=True)  # of the Nordic questionnaire, where the value is their count

    class Meta:
        constraints = [models.UniqueConstraint(fields=["worker", "hazard"], name="starting_load_once")]

    def __str__(self) -> str:
        return f"{self.worker}, {self.hazard}"
