"""Reads the variables that can be wrong. No message repeats an address, which may hold a password."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured


def _address(name: str, example: str, *schemes: str) -> SplitResult | None:
    if not (text := os.environ.get(name, "").strip()):
        return None
    with suppress(ValueError):
        if (found := urlsplit(text)).scheme in schemes and found.port != 0:
            return found
    raise ImproperlyConfigured(f"{name} must be like {example}")


def public_address() -> SplitResult | None:
    example = "https://rota.example.org, with no path"
    found = _address("ROTAWEB_URL", example, "http", "https")
    if found and (not found.hostname or found.username or found.path.strip("/")):
        raise ImproperlyConfigured(f"ROTAWEB_URL must be like {example}")
    return found and found._replace(netloc=found.netloc.lower())


def database(folder: Path) -> dict[str, Any]:
    if not _address("DATABASE_URL", "postgres://USER:PASSWORD@HOST/NAME", "postgres", "postgresql", "sqlite"):
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "rotaweb.sqlite3"}
    found = dict(environ.Env.db_url_config(os.environ["DATABASE_URL"].strip()))
    if "postgres" in found["ENGINE"]:
        found["OPTIONS"] = {"connect_timeout": 10} | found.get("OPTIONS", {})
    return found


def redis_address() -> str:
    return os.environ["REDIS_URL"].strip() if _address("REDIS_URL", "redis://HOST:6379/0", "redis", "rediss") else ""


def count(name: str, usual: int) -> int:
    text = os.environ.get(name, "").strip() or str(usual)
    if not text.isdecimal() or not int(text):
        raise ImproperlyConfigured(f"{name} must be a whole number above 0, and is “{text}”")
    return int(text)
