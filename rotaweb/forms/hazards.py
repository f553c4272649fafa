"""Forms for a hazard of any kind, and for one measurement."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Max
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.forms.base import NamedForm, RecordForm, as_sentence
from rotaweb.forms.fields import fields_of, filled
from rotaweb.models import Hazard, Measurement
from solver import problem
from solver.assessments import METHODS
from solver.files.figures import read_reading
from solver.hazards import KINDS
from solver.hazards.chemical import Chemical
from solver.text import number


def catalogue() -> dict[str, list[tuple[str, str, str]]]:
    """What a new hazard can be, by group: a key, a title and a summary."""
    kinds = {key: (key, gettext(kind.title), gettext(kind.summary)) for key, kind in KINDS.items()}
    own, noise = kinds.pop("score"), kinds.pop("noise")
    methods = sorted(METHODS.items(), key=lambda each: (each[1].typed, not each[1].supplemented))
    return {
        gettext("With a limit for the day"): [noise, *sorted(kinds.values(), key=lambda each: each[1])],
        gettext("Scores to share out"): [
            *((key, gettext(each.title), gettext(each.summary)) for key, each in methods),
            own,
        ],
    }


class HazardForm(NamedForm):
    most = problem.MOST_HAZARDS

    class Meta(RecordForm.Meta):
        model = Hazard
        fields = ["name", "code"]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        values = dict(self.instance.record()) if self.instance.pk else self._fresh(self.initial.get("kind", ""))
        self._fixed = {name: values[name] for name in ("kind", "method") if name in values}
        self._kind = KINDS[values["kind"]]
        self.initial["name"], self.title = values["name"], values["name"] or gettext(self._kind.title)
        chemicals = [(each.code, each.name) for each in self.unit.hazards.all() if isinstance(each.record(), Chemical)]
        self.fields |= fields_of(self._kind, values, chemicals)
        if "unit" in self._kind.choices and self.instance.pk and self.instance.measurements.exists():
            self.fields["unit"].disabled = True
            self.fields["unit"].help_text = gettext("It can’t be changed while there are measurements in it.")

    @staticmethod
    def _fresh(key: str) -> dict[str, Any]:
        if method := METHODS.get(key):
            return {"kind": "score", "method": key, "name": gettext(method.title), "per": method.per}
        key = key if key in KINDS else "score"
        return {"kind": key, "name": gettext(KINDS[key].title)} | KINDS[key].example

    def clean(self) -> dict[str, Any] | None:
        self.instance.definition = self._fixed | filled(self._kind, self.cleaned_data)
        return super().clean()

    def save(self, commit: bool = True) -> Any:
        first, self.instance.definition = not self.unit.hazards.exists(), self.instance.record().settings()
        hazard = super().save(commit)
        if first and not hazard.record().rotation_ban():
            position = self.unit.goals.aggregate(last=Max("position", default=0))["last"] + 1
            self.unit.goals.create(kind="worst_load", hazard=hazard, position=position)
        return hazard


class MeasurementForm(RecordForm):
    value = forms.CharField(label=_("Value"), max_length=1000)
    upper = forms.CharField(
        label=_("Upper value"), max_length=50, required=False, help_text=_("The highest that it is likely to be.")
    )

    class Meta(RecordForm.Meta):
        model = Measurement
        fields = [
            "hazard",
            "job",
            "value",
            "upper",
            "shift",
            "worker",
            "first_day",
            "last_day",
            "measured_on",
            "source",
        ]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        stored: Measurement = self.instance
        self.initial.update(value=stored.typed, upper="" if stored.upper is None else number(stored.upper))

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        for name in ("value", "upper"):
            self._read(name)
        if not self.errors and self._overlaps(given["first_day"], given["last_day"]):
            raise forms.ValidationError(gettext("Another measurement covers the same work on some of these days."))
        return super().clean()

    def _read(self, name: str) -> None:
        given, stored = self.cleaned_data, self.instance
        text, given[name] = given.get(name), None
        if not text or not given.get("hazard"):
            del given[name]
            given |= {"upper": None} if name == "upper" else {}
            return
        if name == "value" and text == self.initial[name] and given["hazard"].pk == stored.hazard_id:
            given[name] = stored.value
            return
        try:
            given[name], repeats = read_reading(text, given["hazard"].record())
        except ValueError as error:
            self.add_error(name, as_sentence(str(error)))
        else:
            if name == "value":
                stored.derivation = {"repeats": list(map(float, repeats))} if repeats else {}

    def _overlaps(self, first: date | None, last: date | None) -> bool:
        subject = {name: self.cleaned_data[name] for name in ("hazard", "job", "shift", "worker")}
        others = (each.record() for each in Measurement.objects.filter(**subject).exclude(pk=self.instance.pk))
        return any(
            each.is_dated == bool(first or last)
            and each.span[0] <= (last or date.max)
            and (first or date.min) <= each.span[1]
            for each in others
        )
