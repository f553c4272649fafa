"""Accounts, their roles in units, and the links with which they get a password."""

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from rotaweb.models.staffing import Worker
from rotaweb.models.unit import Unit


class User(AbstractUser):
    """A superuser is the installation's administrator, who has every role in every unit."""


class Role(models.TextChoices):
    HR = "hr", _("HR admin")
    PLANNER = "planner", _("Planner")
    SAFETY = "safety", _("Safety engineer")


class Membership(models.Model):
    """Someone who is linked to a worker has that worker's own page, with roles or without."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    roles = models.JSONField(default=list, blank=True)
    worker = models.OneToOneField(Worker, models.SET_NULL, null=True, blank=True, related_name="membership")

    class Meta:
        ordering = ["user__username"]
        constraints = [models.UniqueConstraint(fields=["unit", "user"], name="member_once")]

    def __str__(self) -> str:
        return str(self.user)

    @property
    def role_names(self) -> list[str]:
        names = [str(role.label) for role in Role if role in self.roles]
        return [*names, *[str(_("Worker"))] * bool(self.worker_id)]


class Invitation(models.Model):
    """A link that sets an account's password once. Only its digest is kept."""

    user = models.OneToOneField(User, models.CASCADE, related_name="invitation")
    digest = models.CharField(max_length=64, unique=True)
    given_by = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")  # nobody, from the command line
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation of {self.user}"

    @property
    def is_live(self) -> bool:
        return timezone.now() < self.expires_at
