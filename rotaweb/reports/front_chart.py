"""Fronts on one chart."""

from typing import Any

from django.utils.translation import gettext as _

from rotaweb.reports.charts import FRAME, Figure, plain_text
from rotaweb.reports.front_points import Spot, Study
from rotaweb.templatetags.figures import figure

COLOURS = "#14807f", "#c2571a", "#6d55a8", "#2f6fbd", "#a8326e", "#5d7a12"
_SYMBOLS = "circle", "diamond", "square", "triangle-up", "pentagon", "hexagon", "triangle-down"


def front_chart(study: Study, order: list[int]) -> Figure:
    """`order` has the goal that runs across, that which runs up, and perhaps one for the size."""
    across, up, *sized = order
    thirds = [each.lowered[place] for place in sized for each in study.spots]
    best, worst = min(thirds, default=0), max(thirds, default=0)

    def trace(name: str, spots: list[Spot], marker: dict[str, Any]) -> Figure:
        lines = (zip(study.labels, each.values, strict=True) for each in spots)
        return {
            "type": "scatter",
            "mode": "markers",
            "name": plain_text(name, 40),
            "x": [each.values[across] for each in spots],
            "y": [each.values[up] for each in spots],
            "customdata": [each.key for each in spots],
            "marker": marker,
            "hoverinfo": "text",
            "hovertext": [
                "<br>".join(
                    [f"<b>{plain_text(name)}</b>", *(f"{plain_text(label)}: {figure(value)}" for label, value in line)]
                )
                for line in lines
            ],
        }

    traces = []
    for place, rival in enumerate(study.rivals):
        spots, colour = study.own(place), COLOURS[place % len(COLOURS)]
        marker = {
            "symbol": _SYMBOLS[place % len(_SYMBOLS)],
            "color": [colour if each.key in study.unbeaten else "rgba(255,255,255,0.2)" for each in spots],
            "line": {"color": colour, "width": 1.2},
            "opacity": 0.8,
            "size": [
                5 + 11 * (worst - each.lowered[sized[0]]) / (worst - best) if worst > best else 10 for each in spots
            ],
        }
        traces.append(trace(rival["name"], spots, marker))
    edge = {"line": {"color": "var(--ink)", "width": 1.5}}
    if study.present:
        traces.append(
            trace(study.present_name, [study.present], edge | {"symbol": "x", "size": 15, "color": "var(--before)"})
        )
    if study.balanced:
        traces.append(
            trace(
                _("Balanced choice"), [study.balanced], edge | {"symbol": "star", "size": 20, "color": "var(--amber)"}
            )
        )

    def axis(place: int) -> Figure:
        words = _("{goal} (lower is better)") if study.problem.goals[place].sign > 0 else _("{goal} (higher is better)")
        title = plain_text(words.format(goal=study.labels[place]))
        return {
            "title": {"text": title, "standoff": 12},
            "gridcolor": "var(--line-soft)",
            "automargin": True,
            "zeroline": False,
            "tickformat": ",~f",
        }

    layout = FRAME | {
        "height": 500,
        "margin": {"l": 10, "r": 10, "t": 40, "b": 10},
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemsizing": "constant"},
        "hovermode": "closest",
        "xaxis": axis(across),
        "yaxis": axis(up),
    }
    return {"data": traces, "layout": layout}
