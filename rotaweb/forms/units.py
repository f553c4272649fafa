"""Forms for a unit itself."""

import re
from collections import Counter
from datetime import date
from functools import cache
from typing import Any

import holidays
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from holidays.registry import COUNTRIES

from rotaweb.models import Unit
from rotaweb.models.unit import WEEKDAY_CHOICES, usual_weekend
from rotaweb.units import TEMPLATES
from solver.calendar import time_zones
from solver.presets import PRESETS
from solver.problem import MOST_WORKERS
from solver.schema import check_date
from solver.text import all_of


def presets_field() -> forms.Field:
    return forms.MultipleChoiceField(
        label=_("Rules to start with"),
        choices=[(key, _(each.name)) for key, each in PRESETS.items()],
        initial=["eu", "fair"],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


@cache
def _countries() -> list[tuple[str, str]]:
    return sorted(
        ((entry[1], re.sub(r"(?<=[a-z])(?=[A-Z])", " ", entry[0])) for entry in COUNTRIES.values()),
        key=lambda each: each[1],
    )


def zones() -> list[tuple[str, str]]:
    return [(name, name.replace("_", " ")) for name in sorted(time_zones()) if name != "localtime"]


def _more_than_a_name(line: str) -> bool:
    """A first name and a surname may come in two columns, or with a comma between."""
    parts = [part.strip() for part in re.split(r"[\t,;]", line) if part.strip()]
    return len(parts) > 2 or (len(parts) == 2 and any(not re.search(r"[^\W\d]", part) for part in parts))


class NamesField(forms.CharField):
    """A name a line, as pasted from a document or from a spreadsheet's columns."""

    widget = forms.Textarea({"rows": 8})

    def clean(self, value: Any) -> list[str]:
        text = re.sub("[\ufeff\u200b]", "", super().clean(value))
        if crowded := [line for line in text.splitlines() if _more_than_a_name(line)]:
            message = gettext("“{line}” looks like more than a name. Put one name on each line, and nothing else.")
            raise forms.ValidationError(message.format(line=" ".join(crowded[0].split())[:60]))
        lines = (" ".join(line.split()) for line in text.splitlines())
        names = [name for line in lines if (name := re.sub(r"^([-*•]|\d+[.)]) ", "", line).strip(",; "))]
        if len(names) > MOST_WORKERS:
            raise forms.ValidationError(
                gettext("These are {count} names, and a unit has room for {most}.").format(
                    count=len(names), most=MOST_WORKERS
                )
            )
        if long := [name for name in names if len(name) > 200]:
            raise forms.ValidationError(
                gettext("“{start}…” is too long for a name. Put one name on each line.").format(start=long[0][:40])
            )
        counts = Counter(name.casefold() for name in names)
        if twice := dict.fromkeys(name for name in names if counts[name.casefold()] > 1):
            message = gettext(
                "Listed more than once: {names}. Remove the double, or add something that tells them apart."
            )
            raise forms.ValidationError(message.format(names=all_of(twice)))
        return names


class UnitForm(forms.ModelForm):  # type: ignore[type-arg]
    time_zone = forms.ChoiceField(
        label=_("Time zone"), choices=zones, help_text=_("Nights are longer or shorter when the clocks change.")
    )
    weekend = forms.MultipleChoiceField(
        label=_("Weekend days"),
        initial=usual_weekend,
        choices=WEEKDAY_CHOICES,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    holiday_country = forms.ChoiceField(
        label=_("Public holidays of"), choices=lambda: [("", _("No country")), *_countries()], required=False
    )

    class Meta:
        model = Unit
        fields = ["name", "time_zone", "first_weekday", "weekend", "holiday_country"]

    def clean_weekend(self) -> list[str]:
        if len(days := self.cleaned_data["weekend"]) == 7:
            raise forms.ValidationError(gettext("The weekend can’t be the whole week."))
        return list(days)


class NewUnitForm(UnitForm):
    template = forms.ChoiceField(
        label=_("Start from"),
        choices=[(key, each.name) for key, each in TEMPLATES.items()],
        initial="three-shifts",
        widget=forms.RadioSelect,
    )
    names = NamesField(
        label=_("Workers"),
        required=False,
        help_text=_("One name on each line. You can paste a column from a spreadsheet."),
    )
    presets = presets_field()


class SettingsForm(UnitForm):
    own_holidays = forms.CharField(
        label=_("Further holidays"),
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("One date on each line, like 2027-12-24."),
    )

    class Meta(UnitForm.Meta):
        fields = ["name", "note", *UnitForm.Meta.fields[1:], "holiday_region", "own_holidays"]
        widgets = {"note": forms.Textarea({"rows": 2})}
        help_texts = {"holiday_region": _("Where holidays differ within the country, such as Scotland or BY.")}

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.initial["own_holidays"] = "\n".join(self.instance.own_holidays)

    def clean_holiday_region(self) -> str:
        country, region = self.cleaned_data.get("holiday_country"), self.cleaned_data["holiday_region"]
        if not country or not region:
            return ""
        calendar = holidays.country_holidays(country)
        known = {name.casefold(): name for name in (*calendar.subdivisions, *calendar.subdivisions_aliases)}
        if region.casefold() not in known:
            message = gettext("“{region}” is not a region with its own holidays there. Those that are: {known}.")
            raise forms.ValidationError(
                message.format(region=region, known=all_of(calendar.subdivisions) or gettext("none"))
            )
        return str(known[region.casefold()])

    def clean_own_holidays(self) -> list[str]:
        days = set()
        for text in re.findall(r"[^\s,;]+", self.cleaned_data["own_holidays"]):
            try:
                days.add(check_date(date.fromisoformat(text)).isoformat())
            except ValueError:
                raise forms.ValidationError(
                    gettext("“{text}” is not a date like 2027-12-24.").format(text=text)
                ) from None
        return sorted(days)


class MoreWorkersForm(forms.Form):
    names = NamesField(
        label=_("Names"), help_text=_("One on each line. Those who are in the unit already are left as they are.")
    )

    def __init__(self, *arguments: Any, unit: Unit, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._present = {name.casefold() for name in unit.workers.values_list("name", flat=True)}

    def clean_names(self) -> list[str]:
        new = [name for name in self.cleaned_data["names"] if name.casefold() not in self._present]
        if len(new) + len(self._present) > MOST_WORKERS:
            raise forms.ValidationError(gettext("A unit has room for {most} workers.").format(most=MOST_WORKERS))
        return new
