from django.db import models

from rotaweb.models.hazards import Hazard
from rotaweb.models.staffing import DIGITS
from rotaweb.models.unit import Unit
from solver import goals, rules
from solver.rules import base
from solver.schema import PLACES


class Rule(models.Model):
    """`definition` is the rule as a problem file has it, so a new kind of rule needs no migration."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="rules")
    definition = models.JSONField()
    enabled = models.BooleanField(default=True)
    preset = models.CharField(max_length=20, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.record().sentence(lambda sort, code: str(getattr(self.unit, f"{sort}s").get(code=code)))

    def record(self) -> base.Rule:
        return rules.KINDS[self.definition["kind"]].model_validate(self.definition)

    def mentions(self, sort: str, code: str) -> bool:
        return any((found, id) == (sort, code) for _where, found, id in self.record().references())


class Goal(models.Model):
    unit = models.ForeignKey(Unit, models.CASCADE, related_name="goals")
    kind = models.CharField(max_length=20)
    hazard = models.ForeignKey(Hazard, models.CASCADE, null=True, blank=True)
    position = models.PositiveIntegerField()
    weight = models.DecimalField(max_digits=DIGITS, decimal_places=PLACES, default=1)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.record().label(self.hazard.name if self.hazard else "")

    def record(self) -> goals.Goal:
        hazard = self.hazard.code if self.hazard else None
        name = f"{self.kind}:{hazard}" if hazard else self.kind
        return goals.Goal.model_validate({"kind": self.kind, "name": name, "hazard": hazard, "weight": self.weight})
