from django.conf import settings
from django.db import models

from rotaweb.models.unit import Unit


class Event(models.Model):
    """An entry in the audit trail. It holds words, so that it outlives whatever it is about."""

    unit = models.ForeignKey(Unit, models.CASCADE, null=True, related_name="events")  # none for the installation's
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    text = models.TextField()  # a line for each change
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text

    @property
    def lines(self) -> list[str]:
        return self.text.split("\n")
