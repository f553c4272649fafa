"""Loads the examples as ordinary units."""

from django.db import transaction
from django.utils.translation import gettext as _

from rotaweb.crews import add_ready, date_crews
from rotaweb.importing.problems import fill
from rotaweb.models import Plan, Unit
from rotaweb.plans import save_plan
from rotaweb.problems import usual_brief
from solver import examples
from solver.crew_terms import crew_name
from solver.crews.patterns import READY
from solver.judge import judge
from solver.plan import Stint
from solver.problem import Problem


@transaction.atomic
def load_examples() -> None:
    """Adds each example that is not there, and leaves alone those that are."""
    for name in examples.names():
        if not Unit.objects.filter(example=name).exists():
            load_example(name)


def load_example(name: str) -> Unit:
    problem = examples.problem(name)
    fill(unit := Unit(name=problem.name, example=name), problem)
    if problem.crews:
        _add_present_crews(unit, problem, examples.manual_plan(name) or ())
    elif stints := examples.manual_plan(name):
        title = _("Manual plan") if problem.rotates else _("Manual roster (invented)")
        save_plan(Plan(unit=unit, name=title, brief_data=usual_brief(unit).to_data()), stints, problem)
    return unit


def _add_present_crews(unit: Unit, problem: Problem, manual: tuple[Stint, ...]) -> None:
    """With a rival pattern, so that there is something to compare."""
    pattern, crews = unit.patterns.get().record(), judge(problem, manual).crews
    for key in list(READY)[:2]:
        add_ready(unit, key)
    if crews and crews.members:
        for each in crews.members:
            unit.workers.filter(code=each.worker).update(crew=crew_name(each.crew))
        date_crews(
            Plan(unit=unit, name=_("Present crews (invented)")), pattern, crews.members, problem.calendar.start, 1
        )
