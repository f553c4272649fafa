"""Makes a unit from a pasted survey."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import ceil

from django.db import transaction
from django.utils.translation import gettext as _

from rotaweb.briefs import Brief, Cut
from rotaweb.models import Demand, Job, Measurement, Unit, Worker
from rotaweb.problems import build_problem
from rotaweb.units import free_codes
from solver import unit as records
from solver.calendar import WEEKDAYS
from solver.files.surveys import SurveyedJob
from solver.hazards.base import Hazard, Spell
from solver.problem import MOST_WORKERS, Problem


@transaction.atomic
def set_up_survey(
    unit: Unit,
    shift: records.Shift,
    hazards: Sequence[Hazard],
    surveyed: Sequence[SurveyedJob],
    team: Mapping[str, set[str]],
    use_upper: bool,
) -> tuple[Problem, Brief]:
    """A job that not everyone can do needs a skill of its own name."""
    day = next(each for each in unit.calendar(unit.today(), 7).dates if WEEKDAYS[each.weekday()] not in unit.weekend)
    unit.usual_every, unit.usual_first_day, unit.usual_days = "period", day, 1
    unit.save()
    team = team or _stand_ins(shift, hazards, surveyed)
    skilled = [job.name for job in surveyed if any(job.name not in own for own in team.values())]
    stored = shift.model_dump(include={"start", "end", "night"}) | shift.model_dump(mode="json", include={"periods"})
    own_shift = unit.shifts.create(code=shift.id, name=shift.label, **stored)
    Worker.objects.bulk_create(
        Worker(unit=unit, code=code, name=name, skills=[job for job in skilled if job in own])
        for code, (name, own) in zip(free_codes(team), team.items(), strict=True)
    )
    jobs = Job.objects.bulk_create(
        Job(unit=unit, code=code, name=job.name, skills=[job.name] * (job.name in skilled))
        for code, job in zip(free_codes(job.name for job in surveyed), surveyed, strict=True)
    )
    pairs = list(zip(jobs, surveyed, strict=True))
    Demand.objects.bulk_create(
        Demand(unit=unit, job=job, shift=own_shift, on=weekday, least=given.people)
        for job, given in pairs
        for weekday in WEEKDAYS
        if weekday not in unit.weekend
    )
    for hazard in hazards:
        own = unit.hazards.create(code=hazard.id, name=hazard.label, definition=hazard.settings())
        Measurement.objects.bulk_create(
            Measurement(hazard=own, job=job).holding(given.measurement(hazard, job.code)) for job, given in pairs
        )
    brief = Brief(every="period", rotated=shift.id, cuts={shift.id: Cut.of(shift)}, use_upper=use_upper)
    return build_problem(unit, day, 1, brief=brief), brief


def _stand_ins(shift: records.Shift, hazards: Sequence[Hazard], jobs: Sequence[SurveyedJob]) -> dict[str, set[str]]:
    """Enough for any safe rotation: if two people were both under half their limits, one could be spared."""
    anyone, minutes = records.Worker(id="anyone"), shift.clock_minutes
    limits_worth = sum(
        job.people
        * hazard.dose(Fraction(job.uppers.get(hazard.id, job.reading(hazard).value)), Spell(minutes, minutes), None)
        / (hazard.allowance(hazard.binding or "", anyone, minutes) or 1)
        for job in jobs
        for hazard in hazards
    )
    places = sum(job.people for job in jobs)
    count = min(MOST_WORKERS, places * records.MOST_PERIODS, max(places, ceil(2 * limits_worth)) + 2)
    return {_("Worker {number}").format(number=number): {job.name for job in jobs} for number in range(1, count + 1)}
