"""A roster as a table of workers by days."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext as _

from rotaweb.reports.legend import Legend, day_heads
from solver.judge import Verdict
from solver.plan import Stint
from solver.problem import Problem

LONGEST_MARKED = 3  # days; marking all of a week or a plan would point at nothing


def roster_table(
    problem: Problem,
    stints: Iterable[Stint],
    legend: Legend,
    verdict: Verdict | None = None,
    most_rows: int | None = None,
) -> dict[str, Any]:
    heads = day_heads(problem.calendar, problem.calendar.dates)
    work: dict[tuple[str, date], list[dict[str, Any]]] = {}
    for each in sorted(stints) if problem.flexible else stints:
        job = legend.jobs.get(each.job, {}).get("short", "")
        chip = legend.shifts[each.shift] | {"job": job, "title": problem.post_name(each.job, each.shift)}
        chip["title"] += f", {each.start:%H:%M}–{each.end:%H:%M}" * bool(problem.flexible)
        chips = work.setdefault((each.worker, each.day), [])
        if problem.rotates and chips and chips[-1]["shift"].id == each.shift:
            chips[-1]["title"] += f", {problem.name_of('job', each.job)}"
        else:
            chips.append(chip)
    marks, hazard = _marks(verdict) if verdict else {}, problem.main_hazard
    rows = [
        {
            "worker": worker.label,
            "cells": [
                (
                    head,
                    work.get(key := (worker.id, head["date"]), ()),
                    marks.get(key),
                    _("abs.")
                    if head["date"] in problem.absent[worker.id]
                    else _("leave") * (head["date"] in problem.leave[worker.id]),
                )
                for head in heads
            ],
            "figures": verdict and verdict.workers[worker.id],
            "load": verdict.workers[worker.id].loads[hazard] if verdict and hazard else None,
        }
        for worker in problem.workers[:most_rows]
    ]
    return {
        "days": heads,
        "rows": rows,
        "hazard": problem.hazard.get(hazard or ""),
        "in_turn": bool(problem.flexible),
        "judged": bool(verdict),
        "left_out": len(problem.workers) - len(rows),
    }


def _marks(verdict: Verdict) -> dict[tuple[str, date], str]:
    return {
        (worker, breach.first_day + timedelta(offset)): rule.sentence
        for rule in verdict.broken
        if rule.hard
        for breach in rule.breaches
        if (length := (breach.last_day - breach.first_day).days + 1) <= LONGEST_MARKED
        for worker in breach.workers
        for offset in range(length)
    }
