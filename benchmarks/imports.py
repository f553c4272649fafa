"""Times the import of invented rosters through the pages' own code: python -m benchmarks.imports."""

import argparse
import os
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from multiprocessing import get_context
from random import Random

from benchmarks.tables import show

SIZES = (75, 365), (150, 365), (300, 365), (600, 365)


def invented(workers: int, days: int, kind: str) -> bytes:
    from solver.files.writing import as_csv, as_workbook

    random, dates = Random(0), [date(2027, 1, 1) + timedelta(day) for day in range(days)]
    rows: list[list[object]] = [["Name", *dates]]
    for number in range(workers):
        codes, away = random.choices(["M", "E", "N", "off"], k=days), random.randrange(days - 14)
        codes[away : away + 14] = ["AL"] * 14
        rows.append([f"Worker {number}", *codes])
    return as_workbook({"Roster": rows}) if kind == "xlsx" else as_csv(rows).encode()


def imported(data: bytes) -> tuple[float, float, float]:
    """The seconds to read it and to match and store it, and the megabytes that this added."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"DJANGO_SETTINGS_MODULE": "rotaweb.settings", "ROTAWEB_DATA_DIR": folder, "DATABASE_URL": ""}
        import django
        from django.core.management import call_command

        django.setup()
        call_command("migrate", verbosity=0)
        from rotaweb.forms.rosters import MatchForm
        from rotaweb.importing.rosters import import_roster
        from rotaweb.models import Unit
        from solver.files.rosters.found import Corrections
        from solver.files.rosters.reader import read_roster

        unit, before, started = Unit.objects.create(name="Ward"), _megabytes(), time.monotonic()
        found, read = read_roster(data, Corrections()), time.monotonic()
        offered = {each.name: each.value() for each in MatchForm(unit=unit, found=found, title="")}
        form = MatchForm(offered, unit=unit, found=found, title="")
        assert form.is_valid(), form.errors
        plan, stored = import_roster(unit, found, form.decisions, None)[0], time.monotonic()
        assert plan.assignments.count() == sum(each.code in "MEN" for each in found.entries)
        return read - started, stored - read, _megabytes() - before


def _megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def row(workers: int, days: int, kind: str) -> list[object]:
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        data = fresh.submit(invented, workers, days, kind).result()
        read, stored, megabytes = fresh.submit(imported, data).result()
    return [
        f"{workers} × {days}, {kind}",
        f"{len(data) / 1024:.0f} kB",
        f"{read:.1f} s",
        f"{read + stored:.1f} s",
        f"{megabytes:.0f} MB",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="put the table into docs/figures.md")
    cases = [*((*size, "xlsx") for size in SIZES), (300, 365, "csv")]
    show(
        ["workers × days", "file", "read", "read and stored", "memory added"],
        (row(*each) for each in cases),
        parser.parse_args().write,
    )


if __name__ == "__main__":
    main()
