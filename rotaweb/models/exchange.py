"""What lets data in and out: files on their way in, calendar feeds, and tokens for the API."""

import secrets
from hashlib import sha256

from django.conf import settings
from django.db import models

from rotaweb.models.staffing import Worker
from rotaweb.models.unit import Unit


def new_secret() -> str:
    return secrets.token_urlsafe(32)


class Upload(models.Model):
    """A roster between its upload and its import."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    unit = models.ForeignKey(Unit, models.CASCADE, null=True, blank=True, related_name="+")
    name = models.CharField(max_length=200)
    data = models.BinaryField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Feed(models.Model):
    worker = models.OneToOneField(Worker, models.CASCADE, related_name="feed")
    secret = models.CharField(max_length=64, unique=True, default=new_secret)

    def __str__(self) -> str:
        return f"Feed of {self.worker}"


class Token(models.Model):
    """Only its digest is kept."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    used_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def digest_of(secret: str) -> str:
        return sha256(secret.encode(errors="replace")).hexdigest()
