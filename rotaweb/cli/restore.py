"""`rotaweb restore`."""

from argparse import Namespace
from pathlib import Path
from sqlite3 import SQLITE_CORRUPT, SQLITE_NOTADB
from sqlite3 import DatabaseError as SqliteError

from django.db import DatabaseError, OperationalError, connection

from rotaweb.cli.installation import migrate, opened
from solver.errors import InputError


def run(options: Namespace) -> int:
    if not options.file.is_file():
        raise InputError(f"there is no file {options.file}")
    with opened(options):
        from rotaweb import backups

        with backups.readied(options.file) as backup:
            _keep_the_present()
            migrate()
            for tries_left in (2, 1, 0):
                try:
                    backups.restore(backup, options.file.name)
                    break
                except OperationalError:  # PostgreSQL may end it to break a deadlock with a request
                    if not tries_left:
                        raise
    print(f"{options.file} is restored. Everyone must log in again.")
    return 0


def _keep_the_present() -> None:
    from rotaweb import backups

    path = backups.usual_path("before-restore")
    try:
        if backups.applied():
            backups.back_up(path)
            print(f"What was there is kept in {path}")
    except (DatabaseError, SqliteError) as error:
        if getattr(error.__cause__ or error, "sqlite_errorcode", 0) & 0xFF not in (SQLITE_CORRUPT, SQLITE_NOTADB):
            raise
        connection.close()
        for ending in ("", "-wal", "-shm"):
            if (damaged := Path(f"{connection.settings_dict['NAME']}{ending}")).exists():
                damaged.rename(damaged.with_name(f"damaged-{path.name}{ending}"))
        print(f"The database was damaged, and is set aside as damaged-{path.name}. Restart the server.")
