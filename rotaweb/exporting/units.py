"""A whole unit as one file: the problem that it would plan next, and the rest beside it."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from rotaweb.models import Measurement, Plan, Unit, Worker
from rotaweb.unit_file import SECTIONS, Settings
from rotaweb.usual import usual_problem
from solver import unit as records
from solver.problem import Problem
from solver.schema import Data, Record


def unit_file(unit: Unit) -> tuple[Problem, Data]:
    problem, workers = usual_problem(unit), list(unit.workers.prefetch_related("starting_loads__hazard"))
    # With all their figures, so that each worker has one row to edit.
    planned = [
        _whole(each, problem.worker).replace(not_offered=problem.worker[each.code].not_offered)
        for each in workers
        if each.code in problem.worker
    ]
    problem, codes = problem.replace(workers=planned), dict.fromkeys(each.code for each in workers)
    measurements = Measurement.objects.filter(hazard__unit=unit).select_related("hazard", "job", "shift", "worker")
    own: dict[str, list[Record]] = {
        "workers": [
            _whole(each, codes).replace(not_offered=getattr(problem.worker.get(each.code), "not_offered", ()))
            for each in workers
        ],
        "shifts": [each.record() for each in unit.shifts.all()],
        "demand": [each.record() for each in unit.demand.select_related("job", "shift")],
        "measurements": [each.record() for each in measurements],
        "rules": [each.record() for each in unit.rules.all()],
        "goals": [each.record() for each in unit.goals.all()],
    }
    plans, terms = list(unit.plans.order_by("pk")), unit.flexible_terms
    output = [each.record().model_dump(mode="json") for each in unit.outputs.select_related("shift")]
    rest = {
        "settings": Settings.model_validate({name: getattr(unit, name) for name in Settings.model_fields}).model_dump(
            mode="json"
        ),
        "crew_terms": unit.crew_terms or None,
        "flexible": terms | {"output": output} if terms else None,
        "set_aside": [each for name in SECTIONS for each in _lacking(name, own[name], getattr(problem, name))],
        "derived": [each for name in SECTIONS for each in _lacking(name, getattr(problem, name), own[name])],
        "workers": {each.code: _state(each) for each in workers},
        "colours": dict(unit.shifts.values_list("code", "colour")),
        "rules": [
            {"rule": each.record().model_dump(mode="json"), "enabled": each.enabled, "preset": each.preset}
            for each in unit.rules.all()
            if each.preset or not each.enabled
        ],
        "patterns": [{"pattern": each.definition, "is_present": each.is_present} for each in unit.patterns.all()],
        "plans": [_plan(each, {plan.pk: place for place, plan in enumerate(plans)}) for each in plans],
    }
    return problem, rest


def as_json(unit: Unit) -> bytes:
    problem, rest = unit_file(unit)
    text = json.dumps(problem.to_data(), indent=1).removesuffix("\n}")
    return f'{text},\n "unit": {json.dumps(rest, separators=(",", ":"))}\n}}\n'.encode()


def _whole(worker: Worker, colleagues: dict[str, Any]) -> records.Worker:
    return worker.for_crews(colleagues).replace(curve=worker.curve or None)


def _lacking(section: str, these: list[Record], those: list[Record]) -> Iterator[Data]:
    left = Counter(each.model_dump_json() for each in those)
    for place, each in enumerate(these):
        left[text := each.model_dump_json()] -= 1
        if left[text] < 0:
            yield {"section": section, "place": place, "record": json.loads(text)}


def _state(worker: Worker) -> Data:
    regions = {each.hazard.code: each.regions for each in worker.starting_loads.all() if each.regions}
    state = {"active": worker.active, "crew": worker.crew, "offers": worker.offers, "regions": regions}
    return state | ({"archived_on": worker.archived_on.isoformat()} if worker.archived_on else {})


def _plan(plan: Plan, places: dict[int, int]) -> Data:
    posts, rows = (
        dict[tuple[str, str], int](),
        {code: list[Any]() for code in plan.workers.values_list("code", flat=True)},
    )
    fields = "worker__code", "day", "job__code", "shift__code", "period"
    for worker, day, job, shift, period in plan.assignments.order_by(
        "day", "period", "shift__code", "job__code", "worker"
    ).values_list(*fields):
        rows.setdefault(worker, []).append(
            [(day - plan.first_day).days, posts.setdefault((job, shift), len(posts)), period]
        )
    return {
        **{
            name: getattr(plan, name)
            for name in ("name", "origin", "days", "measurements", "publish_reason", "published_breaches", "balances")
        },
        "first_day": plan.first_day.isoformat(),
        "brief": plan.brief.to_data(),
        "previous": places.get(plan.previous_id or 0),
        "based_on": places.get(plan.based_on_id or 0),
        "published_at": plan.published_at and plan.published_at.isoformat(),
        "posts": list(map(list, posts)),
        "rows": rows,
        "pins": sorted(map(list, plan.pins.values_list("worker__code", "slot"))),
    }
