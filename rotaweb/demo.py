"""Loads the examples as ordinary units."""

from django.db import transaction
from django.utils.translation import gettext as _

from rotaweb.importing.problems import unit_from
from rotaweb.models import Plan, Unit
from rotaweb.plans import save_plan
from rotaweb.problems import usual_brief
from solver import examples


@transaction.atomic
def load_examples() -> None:
    """Adds each example that is not there, and leaves alone those that are."""
    for name in examples.names():
        if not Unit.objects.filter(example=name).exists():
            load_example(name)


def load_example(name: str) -> Unit:
    problem = examples.problem(name)
    unit = unit_from(problem, problem.name)
    unit.example = name
    unit.save(update_fields=["example"])
    if stints := examples.manual_plan(name):
        title = _("Manual plan") if problem.rotates else _("Manual roster (invented)")
        save_plan(Plan(unit=unit, name=title, brief_data=usual_brief(unit).to_data()), stints, problem)
    return unit
