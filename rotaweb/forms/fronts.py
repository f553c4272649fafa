"""The forms that ask for trade-offs, and that give chosen crews their dates."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.access.sight import Sight
from rotaweb.briefs import Brief
from rotaweb.crews import present_members, study_problem
from rotaweb.forms.base import DateField
from rotaweb.forms.briefs import SECONDS, RosterForm
from rotaweb.models import Goal, Run, Unit
from solver.calendar import MOST_DAYS
from solver.crews.lines import crew_plan
from solver.errors import InputError
from solver.goals import CREW_GOALS, LOAD_KINDS, PREFERENCE
from solver.judge import judge
from solver.outcome import plain
from solver.problem import Problem
from solver.readiness import front_obstacles

_OWN_FIELDS = "calendar", "shifts", "crews", "rules"  # in which rival patterns' problems differ


class GoalsField(forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def __init__(self, **options: Any) -> None:
        super().__init__(label=_("Goals to weigh"), required=False, **options)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if not 2 <= len(set(value)) <= 3:
            raise forms.ValidationError(gettext("Tick two or three."))


class RosterFrontForm(RosterForm):
    goals = GoalsField()

    def __init__(self, *arguments: Any, sight: Sight, **options: Any) -> None:
        self._sight = sight
        super().__init__(*arguments, **options)

    def prepare(self) -> None:
        super().prepare()
        unit = self.unit
        rows = [Goal(kind=kind, hazard=hazard) for hazard in unit.hazards.all() for kind in LOAD_KINDS]
        rows += [Goal(kind=kind) for kind in ("penalty", "cost", "workers")]
        listed = list(unit.goals.all())
        rows, listed = ([each for each in goals if self._sight.pay or each.kind != "cost"] for goals in (rows, listed))
        self._goals = {each.record().name: each for each in (*rows, *listed)}
        self._choices("goals", [(name, str(each)) for name, each in self._goals.items()])
        unfit = ("total", "cost") if unit.workers.filter(active=True, hourly_rate=None).exists() else ("total",)
        usual = [
            *(each.record().name for each in listed),
            *(name for name in self._goals if not name.startswith(unfit)),
        ]
        self.initial = {**self.initial, "goals": list(dict.fromkeys(usual))[:2]}

    def adapted(self, problem: Problem) -> Problem:
        goals = [self._goals[name].record() for name in dict.fromkeys(self.cleaned_data["goals"])]
        return problem.replace(goals=goals)

    def obstacles(self) -> Iterator[str]:
        return front_obstacles(self.problem, self.problem.goals)


class CrewFrontForm(forms.Form):
    patterns = forms.MultipleChoiceField(
        label=_("Patterns"), widget=forms.CheckboxSelectMultiple, error_messages={"required": _("Tick at least one.")}
    )
    goals = GoalsField()
    seconds = forms.TypedChoiceField(label=_("Search for up to"), choices=SECONDS, coerce=int, initial=30)

    problem: Problem
    brief: Brief
    details: dict[str, Any]

    def __init__(self, *arguments: Any, unit: Unit, roster: Problem) -> None:
        super().__init__(*arguments)
        self._unit, self._roster = unit, roster
        self._patterns = {str(each.pk): each for each in unit.patterns.all()}
        choices: dict[str, list[tuple[str, Any]]] = {
            "patterns": list(self._patterns.items()),
            "goals": [(goal.name, goal.label("")) for goal in CREW_GOALS],
        }
        for name, own in choices.items():
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices, field.initial = own, [key for key, _name in own]
        if not unit.workers.exclude(preferences={}).exists():
            self.initial = {"goals": [goal.name for goal in CREW_GOALS if goal != PREFERENCE]}
        if last := next(
            (each for each in unit.runs.filter(task=Run.Task.FRONT).defer("choices")[:5] if each.brief.crews), None
        ):
            names = {each["name"] for each in last.details["rivals"]}
            self.initial = {"goals": [each["name"] for each in last.problem["goals"]], "seconds": last.seconds}
            self.initial["patterns"] = [key for key, each in self._patterns.items() if str(each) in names] or list(
                self._patterns
            )

    def clean(self) -> dict[str, Any] | None:
        given, unit = self.cleaned_data, self._unit
        if not unit.crew_terms.get("levels"):
            raise forms.ValidationError(gettext("First say who a crew is made of, under “Mix and pay”."))
        if self.errors:
            return given
        goals, rivals = [goal for goal in CREW_GOALS if goal.name in given["goals"]], []
        self.details = {}
        for place, pattern in enumerate(each for key, each in self._patterns.items() if key in given["patterns"]):
            try:
                problem, broken = study_problem(unit, pattern.record(), goals, self._roster)
                if faults := list(front_obstacles(problem, goals)):
                    raise InputError(*faults)
            except InputError as error:
                raise forms.ValidationError(error.faults) from None
            changes = problem.model_dump(mode="json", include=set(_OWN_FIELDS))
            rivals.append({"name": str(pattern), "pattern": pattern.definition, "broken": broken, "changes": changes})
            if pattern.is_present and (members := present_members(unit, problem)):
                verdict = judge(problem, crew_plan(problem, members))
                values = [plain(verdict.value(goal)) for goal in goals]
                self.details["present"] = {"rival": place, "members": members, "values": values}
        self.problem, self.brief, self.details["rivals"] = problem, Brief(crews=problem.crews), rivals
        return given


class DatesForm(forms.Form):
    first_day = DateField(label=_("First day"))
    cycles = forms.IntegerField(label=_("Cycles"), min_value=1, initial=1)

    def __init__(self, *arguments: Any, unit: Unit, cycle_days: int) -> None:
        super().__init__(*arguments)
        self.initial = {"first_day": unit.usual_period()[0]}
        self._most = MOST_DAYS // cycle_days
        self.fields["cycles"].help_text = gettext("Of {days} days each.").format(days=cycle_days)

    def clean_cycles(self) -> int:
        if (cycles := int(self.cleaned_data["cycles"])) > self._most:
            raise forms.ValidationError(
                gettext("A plan lasts two years at most, which is {most} cycles.").format(most=self._most)
            )
        return cycles
