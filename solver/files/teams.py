"""Reads a pasted list or table of who can do which job."""

import re
from collections.abc import Sequence

from solver.errors import InputError
from solver.files.figures import NO, YES
from solver.files.pasted import LONGEST_NAME, NOTES_TITLE, Faults, lines_of
from solver.files.tables import Ids, Line, folded
from solver.problem import MOST_WORKERS
from solver.text import gettext as _

_JOBS_TITLE = re.compile(r"|(can[ _]do|jobs?|tasks?|skills?|trained( on| for)?|qualified( for)?)( ?\d+)?")
_NAMES_TITLE = re.compile(r"workers?|names?|employees?|staff|who")
_ALL = ("all", "any", "all jobs")


def read_team(text: str, jobs: Sequence[str]) -> dict[str, set[str]]:
    """Each worker's jobs, from lines like "Ann: press, saw" or from a table of ticks. A name alone can do them all."""
    lines, faults, team = lines_of(text), Faults(), dict[str, set[str]]()
    known, names = Ids("job", ((job, job) for job in jobs)), set[str]()
    header, lines = _under_header(lines, known)
    ticked = any(map(known.get, header))
    if not ticked and (odd := [title for title in header if not _JOBS_TITLE.fullmatch(folded(title))]):
        words = _("The column “{title}” is not a job. Call it Can do if it lists jobs, or Notes to pass over it.")
        raise InputError(words.format(title=odd[0][:40]))
    named_job = re.compile(rf"\b({'|'.join(re.escape(folded(job)) for job in jobs)})\b")
    for number, cells in lines:
        end = 0 if ticked else next((index for index, cell in enumerate(cells) if ":" in cell), 0)
        name, colon, first = (cells[0], "", "") if ticked else ", ".join(cells[: end + 1]).partition(":")
        cells = cells[end + 1 :]
        name = re.sub(r"^([-*•]|\d+[.)]) ", "", " ".join(name.split()))
        with faults.noting(number, name):
            if not name or len(name) > LONGEST_NAME:
                raise ValueError(_("the worker needs a name of 1 to {most} characters").format(most=LONGEST_NAME))
            if folded(name) in names:
                raise ValueError(_("this name is listed twice"))
            names.add(folded(name))
            if colon and not any([first.strip(), *cells]):
                raise ValueError(_("there is no job after the colon; leave the colon out for someone who can do all"))
            if not (colon or header or any(cells)) and named_job.search(folded(name)):
                raise ValueError(_("put a colon between the name and the jobs, or “: all” after the name"))
            if (
                not (colon or header)
                and len(cells) == 1
                and cells[0]
                and not named_job.search(folded(cells[0]))
                and folded(cells[0]) not in _ALL
            ):
                words = _("“{cell}” is no job; if it is part of the name, write “{name}, {cell}: all”")
                raise ValueError(words.format(cell=cells[0][:40], name=name[:40]))
            team[name] = _ticks(header, cells, known) if ticked else _listed([first, *cells], known, jobs)
    if len(team) > MOST_WORKERS:
        raise InputError(
            _("These are {count} names, and a unit has room for {most}.").format(count=len(team), most=MOST_WORKERS)
        )
    faults.tell()
    return team


def _under_header(lines: list[Line], known: Ids) -> tuple[list[str], list[Line]]:
    """The titles after that of the names, and the lines below them with the names first and without notes."""
    for index, (_number, titles) in enumerate(lines[:5]):
        named = [place for place, title in enumerate(titles) if _NAMES_TITLE.fullmatch(folded(title))]
        marks = {folded(cell) for _number, cells in lines[index + 1 :] for cell in cells[1:]}
        ticks = (
            any(map(known.get, titles[1:]))
            and marks - {""}
            and marks <= YES | NO | {""}
            and not any(map(known.get, marks))
        )
        if ticks or (named and (not index or any(map(known.get, titles)))) or (not index and not titles[0]):
            first = next(iter(named), 0)
            notes = {
                place
                for place, title in enumerate(titles)
                if re.match(NOTES_TITLE, folded(title)) and not known.get(title)
            }

            header, *body = ((number, _name_first(cells, first, notes)) for number, cells in lines[index:])
            return header[1][1:], body
    return [], lines


def _name_first(cells: list[str], name: int, dropped: set[int]) -> list[str]:
    others = (cell for place, cell in enumerate(cells) if place != name and place not in dropped)
    return [*(cells[name : name + 1] or [""]), *others]


def _ticks(header: list[str], cells: list[str], known: Ids) -> set[str]:
    for cell in cells:
        if folded(cell) not in YES | NO | {""}:
            raise ValueError(_("“{cell}” is neither a tick, such as x, nor empty").format(cell=cell[:30]))
    titles = [*header, *[""] * len(cells)]
    return {known.find(title) for title, cell in zip(titles, cells, strict=False) if folded(cell) in YES}


def _listed(cells: list[str], known: Ids, jobs: Sequence[str]) -> set[str]:
    found, cells = set(), [cell.strip() for cell in cells if cell.strip()]
    for cell in cells:
        for part in [cell] if known.get(cell) else filter(None, map(str.strip, re.split(r"[,;]", cell))):
            if not known.get(part) and folded(part) in _ALL:
                found |= set(jobs)
            elif not known.get(part) and all(map(known.get, part.split())):
                found |= set(map(known.find, part.split()))
            else:
                found.add(known.find(part))
    return found if cells else set(jobs)
