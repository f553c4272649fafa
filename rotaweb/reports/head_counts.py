"""A run's worst dose by size of team."""

from typing import Any

from rotaweb.access.sight import Sight
from rotaweb.models import Run
from rotaweb.reports.charts import dose_by_head_count
from solver.problem import Problem
from solver.text import percent


def head_counts(run: Run, sight: Sight) -> dict[str, Any]:
    points = [each | {"percent": percent(each["worst_share"])} for each in run.summary.get("head_counts", ())]
    if not points or run.is_active or sight.hides_shares(Problem.from_data(run.problem)):
        return {}
    return {"head_counts": {"run": run, "points": points, "chart": dose_by_head_count(points)}}
