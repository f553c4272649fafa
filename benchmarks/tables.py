"""Prints a table row by row, and can put it into the docs."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

FIGURES = Path(__file__).parents[1] / "docs" / "figures.md"


def show(titles: Sequence[str], rows: Iterable[Sequence[object]], write: bool = False) -> None:
    """With `write`, it replaces the table in the docs that has the same titles."""
    lines = [_printed(titles), _printed(["---"] * len(titles)), *map(_printed, rows)]
    if write:
        text, count = re.subn(rf"(?m)^{re.escape(lines[0])}(\|.*\n)*", lambda _old: "".join(lines), FIGURES.read_text())
        if count != 1:
            raise SystemExit(f"{FIGURES.name} has no single table with these titles")
        FIGURES.write_text(text)


def _printed(cells: Sequence[object]) -> str:
    line = "| " + " | ".join(map(str, cells)) + " |\n"
    print(line, end="", flush=True)
    return line
