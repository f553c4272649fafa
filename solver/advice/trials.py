"""Tries whether some of a model's requirements can hold together, on a model that has nothing else in it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from solver import cpsat
from solver.advice.model import PlanModel
from solver.advice.terms import Source, Term
from solver.control import Control
from solver.demand import Post
from solver.grid import Cell, Held, Slot
from solver.linear import Linear, total
from solver.sums import Sums

Reach = tuple[frozenset[str], date, date]


@dataclass(eq=False)
class Requirement:
    """What one source asks of some workers on some days."""

    source: Source
    workers: frozenset[str]
    first: date
    last: date
    slot: Slot | None
    post: Post | None
    terms: list[Term] = field(default_factory=list)

    @property
    def own(self) -> bool:
        """Whether it is about one worker's row alone."""
        return bool(self.terms[0].worker)


class Result(NamedTuple):
    proved: bool  # impossible or, with cells, the least easing
    cells: dict[Cell, Held] | None
    eased: dict[Requirement, int]  # by how much each is missed
    bound: int = 0  # they are proved to be missed by this much in all

    @property
    def impossible(self) -> bool:
        return self.proved and self.cells is None


def requirements(model: PlanModel, terms: Iterable[Term]) -> list[Requirement]:
    grid, calendar = model.problem.grid, model.problem.calendar
    last_days = {slot: grid.last_day(slot) for slot in {slot for _worker, slot in model.homes.values()}}
    reach: dict[int, Reach] = {
        variable: (frozenset([worker]), slot.day, last_days[slot]) for variable, (worker, slot) in model.homes.items()
    }

    def joined(parts: Iterable[Linear]) -> Reach | None:
        found = {reach[variable] for part in parts for variable in part.terms if variable in reach}
        if len(found) <= 1:
            return found.pop() if found else None
        workers, firsts, lasts = zip(*found, strict=True)
        return frozenset().union(*workers), min(firsts), max(lasts)

    for variable, (_method, parts) in model.sums.made_from.items():
        if own := joined(parts):
            reach[variable] = own
    found: dict[tuple[object, ...], Requirement] = {}
    for term in terms:
        workers, first, last = joined([term.value, term.unless]) or (frozenset(), calendar.start, calendar.end)
        if term.slot:
            first, last = term.slot.day, grid.last_day(term.slot)
        place = frozenset([term.worker]) if term.worker else workers, first, last, term.slot, term.post
        if (key := (term.source.kind, id(term.source.rule), term.source.hazard, *place)) not in found:
            found[key] = Requirement(term.source, *place)
        found[key].terms.append(term)
    return list(found.values())


def attempt(
    model: PlanModel,
    firm: Iterable[Requirement],
    control: Control,
    eased: Collection[Requirement] = (),
    most: int | None = None,
    evenly: bool = False,
    effort: cpsat.Effort = "bare",
) -> Result:
    """Misses the `eased` requirements by as little as it can or, with `most`, by no more than that in all.

    If `evenly`, the largest miss counts first, so that they aren't all heaped on one person.
    """
    copy = _Copy(model)
    sums = copy.sums
    for requirement in firm:
        for term in requirement.terms:
            sums.at_most(copy.of(term.value), term.limit, copy.of(term.unless))
    missed = {
        each: total(sums.excess(copy.of(term.value), term.limit, 1, copy.of(term.unless)) for term in each.terms)
        for each in eased
    }
    copy.close()
    in_all = total(missed.values())
    if most is not None:
        sums.at_most(in_all, most)
    elif evenly and len(missed) > 1:
        sums.minimise(sums.largest(list(missed.values()), 0) * len(missed) + in_all)
    elif in_all.terms:
        sums.minimise(in_all)
    answer = cpsat.run(sums.model, control, 0, effort=effort)
    if answer.solution is None:
        return Result(answer.proved, None, {})
    amounts = {each: amount for each, value in missed.items() if (amount := sums.value(value, answer.solution))}
    return Result(answer.proved, copy.cells(answer.solution), amounts, (answer.bound or 0) + in_all.constant)


class _Copy:
    """Brings each variable over when it is first used, with all that it is made from."""

    def __init__(self, model: PlanModel) -> None:
        self.sums, self._model = Sums(), model
        self._copies: dict[int, Linear] = {}
        self._by_cell: defaultdict[Cell, list[Linear]] = defaultdict(list)

    def of(self, expression: Linear) -> Linear:
        terms = {self._index(variable): weight for variable, weight in expression.terms.items()}
        return Linear(terms, expression.constant)

    def _index(self, variable: int) -> int:
        if variable not in self._copies:
            if variable in self._model.homes:
                copy = self.sums.variable(0, 1, 0)
                self._by_cell[self._model.homes[variable]].append(copy)
            else:
                method, parts = self._model.sums.made_from[variable]
                copies = [self.of(part) for part in parts]
                copy = getattr(self.sums, method)(copies[0] if method == "named" else copies)
            self._copies[variable] = copy
        return next(iter(self._copies[variable].terms))

    def close(self) -> None:
        for flags in self._by_cell.values():
            self.sums.one_of(flags)

    def cells(self, solution: Sequence[int]) -> dict[Cell, Held]:
        chosen = {variable for variable, copy in self._copies.items() if self.sums.value(copy, solution)}
        return {
            cell: (post,)
            for cell in self._by_cell
            for post, flag in self._model.choices.get(cell, {}).items()
            if not chosen.isdisjoint(flag.terms)
        }
