"""What a worker fills in."""

from datetime import timedelta
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.forms.base import DateField
from rotaweb.models import Ask, Shift, Unit

MOST_DAYS = 366


def note_field() -> forms.Field:
    return forms.CharField(label=_("A note, if you like"), max_length=300, required=False)


class NoteForm(forms.Form):
    note = note_field()


class AskForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("I would like"),
        choices=[(Ask.Kind.LEAVE, _("Leave")), (Ask.Kind.OFF, _("Not to work")), (Ask.Kind.WORK, _("To work"))],
        initial=Ask.Kind.LEAVE,
        widget=forms.RadioSelect,
    )
    first_day = DateField(label=_("From"))
    last_day = DateField(label=_("To"), required=False, help_text=_("Empty for one day."))
    shift = forms.ModelChoiceField(
        label=_("Shift"), queryset=Shift.objects.none(), required=False, empty_label=_("Any shift")
    )
    note = note_field()

    def __init__(self, *arguments: Any, unit: Unit) -> None:
        super().__init__(*arguments)
        self._today, field = unit.today(), self.fields["shift"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = unit.shifts.all()

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        if self.errors:
            return given
        first, last = given["first_day"], given["last_day"] or given["first_day"]
        if first < self._today:
            self.add_error("first_day", gettext("That day is past."))
        elif last < first:
            self.add_error("last_day", gettext("The last day is before the first."))
        elif last - first >= timedelta(MOST_DAYS):
            self.add_error("last_day", gettext("Ask for a year at most."))
        return given | {"last_day": last} | ({"shift": None} if given["kind"] == Ask.Kind.LEAVE else {})
