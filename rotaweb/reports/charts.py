"""Plotly figures, as plain data. `var(--…)` colours are looked up in the style sheet by charts.js."""

from datetime import date, datetime, time, timedelta
from html import escape
from typing import Any

from django.utils.translation import gettext as _

from rotaweb.reports.comparison import Comparison
from rotaweb.reports.judged import Judged
from rotaweb.reports.legend import Legend, job_colours, weeks_of
from solver.text import day_name

Figure = dict[str, Any]
ROW_PIXELS = 22
_HOUR = timedelta(hours=1)
_HALVES: dict[str, list[float]] = {"x": [0, 0.49], "x2": [0.51, 1]}
FRAME = {
    "showlegend": False,
    "paper_bgcolor": "white",
    "plot_bgcolor": "white",
    "font": {"size": 12, "color": "var(--ink)"},
}
_BAR = {
    "type": "bar",
    "orientation": "h",
    "width": 0.78,
    "textposition": "inside",
    "insidetextanchor": "middle",
    "textangle": 0,
    "hoverinfo": "text",
}


def plain_text(words: str, most: int = 200) -> str:
    """Plotly reads tags in labels, and `%{…}` in some."""
    short = words if len(words) <= most else words[: most - 1] + "…"
    return escape(short, quote=False).replace("%", "&#37;")


def gantt(comparison: Comparison, legend: Legend, week: int) -> Figure:
    """Two charts that share their rows and their hours, so that zooming one zooms the other."""
    workers = list(comparison.workers.values())
    rows = {worker.id: index for index, worker in enumerate(workers)}
    layout = _gantt_frame([each.label for each in workers])
    traces = []
    for side, (axis, domain) in zip(comparison.sides, _HALVES.items(), strict=True):
        calendar = side.problem.calendar
        days = next(iter(weeks_of(calendar)[week:]), [])
        layout[axis.replace("x", "xaxis")] = _hours_axis(days, domain) | ({"matches": "x"} if axis == "x2" else {})
        layout["annotations"].append(_title(side.plan.name, domain[0]))
        layout["shapes"] += [
            _shade(axis, index)
            for index, day in enumerate(days)
            if calendar.is_weekend(day) or day in calendar.holidays
        ]
        traces += [_bars(side, days, id, legend, rows) | {"xaxis": axis} for id in legend.shifts]
    return {"data": traces, "layout": layout}


def rotation_gantt(comparison: Comparison) -> Figure:
    """By job, on a clock or a calendar, and only for those who work in either plan."""
    working = {each.worker for side in comparison.sides for each in side.stints}
    workers = [each for each in comparison.workers.values() if each.id in working]
    rows, layout = (
        {each.id: index for index, each in enumerate(workers)},
        _gantt_frame([each.label for each in workers]),
    )
    colours, traces = job_colours(comparison.right.problem.job), []
    for side, (axis, domain) in zip(comparison.sides, _HALVES.items(), strict=True):
        clock = "%H:%M" if side.plan.days == 1 else "%e %b"
        layout[axis.replace("x", "xaxis")] = {
            "domain": domain,
            "anchor": "y",
            "side": "top",
            "type": "date",
            "tickformat": clock,
        }
        layout["annotations"].append(_title(side.plan.name, domain[0]))
        for colour in dict.fromkeys(colours.values()):
            stints = [each for each in side.stints if colours[each.job] == colour]
            jobs = [side.problem.name_of("job", each.job) for each in stints]
            traces.append(
                _BAR
                | {
                    "xaxis": axis,
                    "y": [rows[each.worker] for each in stints],
                    "base": [each.start.isoformat() for each in stints],
                    "x": [(each.end - each.start) / timedelta(milliseconds=1) for each in stints],
                    "marker": {"color": f"var(--{colour})", "line": {"color": "white", "width": 1}},
                    "text": [plain_text(job, 16) for job in jobs],
                    "constraintext": "inside",
                    "textfont": {"size": 11, "color": f"var(--on-{colour})"},
                    "hovertext": list(map(plain_text, jobs)),
                }
            )
    return {"data": traces, "layout": layout | {"yaxis": layout["yaxis"] | {"showgrid": False}}}


def _gantt_frame(names: list[str]) -> Figure:
    return FRAME | {
        "height": 80 + ROW_PIXELS * max(2, len(names)),
        "margin": {"l": 10, "r": 10, "t": 65, "b": 10},
        "barmode": "overlay",
        "dragmode": "zoom",
        "hovermode": "closest",
        "shapes": [],
        "annotations": [],
        "yaxis": {
            "range": [len(names) - 0.5, -0.5],
            "tickvals": list(range(len(names))),
            "ticktext": [plain_text(name, 24) + " " for name in names],
            "automargin": True,
            "zeroline": False,
            "gridcolor": "var(--line-soft)",
        },
    }


