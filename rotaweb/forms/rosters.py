"""The two steps of bringing in a roster: correcting what was found, and matching its names and codes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.forms.base import DateField
from rotaweb.forms.units import presets_field, zones
from rotaweb.importing.codes import ABSENT, LEAVE, NEW, OFF, SEVERAL, SHIFT, Meaning, meanings
from rotaweb.importing.names import match_names
from rotaweb.importing.rosters import Decisions
from rotaweb.models import Unit
from solver.errors import InputError
from solver.files.decoding import CODE_PAGES
from solver.files.figures import read_span
from solver.files.rosters.found import Corrections, Found
from solver.problem import MOST_SHIFTS
from solver.text import some_of

MOST_CODES = 300
MOST_OFFERED = 20_000  # options in all the lists of workers together
LEFT_OUT = "-"
_BASES = {
    "legend": _("From the legend"),
    "remembered": _("As last time"),
    "unit": _("The unit’s own code"),
    "times": _("From its times"),
    "guess": _("A guess: check it"),
    "": _("Not known"),
}


class CorrectionsForm(forms.Form):
    sheet = forms.CharField(label=_("Sheet"), required=False, widget=forms.Select)
    month = forms.RegexField(
        r"^(1[345]\d\d|19[7-9]\d|2[01]\d\d)-(0?[1-9]|1[0-2])$",
        label=_("Month"),
        required=False,
        widget=forms.TextInput({"placeholder": "2027-03"}),
        help_text=_("If it spans two, the one whose 1st is in it."),
        error_messages={"invalid": _("Write it like 2027-03.")},
    )
    first_day = DateField(label=_("Move the first day to"), required=False)
    name_column = forms.CharField(label=_("Names are in"), required=False, widget=forms.Select)
    layout = forms.ChoiceField(
        label=_("The cells hold"),
        required=False,
        choices=[("", _("As found")), ("codes", _("Shift codes")), ("names", _("People’s names"))],
    )
    encoding = forms.ChoiceField(
        label=_("Encoding"),
        required=False,
        choices=[("", _("As found")), *((key, _(name)) for key, name in CODE_PAGES.items())],
    )

    def corrections(self) -> Corrections:
        self.is_valid()
        given = self.cleaned_data
        year, _dash, month = given.get("month", "").partition("-")
        in_cells = {"codes": False, "names": True}.get(given.get("layout", ""))
        when = (int(year), int(month)) if month else None
        return Corrections(
            given.get("sheet", ""),
            given.get("name_column", ""),
            when,
            given.get("first_day"),
            in_cells,
            given.get("encoding", ""),
        )

    def offer(self, sheets: list[str], found: Found | None, needs_month: bool, is_legacy: bool) -> None:
        """Shows only what could matter for this file."""
        columns = found.name_columns if found else {}
        self.fields["sheet"].widget.choices = [
            ("", gettext("All that hold a roster")),
            *zip(sheets, sheets, strict=True),
        ]
        self.fields["name_column"].widget.choices = [
            ("", gettext("As found")),
            *((key, f"{key}: {sample}") for key, sample in columns.items()),
        ]
        useful = {
            "sheet": len(sheets) > 1,
            "month": needs_month,
            "name_column": len(columns) > 1,
            "encoding": is_legacy,
            "first_day": found,
        }
        for name, matters in useful.items():
            if not matters and not self.data.get(name):
                del self.fields[name]


class MatchForm(forms.Form):
    unit_name = forms.CharField(label=_("Name of the unit"), max_length=200)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=zones, initial="UTC")
    name = forms.CharField(label=_("Name of the plan"), max_length=150)
    first_day = DateField(
        label=_("The plan starts on"), help_text=_("Any days before it become a plan that this one follows.")
    )
    presets = presets_field()
    with_demand = forms.BooleanField(
        label=_("Take the demand from this roster"),
        required=False,
        help_text=_(
            "On each weekday, the fewest that it ever has on a shift are needed, and its usual number are wanted."
        ),
    )

    def __init__(self, *arguments: Any, unit: Unit | None, found: Found, title: str) -> None:
        super().__init__(*arguments)
        self._unit, self._found, self._counts = unit, found, Counter(each.code for each in found.entries)
        if len(self._counts) > MOST_CODES:
            words = gettext(
                "It has {count} different codes, and there is room for {most}. Is the layout found rightly?"
            )
            raise InputError(words.format(count=len(self._counts), most=MOST_CODES))
        for name in ("unit_name", "time_zone", "presets") if unit else ():
            del self.fields[name]
        self._general = list(self.fields)
        has_demand = bool(unit and unit.demand.exists())
        self.initial = {
            "unit_name": title,
            "name": gettext("Manual roster"),
            "first_day": min(found.days),
            "with_demand": not has_demand,
        }
        if has_demand:
            self.fields["with_demand"].label = gettext("Replace the weekly demand with that of this roster")
        self._add_names()
        self._add_codes()

    def _add_names(self) -> None:
        names = dict.fromkeys([*(each.worker for each in self._found.entries), *self._found.idle[:1000]])
        self._working = {each.worker for each in self._found.entries}
        self._matches = match_names(self._unit, names, self._found.ids)
        sure = {each.sure for each in self._matches.values()}
        self._free = {
            str(each.pk): each for each in (self._unit.workers.all() if self._unit else ()) if each not in sure
        }
        few = len(self._free) * len(names) <= MOST_OFFERED
        for place, (name, match) in enumerate(self._matches.items()):
            if not match.sure:
                others = [each for each in self._free.values() if few and each not in match.near]
                choices = [
                    *[("", gettext("Choose…"))] * (len(match.near) > 1),
                    *((str(each.pk), each.name) for each in match.near),
                    (NEW, gettext("A new worker")),
                    (LEFT_OUT, gettext("Leave out")),
                    *[(gettext("Other workers"), [(str(each.pk), each.name) for each in others])] * bool(others),
                ]
                first = choices[0][0] if name in self._working else LEFT_OUT
                self._select(f"name-{place}", gettext("Who is {name}?").format(name=name), choices, first)

    def _add_codes(self) -> None:
        unit = self._unit
        self._meanings = meanings(unit, [code for code, _count in self._counts.most_common()], self._found.legend)
        shifts = [
            (SHIFT + each.code, f"{each} ({each.start:%H:%M}–{each.end:%H:%M})")
            for each in (unit.shifts.all() if unit else ())
        ]
        others = [
            (NEW, gettext("A new shift")),
            (OFF, gettext("A day off")),
            (LEAVE, gettext("Leave")),
            (ABSENT, gettext("Absent, such as sick")),
        ]
        jobs = list(unit.jobs.values_list("code", "name")) if unit else []
        for place, (code, meaning) in enumerate(self._meanings.items()):
            several = [(meaning.what, gettext("Each of its parts"))] * meaning.what.startswith(SEVERAL)
            choices = [*[("", gettext("Choose…"))] * (not meaning.what), *several, *shifts, *others]
            self._select(f"what-{place}", gettext("What {code} means").format(code=code), choices, meaning.what)
            own = [
                ("", gettext("The worker’s own")),
                *jobs,
                (NEW, gettext("A new job, “{code}”").format(code=code[:30])),
            ]
            self._select(f"job-{place}", gettext("Job of {code}").format(code=code), own, meaning.job, False)
            for key, label, value, hint in (
                ("shift", gettext("Name of the shift {code}"), meaning.name, gettext("Name")),
                ("times", gettext("Times of {code}"), meaning.times, "07:00-15:00"),
            ):
                widget = forms.TextInput({"aria-label": label.format(code=code), "placeholder": hint})
                self.fields[f"{key}-{place}"] = forms.CharField(
                    max_length=200, required=False, initial=value, widget=widget
                )

    def _select(self, name: str, label: str, choices: list[Any], initial: Any, required: bool = True) -> None:
        widget, missing = forms.Select({"aria-label": label}), {"required": gettext("Choose one.")}
        self.fields[name] = forms.ChoiceField(
            choices=choices, initial=initial, required=required, widget=widget, error_messages=missing
        )

    def general(self) -> list[forms.BoundField]:
        return [self[name] for name in self._general]

    def names(self) -> dict[str, list[dict[str, Any]]]:
        """Those that are sure, those that need a look, and those that are simply new."""
        groups: dict[str, list[dict[str, Any]]] = {"sure": [], "doubtful": [], "new": []}
        for place, (name, match) in enumerate(self._matches.items()):
            group = "sure" if match.sure else "doubtful" if self._free or name not in self._working else "new"
            field = None if match.sure else self[f"name-{place}"]
            groups[group].append({"name": name, "match": match, "field": field, "idle": name not in self._working})
        return groups

    def codes(self) -> Iterator[dict[str, Any]]:
        for place, (code, meaning) in enumerate(self._meanings.items()):
            fields = {key: self[f"{key}-{place}"] for key in ("what", "shift", "times", "job")}
            yield {
                "code": code,
                "count": self._counts[code],
                "basis": meaning.basis,
                "why": _BASES[meaning.basis],
                **fields,
            }

    def clean(self) -> dict[str, Any] | None:
        given, days, chosen = self.cleaned_data, self._found.days, dict[str, Meaning]()
        if given.get("first_day") and not min(days) <= given["first_day"] <= max(days):
            self.add_error(
                "first_day", gettext("The roster runs from {first} to {last}.").format(first=min(days), last=max(days))
            )
        for place, code in enumerate(self._meanings):
            meaning = Meaning(*(given.get(f"{key}-{place}", "") for key in ("what", "job", "shift", "times")))
            if meaning.what == NEW and not read_span(meaning.times):
                self.add_error(f"times-{place}", gettext("Give its times, like 07:00-15:00."))
            chosen[code] = replace(meaning, name=" ".join(meaning.name.split()) or code)
        spans = {read_span(each.times) for each in chosen.values() if each.what == NEW}
        if len(spans) + (self._unit.shifts.count() if self._unit else 0) > MOST_SHIFTS:
            self.add_error(
                None,
                gettext("A unit has room for {most} shifts. Give similar codes the same times.").format(
                    most=MOST_SHIFTS
                ),
            )
        if not self.errors:
            self._decide(chosen)
        return given

    def _decide(self, chosen: dict[str, Meaning]) -> None:
        given, workers = self.cleaned_data, {}
        for place, (name, match) in enumerate(self._matches.items()):
            if (choice := given.get(f"name-{place}")) != LEFT_OUT:
                workers[name] = match.sure or self._free.get(choice or "")
        days = Counter(
            (workers[name], day) for name, day in {each[:2] for each in self._found.entries} if workers.get(name)
        )
        if twice := sorted({str(worker) for (worker, _day), count in days.items() if count > 1}):
            self.add_error(
                None,
                gettext("Two names with entries on the same days are matched to {workers}.").format(
                    workers=some_of(twice)
                ),
            )
        if not workers:
            self.add_error(None, gettext("Everyone is left out."))
        self.decisions = Decisions(given["name"], workers, chosen, given["first_day"], given["with_demand"])
