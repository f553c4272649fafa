"""Ready sets of rules. docs/rules.md gives their sources and limits."""

from typing import Any, NamedTuple

from solver.text import gettext_noop


class Preset(NamedTuple):
    name: str
    summary: str
    rules: tuple[dict[str, Any], ...]


_NIGHT, _DAY = {"night": True}, {"night": False}

PRESETS = {
    "eu": Preset(
        gettext_noop("EU working time"),
        gettext_noop("Hard rules: 11 hours’ daily rest, 35 hours’ weekly rest, and 48 hours a week on average."),
        (
            {"kind": "rest", "hours": 11},
            {"kind": "count", "measure": "hours", "most": 13, "per": "day"},
            {"kind": "rest", "hours": 35, "per": "week"},
            {"kind": "count", "measure": "hours", "most": 48, "per": "average_week"},
        ),
    ),
    "hse": Preset(
        gettext_noop("HSE shift-work advice"),
        gettext_noop(
            "Weighted rules: short runs of days, nights and long shifts, sleep between them, "
            "forward rotation, free weekends."
        ),
        (
            {"kind": "count", "measure": "hours", "most": 12, "per": "day", "weight": 10},
            {"kind": "count", "measure": "hours", "most": 40, "per": "window", "days": 4, "weight": 5},
            {"kind": "run", "longest": 6, "weight": 10},
            {"kind": "run", "longest": 3, "work": _NIGHT, "weight": 10},
            {"kind": "sequence", "after": _NIGHT, "then": _DAY, "days": 2, "weight": 10},
            {"kind": "sequence", "after": _DAY, "then": _NIGHT, "weight": 5},
            {"kind": "forward", "weight": 5},
            {"kind": "count", "measure": "weekends", "most": 2, "per": "window", "days": 21, "weight": 2},
        ),
    ),
    "fair": Preset(
        gettext_noop("Fair shares"),
        gettext_noop("Weighted rules: hours, nights and weekends are shared in proportion to contracts."),
        (
            {"kind": "balance", "measure": "hours", "within": 8, "weight": 1},
            {"kind": "balance", "work": _NIGHT, "within": 1, "weight": 5},
            {"kind": "balance", "measure": "weekends", "within": 1, "weight": 5},
        ),
    ),
}
