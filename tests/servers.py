"""Real processes for tests to start and stop: Rotaweb's server, a Celery worker, Redis and PostgreSQL.

With `DATABASE_URL` set, each server gets a new database there, and a Redis and a worker of its own.
"""

import os
import re
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing, contextmanager
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest

BIN, ROOT = Path(sys.executable).parent, Path(__file__).parents[1]
PASSWORD = "a long night shift"
POSTGRES = os.environ.get("DATABASE_URL", "")


def need(*names):
    """A program's path. Without it a test is skipped on a user's machine, and fails in CI."""
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    if os.environ.get("CI"):
        pytest.fail(f"{names[0]} is not installed")
    pytest.skip(f"needs {names[0]}, which is not installed")


def wait_for(condition, seconds=120):
    """The limit only ends a test that hangs; it is no speed target."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return result


def environment(**extra):
    dropped = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL", "ROTAWEB_DATA_DIR")
    return {name: value for name, value in os.environ.items() if name not in dropped} | extra


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running(command, log, ready, user=None, ending=signal.SIGTERM, **extra):
    """Yields the process and the match of `ready` in its output."""
    with log.open("w") as output:
        process = subprocess.Popen(
            command, stdout=output, stderr=output, env=environment(**extra), cwd=log.parent, user=user
        )
    try:
        wait_for(lambda: re.search(ready, log.read_text()) or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield process, re.search(ready, log.read_text())
    finally:
        process.send_signal(ending)
        try:
            process.wait(15)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


@contextmanager
def new_database(server=POSTGRES):
    """Yields its address, which is empty for SQLite."""
    if not server:
        yield ""
        return
    name, parts = f"rotaweb_{uuid4().hex}", urlsplit(server)
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def postgres_program(name):
    return need(name, *sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), reverse=True))


@contextmanager
def postgres_cluster(name="postgres", password=""):
    """Yields a function that starts it, and its port. PostgreSQL refuses to run as root."""
    user, port = "postgres" if os.geteuid() == 0 else None, free_port()
    with tempfile.TemporaryDirectory() as text:
        (secret := (folder := Path(text)) / "password").write_text(password or "unused")
        if user:
            shutil.chown(folder, user)
        checks = ["--auth", "scram-sha-256" if password else "trust", "--pwfile", secret]
        making = [postgres_program("initdb"), "-D", folder / "data", "-U", name, "-E", "UTF8", "--no-sync", *checks]
        subprocess.run(making, check=True, user=user, cwd=folder, capture_output=True)
        command = [postgres_program("postgres"), "-D", folder / "data", "-h", "127.0.0.1", "-p", str(port), "-k", ""]
        yield (
            lambda: running(command, folder / "log", "ready to accept", user=user, ending=signal.SIGINT, LC_ALL="C"),
            port,
        )


@cache
def empty_database():
    """Migrating takes a server longer than starting."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [sys.executable, ROOT / "manage.py", "migrate", "-v0"], env=environment(ROTAWEB_DATA_DIR=folder), check=True
        )
        with closing(sqlite3.connect(Path(folder) / "rotaweb.sqlite3")) as database:
            return database.serialize()


class Installation:
    """A data folder with its database and perhaps Redis. Whatever it starts ends with it."""

    def __init__(self, folder, database=None, redis=False, **variables):
        self.folder, self.stack, self.port, self.redis_port = folder, ExitStack(), free_port(), free_port()
        self.database = self.stack.enter_context(new_database()) if database is None else database
        self.redis = f"redis://127.0.0.1:{self.redis_port}/0" * redis
        self.variables = {
            "ROTAWEB_DATA_DIR": str(folder / "data"),
            "DATABASE_URL": self.database,
            "REDIS_URL": self.redis,
        }
        self.variables |= variables

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        self.stack.close()

    def start(self, command, name, ready, **extra):
        log = self.folder / f"{name}-{len(list(self.folder.glob(f'{name}-*.log')))}.log"
        return self.stack.enter_context(running(command, log, ready, **self.variables | extra))

    def start_web(self, *flags):
        if not self.database and not (file := self.folder / "data" / "rotaweb.sqlite3").exists():
            file.parent.mkdir(exist_ok=True)
            file.write_bytes(empty_database())
        process, match = self.start(
            [BIN / "rotaweb", "serve", "--port", str(self.port), *flags], "web", r"(https?://\S+)\n"
        )
        self.link = match[1]
        return process

    def start_redis(self):
        command = [need("redis-server"), "--bind", "127.0.0.1", "--port", str(self.redis_port), "--save", ""]
        return self.start(command, "redis", "Ready to accept")[0]

    def start_worker(self):
        """With PostgreSQL it shares no file with the server, as on another machine."""
        apart = {"ROTAWEB_DATA_DIR": tempfile.mkdtemp(dir=self.folder)} if self.database else {}
        return self.start([BIN / "rotaweb", "worker"], "worker", r"ready\.", **apart)[0]

    def run(self, *command, **extra):
        variables = environment(**self.variables | extra)
        return subprocess.run(command, env=variables, cwd=self.folder, capture_output=True, text=True)

    def rotaweb(self, *arguments):
        return self.run(BIN / "rotaweb", *arguments)

    def logs(self, name):
        return "".join(each.read_text() for each in sorted(self.folder.glob(f"{name}-*.log")))

    def sql(self, query):
        path = self.folder / "data" / "rotaweb.sqlite3"
        connection = (
            psycopg.connect(self.database, autocommit=True)
            if self.database
            else sqlite3.connect(path, 30, isolation_level=None)
        )
        with closing(connection):
            cursor = connection.execute(query)
            return cursor.fetchall() if cursor.description else None


@contextmanager
def installed(folder, *flags, **variables):
    """Yields an installation that is serving."""
    with Installation(folder, redis=bool(POSTGRES), **variables) as site:
        site.web = site.start_web(*flags)
        if site.redis:
            site.start_redis()
            site.start_worker()
        yield site
    assert "Traceback" not in site.logs("web") + site.logs("worker")


@contextmanager
def serving(folder, *flags):
    """Yields the process and the link that it printed."""
    with installed(folder, *flags) as site:
        yield site.web, site.link
