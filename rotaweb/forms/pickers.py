"""Blanks in a rule's sentence that hold several things: workers, work, or kinds of day."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from rotaweb.models import Unit
from rotaweb.units import skills_of
from solver.calendar import DAY_KINDS
from solver.rules.selection import Who, Work

Groups = list[tuple[str, list[tuple[str, str]]]]


class Dropdown(forms.CheckboxSelectMultiple):
    template_name = "widgets/picker.html"


class Picker(forms.MultipleChoiceField):
    """A ticked box is `field:value`; `clean` gives what the rule's record takes."""

    def __init__(self, groups: Groups, empty: str, ticked: list[str]) -> None:
        widget = Dropdown({"empty": empty, "long": sum(len(options) for _title, options in groups) > 12})
        super().__init__(choices=[group for group in groups if group[1]], required=False, initial=ticked, widget=widget)

    def ticked(self, value: Any, field: str) -> list[str]:
        return [each.partition(":")[2] for each in super().clean(value) if each.startswith(f"{field}:")]


class WhoPicker(Picker):
    """Where the sentence is about someone, an empty blank is refused and "everyone" must be ticked."""

    def __init__(self, unit: Unit, who: Who | None, must_choose: bool) -> None:
        self._must_choose = must_choose
        groups = [
            (_("Workers"), [(f"worker:{each.code}", each.name) for each in unit.workers.all()]),
            (_("Anyone with the skill"), [(f"skill:{skill}", skill) for skill in skills_of(unit)]),
            (_("The whole unit"), [("all:", _("everyone"))] if must_choose else []),
        ]
        ticked = [*(f"skill:{each}" for each in who.skills), *(f"worker:{id}" for id in who.workers)] if who else []
        empty = _("choose…") if must_choose else _("everyone")
        super().__init__(
            groups if must_choose else groups[::-1], empty, ticked or (["all:"] if who and must_choose else [])
        )

    def clean(self, value: Any) -> Who:
        if self._must_choose and not value:
            raise forms.ValidationError(_("Choose whom this is for."))
        if self.ticked(value, "all"):
            return Who()
        return Who(workers=tuple(self.ticked(value, "worker")), skills=tuple(self.ticked(value, "skill")))


class WorkPicker(Picker):
    def __init__(self, unit: Unit, work: Work | None, may_be_none: bool) -> None:
        self._may_be_none = may_be_none
        times = [("night:True", _("nights")), ("night:False", _("daytime shifts"))]
        groups = [
            (_("Time of day"), [*times, ("night:None", _("any shift"))] if may_be_none else times),
            (_("Shifts"), [(f"shift:{each.code}", each.name) for each in unit.shifts.all()]),
            (_("Jobs"), [(f"job:{each.code}", each.name) for each in unit.jobs.all()]),
        ]
        ticked = [*(f"shift:{id}" for id in work.shifts), *(f"job:{id}" for id in work.jobs)] if work else []
        if work and (work.night is not None or (may_be_none and not ticked)):
            ticked.append(f"night:{work.night}")
        super().__init__(groups, _("(no exception)") if may_be_none else _("any shift"), ticked)

    def clean(self, value: Any) -> Work | None:
        if self._may_be_none and not value:
            return None
        night = {"True": True, "False": False}.get(" ".join(self.ticked(value, "night")))  # both ticked is neither
        return Work(shifts=tuple(self.ticked(value, "shift")), jobs=tuple(self.ticked(value, "job")), night=night)


class DaysPicker(Picker):
    def __init__(self, days: tuple[str, ...]) -> None:
        groups = [(_("Days"), [(f"day:{kind}", _(name)) for kind, name in DAY_KINDS.items()])]
        super().__init__(groups, _("any day"), [f"day:{kind}" for kind in days])

    def clean(self, value: Any) -> list[str]:
        return self.ticked(value, "day")
