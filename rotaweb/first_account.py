"""The one-time link through which an installation gets its first account."""

from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from rotaweb.models import User


def link() -> str | None:
    return None if User.objects.exists() else reverse("first-account", args=[_token()])


def accepts(token: str) -> bool:
    return constant_time_compare(token, _token()) and not User.objects.exists()


def _token() -> str:
    return salted_hmac("rotaweb.first-account", "", algorithm="sha256").hexdigest()[:40]
