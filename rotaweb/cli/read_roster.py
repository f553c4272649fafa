"""`rotaweb read-roster`."""

import csv
import io
import sys
from argparse import Namespace

from rotaweb.cli.inputs import naming
from solver.errors import InputError
from solver.files.decoding import read_bytes
from solver.files.rosters.dating import MonthNeededError
from solver.files.rosters.found import Corrections
from solver.files.rosters.reader import read_roster


def run(options: Namespace) -> int:
    corrections = Corrections(options.sheet, options.name_column.upper(), options.month, encoding=options.encoding)
    with naming(options.file):
        try:
            found = read_roster(read_bytes(options.file), corrections)
        except MonthNeededError as error:
            raise InputError(f"{error.faults[0]}, with --month YYYY-MM") from None
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([("worker", "date", "code"), *found.entries])
    for note in found.notes:
        print(f"rotaweb: {note}", file=sys.stderr)
    sys.stdout.flush()
    sys.stdout.buffer.write(text.getvalue().encode())
    return 0
