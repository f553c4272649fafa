"""The form that goes from pasted readings to a rotation."""

from datetime import time
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.forms.periods import PeriodsField, cut
from solver.calendar import time_zones
from solver.errors import InputError
from solver.files.surveys import read_jobs
from solver.files.teams import read_team
from solver.hazards.base import Hazard
from solver.hazards.noise import Noise
from solver.hazards.vibration import Vibration
from solver.unit import Shift

_CAUTIOUS = "osha_80"
LONGEST_SHIFT_HOURS = 16


def _standards() -> list[tuple[str, str]]:
    names = {key: gettext(name) for key, name in Noise.choices["standard"].items()}
    return [
        (_CAUTIOUS, gettext("{standard}, counting levels from 80").format(standard=names["osha"])),
        ("osha", gettext("{standard}, counting levels from 90").format(standard=names.pop("osha"))),
        *names.items(),
    ]


def _clock() -> forms.TimeInput:
    return forms.TimeInput({"type": "time"}, format="%H:%M")


class SurveyForm(forms.Form):
    jobs = forms.CharField(
        label=_("Jobs and their noise levels"),
        strip=False,
        widget=forms.Textarea({"rows": 9, "placeholder": _("Press 95\nSaw 92 dBA\nPacking 84.5")}),
        help_text=_(
            "A job and its level in dBA on each line, typed or pasted from a spreadsheet. With a header row you can "
            "add the columns People, Vibration (hand-arm), Upper, Date and Source. "
            "Repeated readings are averaged by energy."
        ),
    )
    team = forms.CharField(
        label=_("Who can do what"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 9, "placeholder": _("First name\nSecond name: Press, Packing")}),
        help_text=_(
            "A name alone can do every job. Or put their jobs after a colon, or paste a table with an x for each "
            "job that someone can do. Leave it empty to learn how many people it takes."
        ),
    )
    standard = forms.ChoiceField(label=_("Keep everyone’s noise within"), choices=_standards)
    vibration = forms.ChoiceField(
        label=_("and their vibration, if you give it, within"),
        choices=[(key, _(name)) for key, name in Vibration.choices["within"].items()],
        required=False,
        help_text=_("Within the limit, sharing the work out may bring more people above the action value."),
    )
    start = forms.TimeField(label=_("The shift starts"), initial=time(8), widget=_clock())
    end = forms.TimeField(label=_("and ends"), initial=time(16), widget=_clock())
    periods = PeriodsField(initial="4")
    name = forms.CharField(label=_("Name of the workshop"), max_length=200, initial=_("Workshop"))
    use_upper = forms.BooleanField(label=_("Plan on the upper values, where a job has one"), required=False)
    time_zone = forms.CharField(required=False, widget=forms.HiddenInput)

    hazards: list[Hazard]
    shift: Shift

    def clean_time_zone(self) -> str:
        return str(zone) if (zone := self.cleaned_data["time_zone"]) in time_zones() else "UTC"

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        standard = given.get("standard", _CAUTIOUS)
        settings = {"standard": "osha", "threshold": 80} if standard == _CAUTIOUS else {"standard": standard}
        hazards: dict[str, Hazard] = {
            "noise": Noise.model_validate({"id": "noise", "name": gettext("Noise"), **settings}),
            "vibration": Vibration(
                id="vibration", name=gettext("Hand-arm vibration"), within=given.get("vibration") or "limit"
            ),
        }
        field = "jobs"
        try:
            if "jobs" in given:
                given["jobs"] = jobs = read_jobs(given["jobs"], hazards)
                self.hazards = [hazards[id] for id in jobs[0].values]
                field = "team"
                given["team"] = read_team(given.get("team", ""), [job.name for job in jobs])
        except InputError as error:
            self.add_error(field, forms.ValidationError(error.faults))
        if given.keys() >= {"start", "end", "periods"}:
            start, end = (given[name].replace(second=0, microsecond=0) for name in ("start", "end"))
            shift = Shift(id="shift", name=gettext("Shift"), start=start, end=end, night=end < start)
            try:
                self.shift = cut(shift, given["periods"])
            except forms.ValidationError as error:
                self.add_error("periods", error)
            if shift.clock_minutes > LONGEST_SHIFT_HOURS * 60:
                words = gettext("That makes a shift of more than {hours} hours. Times are on the 24-hour clock.")
                self.add_error("end", words.format(hours=LONGEST_SHIFT_HOURS))
        return given