def _hours_axis(days: list[date], domain: list[float]) -> Figure:
    return {
        "domain": domain,
        "anchor": "y",
        "side": "top",
        "range": [0, 7 * 24 + 9],  # the last night runs on into the eighth day
        "tickvals": [24 * index + 12 for index in range(len(days))],
        "ticktext": [f"{day:%a} {day.day}" for day in days],
        "showgrid": False,
        "zeroline": False,
        "minor": {"tick0": 0, "dtick": 24, "showgrid": True, "gridcolor": "var(--line)"},
    }


def _title(name: str, x: float) -> Figure:
    place = {"x": x, "y": 1, "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom", "yshift": 26}
    return place | {"text": f"<b>{plain_text(name, 50)}</b>", "showarrow": False, "font": {"size": 14}}


def _shade(axis: str, day: int) -> Figure:
    place = {"xref": axis, "yref": "paper", "x0": 24 * day, "x1": 24 * (day + 1), "y0": 0, "y1": 1}
    return place | {"type": "rect", "layer": "below", "fillcolor": "var(--shade)", "line": {"width": 0}}


def _bars(side: Judged, days: list[date], shift: str, legend: Legend, rows: dict[str, int]) -> Figure:
    """One trace for all of a shift's bars: a trace for each would be far too slow."""
    problem, key = side.problem, legend.shifts[shift]
    stints = [each for each in side.stints if each.shift == shift and each.day in days]
    return _BAR | {
        "name": plain_text(key["shift"].label),
        "y": [rows[each.worker] for each in stints],
        "base": [(each.start - datetime.combine(days[0], time())) / _HOUR for each in stints],
        "x": [(each.end - each.start) / _HOUR for each in stints],
        "marker": {"color": f"var(--{key['colour']})"},
        "text": [] if problem.rotates else [plain_text(legend.jobs.get(each.job, key)["short"]) for each in stints],
        "constraintext": "none",
        "textfont": {"size": 10, "color": f"var(--on-{key['colour']})"},
        "hovertext": [
            f"<b>{plain_text(problem.name_of('worker', each.worker))}</b>"
            f"<br>{plain_text(problem.post_name(each.job, shift))}"
            f"<br>{day_name(each.day)}, {each.start:%H:%M}–{each.end:%H:%M}"
            for each in stints
        ],
    }


def burdens(comparison: Comparison) -> Figure:
    changes = list(comparison.burdens.values())
    places, names = list(range(len(changes))), [plain_text(each.label, 18) for each in changes]
    traces = [
        {
            "type": "bar",
            "name": plain_text(side.plan.name, 50),
            "x": places,
            "y": [None if (value := getattr(each, field)) is None else float(value) for each in changes],
            "marker": {"color": f"var(--{field})"},
            "hovertext": names,
            "hoverinfo": "y+text+name",
        }
        for side, field in zip(comparison.sides, ("before", "after"), strict=True)
    ]
    layout = FRAME | {
        "height": 300,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "bargap": 0.3,
        "xaxis": {"tickvals": places, "ticktext": names, "showticklabels": len(changes) <= 60, "automargin": True},
        "yaxis": {
            "title": {"text": plain_text(comparison.burden_name, 40)},
            "gridcolor": "var(--line-soft)",
            "automargin": True,
        },
    }
    return {"data": traces, "layout": layout}


def dose_by_head_count(points: list[dict[str, Any]]) -> Figure:
    counts, percents = [each["workers"] for each in points], [100 * each["worst_share"] for each in points]
    trace = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": counts,
        "y": percents,
        "line": {"color": "var(--after)"},
        "marker": {"size": 10, "color": "var(--after)"},
        "hovertext": [plain_text(each["level"]) for each in points],
        "hoverinfo": "x+text",
    }
    limit = {
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": 100,
        "y1": 100,
        "line": {"color": "var(--bad)", "dash": "dash", "width": 1.5},
    }
    layout = FRAME | {
        "height": 300,
        "margin": {"l": 10, "r": 10, "t": 25, "b": 10},
        "shapes": [
            limit
            | {"type": "line", "label": {"text": _("Allowed"), "textposition": "end", "font": {"color": "var(--bad)"}}}
        ],
        "xaxis": {"title": {"text": _("Workers")}, "tickvals": counts, "showgrid": False, "automargin": True},
        "yaxis": {
            "title": {"text": plain_text(_("Worst dose, % of allowed"))},
            "range": [0, 1.12 * max(100, *percents)],
            "gridcolor": "var(--line-soft)",
            "automargin": True,
        },
    }
    return {"data": [trace], "layout": layout}
