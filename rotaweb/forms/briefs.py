"""Forms that say what is to be planned, for a run or for a plan made by hand."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.access.roles import Access, RolesNeededError, changers
from rotaweb.briefs import Brief, Cut
from rotaweb.forms.base import DateField
from rotaweb.forms.periods import PeriodsField, cut, words_for
from rotaweb.forms.pickers import Dropdown
from rotaweb.models import Measurement, Plan, Unit, Worker
from rotaweb.plans import plans_before
from rotaweb.problems import build_problem, roster_brief, stranded_rules, usual_brief
from solver.calendar import MOST_DAYS
from solver.errors import InputError
from solver.files.decoding import MOST_BYTES
from solver.files.plans import read_plan
from solver.periods import opening, terms
from solver.plan import Stint
from solver.problem import Problem
from solver.readiness import obstacles

SECONDS = [
    (10, _("10 seconds")),
    (30, _("30 seconds")),
    (60, _("1 minute")),
    (300, _("5 minutes")),
    (1200, _("20 minutes")),
]


class BriefForm(forms.Form):
    """Gives a problem. `by_hand` asks for a name and perhaps a file, in place of the time to search."""

    usual_seconds = 60
    manual_name = _("Manual roster")

    brief: Brief
    problem: Problem
    previous: Plan | None = None
    stints: tuple[Stint, ...] = ()

    def __init__(self, *arguments: Any, unit: Unit, by_hand: bool = False) -> None:
        super().__init__(*arguments)
        self.unit, self._by_hand, self._usual = unit, by_hand, usual_brief(unit)
        self.prepare()
        if by_hand:
            self.fields = {
                "name": forms.CharField(label=_("Name"), max_length=190, initial=self.manual_name)
            } | self.fields
            self.fields["file"] = forms.FileField(
                label=_("Fill it from a CSV file"),
                required=False,
                help_text=_(
                    "A row for each worker and a column for each day, or a row for each shift or period worked. "
                    "Without a file, the plan starts empty."
                ),
            )
        else:
            self.fields["seconds"] = forms.TypedChoiceField(
                label=_("Search for up to"), choices=SECONDS, coerce=int, initial=self.usual_seconds
            )
        if Measurement.objects.filter(hazard__unit=unit).exclude(upper=None).exists():
            self.fields["use_upper"] = forms.BooleanField(
                label=_("Plan on the measurements’ upper values"), required=False, initial=self._usual.use_upper
            )

    def prepare(self) -> None:
        raise NotImplementedError

    def settle(self, given: dict[str, Any]) -> tuple[date, int]:
        """Sets the brief, and gives the first day and the number of days."""
        raise NotImplementedError

    def follow(self, plan: int) -> None:
        """Offers the days after that plan, if there is one."""
        if before := self.unit.plans.filter(pk=plan).first():
            self.initial = {**self.initial, "first_day": before.last_day + timedelta(1), "days": before.days}

    def adapted(self, problem: Problem) -> Problem:
        return problem

    def obstacles(self) -> Iterator[str]:
        return obstacles(self.problem, self.problem.all_goals)

    def _choices(self, name: str, choices: list[Any]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = choices

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        if self.errors:
            return given
        first_day, days = self.settle(given)
        self.brief = self.brief.replace(use_upper=given.get("use_upper", False))
        team: QuerySet[Worker] | None = self.unit.workers.filter(code__in=given["team"]) if given.get("team") else None
        try:
            self.problem = self.adapted(build_problem(self.unit, first_day, days, self.previous, team, self.brief))
            faults = [] if self._by_hand else list(self.obstacles())
            if faults := faults + ([] if self._by_hand or self.brief.every else list(stranded_rules(self.unit))):
                raise InputError(*faults)
        except InputError as error:
            raise forms.ValidationError(error.faults) from None
        if file := given.get("file"):
            try:
                self.stints = read_plan(self.problem, file.read(MOST_BYTES + 1))
                if faults := list(self._unstorable()):
                    raise InputError(*faults)
            except InputError as error:
                self.add_error("file", forms.ValidationError([f"{file.name}: {fault}" for fault in error.faults]))
        return given

    def _unstorable(self) -> Iterator[str]:
        """A stored plan has whole shifts or periods within its dates, and nothing is changed to fit."""
        for each in self.stints:
            names = {
                "worker": self.problem.name_of("worker", each.worker),
                "day": each.day,
                "shift": self.problem.name_of("shift", each.shift),
            }
            if each.day not in self.problem.posts:
                yield gettext("{worker} works on {day}, which is outside the plan’s dates").format(**names)
            elif not any(self.problem.grid.slots_of(each)):
                words = gettext("{worker}’s times on {day} are not those of {shift}")
                yield (words + gettext(" or its periods") * self.problem.rotates).format(**names)


class RosterForm(BriefForm):
    first_day = DateField(label=_("First day"))
    days = forms.IntegerField(label=_("Days"), min_value=1, max_value=MOST_DAYS)
    follows = forms.ChoiceField(label=_("Follows on from"), required=False)

    def prepare(self) -> None:
        first_day, days = self.unit.usual_period()
        self.initial = {"first_day": first_day, "days": 28 if self._usual.every else days}
        plans = [(str(plan.pk), plan.name_with_dates) for plan in self.unit.plans.all() if not plan.brief.every]
        self._choices(
            "follows",
            [
                ("", gettext("The published plan just before, or the only one")),
                ("none", gettext("No earlier plan")),
                *plans,
            ],
        )
        if not plans:
            del self.fields["follows"]

    def settle(self, given: dict[str, Any]) -> tuple[date, int]:
        follows, earlier = given.get("follows"), plans_before(self.unit, given["first_day"])
        self.previous = next((plan for plan in earlier if not follows or follows == str(plan.pk)), None)
        if not follows and (published := [plan for plan in earlier if plan.published_at]):
            self.previous = max(published, key=Plan.published_order)
        elif not follows and len(earlier) > 1:
            raise forms.ValidationError(
                {"follows": gettext("Several plans hold the day before. Publish or choose the one that was worked.")}
            )
        if follows and follows != "none" and not self.previous:
            raise forms.ValidationError({"follows": gettext("That plan does not hold the day before the first day.")})
        self.brief = roster_brief(self.unit)
        return given["first_day"], given["days"]


class _RotationForm(BriefForm):
    shift = forms.ChoiceField(label=_("Shift"))
    team = forms.MultipleChoiceField(label=_("With"), required=False)

    usual_seconds = 10
    manual_name = _("Manual rotation")

    def prepare(self) -> None:
        self._shifts = {each.code: each.record() for each in self.unit.shifts.all()}
        self._choices("shift", [(id, each.label) for id, each in self._shifts.items()])
        self.initial = {
            "shift": self._usual.rotated or next(iter(self._shifts), ""),
            "first_day": self.unit.usual_period()[0],
        }
        if len(self._shifts) == 1:
            self.fields["shift"].widget = forms.HiddenInput()
        team = list(self.unit.workers.filter(active=True).values_list("code", "name"))
        self.fields["team"].widget = Dropdown({"empty": gettext("Everyone"), "long": len(team) > 12})
        self._choices("team", [(gettext("Workers"), team)])


class ShiftRotationForm(_RotationForm):
    first_day = DateField(label=_("Day"))
    periods = PeriodsField()
    seek = forms.ChoiceField(
        label=_("Find"),
        choices=[("workers", _("The fewest workers")), ("dose", _("The lowest worst dose"))],
        required=False,
    )
    field_order = ["first_day", "shift", "periods", "seek", "team"]

    def prepare(self) -> None:
        super().prepare()
        if shift := self._shifts.get(self.initial["shift"]):
            last = self._usual.cuts.get(shift.id)
            self.initial["periods"] = words_for(shift, last.periods if last else shift.periods) or "4"
        self.initial["seek"] = "dose" if self._usual.lowest_dose else "workers"
        if self._by_hand:
            del self.fields["seek"]

    def settle(self, given: dict[str, Any]) -> tuple[date, int]:
        try:
            shift = cut(self._shifts[given["shift"]], given["periods"])
        except forms.ValidationError as error:
            raise forms.ValidationError({"periods": error}) from None
        cuts = {shift.id: Cut.of(shift)}
        self.brief = Brief(every="period", rotated=shift.id, cuts=cuts, lowest_dose=given.get("seek") == "dose")
        return given["first_day"], 1


class TermsForm(forms.Form):
    first_day = DateField(label=_("First day"))
    every = forms.ChoiceField(
        label=_("Change jobs"),
        choices=[("week", _("Every week")), ("month", _("Every month")), ("quarter", _("Every quarter"))],
    )
    count = forms.IntegerField(label=_("Periods"), min_value=1, max_value=MOST_DAYS // 7)

    @staticmethod
    def usual(unit: Unit) -> dict[str, Any]:
        first_day, days = unit.usual_period()
        every = usual_brief(unit).long
        count = len(terms(unit.calendar(first_day, days), every)) if every else 4
        return {"first_day": first_day, "every": every or "month", "count": count}

    def days(self) -> int:
        given = self.cleaned_data
        end = opening(given["first_day"], given["every"], given["count"])
        if end - given["first_day"] > timedelta(MOST_DAYS):
            raise forms.ValidationError({"count": gettext("A plan lasts two years at most.")})
        return int((end - given["first_day"]).days)


class LongRotationForm(TermsForm, _RotationForm):
    field_order = ["first_day", "every", "count", "shift", "team"]

    def prepare(self) -> None:
        super().prepare()
        self.initial.update(self.usual(self.unit))

    def settle(self, given: dict[str, Any]) -> tuple[date, int]:
        self.brief = Brief(every=given["every"], rotated=given["shift"])
        return given["first_day"], self.days()


KINDS: dict[str, tuple[type[BriefForm], Any]] = {
    "roster": (RosterForm, _("Roster")),
    "shift": (ShiftRotationForm, _("Rotation within a shift")),
    "long": (LongRotationForm, _("Rotation over weeks or months")),
}


def kinds_for(access: Access) -> dict[str, Any]:
    """The titles of those that their roles let them make."""
    rosters, rotations = (access.may_change(each) for each in (Brief(), Brief(every="period")))
    return {key: title for key, (_form, title) in KINDS.items() if (rosters if key == "roster" else rotations)}


def kind_of(unit: Unit, asked: str | None, kinds: dict[str, Any]) -> str:
    if not kinds or (asked in KINDS and asked not in kinds):
        raise RolesNeededError(changers(Brief(every=None if asked in (None, "roster") else "period")))
    usual = {"": "roster", "period": "shift"}.get(unit.usual_every, "long")
    return next(each for each in (asked, usual, *kinds) if each in kinds)
