from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from rotaweb.models.plans import Plan
from rotaweb.models.staffing import Shift, Worker
from rotaweb.models.unit import Unit


class Ask(models.Model):
    """What a worker asks a planner for. Once approved it is a rule or, for a swap, a new published version."""

    class Kind(models.TextChoices):
        LEAVE = "leave", _("Leave")
        OFF = "off", _("Not to work")
        WORK = "work", _("To work")
        SWAP = "swap", _("Swap")

    class State(models.TextChoices):
        OFFERED = "offered", _("Waiting for the colleague")
        WAITING = "waiting", _("Waiting for a planner")
        APPROVED = "approved", _("Approved")
        REFUSED = "refused", _("Refused")
        DECLINED = "declined", _("Declined by the colleague")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        OVERTAKEN = "overtaken", _("Changed since: see the shifts")

    OPEN = State.OFFERED, State.WAITING

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="asks")
    worker = models.ForeignKey(Worker, models.CASCADE, related_name="asks")
    kind = models.CharField(max_length=10, choices=Kind)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    first_day = models.DateField()
    last_day = models.DateField()
    shift = models.ForeignKey(Shift, models.CASCADE, null=True, blank=True, related_name="+")
    colleague = models.ForeignKey(Worker, models.CASCADE, null=True, blank=True, related_name="+")
    plan = models.ForeignKey(Plan, models.CASCADE, null=True, blank=True, related_name="+")
    cells = models.JSONField(default=list)  # of a swap: each a worker, a slot, what it holds and what it would hold
    agreed = models.BooleanField(default=False)  # by the colleague, on their own page
    words = models.TextField()
    note = models.CharField(max_length=300, blank=True)
    answer = models.CharField(max_length=300, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.words

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN

    @property
    def tone(self) -> str:
        return "busy" if self.is_open else {"approved": "good", "withdrawn": ""}.get(self.state, "warn")
