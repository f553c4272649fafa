"""Real processes for tests to start and stop: Rotaweb's server, a Celery worker, Redis."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

BIN = Path(sys.executable).parent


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
def running(command, log, ready, **extra):
    """Yields the process and the match of `ready` in its output."""
    with log.open("w") as output:
        process = subprocess.Popen(command, stdout=output, stderr=output, env=environment(**extra), cwd=log.parent)
    try:
        wait_for(lambda: re.search(ready, log.read_text()) or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield process, re.search(ready, log.read_text())
    finally:
        process.terminate()
        try:
            process.wait(15)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


@contextmanager
def serving(folder, *flags, **extra):
    """Yields the process and the link that it printed."""
    command = [BIN / "rotaweb", "serve", "--port", "0", "--data-dir", folder / "data", *flags]
    with running(command, folder / "serve.log", r"(http://\S+)\n", **extra) as (process, match):
        yield process, match[1]
    assert "Traceback" not in (folder / "serve.log").read_text()


def redis_server(folder, port):
    command = [need("redis-server"), "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    return running(command, folder / "redis.log", "Ready to accept")


def celery_worker(folder, redis_url):
    command = [BIN / "celery", "-A", "rotaweb.celery", "worker", "--loglevel", "INFO"]
    return running(
        command, folder / "worker.log", r"ready\.", REDIS_URL=redis_url, ROTAWEB_DATA_DIR=str(folder / "data")
    )
