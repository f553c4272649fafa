"""The `rotaweb` command."""

import argparse
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from math import isfinite
from pathlib import Path
from time import monotonic
from typing import Any

from solver.errors import InputError

__all__ = ["main"]

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options, left_over = parser.parse_known_args(arguments, argparse.Namespace(started=monotonic()))
    if options.command == "check" and options.file is None and len(left_over) == 1 and left_over[0][:1] != "-":
        # In `check FILE --json PLAN`, argparse takes FILE for the plan.
        options.file, options.plan = options.plan, Path(left_over.pop())
    if left_over:
        parser.error(f"unrecognized arguments: {' '.join(left_over)}")
    try:
        # Imported late: `check` needs no OR-Tools, and `solve` no Django.
        return int(import_module(f"{__name__}.{options.command.replace('-', '_')}").run(options))
    except InputError as error:
        print(*(f"rotaweb: {fault}" for fault in error.faults), sep="\n", file=sys.stderr)
        return BAD_INPUT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="rotaweb", description="Plans shifts so that work wears people down less.")
    parser.add_argument("--version", action="version", version=version("rotaweb"))
    commands = parser.add_subparsers(dest="command", required=True)

    _add_installation_commands(commands)

    solve = commands.add_parser("solve", help="plan a problem file, with no database")
    check = commands.add_parser("check", help="judge a plan")
    for command in (solve, check):
        command.add_argument(
            "file",
            nargs="?",
            type=Path,
            metavar="FILE",
            help="a problem in JSON, a unit's workbook, or a benchmark instance",
        )
        command.add_argument("--example", metavar="NAME", help="a built-in problem, such as emergency-ward")
        command.add_argument("--json", action="store_true", help="print the result as one JSON object")
        command.add_argument("--upper", action="store_true", help="use the measurements' upper values")
    solve.add_argument("--head-counts", action="store_true", help="for a rotation: the worst dose by size of team")
    solve.add_argument(
        "--seconds", type=_seconds, default=60, metavar="N", help="time for the whole solve; default: 60"
    )
    solve.add_argument("--leave-open", action="store_true", help="with no valid plan, give one that leaves posts open")
    solve.add_argument("--goal", metavar="NAME", help="optimise this goal alone")
    solve.add_argument(
        "--front", metavar="GOALS", help="two or three goals, with commas: list the plans that none beats"
    )
    solve.add_argument("--out", type=Path, metavar="FILE", help="write the plan here as CSV")
    solve.add_argument("--layout", choices=["rows", "grid"], default="rows", help="a row a shift, or workers by days")
    check.add_argument("plan", type=Path, metavar="PLAN", help="a plan in either layout")

    roster = commands.add_parser("read-roster", help="print a roster from a spreadsheet as worker,date,code")
    roster.add_argument("file", type=Path, metavar="FILE", help="xlsx, xls, ods, CSV or TSV")
    roster.add_argument(
        "--month", type=_month, metavar="YYYY-MM", help="the month whose 1st it holds, if it names none"
    )
    roster.add_argument("--sheet", default="", metavar="NAME", help="read this sheet alone")
    roster.add_argument("--name-column", default="", metavar="LETTER", help="where the names are")
    roster.add_argument("--encoding", type=_encoding, default="", metavar="NAME", help="of a text file, such as cp1256")
    return parser


def _add_installation_commands(commands: Any) -> None:
    serve = commands.add_parser("serve", help="run the web application")
    serve.add_argument("--host", default="127.0.0.1", metavar="ADDRESS", help="to listen on; default: 127.0.0.1")
    serve.add_argument("--demo", action="store_true", help="load the examples")
    worker = commands.add_parser("worker", help="do the runs that the server sends to Redis")
    worker.add_argument("--runs", type=int, choices=range(1, 65), default=1, metavar="N", help="at once; default: 1")
    backup = commands.add_parser("backup", help="copy the whole database to one file, even while serving")
    backup.add_argument("file", nargs="?", type=Path, metavar="FILE", help="default: in the data folder's backups/")
    restore = commands.add_parser("restore", help="replace the whole database with a backup, even while serving")
    restore.add_argument("file", type=Path, metavar="FILE")
    password = commands.add_parser("new-password", help="reset an account, and print the link that sets its password")
    password.add_argument("name", metavar="USERNAME")
    for command in (serve, password):
        command.add_argument("--port", type=_port, default=8000, metavar="N", help="the server's; default: 8000")
    for command in (serve, worker, backup, restore, password):
        command.add_argument("--data-dir", type=Path, metavar="DIR", help="where the database and secret key are kept")


def _month(text: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r"(1[345]\d\d|19[7-9]\d|2[01]\d\d)-(0?[1-9]|1[0-2])", text)):
        raise argparse.ArgumentTypeError(f"“{text}” is not a month like 2027-03")
    return int(found[1]), int(found[2])


def _encoding(text: str) -> str:
    try:
        "".encode(text or "utf-8")
    except LookupError:
        raise argparse.ArgumentTypeError(f"“{text}” is not an encoding") from None
    return text


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = 0
    if not isfinite(seconds) or seconds <= 0:
        raise argparse.ArgumentTypeError(f"“{text}” is not a number of seconds above 0")
    return seconds


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"“{text}” is not a port from 0 to 65535")
    return int(text)
