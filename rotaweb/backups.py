"""Backups. Whatever the database, a backup is one SQLite file, which any later version can migrate."""

import os
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management.color import no_style
from django.db import connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import F, Model
from django.utils import timezone

from rotaweb import trail
from rotaweb.folders import child_environment
from rotaweb.models import Run, Runner, Unit
from solver.errors import InputError

APP, FILE = "rotaweb", "rotaweb.sqlite3"
ROWS_AT_ONCE = 2000


def usual_path(occasion: str) -> Path:
    (folder := Path(settings.DATA_DIR) / "backups").mkdir(mode=0o700, exist_ok=True)
    return folder / f"{timezone.now():%Y-%m-%d-%H%M%S-%f}-{occasion}.sqlite3"


def applied() -> list[str]:
    return sorted(name for app, name in MigrationRecorder(connection).applied_migrations() if app == APP)


def check_known(migrations: list[str], subject: object) -> None:
    if {(APP, name) for name in migrations} - MigrationLoader(None).disk_migrations.keys():
        raise InputError(f"{subject} is of a later version of Rotaweb than this one")


def before_migrating(plan: list[Any], using: str, **_details: Any) -> None:
    in_a_file = using == "default" and connection.vendor == "sqlite" and Path(connection.settings_dict["NAME"]).exists()
    if plan and in_a_file and not os.environ.get("ROTAWEB_SCRATCH") and applied():
        back_up(path := usual_path("before-upgrade"))
        print(f"The database is about to be upgraded. A backup of it is in {path}", flush=True)


def back_up(path: Path) -> None:
    """Of one moment, while others go on writing. The file appears only when it is whole."""
    if not (migrations := applied()):
        raise InputError("there is no Rotaweb database here; check --data-dir and DATABASE_URL")
    check_known(migrations, "the database")
    with TemporaryDirectory(dir=path.parent, prefix=".rotaweb-") as folder:
        draft = Path(folder) / FILE
        if connection.vendor == "sqlite":
            _copy_file(Path(connection.settings_dict["NAME"]), draft)
        else:
            _migrate(draft, APP, migrations[-1])
            then = MigrationLoader(None).project_state((APP, migrations[-1])).apps
            with _opened(draft) as other, transaction.atomic(), transaction.atomic(other.alias):
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                _copy_rows(_models(then), connection, other)
        with closing(sqlite3.connect(draft, isolation_level=None)) as copy:
            if copy.execute("SELECT 1 FROM sqlite_master WHERE name = 'django_session'").fetchone():
                copy.execute("DELETE FROM django_session")  # each is as good as a password
            copy.executescript("PRAGMA journal_mode=DELETE; VACUUM")
        draft.chmod(0o600)
        draft.replace(path)


@contextmanager
def readied(path: Path) -> Iterator[BaseDatabaseWrapper]:
    """A checked copy of the backup, migrated to this version."""
    with TemporaryDirectory(dir=settings.DATA_DIR, prefix=".rotaweb-") as folder:
        draft = Path(folder) / FILE
        try:
            _copy_file(path, draft)
            with closing(sqlite3.connect(draft)) as copy:
                migrations = [
                    name for (name,) in copy.execute("SELECT name FROM django_migrations WHERE app = ?", [APP])
                ]
                whole = copy.execute("PRAGMA integrity_check").fetchone() == ("ok",)
                whole &= not copy.execute("PRAGMA foreign_key_check").fetchone()
        except sqlite3.DatabaseError:
            migrations, whole = [], False
        if not (migrations and whole):
            raise InputError(f"{path} is not a backup of Rotaweb, or is damaged")
        check_known(migrations, path)
        _migrate(draft)
        with _opened(draft) as other:
            yield other


@transaction.atomic
def restore(backup: BaseDatabaseWrapper, name: str) -> None:
    """In one transaction, so a server sees all of the old or all of the new. Everyone is logged out."""
    emptied = [*apps.get_app_config(APP).get_models(include_auto_created=True), apps.get_model("sessions.Session")]
    tables = [each._meta.db_table for each in emptied]
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables))
    _copy_rows(_models(apps), backup, connection)
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), _models(apps)):
            cursor.execute(statement)
    Runner.objects.all().delete()
    Unit.objects.update(restored_at=timezone.now())
    # No worker that is still solving may take a restored run for its own.
    Run.objects.under_way().update(state=Run.State.QUEUED, sends=0, attempts=F("attempts") + 1)
    for unit in (None, *Unit.objects.all()):
        trail.note(unit, None, f"Restored the backup {name}")


def _models(registry: Any) -> list[type[Model]]:
    """Without the links to Django's groups and permissions, which Rotaweb does not use."""
    return [
        model
        for model in registry.get_app_config(APP).get_models(include_auto_created=True)
        if all(field.related_model._meta.app_label == APP for field in model._meta.fields if field.is_relation)
    ]


def _copy_file(source: Path, target: Path) -> None:
    with (
        closing(sqlite3.connect(f"{source.resolve().as_uri()}?mode=ro", uri=True, timeout=30)) as old,
        closing(sqlite3.connect(target)) as new,
    ):
        old.backup(new)


def _copy_rows(models: list[type[Model]], source: BaseDatabaseWrapper, target: BaseDatabaseWrapper) -> None:
    """As SQL, since saving a model would stamp it with the present time."""
    quoted = target.ops.quote_name
    for model in models:
        fields = model._meta.concrete_fields
        columns, blanks = ", ".join(quoted(str(each.column)) for each in fields), ", ".join(["%s"] * len(fields))
        stored = model._base_manager.using(source.alias).order_by("pk").values_list(*(each.attname for each in fields))
        rows = (
            [each.get_db_prep_save(value, target) for each, value in zip(fields, row, strict=True)]
            for row in stored.iterator(100)
        )
        with target.cursor() as cursor:
            while batch := list(islice(rows, ROWS_AT_ONCE)):
                cursor.executemany(f"INSERT INTO {quoted(model._meta.db_table)} ({columns}) VALUES ({blanks})", batch)


def _migrate(path: Path, *target: str) -> None:
    """In another process, to which that file is the only database."""
    variables = {"ROTAWEB_DATA_DIR": str(path.parent), "DATABASE_URL": "", "ROTAWEB_SCRATCH": "1"}
    command = [sys.executable, "-P", "-m", "django", "migrate", *target, "--settings", "rotaweb.settings", "-v", "0"]
    if subprocess.run(command, env=child_environment() | variables).returncode:
        raise InputError("the backup could not be migrated; the cause is above")


@contextmanager
def _opened(path: Path) -> Iterator[BaseDatabaseWrapper]:
    """Under an alias of its own, since a restore holds one file open while it backs up into another."""
    alias, given = str(path), {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    connections.settings[alias] = connections.configure_settings(given)["default"]
    try:
        yield connections[alias]
    finally:
        connections[alias].close()
        del connections[alias], connections.settings[alias]
