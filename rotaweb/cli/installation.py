"""What the commands that open an installation share."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from sqlite3 import DatabaseError as SqliteError

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection

from rotaweb import folders
from solver.errors import InputError


@contextmanager
def opened(options: Namespace) -> Iterator[None]:
    """Sets Django up, and puts what goes wrong with the folder, the settings or the database in words."""
    if options.data_dir:
        os.environ["ROTAWEB_DATA_DIR"] = str(options.data_dir)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "rotaweb.settings")
    try:
        folders.secret_key(folders.data_dir())
    except OSError as error:
        raise InputError(f"the data folder can't be used: {error.filename}: {error.strerror}") from None
    try:
        django.setup()
        yield
    except ImproperlyConfigured as error:
        raise InputError(str(error)) from None
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}") from None
    except (DatabaseError, SqliteError) as error:
        raise InputError(f"the database can't be used: {' '.join(str(error).split())}") from None


def migrate() -> None:
    from rotaweb import backups

    backups.check_known(backups.applied(), "the database")
    call_command("migrate", verbosity=0)
    connection.close()
