"""Forms that start a run, make a plan, and change a plan's cells."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.forms.base import DateField
from rotaweb.models import Assignment, Plan, Unit
from rotaweb.plans import plans_before
from rotaweb.problems import build_problem, stranded_rules
from solver.calendar import MOST_DAYS
from solver.consistency import missing_figures
from solver.errors import InputError
from solver.files.decoding import MOST_BYTES
from solver.files.plans import read_plan
from solver.plan import Stint
from solver.problem import Problem


class PeriodForm(forms.Form):
    first_day = DateField(label=_("First day"))
    days = forms.IntegerField(label=_("Days"), min_value=1, max_value=MOST_DAYS)
    follows = forms.ChoiceField(label=_("Follows on from"), required=False)

    problem: Problem
    previous: Plan | None

    def __init__(self, *arguments: Any, unit: Unit, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.unit = unit
        first_day, days = unit.usual_period()
        self.initial = {"first_day": first_day, "days": days}
        plans = [(str(plan.pk), plan.name_with_dates) for plan in unit.plans.all()]
        field = self.fields["follows"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [
            ("", gettext("The plan just before, if any")),
            ("none", gettext("No earlier plan")),
            *plans,
        ]
        if not plans:
            del self.fields["follows"]

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        if self.errors:
            return given
        follows, earlier = given.get("follows"), plans_before(self.unit, given["first_day"])
        self.previous = next((plan for plan in earlier if not follows or follows == str(plan.pk)), None)
        if not follows and len(earlier) > 1:
            self.add_error("follows", gettext("Several plans hold the day before. Choose the one that was worked."))
            return given
        if follows and follows != "none" and not self.previous:
            self.add_error("follows", gettext("That plan does not hold the day before the first day."))
            return given
        try:
            self.problem = build_problem(self.unit, given["first_day"], given["days"], self.previous)
            self.check_problem()
        except InputError as error:
            raise forms.ValidationError(error.faults) from None
        return given

    def check_problem(self) -> None:
        raise NotImplementedError


class OptimiseForm(PeriodForm):
    seconds = forms.TypedChoiceField(
        label=_("Search for up to"),
        choices=[
            (10, _("10 seconds")),
            (30, _("30 seconds")),
            (60, _("1 minute")),
            (300, _("5 minutes")),
            (1200, _("20 minutes")),
        ],
        coerce=int,
        initial=60,
    )

    def check_problem(self) -> None:
        if missing := [*missing_figures(self.problem, self.problem.all_goals), *stranded_rules(self.unit)]:
            raise InputError(*missing)


class NewPlanForm(PeriodForm):
    name = forms.CharField(label=_("Name"), max_length=190, initial=_("Manual roster"))
    file = forms.FileField(
        label=_("Fill it from a CSV file"),
        required=False,
        help_text=_(
            "A row for each worker and a column for each day, or a row for each shift worked. Without "
            "a file, the plan starts empty."
        ),
    )
    field_order = ["name"]

    stints: tuple[Stint, ...] = ()

    def check_problem(self) -> None:
        if not (file := self.cleaned_data["file"]):
            return
        try:
            self.stints = read_plan(self.problem, file.read(MOST_BYTES + 1))
            if faults := list(self._unstorable()):
                raise InputError(*faults)
        except InputError as error:
            self.add_error("file", forms.ValidationError([f"{file.name}: {fault}" for fault in error.faults]))

    def _unstorable(self) -> Iterator[str]:
        """A stored plan has whole shifts within its dates, and nothing is changed to fit."""
        for each in self.stints:
            names = {
                "worker": self.problem.name_of("worker", each.worker),
                "day": each.day,
                "shift": self.problem.name_of("shift", each.shift),
            }
            if each.day not in self.problem.posts:
                yield gettext("{worker} works on {day}, which is outside the plan’s dates").format(**names)
            elif (each.start, each.end) != self.problem.shift[each.shift].times(each.day):
                yield gettext("{worker}’s times on {day} are not those of {shift}").format(**names)


class PlanDetailsForm(forms.ModelForm):  # type: ignore[type-arg]
    previous = forms.ModelChoiceField(
        Plan.objects.none(),
        label=_("Follows on from"),
        required=False,
        empty_label=_("No earlier plan"),
        help_text=_("Rules look back into that plan."),
    )

    class Meta:
        model = Plan
        fields = ["name", "previous"]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        field, earlier = self.fields["previous"], plans_before(self.instance.unit, self.instance.first_day)
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = Plan.objects.filter(pk__in=[plan.pk for plan in earlier])


class WeekGrid:
    """A week of a plan, with a post or a day off to choose in each cell."""

    def __init__(self, plan: Plan, days: list[date], typed: Mapping[str, Any] | None = None) -> None:
        self._plan, self._typed = plan, typed or {}
        unit, jobs = plan.unit, list(plan.unit.jobs.all())
        self.posts: dict[str, dict[str, Any]] = {
            f"{shift.pk}-{job.pk}": {
                "shift": shift,
                "job": job,
                "label": f"{shift} · {job}" if len(jobs) > 1 else str(shift),
            }
            for shift in unit.shifts.all()
            for job in jobs
        }
        self._stored = {
            (each.worker_id, each.day): f"{each.shift_id}-{each.job_id}"
            for each in plan.assignments.filter(day__in=days)
        }
        planned = set(plan.workers.values_list("pk", flat=True))
        self.rows = [
            (worker, [self._cell(worker.pk, day) for day in days])
            for worker in unit.workers.all()
            if worker.active or worker.pk in planned
        ]
        self.error = ""

    def _cell(self, worker: int, day: date) -> dict[str, Any]:
        name, stored = f"cell-{worker}-{day}", self._stored.get((worker, day), "")
        return {"name": name, "day": day, "stored": stored, "value": self._typed.get(name, stored)}

    @transaction.atomic
    def save(self) -> bool:
        changed = [(worker, cell) for worker, cells in self.rows for cell in cells if cell["value"] != cell["stored"]]
        if any(cell["value"] and cell["value"] not in self.posts for _worker, cell in changed):
            self.error = gettext("A job or shift that you chose has been deleted. Check the cells, and save again.")
        elif changed and not self._claim():
            self.error = gettext(
                "Someone else saved this plan while you were editing. Saving again replaces their changes "
                "to this week with what you see here."
            )
        else:
            for worker, cell in changed:
                self._plan.assignments.filter(worker=worker, day=cell["day"]).delete()
                if post := self.posts.get(cell["value"]):
                    self._plan.workers.add(worker)
                    Assignment(
                        plan=self._plan, worker=worker, day=cell["day"], job=post["job"], shift=post["shift"]
                    ).save()
        return not self.error

    def _claim(self) -> bool:
        plan = self._plan
        if self._typed.get("revision") != str(plan.revision):
            return False
        origin = Plan.Origin.EDITED if plan.origin == Plan.Origin.OPTIMISED else plan.origin
        return bool(
            Plan.objects.filter(pk=plan.pk, revision=plan.revision).update(revision=F("revision") + 1, origin=origin)
        )
