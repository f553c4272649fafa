"""Why a cell is as it is, and who could take a post."""

import json
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rotaweb.access.sight import Sight
from rotaweb.editing.live import Live
from rotaweb.reports.comparison import burden_name
from solver.advice.stand_ins import Burdens, StandIn, daily_hazard, other_posts, stand_ins
from solver.demand import Post
from solver.grid import Slot, held_key
from solver.problem import Problem


def for_post(known: Live, sight: Sight, slot: Slot, post: Post) -> dict[str, Any]:
    grid, found = known.problem.grid, stand_ins(known.judgement, known.rows, slot, post)
    able = sum(not each.breaks for each in found)
    lead = ngettext(
        "{count} person can take it. The best choice is first.",
        "{count} people can take it. The best choice is first.",
        able,
    )
    title = _("Who could take {post}, {when}?").format(post=grid.post_name(post), when=grid.slot_name(slot))
    nobody = _("Nobody can take it with one change. “Repair” looks for several changes together.")
    return _shown(known, sight, title, lead.format(count=able) if able else nobody, found)


def for_cell(known: Live, sight: Sight, worker: str, slot: Slot, pinned: bool) -> dict[str, Any]:
    problem, held = known.problem, known.rows[worker].get(slot, ())
    names = {"worker": problem.name_of("worker", worker), "when": problem.grid.slot_name(slot)}
    if held:
        found = stand_ins(known.judgement, known.rows, slot, held[0], worker)
        title = _("Why {worker} on {post}, {when}?").format(post=problem.grid.held_name(held), **names)
    else:
        found, title = (
            other_posts(known.judgement, known.rows, worker, slot),
            _("Why is {worker} free, {when}?").format(**names),
        )
    able = [each for each in found if not each.breaks]
    if not able:
        lead = (
            _("Nobody else can take it without breaking a hard rule.")
            if held
            else _("No post is possible without breaking a hard rule.")
        )
    elif better := [each for each in able if each.is_better]:
        lead = ngettext(
            "{count} other choice would be better by the figures below.",
            "{count} other choices would be better by the figures below.",
            len(better),
        ).format(count=len(better))
    else:
        lead = _("There are other choices, and none would lower the penalty points or share the load more evenly.")
    return _shown(known, sight, title, _("The cell is pinned. ") * pinned + lead, found, by_post=not held)


def _seen(choice: StandIn, problem: Problem, sight: Sight) -> StandIn:
    breaks, costs = (
        tuple((sentence, sight.breach(breach, problem)) for sentence, breach in each)
        for each in (choice.breaks, choice.costs)
    )
    before, after = choice.before, choice.after
    if daily_hazard(problem) and sight.hides_shares(problem):
        before = after = Burdens(None, None, None)
    elif not daily_hazard(problem) and problem.main_hazard in sight.hidden_loads(problem):
        before, after = (
            Burdens(sight.load(problem, choice.worker, problem.main_hazard, each.own), None, None)
            for each in (before, after)
        )
    return replace(choice, breaks=breaks, costs=costs, before=before, after=after)


def _shown(
    known: Live, sight: Sight, title: str, lead: str, found: list[StandIn], by_post: bool = False
) -> dict[str, Any]:
    problem, grid = known.problem, known.problem.grid

    def row(each: StandIn) -> dict[str, Any]:
        first = each.changes[0]
        swap = _("swaps their {post}") if each.changes[1:] else _("leaves {post}")
        return {
            "name": grid.held_name(first.now) if by_post else problem.name_of("worker", each.worker),
            "note": swap.format(post=grid.held_name(first.was)) if first.was else "",
            "choice": _seen(each, problem, sight),
            "unskilled": not problem.worker[each.worker].can_do(problem.job[first.now[0][0]]),
            "cells": json.dumps(
                [
                    {"worker": id, "slot": slot.key, "was": held_key(was), "now": held_key(now)}
                    for id, slot, was, now in each.changes
                ]
            ),
        }

    return {
        "title": title,
        "lead": lead,
        "by_post": by_post,
        "burden": _("Dose, %") if daily_hazard(problem) else burden_name(problem, problem.main_hazard),
        "able": [row(each) for each in found if not each.breaks],
        "unable": sorted((row(each) for each in found if each.breaks), key=lambda each: each["unskilled"]),
    }
