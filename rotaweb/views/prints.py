"""Pages that are made to be printed on A4."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from rotaweb.access.request import sight_of
from rotaweb.models import Unit
from rotaweb.problems import rules_left_out
from rotaweb.reports.doses import dose_tables
from rotaweb.reports.flexible import output_of
from rotaweb.reports.inputs import hazard_inputs
from rotaweb.reports.judged import Judged
from rotaweb.reports.legend import Legend
from rotaweb.reports.roster import roster_table
from rotaweb.reports.walls import cards_of, walls
from rotaweb.views.common import page, unit_view

WIDEST = 6  # periods across a page
DAYS_A_PAGE = 36


def _sheet(request: HttpRequest, judged: Judged, name: str, **shown: Any) -> HttpResponse:
    unit = judged.plan.unit
    return page(request, unit, "plans", f"prints/{name}.html", judged=judged, plan=judged.plan, name=name, **shown)


@unit_view
def wall_chart(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    judged = Judged.of(get_object_or_404(unit.plans, pk=pk), sight_of(request))
    return _sheet(request, judged, "wall", walls=walls(judged.problem, judged.stints, widest=WIDEST))


@unit_view
def roster(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    judged = Judged.of(get_object_or_404(unit.plans, pk=pk), sight_of(request))
    legend = Legend.of(unit, judged.problem)
    table, days = roster_table(judged.problem, judged.stints, legend, judged.verdict), judged.plan.days
    width = -(-days // -(-days // DAYS_A_PAGE))
    parts = [
        {
            "days": table["days"][first : first + width],
            "rows": [(row, row["cells"][first : first + width]) for row in table["rows"]],
            "cover": judged.daily_cover[first : first + width],
        }
        for first in range(0, days, width)
    ]
    return _sheet(
        request,
        judged,
        "roster",
        legend=legend,
        parts=parts,
        times=output_of(judged) if judged.problem.flexible else None,
    )


@unit_view
def cards(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    judged = Judged.of(get_object_or_404(unit.plans, pk=pk), sight_of(request))
    return _sheet(request, judged, "cards", cards=cards_of(judged, WIDEST))


@unit_view
def report(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    judged = Judged.of(get_object_or_404(unit.plans, pk=pk), sight_of(request))
    doses = {table.hazard.id: table for table in dose_tables(judged, judged.manual)}
    return _sheet(
        request,
        judged,
        "report",
        hazards=[
            (each, doses.get(each.hazard.id))
            for each in hazard_inputs(judged.problem, judged.stints, judged.verdict, judged.sight)
        ],
        walls=walls(judged.problem, judged.stints, widest=WIDEST),
        manual=judged.manual,
        left_out=rules_left_out(unit, judged.plan.brief),
    )
