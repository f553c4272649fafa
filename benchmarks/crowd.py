"""Many people edit while a solve runs: python -m benchmarks.crowd [--postgres URL] [--write].

Each person is a thread that sends what the editor's script sends. With `--postgres`, the address of an empty
database, there is a second row for it, with Redis and a worker.
"""

import argparse
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from statistics import median, quantiles
from typing import Any
from uuid import uuid4

from benchmarks.tables import show
from benchmarks.visitor import Visitor
from solver import examples

PASSWORD = "a password for the benchmark"
ROTAWEB = str(Path(sys.executable).with_name("rotaweb"))
POLL_SECONDS = 3
TITLES = "database", "people", "plans", "edits", "an edit: median, 95th percentile", "worst", "errors", "lost edits"


@dataclass
class Person:
    """Each has a row of their own, so every cell must end as they left it."""

    visitor: Visitor
    address: str
    worker: str
    cells: dict[str, str] = field(default_factory=dict)
    times: list[float] = field(default_factory=list)
    errors: int = 0

    def edit(self, seconds: float, pause: float, seed: int) -> None:
        random, state = Random(seed), self.visitor.json(self.address)
        layout, self.cells = state["layout"], self.stored()
        posts, end = ["", *(each["key"] for each in layout["posts"])], time.monotonic() + seconds
        while time.monotonic() < end:
            wait = random.expovariate(1 / pause)
            time.sleep(min(wait, POLL_SECONDS))
            address = f"{self.address}?stamp={state['stamp']}&revision={state['revision']}"
            try:
                if wait > POLL_SECONDS:
                    state = self.visitor.json(address) or state
                    continue
                was = self.cells.get(slot := random.choice(layout["columns"])["key"], "")
                now, began = random.choice([each for each in posts if each != was]), time.monotonic()
                state = self.visitor.json(address, {"key": uuid4().hex, "cells": [[self.worker, slot, was, now]]})
                self.times.append(time.monotonic() - began)
                self.cells[slot] = now
                self.errors += bool(state["refusal"])
            except OSError:
                self.errors += 1

    def stored(self) -> dict[str, str]:
        return dict(
            next(row["cells"] for row in self.visitor.json(self.address)["rows"] if row["worker"] == self.worker)
        )

    def lost(self) -> int:
        stored = self.stored()
        return sum(stored.get(slot, "") != held for slot, held in self.cells.items())


@contextmanager
def started(command: list[str], variables: dict[str, str]) -> Iterator[Any]:
    with subprocess.Popen(command, env=os.environ | variables, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout
        finally:
            process.terminate()


@contextmanager
def installation(postgres: str) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        variables = {"ROTAWEB_DATA_DIR": folder, "DATABASE_URL": postgres, "REDIS_URL": ""}
        if postgres:
            with socket.create_server(("127.0.0.1", 0)) as probe:
                port = probe.getsockname()[1]
            stack.enter_context(started(["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""], {}))
            variables["REDIS_URL"] = f"redis://127.0.0.1:{port}/0"
        lines = stack.enter_context(started([ROTAWEB, "serve", "--port", "0"], variables))
        link = next(line.split()[-1] for line in lines if "http://" in line)
        if postgres:
            stack.enter_context(started([ROTAWEB, "worker"], variables))
        yield link


def run_until(admin: Visitor, example: str, field: str) -> str:
    """Adds the example as a unit, and starts a run. Gives its address once it has that field."""
    unit = f"/api/v1/units/{admin.json('/api/v1/units', examples.problem(example).to_data())['id']}"
    run = f"{unit}/runs/{admin.json(f'{unit}/runs', {'seconds': 1200})['id']}"
    while not admin.json(run)[field]:
        time.sleep(0.5)
    return run


def measure(postgres: str, options: argparse.Namespace) -> list[object]:
    with installation(postgres) as link:
        (admin := Visitor(link)).found(link, PASSWORD)
        plan = admin.json(run_until(admin, "emergency-ward", "plan"))["plan"]
        addresses, people = [], []
        for _copy in range(options.plans):
            admin.post(f"/units/1/plans/{plan}/copy/")
            addresses.append(admin.place.replace("/edit/", "/cells/"))
        for place, worker in enumerate(examples.problem("emergency-ward").workers[: options.people]):
            page = admin.post("/units/1/accounts/new/", username=f"planner{place}", roles="planner")
            invitation = re.findall(r"http://\S+/join/[\w-]+/", page)[0]
            (visitor := Visitor(link)).post(invitation, new_password1=PASSWORD, new_password2=PASSWORD)
            people.append(Person(visitor, addresses[place % len(addresses)], worker.id))
        solve = run_until(admin, "care-home", "goals")
        with ThreadPoolExecutor(len(people)) as pool:
            for done in [
                pool.submit(each.edit, options.seconds, options.pause, seed) for seed, each in enumerate(people)
            ]:
                done.result()
        if admin.json(solve)["state"] != "running":
            raise SystemExit("the solve ended before the editing did")
        times = [1000 * each for person in people for each in person.times]
        recorded = sum(admin.json(each)["revision"] for each in addresses)
        return [
            "PostgreSQL, with Redis" if postgres else "SQLite",
            len(people),
            len(addresses),
            len(times),
            f"{median(times):.0f} ms, {quantiles(times, n=20)[-1]:.0f} ms",
            f"{max(times):.0f} ms",
            sum(each.errors for each in people),
            max(abs(len(times) - recorded), sum(each.lost() for each in people)),
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", default="", metavar="URL")
    parser.add_argument("--people", type=int, default=25, choices=range(1, 31), metavar="N")
    parser.add_argument("--plans", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--pause", type=float, default=2, help="mean seconds between one person's edits")
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    show(TITLES, (measure(each, options) for each in dict.fromkeys(["", options.postgres])), options.write)


if __name__ == "__main__":
    main()
