"""What crews and flexible shifts need beyond a roster's rows."""

from django.db import models

from rotaweb.models.staffing import DIGITS, Shift
from rotaweb.models.unit import Unit
from solver import flexible_terms
from solver.crews.patterns import WorkPattern
from solver.schema import PLACES


class Pattern(models.Model):
    unit = models.ForeignKey(Unit, models.CASCADE, related_name="patterns")
    definition = models.JSONField()
    is_present = models.BooleanField(default=False)  # the one that the present crews work

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.definition["name"])

    def record(self) -> WorkPattern:
        return WorkPattern.model_validate(self.definition)


class Output(models.Model):
    """What a flexible shift must make on a weekday or a date."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="outputs")
    shift = models.ForeignKey(Shift, models.CASCADE)
    on = models.CharField(max_length=10)  # a weekday, or a date in ISO 8601
    amount = models.DecimalField(max_digits=DIGITS, decimal_places=PLACES)

    class Meta:
        ordering = ["on", "shift"]
        constraints = [models.UniqueConstraint(fields=["shift", "on"], name="output_once")]

    def __str__(self) -> str:
        return f"{self.on}, {self.shift}"

    def record(self) -> flexible_terms.Output:
        when = {"on" if self.on.isalpha() else "dates": [self.on]}
        return flexible_terms.Output.model_validate({"shift": self.shift.code, "amount": self.amount, **when})
