"""The form that chooses a unit's goals and how they are joined."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.forms.base import NumberField
from rotaweb.models import Goal, Unit
from solver.goals import LOAD_KINDS, MOST_GOALS
from solver.schema import MILLION, PLACES

_MEANINGS = {
    "worst_load": _("Lighten the person who carries most, counting their starting load."),
    "total_load": _("Lower the sum over everyone."),
    "penalty": _("Keep to the weighted rules, the wishes and the numbers wanted."),
    "cost": _("Lower the pay: hours times hourly rates, with each shift’s extra."),
    "workers": _("Bring in as few people as the demand and the limits allow."),
}


class GoalsForm(forms.Form):
    combine = forms.ChoiceField(
        label=_("With several goals"),
        choices=[
            ("priority", _("Take them in order: a later goal never costs an earlier one anything")),
            ("global", _("Balance them by weight: stay as near as possible to each goal’s own best")),
        ],
        widget=forms.RadioSelect,
    )
    short_weight = forms.IntegerField(
        label=_("Penalty points for each person fewer than wanted"), min_value=0, max_value=MILLION
    )
    extra_weight = forms.IntegerField(
        label=_("Penalty points for each person more than wanted"), min_value=0, max_value=MILLION
    )

    def __init__(self, *arguments: Any, unit: Unit, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._unit = unit
        self.initial = {name: getattr(unit, name) for name in self.fields}
        chosen = {(goal.kind, goal.hazard_id): (place, goal.weight) for place, goal in enumerate(unit.goals.all(), 1)}
        goals = [Goal(unit=unit, kind=kind, hazard=hazard) for hazard in unit.hazards.all() for kind in LOAD_KINDS]
        goals += [Goal(unit=unit, kind="penalty"), Goal(unit=unit, kind="cost"), Goal(unit=unit, kind="workers")]
        self._goals = {f"{goal.kind}{goal.hazard_id or ''}": goal for goal in goals}
        places = [
            ("", gettext("Not a goal")),
            *((place, str(place)) for place in range(1, min(MOST_GOALS, len(goals)) + 1)),
        ]
        for key, goal in self._goals.items():
            place, weight = chosen.get((goal.kind, goal.hazard_id), ("", 1))
            self.fields[f"place-{key}"] = forms.TypedChoiceField(
                choices=places, coerce=int, required=False, initial=place
            )
            self.fields[f"weight-{key}"] = NumberField(
                initial=weight, min_value=0, max_value=MILLION, decimal_places=PLACES, required=False
            )
            self.fields[f"place-{key}"].widget.attrs["aria-label"] = gettext("Order of {goal}").format(goal=goal)
            self.fields[f"weight-{key}"].widget.attrs["aria-label"] = gettext("Weight of {goal}").format(goal=goal)

    def rows(self) -> Iterator[dict[str, Any]]:
        for key, goal in self._goals.items():
            yield {
                "goal": goal,
                "meaning": _MEANINGS[goal.kind],
                "place": self[f"place-{key}"],
                "weight": self[f"weight-{key}"],
            }

    def clean(self) -> dict[str, Any] | None:
        places = {key: place for key in self._goals if (place := self.cleaned_data.get(f"place-{key}"))}
        if len(set(places.values())) < len(places):
            self.add_error(None, gettext("Two goals have the same place in the order. Give each its own."))
        for key in places:
            if f"weight-{key}" in self.cleaned_data and not self.cleaned_data[f"weight-{key}"]:
                self.add_error(f"weight-{key}", gettext("A goal’s weight must be more than 0."))
        return super().clean()

    @transaction.atomic
    def save(self) -> None:
        given = self.cleaned_data
        Unit.objects.filter(pk=self._unit.pk).update(**{name: given[name] for name in self.base_fields})
        self._unit.goals.all().delete()
        for key, goal in self._goals.items():
            if given[f"place-{key}"]:
                goal.position, goal.weight = given[f"place-{key}"], given[f"weight-{key}"]
                goal.save()
