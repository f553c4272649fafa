"""What the pages show of flexible shifts: the curves, output against need, and the plan beside other ways."""

from datetime import date
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from rotaweb.models import Run
from rotaweb.reports.charts import FRAME, Figure, plain_text
from rotaweb.reports.comparison import Change
from rotaweb.reports.judged import Judged
from rotaweb.reports.legend import Legend
from solver.fatigue import Curve
from solver.problem import Problem
from solver.text import day_name, some_of

MOST_CURVES = 30
_LEGEND = {"showlegend": True, "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"}}


def _layout(across: str, up: str, **more: Any) -> Figure:
    axis = {"gridcolor": "var(--line-soft)", "automargin": True, "zeroline": False}
    return (
        FRAME
        | _LEGEND
        | {
            "height": 300,
            "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
            "xaxis": axis | {"title": {"text": plain_text(across)}} | more.pop("xaxis", {}),
            "yaxis": axis | {"title": {"text": plain_text(up)}, "tickformat": ",~f"} | more.pop("yaxis", {}),
            **more,
        }
    )


def curve_chart(usual: Curve, own: dict[str, Curve], most_hours: float) -> Figure:
    """`own` is by the worker's name."""
    hours, people = [most_hours * step / 48 for step in range(49)], dict[Curve, list[str]]()
    for name, curve in own.items():
        people.setdefault(curve, []).append(name)

    def line(curve: Curve, name: str, colour: str, width: int) -> Figure:
        return {
            "type": "scatter",
            "mode": "lines",
            "name": plain_text(name, 80),
            "x": hours,
            "y": [round(curve.rate(each), 2) for each in hours],
            "line": {"color": f"var(--{colour})", "width": width},
            "hoverinfo": "x+y+name",
        }

    traces = [line(curve, some_of(names), "before", 1) for curve, names in list(people.items())[:MOST_CURVES]]
    traces.append(line(usual, _("Usual curve"), "after", 3))
    layout = _layout(_("Hours worked that day"), _("Output an hour"), yaxis={"rangemode": "tozero"}, showlegend=False)
    return {"data": traces, "layout": layout}


def output_of(judged: Judged) -> dict[str, Any]:
    problem, verdict, flexible = judged.problem, judged.verdict, judged.problem.flexible
    assert flexible
    legend = Legend.of(judged.plan.unit, problem)
    days = [
        (
            day,
            [
                {
                    "times": problem.times(id, day),
                    "people": verdict.staffed.get((day, flexible.job, id), 0),
                    "made": (made := verdict.made.get((day, id), Fraction())),
                    "needed": (needed := Fraction(flexible.needed(day, id))),
                    "missing": max(Fraction(), needed - made),
                }
                for id in flexible.shifts
            ],
        )
        for day in problem.calendar.dates
    ]
    own = {each.label: each.curve for each in problem.workers if each.curve and judged.sight.pay}
    called = {(each.worker, each.day) for each in judged.stints if not problem.worker[each.worker].offers(each.day)}
    return {
        "shifts": [legend.shifts[id] for id in flexible.shifts],
        "days": days,
        "missing": sum(cell["missing"] for _day, cells in days for cell in cells),
        "called_in": [
            f"{problem.name_of('worker', id)} ({day_name(day)})"
            for id, day in sorted(called, key=lambda each: each[::-1])
        ],
        "chart": _output_chart([legend.shifts[id] for id in flexible.shifts], days),
        "curve": curve_chart(flexible.curve, own, float(flexible.most_hours)),
    }


def _output_chart(shifts: list[dict[str, Any]], days: list[tuple[date, list[dict[str, Any]]]]) -> Figure:
    width, traces, marks = 0.8 / len(shifts), [], []
    for place, key in enumerate(shifts):
        across = [number - 0.4 + width * (place + 0.5) for number in range(len(days))]
        cells = [row[place] for _day, row in days]
        marks += [
            (x + side * width / 2, float(cell["needed"])) if side else (None, None)
            for x, cell in zip(across, cells, strict=True)
            for side in (-1, 1, 0)
        ]
        traces.append(
            {
                "type": "bar",
                "name": plain_text(key["shift"].label, 30),
                "x": across,
                "y": [round(float(cell["made"]), 1) for cell in cells],
                "width": 0.92 * width,
                "marker": {"color": f"var(--{key['colour']})"},
                "hoverinfo": "y+name",
            }
        )
    line = {"color": "var(--ink)", "width": 2}
    needed = {"type": "scatter", "mode": "lines", "name": _("Needed"), "line": line, "hoverinfo": "y+name"}
    traces.append(needed | {"x": [x for x, _y in marks], "y": [y for _x, y in marks]})
    labelled = range(0, len(days), -(-len(days) // 10))
    ticks = {"tickvals": list(labelled), "ticktext": [day_name(days[each][0]) for each in labelled], "showgrid": False}
    return {"data": traces, "layout": _layout("", _("Output"), xaxis=ticks, barmode="overlay")}


def study_of(run: Run) -> dict[str, Any]:
    """Of a run that has ended."""
    study, cost = run.summary.get("study", {}), run.summary.get("goals", {}).get("cost")
    if "fixed" not in study:
        return {}
    problem, short = Problem.from_data(run.problem), study.get("blind", {}).get("short", [])
    worst = max(short, key=lambda each: each["missing"] / each["needed"], default=None)
    return {
        "fixed": study["fixed"] | {"change": Change("", study["fixed"]["cost"], cost)},
        "blind": study.get("blind", {})
        | {
            "missing": sum(each["missing"] for each in short),
            "worst": worst
            and f"{day_name(date.fromisoformat(worst['day']))}, {problem.name_of('shift', worst['shift'])}",
            "worst_percent": worst and 100 * worst["missing"] / worst["needed"],
        },
        "sensitivity": _sensitivity(study["curves"], cost) if study["curves"] else None,
        "hurried": study.get("lacking") or study.get("blind", {}).get("status") in (None, "unknown"),
        "unmet": [_variant_name(each) for each in study["curves"] if each["cost"] is None],
    }


def _end_name(end: str) -> str:
    return _("Output when fresh") if end == "max" else _("Output after 18 hours")


def _variant_name(variant: dict[str, Any]) -> str:
    return f"{_end_name(variant['end']).lower()} {variant['percent']:+}%".replace("-", "−")


def _sensitivity(curves: list[dict[str, Any]], cost: float) -> Figure:
    traces = []
    for end, colour, symbol in (("max", "after", "circle"), ("min", "violet", "diamond")):
        costs = {0: cost} | {each["percent"]: each["cost"] for each in curves if each["end"] == end}
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": _end_name(end),
                "x": sorted(costs),
                "y": [costs[percent] for percent in sorted(costs)],
                "line": {"color": f"var(--{colour})"},
                "marker": {"size": 9, "symbol": symbol},
                "hoverinfo": "x+y",
            }
        )
    return {"data": traces, "layout": _layout(_("Change in output an hour, %"), _("Cost"), xaxis={"dtick": 10})}
