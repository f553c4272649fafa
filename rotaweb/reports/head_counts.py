"""A run's worst dose by size of team."""

from typing import Any

from rotaweb.models import Run
from rotaweb.reports.charts import dose_by_head_count
from solver.text import percent


def head_counts(run: Run) -> dict[str, Any]:
    points = [each | {"percent": percent(each["worst_share"])} for each in run.summary.get("head_counts", ())]
    if not points or run.is_active:
        return {}
    return {"head_counts": {"run": run, "points": points, "chart": dose_by_head_count(points)}}
