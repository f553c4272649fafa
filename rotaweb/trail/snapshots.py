"""A unit's rows at one moment, and in words what differs from another."""

import json
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from django.db.models import Model
from django.utils.functional import Promise
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb import models
from solver.text import number

Row = dict[str, Any]
_NAMED = {"worker": models.Worker, "job": models.Job, "shift": models.Shift, "hazard": models.Hazard}


class Sort(NamedTuple):
    name: str | Promise
    model: type[Model]
    key: str  # fields that tell a row from the others, even if it is deleted and made again
    shown: str = ""  # fields whose values go into the trail
    unshown: str = ""  # fields of which it says only that they changed
    owner: str = "unit"


SORTS = (
    Sort(
        _("the unit"),
        models.Unit,
        "id",
        "name time_zone first_weekday weekend holiday_country holiday_region own_holidays short_weight extra_weight "
        "combine",
        "note crew_terms flexible_terms",
        "pk",
    ),
    Sort(
        _("the worker"),
        models.Worker,
        "code",
        "name skills contract_hours active archived_on crew",
        "hourly_rate vo2max evaluation preferences curve offers",
    ),
    Sort(_("the job"), models.Job, "code", "name skills"),
    Sort(_("the shift"), models.Shift, "code", "name start end night break_minutes colour", "premium_percent periods"),
    Sort(_("the hazard"), models.Hazard, "code", "name definition"),
    Sort(
        _("the demand for"),
        models.Demand,
        "job__name shift__name on date",
        "least wanted most short_weight extra_weight",
    ),
    Sort(
        _("the measurement of"),
        models.Measurement,
        "hazard__name job__name shift__name worker__name first_day last_day",
        "value upper measured_on source",
        "derivation",
        "hazard__unit",
    ),
    Sort(
        _("the starting load of"), models.StartingLoad, "worker__name hazard__name", "", "value regions", "worker__unit"
    ),
    Sort(_("the rule"), models.Rule, "definition", "enabled"),
    Sort(_("the goal"), models.Goal, "kind hazard__name", "position weight"),
    Sort(_("the pattern"), models.Pattern, "definition__name", "is_present", "definition"),
    Sort(_("the output for"), models.Output, "shift__name on", "amount"),
    Sort(_("the plan"), models.Plan, "id", "name published_at", "previous"),
    Sort(_("the access of"), models.Membership, "user__username", "roles worker__name"),
    Sort(_("the calendar address of"), models.Feed, "worker__name", "", "secret", "worker__unit"),
    Sort(_("the request"), models.Ask, "id", "words state"),
)
_TITLES = {
    "worker__name": _("worker"),
    "offers": _("availability"),
    "crew_terms": _("crews’ mix and pay"),
    "flexible_terms": _("flexible shifts"),
    "secret": _("address"),
    "words": _("what"),
    "enabled": _("switched on"),
    "derivation": _("assessment"),
}


class Snapshot:
    def __init__(self, unit: int) -> None:
        self._rows = [dict(self._read(sort, unit)) for sort in SORTS]
        self._names = {
            (name, row["code"]): row["name"]
            for name, model in _NAMED.items()
            for sort, rows in zip(SORTS, self._rows, strict=True)
            if sort.model is model
            for row in rows.values()
        }

    @staticmethod
    def _read(sort: Sort, unit: int) -> Iterator[tuple[str, Row]]:
        """Keyed by codes, so that a new name changes one row only."""
        named = [each for each in sort.key.split() if each.partition("__")[0] in _NAMED]
        keys = [each.replace("__name", "__code") if each in named else each for each in sort.key.split()]
        fields = dict.fromkeys([*keys, *named, *sort.shown.split(), *sort.unshown.split()])
        for row in sort.model._default_manager.filter(**{sort.owner: unit}).order_by("pk").values(*fields):
            yield json.dumps([row[each] for each in keys], default=str, sort_keys=True), row

    def since(self, before: "Snapshot") -> Iterator[str]:
        names = before._names | self._names
        for sort, old, new in zip(SORTS, before._rows, self._rows, strict=True):
            for key, row in (old | new).items():
                if key not in new:
                    words, details = gettext("Removed {what}"), []
                elif key not in old:
                    words, details = gettext("Added {what}"), list(_first_values(sort, row))
                elif words := _milestone(old[key], row):
                    told = {name: row[name] for name in row.keys() & {"active", "archived_on", "published_at"}}
                    details = list(_differences(sort, old[key] | told, row))
                elif details := list(_differences(sort, old[key], row)):
                    words = gettext("Changed {what}")
                else:
                    continue
                what = f"{sort.name} “{_label(sort, row, lambda sort, id: names.get((sort, id), id))}”"
                yield words.format(what=what) + f": {'; '.join(details)}" * bool(details)


def _milestone(old: Row, new: Row) -> str:
    if old.get("archived_on") != new.get("archived_on"):
        return gettext("Archived {what}") if new["archived_on"] else gettext("Brought back {what}")
    return gettext("Published {what}") * (old.get("published_at") != new.get("published_at"))


def _label(sort: Sort, row: Row, name_of: Callable[[str, str], str]) -> str:
    if sort.model is models.Rule:
        rule = models.Rule(definition=row["definition"]).record()
        strength = gettext("should, {count} points").format(count=rule.weight) if rule.weight else gettext("must")
        return f"{rule.sentence(name_of)} ({strength})"
    if sort.model is models.Goal:
        hazard = row["hazard__name"]
        return str(
            models.Goal(kind=row["kind"], hazard=hazard and models.Hazard(code=row["hazard__code"], name=hazard))
        )
    return row.get("name") or row.get("words") or ", ".join(str(row[each]) for each in sort.key.split() if row[each])


def _first_values(sort: Sort, row: Row) -> Iterator[str]:
    for field in sort.shown.split():
        if field not in ("name", "words", "enabled", "active", "colour") and row[field] not in (None, "", [], False):
            yield f"{_title(sort.model, field)} {_value(field, row[field])}"


def _differences(sort: Sort, old: Row, new: Row) -> Iterator[str]:
    for field in sort.shown.split():
        if old[field] != new[field]:
            yield f"{_title(sort.model, field)} {_value(field, old[field])} → {_value(field, new[field])}"
    yield from (_title(sort.model, field) for field in sort.unshown.split() if old[field] != new[field])


@cache
def _title(model: type[Model], field: str) -> str:
    return str(_TITLES.get(field) or vars(model._meta.get_field(field)).get("verbose_name", field))


def _value(field: str, value: Any) -> str:
    if field == "roles":
        value = [role.label for role in models.Role if role in value]
    match value:
        case bool():
            return gettext("yes") if value else gettext("no")
        case None | "" | []:
            return gettext("none")
        case Decimal():
            return number(value)
        case list():
            return ", ".join(map(str, value))
        case dict():
            return ", ".join(f"{capfirst(name.replace('_', ' '))} {each}" for name, each in value.items() if each)
    return f"{value:%Y-%m-%d %H:%M} UTC" if field.endswith("_at") else str(value)
