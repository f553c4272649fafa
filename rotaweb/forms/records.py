"""Forms for a unit's workers, jobs, shifts, and demand on one date."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.access.roles import Access
from rotaweb.forms.base import NamedForm, NumberField, RecordForm
from rotaweb.forms.periods import PeriodsField, cut, words_for
from rotaweb.models import Demand, Job, Shift, Worker
from rotaweb.units import skills_of
from solver import problem, unit
from solver.schema import MILLION, PLACES


class SkillsForm(NamedForm):
    skills = forms.MultipleChoiceField(label=_("Skills"), required=False, widget=forms.CheckboxSelectMultiple)
    new_skills = forms.CharField(
        label=_("New skills"), required=False, max_length=200, help_text=_("Separate several with commas.")
    )

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._known = {skill.casefold(): skill for skill in skills_of(self.unit)}
        field = self.fields["skills"]
        assert isinstance(field, forms.MultipleChoiceField)
        field.choices = [(skill, skill) for skill in self._known.values()]
        if not self._known:
            self.fields["new_skills"].label = self.fields.pop("skills").label

    def clean(self) -> dict[str, Any] | None:
        typed = filter(
            None,
            (" ".join(each.split()) for each in self.cleaned_data.get("new_skills", "").replace(";", ",").split(",")),
        )
        skills = {
            *self.cleaned_data.pop("skills", ()),
            *(self._known.setdefault(each.casefold(), each) for each in typed),
        }
        self.instance.skills = sorted(skills, key=str.casefold)
        return super().clean()

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> Any:
        return self.instance.skills if field_name == "skills" else super().get_initial_for_field(field, field_name)


class WorkerForm(SkillsForm):
    most = problem.MOST_WORKERS

    class Meta(RecordForm.Meta):
        model = Worker
        fields = ["name", "code", "contract_hours", "hourly_rate", "vo2max", "active"]
        help_texts = {
            "contract_hours": _("Fair shares go by these. For bank staff, give the hours that they usually work."),
            "hourly_rate": _("Needed only to plan by cost."),
            "vo2max": _("Needed only for a limit on energy expenditure."),
            "active": _("Untick this while someone is away for long. Their past plans stay whole."),
        }

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        loads = dict(self.instance.starting_loads.values_list("hazard", "value")) if self.instance.pk else {}
        self._hazards = {
            f"load_{hazard.pk}": hazard
            for hazard in self.unit.hazards.all()
            if hazard.pk in loads or hazard.record().kind == "score"
        }
        for name, hazard in self._hazards.items():
            self.fields[name] = NumberField(
                label=gettext("Starting load: {hazard}").format(hazard=hazard),
                help_text=gettext("What they carry into a plan, in {unit}.").format(unit=hazard.record().dose_unit),
                initial=loads.get(hazard.pk),
                required=False,
                min_value=-MILLION,
                max_value=MILLION,
                decimal_places=PLACES,
            )
        self.order_fields(
            ["name", "code", "contract_hours", "hourly_rate", "vo2max", "skills", "new_skills", *self._hazards]
        )

    def keep_to(self, access: Access) -> None:
        for name in ("vo2max", *self._hazards) if not access.sight.health else ():
            del self.fields[name]
            self._hazards.pop(name, None)
        if not access.sight.pay:
            del self.fields["hourly_rate"]
        for name in ("name", "contract_hours", "active") if "workers-new" not in access else ():
            self.fields[name].disabled = True
        self.fields["active"].disabled |= bool(self.instance.archived_on)

    def clean_contract_hours(self) -> Any:
        if 0 < (hours := self.cleaned_data["contract_hours"]) <= 1:
            raise forms.ValidationError(gettext("Give hours, not a share of full time: half-time is about 20."))
        return hours

    def save(self, commit: bool = True) -> Any:
        worker = super().save(commit)
        for name, hazard in self._hazards.items():
            if self.cleaned_data[name] == self.fields[name].initial:
                continue  # it may have come from a questionnaire
            worker.starting_loads.filter(hazard=hazard).delete()
            if self.cleaned_data[name] is not None:
                worker.starting_loads.create(hazard=hazard, value=self.cleaned_data[name])
        return worker


class JobForm(SkillsForm):
    most = problem.MOST_JOBS

    class Meta(RecordForm.Meta):
        model = Job
        fields = ["name", "code"]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["new_skills"].help_text = gettext(
            "Only workers with all of a job’s skills can do it. Separate several with commas."
        )


class ShiftForm(NamedForm):
    most = problem.MOST_SHIFTS
    periods = PeriodsField(label=_("Periods, for job rotation"), required=False)

    class Meta(RecordForm.Meta):
        model = Shift
        fields = ["name", "code", "start", "end", "break_minutes", "premium_percent", "colour", "night"]
        help_texts = {
            "end": _("An end before the start is on the next day."),
            "night": _("Rules about nights apply to it. A night belongs to the day on which it starts."),
        }

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        if not self.instance.pk:
            self.initial["colour"] = Shift.next_colour(self.unit)
        else:
            self.initial["periods"] = words_for(record := self.instance.record(), record.periods)
        self.order_fields(["name", "code", "start", "end", "break_minutes", "premium_percent", "periods"])

    def keep_to(self, access: Access) -> None:
        if not access.sight.pay:
            del self.fields["premium_percent"]

    def clean(self) -> dict[str, Any] | None:
        start, end = self.cleaned_data.get("start"), self.cleaned_data.get("end")
        # Past midnight is usual. A "day" shift that ends before it starts is more likely a slip.
        if start and end and end <= start and end.hour >= 6 and not self.cleaned_data.get("night"):
            message = gettext(
                "The end ({end:%H:%M}) is not after the start ({start:%H:%M}). "
                "If the shift runs through the night, tick “Counts as a night shift”."
            )
            self.add_error("end", message.format(start=start, end=end))
        elif start and end and "periods" in self.cleaned_data:
            times = {"start": start.replace(second=0, microsecond=0), "end": end.replace(second=0, microsecond=0)}
            try:
                shift = cut(unit.Shift.model_validate({"id": "shift", **times}), self.cleaned_data["periods"])
                self.instance.periods = shift.model_dump(mode="json")["periods"]
            except forms.ValidationError as error:
                self.add_error("periods", error)
        return super().clean()


class DatedDemandForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Demand
        fields = ["date", "job", "shift", "least", "wanted", "most", *Demand.WEIGHTS]
        help_texts = {
            "most": _("0 closes the post for that day."),
            **dict.fromkeys(Demand.WEIGHTS, _("Than wanted. Leave it empty to use the points set under Goals.")),
        }

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["date"].required = True
