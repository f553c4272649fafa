from django.conf import settings
from django.db import models

from rotaweb.models.plans import Plan
from rotaweb.models.staffing import Worker


class Pin(models.Model):
    """Optimising and repairing keep whatever the cell holds."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="pins")
    worker = models.ForeignKey(Worker, models.CASCADE)
    slot = models.CharField(max_length=80)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "worker", "slot"], name="pin_once")]

    def __str__(self) -> str:
        return f"{self.worker}, {self.slot}"


class Edit(models.Model):
    """One step in a plan's history. It holds ids, so that it outlives a deleted job."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="edits")
    revision = models.PositiveIntegerField()
    key = models.CharField(max_length=64)  # chosen by the sender, so that an edit sent twice is made once
    note = models.TextField(blank=True)
    cells = models.JSONField(default=list)  # each a worker, a slot, what it held and what it holds
    pins = models.JSONField(default=list)  # each a worker, a slot and whether it is pinned
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True)

    class Meta:
        ordering = ["-revision"]
        constraints = [
            models.UniqueConstraint(fields=["plan", "revision"], name="edit_revision_once"),
            models.UniqueConstraint(fields=["plan", "key"], name="edit_key_once"),
        ]

    def __str__(self) -> str:
        return f"{self.plan}, edit {self.revision}"
