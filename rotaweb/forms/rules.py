"""A rule's form: its sentence, with an input in each blank. It follows from the rule's record and phrase."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from rotaweb.forms.base import DateField, NumberField, report
from rotaweb.forms.fields import mentions
from rotaweb.forms.pickers import DaysPicker, WhoPicker, WorkPicker
from rotaweb.models import Unit
from solver.rules.base import Rule
from solver.rules.phrases import Phrase, inflect
from solver.rules.selection import Who, Work
from solver.schema import MILLION


class RuleForm(forms.Form):
    strength = forms.ChoiceField(
        choices=[("hard", _("Must hold")), ("weighted", _("Should hold"))], widget=forms.RadioSelect
    )
    weight = forms.IntegerField(label=_("Penalty points"), min_value=1, max_value=MILLION, required=False)

    def __init__(
        self,
        *arguments: Any,
        unit: Unit,
        kind: type[Rule],
        phrase: Phrase,
        rule: Rule | None = None,
        who: Who | None = None,
    ) -> None:
        super().__init__(*arguments)
        self._unit, self._kind, self._phrase = unit, kind, phrase
        self.rule, self._who = rule, rule.who if rule else who
        self.counts_per = gettext(kind.counts_per)
        weight = rule.weight if rule else phrase.sample.get("weight")
        self.initial = {"strength": "weighted" if weight else "hard", "weight": weight or 10}
        blanks = phrase.blanks()
        self.asks_who = kind.takes_who and "who" not in blanks
        for name, required in (blanks | ({"who": False} if self.asks_who else {})).items():
            default = None if kind.model_fields[name].is_required() else kind.model_fields[name].default
            field = self.fields[name] = self._blank(
                name, getattr(rule, name) if rule else phrase.sample.get(name, default)
            )
            field.required = required and not isinstance(field, forms.MultipleChoiceField)
            field.error_messages["required"] = gettext("Fill in this blank.")
            field.label = capfirst(name.replace("_", " "))
            field.widget.attrs["aria-label"] = field.label

    def sentence(self) -> Iterator[dict[str, Any]]:
        """Each clause as words and fields."""
        for place, clause in enumerate(self._phrase.clauses()):
            parts = [
                {"field": self[part]} if index % 2 else {"words": inflect(part)}
                for index, part in enumerate(clause.parts)
            ]
            if not place:
                parts[0] = {"words": capfirst(inflect(clause.parts[0]))}
            yield {"optional": clause.optional, "parts": parts}

    def clean(self) -> dict[str, Any] | None:
        given = dict(self.cleaned_data)
        weighted, weight = given.pop("strength", "") == "weighted", given.pop("weight", None)
        if weighted and not weight and "weight" not in self.errors:
            self.add_error("weight", gettext("Say how many points it costs to break this rule."))
        if not self.errors:
            filled = {name: value for name, value in given.items() if value not in (None, "")}
            try:
                self.rule = self._kind.model_validate(
                    {**self._phrase.fixed, **filled, "weight": weight if weighted else None}
                )
            except ValidationError as error:
                report(self, error)
        return super().clean()

    def _blank(self, name: str, value: Any) -> forms.Field:
        annotation = self._kind.model_fields[name].annotation
        if name in self._kind.choices:
            labels = {
                str(key): inflect(gettext(label))
                for key, label in self._kind.choices[name].items()
                if key == value or self._allows(name, key)
            }
            return forms.ChoiceField(choices=list(labels.items()), initial=str(value))
        if mentions(annotation, Who):
            return WhoPicker(self._unit, self._who, self._phrase.blanks().get(name, False))
        if mentions(annotation, Work):
            return WorkPicker(self._unit, None if value is None else Work.model_validate(value), annotation is not Work)
        if isinstance(value, tuple):
            return DaysPicker(value)
        if mentions(annotation, date):
            return DateField(initial=value)
        if mentions(annotation, str):
            rows = self._unit.hazards.all() if name == "hazard" else self._unit.workers.all()
            return forms.ChoiceField(
                choices=[("", gettext("choose…")), *((each.code, each.name) for each in rows)], initial=value
            )
        return forms.IntegerField(initial=value) if mentions(annotation, int) else NumberField(initial=value)

    def _allows(self, name: str, choice: Any) -> bool:
        """A choice that needs a blank which this phrase lacks is left out. A kind's last phrase has them all."""
        try:
            self._kind.model_validate({**self._phrase.sample, **self._phrase.fixed, name: choice})
        except ValidationError:
            return self._phrase is self._kind.phrases[-1]
        return True
