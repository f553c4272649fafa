"""Workers, their skills and their preferences."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.importing.tables.base import Kind, parts, state
from rotaweb.models import Worker
from rotaweb.units import free_code, skills_of
from solver.errors import InputError
from solver.files.columns import TITLE_ROWS, Column, Row, Table, plain_title
from solver.files.figures import read_amount, read_minutes, read_yes
from solver.files.preferences import read_preferences
from solver.files.sheets import Sheet
from solver.files.tables import folded
from solver.problem import MOST_WORKERS
from solver.schema import check_id

_FIGURES = "contract_hours", "hourly_rate", "vo2max", "evaluation"


def _hours(text: str) -> Decimal:
    return read_minutes(text) / 60 if ":" in text else read_amount(text)


class _WithSkills(Kind):
    section = "workers"

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {folded(skill): skill for skill in skills_of(self.unit)}

    def spelled(self, skills: Iterable[str]) -> list[str]:
        return sorted({self._spellings.setdefault(folded(each), each) for each in skills}, key=str.casefold)


class Workers(_WithSkills):
    title = _("Workers")
    summary = _("A row for each. They are matched by id, or else by name, and those who are not listed stay.")
    opened_by = "workers-new"

    @property
    def _hidden(self) -> set[str]:
        return {*("hourly_rate", "evaluation") * (not self.sight.pay), *("vo2max",) * (not self.sight.health)}

    def columns(self) -> Sequence[Column]:
        columns = [
            Column(
                "name",
                gettext("Name"),
                lambda text: " ".join(text.split()),
                True,
                ("worker", "employee", "full name", "staff", "first name"),
            ),
            Column(
                "code", gettext("Id"), check_id, also=("staff id", "employee id", "staff number", "employee number")
            ),
            Column("skills", gettext("Skills"), parts, also=("skill", "qualifications", "level")),
            Column("contract_hours", gettext("Hours a week"), _hours, also=("hours", "weekly hours", "hours per week")),
            Column("hourly_rate", gettext("Hourly rate"), read_amount, also=("rate", "pay")),
            Column("vo2max", gettext("VO2max"), read_amount, also=("vo2 max",)),
            Column("evaluation", gettext("Evaluation"), read_amount),
            Column("active", gettext("In new plans"), read_yes),
            Column("surname", gettext("Surname"), also=("last name", "family name")),
        ]
        return [each for each in columns if each.key not in self._hidden]

    def template(self) -> list[Sequence[Any]]:
        titles, *rows = super().template()
        return [titles[:-1], *rows]  # a surname may come in a column of its own, but need not

    def rows(self) -> Iterable[Sequence[Any]]:
        for each in self.unit.workers.all():
            yield (
                each.name,
                each.code,
                "; ".join(each.skills),
                *(getattr(each, name) for name in _FIGURES if name not in self._hidden),
                "yes" if each.active else "no",
            )

    @cached_property
    def _known(self) -> tuple[dict[str, Worker], dict[str, Worker]]:
        everyone = list(self.unit.workers.prefetch_related("starting_loads__hazard"))
        return {folded(each.code): each for each in everyone}, {folded(each.name): each for each in everyone}

    def take_row(self, table: Table, row: Row) -> None:
        (by_code, by_name), given = self._known, row.values
        given["name"] = " ".join([given["name"], *(given.get("surname") or "").split()])
        if folded(given["name"]) in ("total", "totals", "sum") and folded(given["name"]) not in by_name:
            raise ValueError(gettext("this is a row of totals; remove it"))
        if re.match(r"(key|legend\w*|notes?) ?:", folded(given["name"])):
            raise ValueError(gettext("this is a note, and no worker; remove it"))
        namesake = by_name.get(folded(given["name"]))
        worker = by_code.get(folded(given["code"])) if given.get("code") else namesake
        if namesake and worker != namesake and not (worker and folded(worker.name) == folded(given["name"])):
            words = gettext("“{name}” has the id “{id}” already; use that, or add something that tells the two apart")
            raise ValueError(words.format(name=namesake, id=namesake.code))
        if not worker and len(by_code) >= MOST_WORKERS:
            raise InputError(gettext("A unit has room for {most} workers.").format(most=MOST_WORKERS))
        worker = worker or Worker(unit=self.unit, code=given.get("code") or free_code(given["name"], by_code))
        table.once(self.seen, worker.code, row.number)
        before, worker.name = state(worker), given["name"]
        if "skills" in given and set(map(folded, given["skills"] or ())) != set(map(folded, worker.skills)):
            worker.skills = self.spelled(given["skills"] or ())
        if worker.archived_on and given.pop("active", None):
            self.tally.notes.append(gettext("{name} is archived, and stays out of new plans.").format(name=worker))
        for name in given.keys() & {*_FIGURES, "active"}:
            if given[name] is not None or name not in ("contract_hours", "active"):
                setattr(worker, name, given[name])
        if 0 < worker.contract_hours <= 1:
            return table.refuse(row.number, "contract_hours", gettext("give hours, not a share of full time"))
        record = worker.for_crews(())
        for name in _FIGURES:
            setattr(worker, name, getattr(record, name))
        self.keep(worker, before)
        by_code[folded(worker.code)] = by_name[folded(worker.name)] = worker
        return None


class Skills(_WithSkills):
    title = _("Skills")
    summary = _("A row for each worker and a column for each skill, with an x where they have it. Other skills stay.")
    opened_by = "abilities"

    _titles: Sequence[str] = ()

    def columns(self) -> Sequence[Column]:
        titles = self._titles or skills_of(self.unit) or [gettext("First aid")]
        return [self.worker(), *(Column(f"has {each}", each, read_yes) for each in titles)]

    def rows(self) -> Iterable[Sequence[Any]]:
        titles = [each.title for each in self.columns()[1:]]
        return (
            [self.label(each), *("x" * (title in each.skills) for title in titles)] for each in self.unit.workers.all()
        )

    def take(self, sheets: list[Sheet]) -> None:
        worker = self.worker()
        own = {plain_title(each) for each in (worker.title, worker.key, *worker.also)}
        tops = (cells for sheet in sheets if not sheet.hidden for _number, cells in sheet.lines[:TITLE_ROWS])
        top = next((cells for cells in tops if own & set(map(plain_title, cells))), [])
        self._titles = [each[:200] for each in top if each and plain_title(each) not in {*own, "note", "notes"}]
        super().take(sheets)

    def take_row(self, table: Table, row: Row) -> None:
        before = state(worker := row.values["worker"])
        table.once(self.seen, worker.pk, row.number)
        ticks = {key.removeprefix("has "): value for key, value in row.values.items() if key != "worker"}
        skills = self.spelled(
            {*worker.skills} - set(self.spelled(ticks)) | {skill for skill, has in ticks.items() if has}
        )
        worker.skills = worker.skills if set(skills) == set(worker.skills) else skills
        self.keep(worker, before)


class Preferences(Kind):
    title = _("Preferences")
    summary = _(
        "A matrix from 1 to 10: how much the worker in each row would like to be in a crew with each colleague."
    )
    section = opened_by = "preferences"

    def template(self) -> list[Sequence[Any]]:
        everyone = list(self.unit.workers.filter(active=True))
        rows = ([self.label(each), *(each.preferences.get(other.code) for other in everyone)] for each in everyone)
        return [[gettext("Worker"), *map(self.label, everyone)], *rows]

    def take(self, sheets: list[Sheet]) -> None:
        workers = {each.code: each for each in self.unit.workers.all()}
        sheet = min(sheets, key=lambda each: (not each.lines, each.name != str(self.title), each.hidden))
        for code, values in read_preferences(sheet, {code: each.name for code, each in workers.items()}).items():
            before = state(workers[code])
            workers[code].prefer(values)
            self.keep(workers[code], before)
