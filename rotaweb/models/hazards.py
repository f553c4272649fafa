from django.db import models
from django.utils.translation import gettext_lazy as _

from rotaweb.models.staffing import DIGITS, Job, Named, Shift, Worker
from solver import hazards
from solver.schema import PLACES


class Hazard(Named):
    measured_in = models.CharField(_("measured in"), max_length=200, default="points")
    per = models.CharField(
        _("a measurement is for"),
        max_length=10,
        default="shift",
        choices=[("shift", _("a whole shift")), ("hour", _("an hour of work"))],
    )

    def record(self) -> hazards.Hazard:
        return hazards.Hazard(**self.fields("per"), unit=self.measured_in)


class Measurement(models.Model):
    hazard = models.ForeignKey(Hazard, models.CASCADE, related_name="measurements", verbose_name=_("hazard"))
    job = models.ForeignKey(Job, models.CASCADE, verbose_name=_("job"))
    shift = models.ForeignKey(Shift, models.CASCADE, null=True, blank=True, verbose_name=_("shift"))
    worker = models.ForeignKey(Worker, models.CASCADE, null=True, blank=True, verbose_name=_("worker"))
    first_day = models.DateField(_("first day"), null=True, blank=True)
    last_day = models.DateField(_("last day"), null=True, blank=True)
    value = models.DecimalField(_("value"), max_digits=DIGITS, decimal_places=PLACES)

    GENERAL = models.Q(worker=None, first_day=None, last_day=None)  # those that the grid shows

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return ", ".join(str(each) for each in (self.hazard, self.job, self.shift, self.worker) if each)

    def record(self) -> hazards.Measurement:
        return hazards.Measurement(
            hazard=self.hazard.code,
            job=self.job.code,
            shift=self.shift.code if self.shift else None,
            worker=self.worker.code if self.worker else None,
            first_day=self.first_day,
            last_day=self.last_day,
            value=self.value,
        )


class StartingLoad(models.Model):
    worker = models.ForeignKey(Worker, models.CASCADE, related_name="starting_loads")
    hazard = models.ForeignKey(Hazard, models.CASCADE)
    value = models.DecimalField(max_digits=DIGITS, decimal_places=PLACES)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["worker", "hazard"], name="starting_load_once")]

    def __str__(self) -> str:
        return f"{self.worker}, {self.hazard}"
