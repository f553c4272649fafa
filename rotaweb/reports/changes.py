"""Changed cells in words: between two versions, in a plan's history, and in a repair."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from rotaweb.models import Edit, Unit
from rotaweb.reports.legend import job_colours
from solver.grid import Change, Held, Slot, held_from_key
from solver.problem import Problem

MOST_SHOWN = 40  # cells of one edit


class Wording:
    """It falls back on ids, since a job or a worker may have been deleted since."""

    def __init__(self, unit: Unit, problem: Problem) -> None:
        self._problem = problem
        self._names = dict(unit.workers.values_list("code", "name"))
        self._colours = job_colours(problem.job) if problem.rotates else dict(unit.shifts.values_list("code", "colour"))

    def rows(self, changes: Iterable[Change]) -> list[dict[str, Any]]:
        return [
            {
                "key": f"{each.worker}|{each.slot.key}",
                "worker": self._names.get(each.worker, each.worker),
                "when": self._problem.grid.slot_name(each.slot),
                "was": self._held(each.was),
                "now": self._held(each.now),
                "absent": each.slot.day in self._problem.absent.get(each.worker, ()) and not each.now,
            }
            for each in changes
        ]

    def edit(self, edit: Edit) -> dict[str, Any]:
        cells = [
            Change(worker, Slot.from_key(slot), held_from_key(was), held_from_key(now))
            for worker, slot, was, now in edit.cells[:MOST_SHOWN]
        ]
        pins = [
            (_("Pinned {worker}, {when}") if pinned else _("Unpinned {worker}, {when}")).format(
                worker=self._names.get(worker, worker), when=self._problem.grid.slot_name(Slot.from_key(slot))
            )
            for worker, slot, pinned in edit.pins[:3]
        ]
        more = len(edit.cells) - len(cells) + len(edit.pins) - len(pins)
        return {"edit": edit, "cells": self.rows(cells), "pins": pins, "more": more}

    def _held(self, held: Held) -> dict[str, str]:
        problem = self._problem
        if any(job not in problem.job or shift not in problem.shift for job, shift in held):
            return {"name": " + ".join(f"{shift}/{job}" for job, shift in held), "colour": ""}
        colour = self._colours.get(held[0][0 if problem.rotates else 1], "") if held else ""
        return {"name": problem.grid.held_name(held), "colour": colour}
