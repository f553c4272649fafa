"""The problem that a unit stands for in a file."""

from rotaweb.briefs import Brief
from rotaweb.crews import crews_problem, usual_pattern
from rotaweb.models import Unit
from rotaweb.problems import build_problem, usual_brief
from solver.problem import Problem


def usual_problem(unit: Unit) -> Problem:
    first_day, days = unit.usual_period()
    if unit.usual_method == "crews" and unit.crew_terms.get("levels") and (pattern := usual_pattern(unit)):
        return crews_problem(unit, pattern.record(), first_day)
    if unit.usual_method == "flexible":
        return build_problem(unit, first_day, days, brief=Brief.model_validate({"flexible": unit.flexible_terms}))
    return build_problem(unit, first_day, days, brief=usual_brief(unit))
