"""Tables of one kind of record. Each has a template that holds what the unit has now, and can be brought in again."""

from django.db import transaction

from rotaweb.importing.tables.answers import Dass, Nordic
from rotaweb.importing.tables.base import Kind, Tally
from rotaweb.importing.tables.needs import Demands, Measurements
from rotaweb.importing.tables.people import Preferences, Skills, Workers
from rotaweb.importing.tables.requests import Requests
from rotaweb.models import Unit
from rotaweb.problems import build_problem
from solver.files.sheets import read_sheets

KINDS: dict[str, type[Kind]] = {
    "workers": Workers,
    "skills": Skills,
    "demand": Demands,
    "measurements": Measurements,
    "requests": Requests,
    "preferences": Preferences,
    "nordic": Nordic,
    "dass": Dass,
}


def import_table(kind: Kind, data: bytes) -> Tally:
    """All of it or, with an `InputError`, none."""
    sheets, unit = read_sheets(data), kind.unit
    with transaction.atomic():
        Unit.objects.select_for_update(no_key=True).get(pk=unit.pk)
        kind.take(sheets)
        build_problem(unit, *unit.usual_period(), chosen=unit.workers.all())  # finds what rows contradict together
    return kind.tally
