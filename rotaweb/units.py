"""Sets units up: from a template, with a list of names, and with ready sets of rules."""

from collections.abc import Iterable, Iterator
from datetime import time
from typing import NamedTuple

from django.db import transaction
from django.utils.functional import Promise
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from rotaweb.models import Demand, Rule, Shift, Unit, Worker
from solver.presets import PRESETS
from solver.rules import KINDS


class Template(NamedTuple):
    name: str | Promise
    summary: str | Promise
    shifts: tuple[tuple[str | Promise, int, int], ...] = ()
    weekends: bool = True


TEMPLATES = {
    "three-shifts": Template(
        _("Three 8-hour shifts"),
        _("07–15, 15–23 and 23–07, every day"),
        ((_("Morning"), 7, 15), (_("Evening"), 15, 23), (_("Night"), 23, 7)),
    ),
    "two-shifts": Template(
        _("Two 12-hour shifts"), _("07–19 and 19–07, every day"), ((_("Day"), 7, 19), (_("Night"), 19, 7))
    ),
    "factory-day": Template(
        _("A factory day"), _("08–16, closed at weekends and on holidays"), ((_("Day"), 8, 16),), weekends=False
    ),
    "empty": Template(_("Nothing yet"), _("Add your own shifts and jobs")),
}


@transaction.atomic
def set_up(unit: Unit, template: Template, names: Iterable[str], presets: Iterable[str]) -> None:
    unit.save()
    add_workers(unit, names)
    for preset in presets:
        add_preset(unit, preset)
    unit.goals.create(kind="penalty", position=1)
    if not template.shifts:
        return
    job = unit.jobs.create(code="general", name=str(_("General duty")))
    for name, start, end in template.shifts:
        night, code = end < start, free_code(str(name), ())
        colour = Shift.next_colour(unit, night)
        shift = unit.shifts.create(
            code=code, name=str(name), start=time(start), end=time(end), night=night, colour=colour
        )
        days = [day for day, _name in unit.weekdays() if template.weekends or day not in unit.weekend]
        Demand.objects.bulk_create(Demand(unit=unit, job=job, shift=shift, on=day, least=1) for day in days)
        if not template.weekends:
            unit.demand.create(job=job, shift=shift, on="holiday", most=0)


def free_code(name: str, taken: Iterable[str]) -> str:
    """An id made from the name, that differs from the others in more than letter case."""
    return next(free_codes([name], taken))


def free_codes(names: Iterable[str], taken: Iterable[str] = ()) -> Iterator[str]:
    used = {code.casefold() for code in taken}
    for name in names:
        stem = slugify(name, allow_unicode=True)[:40].strip("-") or "id"
        codes = (f"{stem}-{count}" if count > 1 else stem for count in range(1, len(used) + 2))
        used.add((code := next(each for each in codes if each.casefold() not in used)).casefold())
        yield code


def add_workers(unit: Unit, names: Iterable[str]) -> None:
    listed = list(names)
    codes = free_codes(listed, unit.workers.values_list("code", flat=True))
    Worker.objects.bulk_create(
        Worker(unit=unit, code=code, name=name) for code, name in zip(codes, listed, strict=True)
    )


def add_preset(unit: Unit, key: str) -> int:
    """Adds those of the preset's rules that the unit lacks, and returns how many."""
    present = [rule.record().replace(weight=None) for rule in unit.rules.all()]
    rules = [KINDS[data["kind"]].model_validate(data) for data in PRESETS[key].rules]
    lacking = [rule for rule in rules if rule.replace(weight=None) not in present]
    Rule.objects.bulk_create(Rule(unit=unit, definition=rule.model_dump(mode="json"), preset=key) for rule in lacking)
    return len(lacking)


def skills_of(unit: Unit) -> list[str]:
    lists = [*unit.workers.values_list("skills", flat=True), *unit.jobs.values_list("skills", flat=True)]
    lists += [rule.record().who.skills for rule in unit.rules.all()]
    return sorted({skill for skills in lists for skill in skills}, key=str.casefold)


def leading_skill(unit: Unit) -> str | None:
    """The likeliest one for a rule about cover."""
    return min(skills_of(unit), key=lambda skill: str(_("senior")) not in skill.casefold(), default=None)
