"""Reads what a safety engineer pastes: jobs with their readings, and who can do which."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import takewhile

from solver.errors import InputError
from solver.files.figures import Reading, check_unit, combined, read_number, read_reading
from solver.files.tables import Ids, Line, folded, one_day, rows
from solver.hazards.base import Hazard
from solver.measurements import Measurement
from solver.problem import MOST_JOBS, MOST_WORKERS
from solver.text import gettext as _

MOST_CHARACTERS = 2_000_000
LONGEST_NAME = 200
_TITLES = {
    "upper": r"\b(upper|max|highest)",
    "vibration": r"vibrat|\bhav\b|\bahv\b|m/s",
    "noise": r"noise|sound|\bdb|l_?a?eq|^level|^reading",
    "date": r"^date|^measured|^when",
    "source": r"^source|^instrument|^meter",
    "people": r"^(number of |no\.? of )?(people|persons|workers|staff|operators|needed|head ?count)",
    "job": r"^(job|task|name|machine|(work ?)?station|post|area|activity)",
    "note": r"^(note|comment|remark)",
}
_ENDS_IN_A_READING = re.compile(r"(.*?[^\s:=])[\s:=]+(?:[-–] )?(\d+(?:[.,\u066b]\d+)?(?:\s*[^\W\d]\S*)?)")
_STARTS_A_NUMBER = re.compile(r"[-+.]?(\d{1,20})")
_BARE_HEADER = re.compile(r"(job|task|machine|station)s? (noise|level|dba?)\D*")
_NAMES_TITLE = re.compile(r"workers?|names?|employees?|staff|who")
_YES, _NO = {"x", "y", "yes", "1", "true", "✓", "✔", "ok"}, {"", "-", "–", "n", "no", "0", "false"}


@dataclass
class SurveyedJob:
    name: str
    people: int = 1
    measured_on: date | None = None
    source: str = ""
    values: dict[str, list[Decimal]] = field(default_factory=dict)  # by hazard
    uppers: dict[str, Decimal] = field(default_factory=dict)

    def reading(self, hazard: Hazard) -> Reading:
        return combined(self.values[hazard.id], hazard)

    def measurement(self, hazard: Hazard, job: str) -> Measurement:
        value, repeats = self.reading(hazard)
        details = {"upper": self.uppers.get(hazard.id), "measured_on": self.measured_on, "source": self.source}
        return Measurement.model_validate(
            {"hazard": hazard.id, "job": job, "value": value, "repeats": repeats} | details
        )


class _Faults(list[str]):
    @contextmanager
    def noting(self, line: int, name: str) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            where = (
                _("Line {line} ({name})").format(line=line, name=name[:40])
                if name
                else _("Line {line}").format(line=line)
            )
            self.append(f"{where}: {error}" + "." * (not str(error).endswith("?")))

    def tell(self) -> None:
        if self:
            raise InputError(*self)


def read_jobs(text: str, hazards: Mapping[str, Hazard]) -> list[SurveyedJob]:
    """A job and its noise level on each line, or a table with a header. A job listed twice was measured twice."""
    lines, faults, jobs = _lines(text), _Faults(), dict[str, SurveyedJob]()
    in_columns = "\t" in text and _separator(text) == "\t"
    opening = list(takewhile(lambda line: not any(map(_STARTS_A_NUMBER.match, line[1])), lines[:5]))
    header = max((index for index, (_number, cells) in enumerate(opening) if _is_header(cells)), default=None)
    columns = None if header is None else _columns(lines[header], hazards)
    for number, cells in lines if header is None else lines[header + 1 :]:
        if (header is not None and cells == lines[header][1]) or _BARE_HEADER.fullmatch(folded(" ".join(cells))):
            continue
        row = list(zip(columns, [*cells, *[""] * len(columns)], strict=False)) if columns else _bare(cells, in_columns)
        name = " ".join(dict(row)["job"].split())
        with faults.noting(number, name):
            if not name or len(name) > LONGEST_NAME:
                raise ValueError(_("the job needs a name of 1 to {most} characters").format(most=LONGEST_NAME))
            if columns and any(cells[len(columns) :]):
                raise ValueError(_("there are more cells than the header has; write decimals with a point"))
            job = jobs.setdefault(folded(name), SurveyedJob(name))
            for role, cell in row:
                with faults.noting(number, name):
                    _take(job, role, cell, hazards)
    if len(jobs) > MOST_JOBS:
        raise InputError(
            _("These are {count} jobs, and a unit has room for {most}.").format(count=len(jobs), most=MOST_JOBS)
        )
    faults.tell()
    for job in jobs.values():
        for id, upper in job.uppers.items():
            if id not in job.values or upper < job.reading(hazards[id]).value:
                faults.append(_("{job}: the upper value must be at or above a reading.").format(job=job.name))
    faults.tell()
    if not jobs:
        raise InputError(_("There is no job here. Put a job and its level on each line."))
    return list(jobs.values())


def _lines(text: str) -> list[Line]:
    if len(text) > MOST_CHARACTERS:
        raise InputError(_("This is longer than the {most:,} characters allowed.").format(most=MOST_CHARACTERS))
    text = re.sub(r"\r\n?", "\n", text)
    return rows(text, _separator(text))


def _separator(text: str) -> str:
    """That of the most lines. A comma comes last, since it may be a decimal one."""
    lines = text.splitlines()
    return max("\t;|,", key=lambda each: sum(each in line for line in lines))


def _role(title: str) -> str | None:
    return next((role for role, pattern in _TITLES.items() if re.search(pattern, folded(title))), None)


def _is_header(cells: list[str]) -> bool:
    titles = [each for each in cells if not re.search(r"\s\d\d", each)]
    return sum(map(bool, cells)) > 1 and any(_role(each) in ("noise", "vibration") for each in titles)


def _columns(header: Line, hazards: Mapping[str, Hazard]) -> list[str]:
    """An upper value belongs to the hazard that it names, or else to the one on its left."""
    (number, titles), faults, roles = header, _Faults(), list[str]()
    for title in titles:
        role = _role(title) or ("note" if roles and not title else None if roles else "job")
        with faults.noting(number, title):
            if role == "upper":
                named = [id for id in hazards if re.search(_TITLES[id], folded(title))]
                role = f"upper {next(iter(named or [each for each in reversed(roles) if each in hazards]), 'noise')}"
            if role is None:
                raise ValueError(
                    _("this column is not known; use Job, Noise, Vibration, Upper, People, Date or Source")
                )
            if role in roles and role not in (*hazards, "note"):
                raise ValueError(_("another column says the same"))
            if role in hazards and (unit := re.search(r"\bdb\W{0,2}[a-z]?\b|\b\w+/s\S*", folded(title).rstrip(")]"))):
                check_unit(unit[0], hazards[role])
        roles.append(role or "note")
    if "job" not in roles:
        faults.append(_("Line {line}: no column is called Job.").format(line=number))
    faults.tell()
    return roles


def _bare(cells: list[str], in_columns: bool) -> list[tuple[str, str]]:
    """Without a header, all that follows the name is noise."""
    cells = cells if in_columns else [part.strip() for cell in cells for part in cell.split(";")]
    name, *rest = cells[:1] + list(filter(None, cells[1:]))
    if len(rest) == 1 and re.fullmatch(r"\d(\s*db.*)?", rest[0], re.IGNORECASE) and re.search(r"[\s:=]\d{2,3}$", name):
        name, rest = f"{name},{rest[0]}", []  # that was a decimal comma
    while not (rest and in_columns) and (found := _ENDS_IN_A_READING.fullmatch(name)):
        figure = _STARTS_A_NUMBER.match(found[2])
        whole = int(figure[1]) if figure else 0
        if rest and not 60 <= whole <= 140:
            break
        if rest and found[2].isdecimal() and ":" not in name:
            return [("job", name), ("unclear", found[2])]
        marked, name, rest = name[len(found[1]) : found.start(2)], found[1], [found[2], *rest]
        if marked.strip():
            break
    first, *others = rest or [""]
    return [("job", name.rstrip(":")), ("noise", first), *(("repeat", each) for each in others)]


def _take(job: SurveyedJob, role: str, cell: str, hazards: Mapping[str, Hazard]) -> None:
    if role == "unclear":
        raise ValueError(
            _("{cell} could be part of the name or a reading; put a colon after the name").format(cell=cell)
        )
    if role == "repeat":
        try:
            _take(job, "noise", cell, hazards)
        except ValueError:
            words = _(
                "“{cell}” is no noise level; to give more than levels, start with a header such as Job, Noise, People"
            )
            raise ValueError(words.format(cell=cell[:30])) from None
    elif role in hazards:
        if cell or role not in job.values:
            try:
                reading = read_reading(cell, hazards[role])
            except ValueError as error:
                raise ValueError(f"{hazards[role].label.lower()}: {error}") from None
            job.values.setdefault(role, []).extend(reading.repeats or [reading.value])
            job.reading(hazards[role])
    elif not cell:
        return
    elif (id := role.removeprefix("upper ")) in hazards:
        job.uppers[id] = max(read_reading(cell, hazards[id]).value, job.uppers.get(id, Decimal()))
    elif role == "people":
        if (count := read_number(cell)) != int(count) or not 1 <= count <= MOST_WORKERS:
            raise ValueError(
                _("the people must be a whole number from 1 to {most}, not {cell}").format(most=MOST_WORKERS, cell=cell)
            )
        job.people = max(job.people, int(count))
    elif role == "date":
        job.measured_on = max(one_day(cell), job.measured_on or date.min)
    elif role == "source":
        job.source = "; ".join(dict.fromkeys(filter(None, [*job.source.split("; "), " ".join(cell.split())])))[
            :LONGEST_NAME
        ]


def read_team(text: str, jobs: Sequence[str]) -> dict[str, set[str]]:
    """Each worker's jobs, from lines like "Ann: press, saw" or from a table of ticks. A name alone can do them all."""
    lines, faults, team = _lines(text), _Faults(), dict[str, set[str]]()
    known, names = Ids("job", ((job, job) for job in jobs)), set[str]()
    header, lines = _under_header(lines, known)
    ticked = any(map(known.get, header))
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
            any(map(known.get, titles[1:])) and marks - {""} and marks <= _YES | _NO and not any(map(known.get, marks))
        )
        if ticks or (named and (not index or any(map(known.get, titles)))) or (not index and not titles[0]):
            first = next(iter(named), 0)
            notes = {place for place, title in enumerate(titles) if _role(title) == "note" and not known.get(title)}

            header, *body = ((number, _name_first(cells, first, notes)) for number, cells in lines[index:])
            return header[1][1:], body
    return [], lines


def _name_first(cells: list[str], name: int, dropped: set[int]) -> list[str]:
    others = (cell for place, cell in enumerate(cells) if place != name and place not in dropped)
    return [*(cells[name : name + 1] or [""]), *others]


def _ticks(header: list[str], cells: list[str], known: Ids) -> set[str]:
    for cell in cells:
        if folded(cell) not in _YES | _NO:
            raise ValueError(_("“{cell}” is neither a tick, such as x, nor empty").format(cell=cell[:30]))
    titles = [*header, *[""] * len(cells)]
    return {known.find(title) for title, cell in zip(titles, cells, strict=False) if folded(cell) in _YES}


def _listed(cells: list[str], known: Ids, jobs: Sequence[str]) -> set[str]:
    found, cells = set(), [cell.strip() for cell in cells if cell.strip()]
    for cell in cells:
        for part in [cell] if known.get(cell) else filter(None, map(str.strip, re.split(r"[,;]", cell))):
            if not known.get(part) and folded(part) in ("all", "any", "all jobs"):
                return set(jobs)
            found |= set(
                map(known.find, part.split() if not known.get(part) and all(map(known.get, part.split())) else [part])
            )
    return found if cells else set(jobs)
