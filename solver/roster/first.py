"""Finds a first valid roster, or proves that there is none."""

from collections.abc import Callable, Sequence
from itertools import chain, islice
from random import Random

from solver import cpsat
from solver.control import Control, Stopwatch
from solver.cpsat import WHOLE_MODEL_CHOICES
from solver.errors import MOST_SHOWN, ImpossibleError
from solver.goals import Goal
from solver.linear import total
from solver.roster import counting
from solver.roster.model import RosterModel
from solver.roster.neighbourhoods import Focus, Neighbourhoods
from solver.roster.rows import draft
from solver.roster.scope import Scope
from solver.roster.tables import Roster, Tables
from solver.text import gettext as _

STEP_SECONDS = 0.4

Doubt = Callable[[], None]  # called when mending first stalls, to raise `ImpossibleError` if it can


def count_heads(tables: Tables) -> None:
    if shortages := list(islice(chain(counting.barred_pins(tables), counting.shortages(tables)), MOST_SHOWN)):
        raise ImpossibleError(*shortages)


def first_roster(
    tables: Tables, goals: Sequence[Goal], control: Control, random: Random, doubt: Doubt | None = None
) -> Roster:
    """Drafts the rows, then mends the cover. Raises `TimeUpError` if that takes too long."""
    return mended(tables, *draft(tables, goals, control, random), control, random, doubt=doubt)


def mended(
    tables: Tables,
    roster: Roster,
    faults: int,
    control: Control,
    random: Random,
    days: Sequence[int] = (),
    doubt: Doubt | None = None,
) -> Roster:
    """Changes little until the demand and the rules that link workers are kept. `days` is where to look."""
    parts, patience, since_gain = Neighbourhoods(tables, random), 1.0, Stopwatch()
    while faults:
        control.check()
        if since_gain.elapsed > patience and tables.size <= WHOLE_MODEL_CHOICES:
            patience *= 2
            if doubt:
                doubt()
                doubt = None
            if whole := _solve_whole(tables, roster, control, 2 * patience, random):
                return whole
            since_gain = Stopwatch()
        step = control.part(STEP_SECONDS)
        short = [day for day, _option, needed in tables.understaffed(roster, tables.days) if needed] or days
        shape, scope = parts.choose(roster, Focus(day=random.choice(short) if short else None))
        roster, left, exhausted = _mend(tables, roster, scope, control, random)
        shape.learn(left < faults, exhausted, step.elapsed)
        if left < faults:
            since_gain = Stopwatch()
        faults = left
    return roster


def _mend(tables: Tables, roster: Roster, scope: Scope, control: Control, random: Random) -> tuple[Roster, int, bool]:
    model = RosterModel(tables, roster, scope, control, weighted=False, elastic=True)
    faults = model.sums.value(model.faults)
    model.sums.at_most(model.faults, faults)
    # Of two mends, the one that changes less keeps more of the draft's balance.
    kept = [
        model.choices(worker, day)[held] if (held := roster[worker.id][day]) else 1 - model.works(worker, day)
        for worker in model.free_workers()
        for day in scope.days
    ]
    model.sums.minimise(model.faults * (len(kept) + 1) - total(kept))
    model.sums.hint()
    answer = cpsat.run(model.sums.model, control.part(STEP_SECONDS), random.randrange(2**30))
    if answer.solution is None:
        return roster, faults, False
    return model.roster(answer.solution), model.sums.value(model.faults, answer.solution), answer.proved


def _solve_whole(tables: Tables, roster: Roster, control: Control, seconds: float, random: Random) -> Roster | None:
    model = RosterModel(tables, roster, Scope.whole(tables), control, weighted=False)
    answer = cpsat.run(model.sums.model, control.part(seconds), random.randrange(2**30), effort="whole")
    if answer.solution is None and answer.proved:
        raise ImpossibleError(_("The demand and the hard rules can't all be met together."))
    return None if answer.solution is None else model.roster(answer.solution)
