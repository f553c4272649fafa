"""The forms for optimising around a plan's pins, and for a sick call or other repair."""

from datetime import datetime
from typing import Any

from django import forms
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from rotaweb.editing.live import Live
from rotaweb.forms.base import DateField
from rotaweb.forms.briefs import SECONDS
from rotaweb.models import Plan
from solver.rules.request import Request, is_absence
from solver.rules.selection import Who


class OptimiseForm(forms.Form):
    seconds = forms.TypedChoiceField(label=_("Search for up to"), choices=SECONDS, coerce=int, initial=30)
    keep_past = forms.BooleanField(label=_("Keep the days before today too"), required=False, initial=True)

    def __init__(self, *arguments: Any, plan: Plan, known: Live) -> None:
        super().__init__(*arguments)
        today, broken = plan.unit.today(), known.judgement.verdict.broken
        if not plan.first_day < today <= plan.last_day:
            del self.fields["keep_past"]
        elif any(each.last_day < today for rule in broken if rule.hard for each in rule.breaches):
            self.fields["keep_past"].help_text = _(
                "Those days break a hard rule, so no valid plan keeps them. To mend only what lies ahead, use a repair."
            )


class RepairForm(forms.Form):
    worker = forms.ChoiceField(label=_("Who is absent?"), required=False)
    first_day = DateField(label=_("From"), required=False)
    last_day = DateField(label=_("To"), required=False, help_text=_("The last day away. Empty for one day."))
    now = forms.DateTimeField(
        label=_("Leave alone what began before"),
        widget=forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M"),
        help_text=_("Pinned cells stay too."),
    )
    mend = forms.BooleanField(required=False)

    absence: Request | None = None

    def __init__(self, *arguments: Any, plan: Plan, known: Live, initial: dict[str, str]) -> None:
        now = plan.unit.now()
        super().__init__(*arguments)
        self.initial = {"now": now, "first_day": max(now.date(), plan.first_day)} | initial
        self._plan, self._known = plan, known
        field = self.fields["worker"]
        assert isinstance(field, forms.ChoiceField)
        workers = [(each.id, each.label) for each in known.problem.workers]
        field.choices = [("", gettext("Nobody: just make the plan valid")), *workers]
        broken = [rule for rule in known.judgement.verdict.broken if rule.hard and not is_absence(rule.rule)]
        if count := sum(len(rule.breaches) for rule in broken):
            words = ngettext(
                "Also mend the {count} breach that the plan has already",
                "Also mend the {count} breaches that the plan has already",
                count,
            )
            self.fields["mend"].label = words.format(count=count)
        else:
            del self.fields["mend"]

    @property
    def lenient(self) -> bool:
        return bool(self.absence) and not self.cleaned_data.get("mend", True)

    @property
    def since(self) -> datetime:
        """As it was typed, which is in the unit's own time."""
        typed: datetime = self.cleaned_data["now"]
        return typed.replace(tzinfo=None)

    def clean(self) -> dict[str, Any] | None:
        given, plan, grid = self.cleaned_data, self._plan, self._known.problem.grid
        if self.errors or not given["worker"]:
            return given
        first, last = given["first_day"], given["last_day"] or given["first_day"]
        if not first:
            self.add_error("first_day", gettext("Say from which day."))
        elif last < first:
            self.add_error("last_day", gettext("The last day is before the first."))
        elif last < plan.first_day or plan.last_day < first:
            self.add_error("first_day", gettext("These days are outside the plan."))
        elif not any(first <= slot.day and grid.last_day(slot) <= last for slot in grid.slots):
            self.add_error("last_day", gettext("The absence must take in at least one whole period of this rotation."))
        else:
            self.absence = Request(wish="absent", who=Who(workers=(given["worker"],)), first_day=first, last_day=last)
        return given
