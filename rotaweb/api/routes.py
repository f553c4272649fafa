"""The API's routes. A token acts as its user, with that user's permissions."""

from collections.abc import Iterator
from typing import Any

from django.contrib.auth.decorators import login_not_required, login_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, URLResolver
from django.utils import timezone
from django.utils.translation import gettext as _
from ninja import NinjaAPI, Status, Swagger
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.security import HttpBearer

from rotaweb import trail
from rotaweb.access.request import access_of, check_may_add_units, enter, sight_of, user_of
from rotaweb.access.roles import changers, followers, makers, units_of
from rotaweb.access.sight import Sight
from rotaweb.api import schemas
from rotaweb.briefs import Brief
from rotaweb.exporting.units import as_json
from rotaweb.importing.units import open_unit, replace_unit
from rotaweb.models import Plan, Run, Token, Unit, User
from rotaweb.plans import plans_before
from rotaweb.problems import build_problem, stranded_rules, usual_brief
from rotaweb.reports.judged import Judged
from rotaweb.runs import queueing
from solver.consistency import unknown_id
from solver.errors import InputError, field_path
from solver.history import check_times
from solver.judge import Verdict, judge
from solver.outcome import plain
from solver.plan import Stint
from solver.problem import Problem
from solver.readiness import obstacles
from solver.schema import Data


