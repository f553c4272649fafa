"""`rotaweb worker`."""

from argparse import Namespace

from django.conf import settings
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from rotaweb.cli.installation import opened
from solver.errors import InputError


def run(options: Namespace) -> int:
    with opened(options):
        from rotaweb import backups
        from rotaweb.celery import app

        if not settings.REDIS_URL:
            raise InputError("a worker needs REDIS_URL; without Redis, `rotaweb serve` does the runs itself")
        backups.check_known(backups.applied(), "the database")
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise InputError("the database is empty or of an older version; start `rotaweb serve` on it first")
        connection.close()
    app.worker_main(["--quiet", "worker", "--loglevel", "INFO", "--concurrency", str(options.runs)])
    return 0
