"""Reads a pasted list or table of jobs with their readings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import takewhile

from solver.errors import InputError
from solver.files.dates import one_day
from solver.files.figures import Reading, check_unit, combined, read_number, read_reading
from solver.files.pasted import LONGEST_NAME, NOTES_TITLE, Faults, lines_of, separator_of
from solver.files.tables import Line, folded
from solver.hazards.base import Hazard
from solver.measurements import Measurement
from solver.problem import MOST_JOBS, MOST_WORKERS
from solver.text import gettext as _

_TITLES = {
    "upper": r"\b(upper|max|highest)",
    "vibration": r"vibrat|\bhav\b|\bahv\b|m/s",
    "noise": r"noise|sound|\bdb|l_?a?eq|^level|^reading",
    "date": r"^date|^measured|^when",
    "source": r"^source|^instrument|^meter",
    "people": r"^(number of |no\.? of )?(people|persons|workers|staff|operators|needed|head ?count)",
    "job": r"^(job|task|name|machine|(work ?)?station|post|area|activity)",
    "note": NOTES_TITLE,
}
_ENDS_IN_A_READING = re.compile(r"(.*?[^\s:=])[\s:=]+(?:[-–] )?(\d+(?:[.,\u066b]\d+)?(?:\s*[^\W\d]\S*)?)")
_STARTS_A_NUMBER = re.compile(r"[-+.]?(\d{1,20})")
_TWO_OR_ONE = re.compile(r"(?<![\d.])\d{2,3},\d\d(?![\d.])")
# With any other word, a title means something else: a background level, a dose, a duration, another unit.
_READING_WORDS = re.compile(
    r"\bdb\W{0,2}[a-z]?\b|\b\w+/s[\w^/]*|\bl_?a?eq(,? ?t)?\b|\d+|\b(noise|sound|pressure|level|reading|measurement"
    r"|measured|mean|average|value|in|hand|arm|vibration|magnitude|hav|ahv|upper|max|maximum|highest)s?\b"
)
_BARE_HEADER = re.compile(r"(job|task|machine|station)s? (noise|level|dba?)\D*")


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


def read_jobs(text: str, hazards: Mapping[str, Hazard]) -> list[SurveyedJob]:
    """A job and its noise level on each line, or a table with a header. A job listed twice was measured twice."""
    lines, faults, jobs = lines_of(text), Faults(), dict[str, SurveyedJob]()
    separator = separator_of(text)
    opening = list(takewhile(lambda line: not any(map(_STARTS_A_NUMBER.match, line[1])), lines[:5]))
    header = max((index for index, (_number, cells) in enumerate(opening) if _is_header(cells)), default=None)
    columns = None if header is None else _columns(lines[header], hazards)
    for number, cells in lines[: header or 0]:
        with faults.noting(number, cells[0]):
            if (found := _ENDS_IN_A_READING.fullmatch(" ".join(cells).strip())) and _could_be_a_level(found[2], 30):
                raise ValueError(_("this looks like a job, but stands above the header"))
    as_typed = re.split(r"\r\n?|\n", text)
    for number, cells in lines if header is None else lines[header + 1 :]:
        if (header is not None and cells == lines[header][1]) or _BARE_HEADER.fullmatch(folded(" ".join(cells))):
            continue
        row = (
            list(zip(columns, [*cells, *[""] * len(columns)], strict=False))
            if columns
            else _bare(cells, separator == "\t")
        )
        name = " ".join(dict(row)["job"].split())
        with faults.noting(number, name):
            if not name or len(name) > LONGEST_NAME:
                raise ValueError(_("the job needs a name of 1 to {most} characters").format(most=LONGEST_NAME))
            found = None if columns or separator != "," else _TWO_OR_ONE.search(as_typed[number - 1])
            if found and all(_could_be_a_level(each, 30) for each in found[0].split(",")):
                raise ValueError(
                    _("“{text}” could be one reading or two; use a point, or a semicolon").format(text=found[0])
                )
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


def _role(title: str) -> str | None:
    return next((role for role, pattern in _TITLES.items() if re.search(pattern, folded(title))), None)


def _is_header(cells: list[str]) -> bool:
    titles = [each for each in cells if not re.search(r"\s\d\d", each)]
    return sum(map(bool, cells)) > 1 and any(_role(each) in ("noise", "vibration") for each in titles)


def _columns(header: Line, hazards: Mapping[str, Hazard]) -> list[str]:
    """An upper value belongs to the hazard that it names, or else to the one on its left."""
    (number, titles), faults, roles = header, Faults(), list[str]()
    for title in titles:
        role = _role(title) or ("note" if roles and not title else None if roles else "job")
        with faults.noting(number, title):
            if role == "upper":
                named = [id for id in hazards if re.search(_TITLES[id], folded(title))]
                role = f"upper {next(iter(named or [each for each in reversed(roles) if each in hazards]), 'noise')}"
            if role is None:
                raise ValueError(
                    _(
                        "this column is not known; "
                        "use Job, Noise, Vibration, Upper, People, Date or Source, or Notes to pass over it"
                    )
                )
            if role.split()[-1] in hazards and re.search(
                r"[\w%]", _READING_WORDS.sub("", folded(title).replace("_", " "))
            ):
                raise ValueError(
                    _(
                        "this may not be the job’s own level in {unit}; "
                        "rename the column, or call it Notes to pass over it"
                    ).format(unit=hazards[role.split()[-1]].reading_unit)
                )
            if role in roles and role not in (*hazards, "note"):
                raise ValueError(_("another column says the same"))
            unit = re.search(r"\bdb\W{0,2}[a-z]?\b|\b\w+/s[\w^/]*", folded(title).replace("_", " "))
            if unit and role.split()[-1] in hazards:
                check_unit(unit[0], hazards[role.split()[-1]])
        roles.append(role or "note")
    if "job" not in roles:
        faults.append(_("Line {line}: no column is called Job.").format(line=number))
    faults.tell()
    return roles


def _bare(cells: list[str], in_columns: bool) -> list[tuple[str, str]]:
    """Without a header, all that follows the name is noise."""
    cells = cells if in_columns else [part.strip() for cell in cells for part in cell.split(";")]
    name, *rest = cells[:1] + list(filter(None, cells[1:]))
    if (
        len(rest) == 1
        and re.fullmatch(r"[0-2]?\d(\s*db.*)?", rest[0], re.IGNORECASE)
        and re.search(r"[\s:=]\d{2,3}$", name)
    ):
        name, rest = f"{name},{rest[0]}", []  # that was a decimal comma
    while not (rest and in_columns) and (found := _ENDS_IN_A_READING.fullmatch(name)):
        if rest and not _could_be_a_level(found[2], 60):
            break
        if rest and found[2].isdecimal() and ":" not in name:
            return [("job", name), ("unclear", found[2])]
        marked, name, rest = name[len(found[1]) : found.start(2)], found[1], [found[2], *rest]
        if marked.strip(" -–"):
            break
    first, *others = rest or [""]
    return [("job", name.rstrip(":")), ("noise", first), *(("repeat", each) for each in others)]


def _could_be_a_level(text: str, lowest: int) -> bool:
    figure = _STARTS_A_NUMBER.match(text)
    return bool(figure and lowest <= int(figure[1]) <= 140)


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
                hint = _("; type 0 where there is none") if role == "vibration" and not re.search(r"\d", cell) else ""
                raise ValueError(f"{hazards[role].label.lower()}: {error}{hint}") from None
            job.values.setdefault(role, []).extend(reading.repeats or [reading.value])
            job.reading(hazards[role])
    elif not cell:
        return
    elif (id := role.removeprefix("upper ")) in hazards:
        try:
            job.uppers[id] = max(read_reading(cell, hazards[id]).value, job.uppers.get(id, Decimal()))
        except ValueError as error:
            words = _("upper value of {hazard}: {cause}; for another hazard, name it in the title, as in Upper noise")
            raise ValueError(words.format(hazard=hazards[id].label.lower(), cause=error)) from None
    elif role == "people":
        if (count := read_number(cell)) != int(count) or not 1 <= count <= MOST_WORKERS:
            raise ValueError(
                _("the people must be a whole number from 1 to {most}, not {cell}").format(most=MOST_WORKERS, cell=cell)
            )
        job.people = max(job.people, int(count))
    elif role == "date":
        job.measured_on = max(one_day(cell), job.measured_on or date.min)
    elif role == "source":
        sources = dict.fromkeys(filter(None, [*job.source.split("; "), " ".join(cell.split())]))
        job.source = "; ".join(sources)[:LONGEST_NAME]