class _Bearer(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        tokens = Token.objects.filter(digest=Token.digest_of(token), user__is_active=True)
        if not (found := tokens.select_related("user").first()):
            return None
        if found.used_on != (today := timezone.now().date()):
            tokens.update(used_on=today)
        request.user = found.user
        return found.user


api = NinjaAPI(
    title="Rotaweb",
    version="1",
    description="Send a token from your account’s API page as `Authorization: Bearer …`.",
    urls_namespace="api",
    auth=_Bearer(),
    docs=Swagger(settings={"validatorUrl": None}),
    docs_decorator=login_required,
)
_REFUSALS: dict[int, Any] = dict.fromkeys((401, 403, 404, 422), schemas.Faults)
_UNIT_FILE = {
    "requestBody": {
        "required": True,
        "description": "A problem or a whole unit, as docs/files.md describes them, or a unit’s workbook.",
        "content": {"application/json": {"schema": {"type": "object"}}},
    }
}


def _refusal(status: int, *faults: str) -> HttpResponse:
    return JsonResponse({"faults": list(faults)}, status=status)


def _refused(_request: HttpRequest, error: Any) -> HttpResponse:
    return _refusal(422, *error.faults) if isinstance(error, InputError) else _refusal(error.status_code, str(error))


def _invalid(_request: HttpRequest, error: Any) -> HttpResponse:
    return _refusal(
        422,
        *InputError(*(f"{field_path(each['loc'][2:] or each['loc'])}: {each['msg']}" for each in error.errors)).faults,
    )


api.add_exception_handler(InputError, _refused)
api.add_exception_handler(ValidationError, _invalid)
api.add_exception_handler(Http404, lambda _request, _error: _refusal(404, _("There is no such thing.")))
api.add_exception_handler(AuthenticationError, lambda _request, _error: _refusal(401, _("A valid token is needed.")))
api.add_exception_handler(HttpError, _refused)
api.add_exception_handler(PermissionDenied, lambda _request, error: _refusal(403, str(error)))
api.add_exception_handler(queueing.BusyError, lambda _request, error: _refusal(429, str(error)))


def _unit(request: HttpRequest, unit_id: int, page: str) -> Unit:
    """For those who may open that page."""
    return enter(request, unit_id, page).unit


def _stored_run(request: HttpRequest, unit_id: int, run_id: int) -> Run:
    run = get_object_or_404(_unit(request, unit_id, "run").runs, pk=run_id)
    access_of(request).need(followers(run))
    return run


@api.get("/units", response={200: list[schemas.UnitOut], 401: schemas.Faults}, tags=["Units"])
def list_units(request: HttpRequest) -> Any:
    return units_of(user_of(request))


@api.post(
    "/units",
    response={200: schemas.UnitOut, 201: schemas.UnitOut, **_REFUSALS},
    tags=["Units"],
    openapi_extra=_UNIT_FILE,
)
def add_unit(request: HttpRequest) -> Any:
    """Sending the same file again gives the same unit, with status 200."""
    check_may_add_units(request)
    unit, is_new = open_unit(request.body, user_of(request))
    return Status(201 if is_new else 200, unit)


@api.get("/units/{unit_id}", response={200: Data, **_REFUSALS}, tags=["Units"])
def get_unit(request: HttpRequest, unit_id: int) -> HttpResponse:
    """The whole unit, as its JSON file."""
    trail.note_download(unit := _unit(request, unit_id, "unit-json"), user_of(request))
    return HttpResponse(as_json(unit), "application/json")


@api.put("/units/{unit_id}", response={200: schemas.UnitOut, **_REFUSALS}, tags=["Units"], openapi_extra=_UNIT_FILE)
def put_unit(request: HttpRequest, unit_id: int) -> Unit:
    """Replaces its demand, hazards, rules and goals, and updates workers, jobs and shifts by id.

    Workers who are left out are marked as having left. Its plans stay.
    """
    with trail.watching(unit := _unit(request, unit_id, "unit-json"), user_of(request)):
        replace_unit(unit, request.body, user_of(request))
    return unit


def _problem(unit: Unit, asked: schemas.Dates) -> tuple[Problem, Brief, Plan | None]:
    first_day, days = unit.usual_period()
    first_day = asked.first_day or first_day
    previous = next((each for each in plans_before(unit, first_day) if each.pk == asked.previous), None)
    if asked.previous and not previous:
        raise InputError(_("previous: that plan does not hold the day before the first day"))
    if unit.usual_method == "flexible":
        brief = Brief.model_validate({"flexible": unit.flexible_terms})
    else:
        brief = usual_brief(unit)
    previous = None if brief.every else previous
    return build_problem(unit, first_day, asked.days or days, previous, brief=brief), brief, previous


def _run(run: Run, sight: Sight) -> Data:
    summary, problem = run.summary, Problem.from_data(run.problem)
    shown = {goal.name for goal in sight.goals(problem)}
    return {
        "id": run.pk,
        "state": run.state,
        "status": summary.get("status", "unknown"),
        **{
            key: {name: value for name, value in summary.get(key, {}).items() if name in shown}
            for key in ("goals", "bounds")
        },
        "reasons": [*(sight.words(each, problem) for each in summary.get("reasons", ())), *filter(None, [run.failure])],
        "seconds_spent": round(run.seconds_spent, 1),
        "plan": run.plan_id,
    }


@api.post(
    "/units/{unit_id}/runs",
    response={202: schemas.RunOut, 409: schemas.Faults, 429: schemas.Faults, **_REFUSALS},
    tags=["Runs"],
)
def start_run(request: HttpRequest, unit_id: int, asked: schemas.RunIn) -> Any:
    """A roster, a rotation or flexible shifts, whichever the unit last planned or its file holds."""
    unit = _unit(request, unit_id, "unit")
    problem, brief, previous = _problem(unit, asked)
    access_of(request).need(makers(brief))
    if under_way := unit.runs.under_way().first():
        return _refusal(409, _("Run {id} is under way in this unit.").format(id=under_way.pk))
    if faults := [*obstacles(problem, problem.all_goals), *(() if brief.every else stranded_rules(unit))]:
        raise InputError(*faults)
    run = queueing.start(unit, problem, asked.seconds, previous, user_of(request), brief)
    return Status(202, _run(run, sight_of(request)))


@api.get("/units/{unit_id}/runs/{run_id}", response={200: schemas.RunOut, **_REFUSALS}, tags=["Runs"])
def follow_run(request: HttpRequest, unit_id: int, run_id: int) -> Data:
    """While it runs, the goals are those of the best plan so far."""
    return _run(_stored_run(request, unit_id, run_id), sight_of(request))


@api.post("/units/{unit_id}/runs/{run_id}/stop", response={200: schemas.RunOut, **_REFUSALS}, tags=["Runs"])
def stop_run(request: HttpRequest, unit_id: int, run_id: int) -> Data:
    """The best plan so far is kept. Follow the run until it has finished."""
    queueing.stop(_stored_run(request, unit_id, run_id))
    return follow_run(request, unit_id, run_id)


@api.get("/units/{unit_id}/plans", response={200: list[schemas.PlanBrief], **_REFUSALS}, tags=["Plans"])
def list_plans(request: HttpRequest, unit_id: int) -> Any:
    return _unit(request, unit_id, "plans").plans.all()


@api.get("/units/{unit_id}/plans/{plan_id}", response={200: schemas.PlanOut, **_REFUSALS}, tags=["Plans"])
def get_plan(request: HttpRequest, unit_id: int, plan_id: int) -> Data:
    """With the judge's verdict, by the unit as it is now."""
    plan = get_object_or_404(_unit(request, unit_id, "plan").plans, pk=plan_id)
    judged = Judged.of(plan, sight_of(request))
    about = {name: getattr(plan, name) for name in schemas.PlanBrief.model_fields}
    return about | {
        "stints": [each.columns() for each in judged.stints],
        "verdict": _verdict(judged.problem, judged.verdict, judged.sight),
    }


@api.post("/units/{unit_id}/judge", response={200: schemas.VerdictOut, **_REFUSALS}, tags=["Plans"])
def judge_plan(request: HttpRequest, unit_id: int, plan: schemas.PlanIn) -> Data:
    """Nothing is stored."""
    problem, brief, _previous = _problem(_unit(request, unit_id, "plan-edit"), plan)
    access_of(request).need(changers(brief))
    if faults := list(_unfit(problem, plan.stints)):
        raise InputError(*faults)
    stints = [
        Stint.during(each.worker, each.start, each.end, each.job, problem.shift[each.shift]) for each in plan.stints
    ]
    sight = sight_of(request)
    return _verdict(problem, sight.verdict(judge(problem, sorted(stints)), problem), sight)


def _unfit(problem: Problem, stints: list[schemas.StintSchema]) -> Iterator[str]:
    told = set[tuple[str, str]]()
    for index, each in enumerate(stints):
        for sort in ("worker", "job", "shift"):
            if (id := getattr(each, sort)) not in getattr(problem, sort) and (sort, id) not in told and len(told) < 50:
                told.add((sort, id))
                yield f"stints[{index}].{sort}: {unknown_id(sort, id, getattr(problem, sort))}"
        try:
            check_times(each.start, each.end)
        except ValueError as error:
            yield f"stints[{index}]: {error}"


def _verdict(problem: Problem, verdict: Verdict, sight: Sight) -> Data:
    goals = {goal.name: plain(verdict.value(goal)) for goal in sight.goals(problem)}
    return {"valid": verdict.valid, "goals": goals, "broken": [each.summary() for each in verdict.broken]}


def urls() -> tuple[list[URLPattern | URLResolver], str, str]:
    """They ask for a token instead of a login."""
    patterns, application, namespace = api.urls
    for each in patterns:
        assert isinstance(each, URLPattern)
        each.callback = login_not_required(each.callback)
    return patterns, application, namespace
