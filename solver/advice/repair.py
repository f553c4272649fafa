"""Makes a plan valid again with the fewest changes, leaving the past and the pins alone."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple

from solver import cpsat
from solver.advice.conflicts import conflicts_in
from solver.advice.model import PlanModel, choice_count
from solver.advice.past import Past
from solver.advice.terms import Term
from solver.control import Control, TimeUpError
from solver.cpsat import WHOLE_MODEL_CHOICES
from solver.demand import Post
from solver.errors import InputError
from solver.grid import Cell, Cells, changes
from solver.judge import Verdict, judge
from solver.linear import Linear, total
from solver.outcome import Conflict, Outcome
from solver.pins import Pin
from solver.plan import Plan
from solver.problem import Problem
from solver.readiness import unknowns
from solver.rules.request import is_absence

FIRST_CHOICES = 2500  # about as many as CP-SAT settles at once
TIE_BREAK_SECONDS = 1.0
PROOF_SECONDS = 15  # someone is waiting, so a repair that is at hand is not improved on for longer


class _Where(NamedTuple):
    sentence: str
    workers: tuple[str, ...]
    first: date
    last: date
    at: datetime | None
    post: Post | None
    open_post: bool
    absence: bool


class _Found(NamedTuple):
    cells: Cells
    verdict: Verdict
    faults: int  # by how much it breaks what a repair should keep
    changes: int


def repair(
    problem: Problem,
    plan: Plan,
    control: Control,
    now: datetime = datetime.min,
    lenient: bool = False,
    on_progress: Callable[[Outcome], None] | None = None,
) -> Outcome:
    """The absent are taken off their work, which counts as no change. If `lenient`, what is broken may stay so.

    `optimal` proves the changes fewest. Where no repair exists, the plan is the one that leaves fewest posts open.
    """
    if faults := list(unknowns(problem)):
        raise InputError(*faults)
    return _Repair(problem, plan, control, now, lenient, on_progress).solve()


class _Repair:
    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        control: Control,
        now: datetime,
        lenient: bool,
        on_progress: Callable[[Outcome], None] | None,
    ) -> None:
        self._control, self._lenient, self._on_progress = control, lenient, on_progress
        self._grid, given = problem.grid, problem.grid.cells(plan)
        past = self._past = Past(problem, given, now)
        self._cleared = past.cleared
        pins = [Pin.of(cell, held) for cell, held in problem.pinned.items() if cell not in past.lost]
        self._problem = problem.replace(pins=pins)
        # The model starts from the plan as it was, so that it can tell what was broken before the absence.
        self._base = {
            cell: held for cell, held in given.items() if cell not in past.lost or not past.holds(cell[1], held[0])
        }
        self._staffed = Counter((slot, post) for (_worker, slot), held in given.items() for post in held)
        self._before = _hard_breaches(judge(self._problem, plan)) if lenient else Counter()
        self._best = self._judged(self._cleared)
        self._kept = past.at_work | (self._beyond_the_model() if lenient else set())
        self._least = self._places_to_fill()
        self._rooted = {
            (id(broken.rule), worker)
            for broken in self._best.verdict.broken
            for each in broken.breaches
            if broken.hard and past.has_touched(each.first_day)
            for worker in ("", *each.workers)
        }
        self._unavoidable = 0  # faults that the past forces on the days after it

    def solve(self) -> Outcome:
        problem, proved, conflicts = self._problem, not self._best.faults, tuple[Conflict, ...]()
        with suppress(TimeUpError):
            for workers in () if proved else self._teams():
                whole = len(workers) == len(problem.workers)
                proved, conflicts = self._try(workers, whole)
                if proved:
                    break
        best = self._best
        if best.faults > self._unavoidable:
            return replace(self._outcome(), status="infeasible" if proved else "unknown", conflicts=conflicts)
        return replace(self._outcome(), status="optimal" if proved else "feasible")

    def _outcome(self) -> Outcome:
        best = self._best
        goals = {"changes": Fraction(best.changes)}
        return Outcome("feasible", self._grid.plan(best.cells), best.verdict, goals, seconds=self._control.elapsed)

    def _beyond_the_model(self) -> set[Cell]:
        """Cells that hold what no valid plan could. Left as they are, they still count toward every rule."""
        problem, grid = self._problem, self._grid
        barred = {
            (breach.workers[0], breach.first_day)
            for broken in self._best.verdict.broken
            if broken.hard and not broken.rule
            for breach in broken.breaches
            if breach.workers
        }
        return {
            (worker, slot)
            for (worker, slot), held in self._cleared.items()
            if (worker, slot.day) in barred
            and (
                not problem.rotates
                or len(held) > 1
                or held[0] not in grid.needs(slot)
                or not problem.worker[worker].can_do(problem.job[held[0][0]])
            )
        }

    def _faults(self, verdict: Verdict) -> Iterator[tuple[_Where, int]]:
        """What was broken before is excused if the repair is lenient, and what lies in the past always is."""
        past = self._past
        for where, amount in _hard_breaches(verdict).items():
            before = 0 if where.absence else self._before.get(where, 0)
            over = (where.at, where.post) in past.ended_starts or (
                where.absence and where.workers[0] in past.left_early
            )
            if where.last >= past.today and amount > before and not (over and where.last == past.today):
                yield where, amount - before

    def _judged(self, cells: Cells) -> _Found:
        verdict = judge(self._problem, self._grid.plan(cells))
        faults = sum(amount for _where, amount in self._faults(verdict))
        return _Found(cells, verdict, faults, len(changes(self._cleared, cells)))

    def _places_to_fill(self) -> int:
        """A change fills one at most."""
        return sum(amount for where, amount in self._faults(self._best.verdict) if where.open_post)

    def _teams(self) -> Iterator[list[str]]:
        """Ever more workers: first those concerned, then those who are free when posts are open, least loaded first."""
        problem, faults = self._problem, [where for where, _amount in self._faults(self._best.verdict)]
        concerned = {worker for where in faults for worker in where.workers} | {
            worker for worker, _slot in self._past.lost
        }
        gaps = [(where.first, problem.job[where.post[0]]) for where in faults if where.post]
        busy = {(worker, slot.day) for worker, slot in self._cleared}
        burdens = self._burdens()

        def keenness(id: str) -> tuple[object, ...]:
            free = sum((id, day) not in busy and problem.worker[id].can_do(job) for day, job in gaps)
            return id not in concerned, -free, burdens[id]

        ranked, each = sorted(problem.worker, key=keenness), max(1, choice_count(problem) // len(problem.workers))
        count = len(concerned) + max(3, FIRST_CHOICES // each)
        while 2 * count <= len(ranked):
            yield ranked[:count]
            count *= 3
            if count * each > WHOLE_MODEL_CHOICES:
                return
        if len(ranked) * each <= WHOLE_MODEL_CHOICES or count * each <= WHOLE_MODEL_CHOICES:
            yield ranked

    def _burdens(self) -> dict[str, Fraction]:
        burdens = self._best.verdict.burdens(self._problem.main_hazard)
        return {id: burden or Fraction() for id, burden in burdens.items()}

    def _try(self, workers: Sequence[str], whole: bool) -> tuple[bool, tuple[Conflict, ...]]:
        """Whether the best so far is proved the best, and if it is no repair, why there is none."""
        control = self._control if self._best.faults else self._control.part(PROOF_SECONDS)
        past = self._past
        model = PlanModel(self._problem, control, self._base, workers, past.today, self._kept, past.full, weighted=True)
        sums, terms = model.sums, [each for term in model.terms if (each := self._allowed(model, term))]
        gaps = model.keep_all_but_cover(terms)
        for worker, slot in model.choices:
            if worker in past.left_early and slot.day == past.today:
                sums.at_most(1 - model.holds((worker, slot), ()), 0)
        changed = total(1 - model.holds(cell, self._cleared.get(cell, ())) for cell in model.choices)
        turn = control.part(control.left * (0.3 if not whole else 0.6 if self._best.faults else 1))
        firm = sums.model.clone()
        sums.at_most(gaps, 0)
        if not self._best.faults:
            sums.at_most(changed, self._best.changes)
        sums.at_most(changed * -1, -self._least)
        answer = self._lower(model, changed, turn)
        if answer.solution is not None:
            count = sums.value(changed, answer.solution)
            self._offer(model, answer.solution)
            sums.at_most(changed, count)
            self._break_ties(model, answer.solution)
            if whole and self._all_forced_by_the_past():
                self._unavoidable = self._best.faults
            # A plan made by hand may hold what the model can't, so only what the judge accepts is proved.
            accepted = self._best.faults == self._unavoidable and self._best.changes == count
            return accepted and (count == self._least or (answer.proved and whole)), ()
        if not whole or not self._best.faults:
            return False, ()
        conflicts = conflicts_in(model, terms, control.part(control.left / 2)) if answer.proved else ()
        sums.model = firm
        self._leave_fewest_open(model, gaps, changed, control.part(min(control.left, 5)))
        return answer.proved, conflicts

    def _all_forced_by_the_past(self) -> bool:
        faults = self._faults(self._best.verdict)
        return all(
            self._past.has_touched(where.first) and not (where.post or where.absence) for where, _amount in faults
        )

    def _leave_fewest_open(self, model: PlanModel, gaps: Linear, changed: Linear, control: Control) -> None:
        answer = self._lower(model, gaps * (len(model.choices) + 1) + changed, control)
        if answer.solution is not None:
            self._offer(model, answer.solution)

    def _allowed(self, model: PlanModel, term: Term) -> Term | None:
        """The term, eased as far as the past forces or, if the repair is lenient, as far as the plan had it."""
        sums, rule = model.sums, term.source.rule
        low, high = sums.range(term.value)
        limit = term.limit
        if term.slot and term.post and term.source.kind != "pin":
            had = self._staffed[term.slot, term.post] * (-1 if term.source.kind == "least" else 1)
            limit = high if self._past.holds(term.slot, term.post) else max(limit, had) if self._lenient else limit
        elif self._lenient and not (is_absence(rule) or sums.value(term.unless)):
            limit = max(limit, sums.value(term.value))
        if not term.slot and (id(rule), term.worker) in self._rooted and not term.unless.terms:
            limit = max(limit, low)
        return term._replace(limit=limit) if high > limit else None

    def _lower(self, model: PlanModel, aim: Linear, control: Control) -> cpsat.Answer:
        """The LP settles most repairs. Where it is weak, as when doses must be packed, the portfolio takes over."""
        model.sums.minimise(aim)
        quick = cpsat.run(model.sums.model, control.part(max(TIE_BREAK_SECONDS, control.left / 2)), 0, effort="bare")
        if quick.proved or not control.left:
            return quick
        if quick.solution is not None:
            model.sums.hint(quick.solution)
        slow = cpsat.run(model.sums.model, control, 0, effort="whole")
        found = [each for each in (slow, quick) if each.solution is not None]
        return min(found, key=lambda each: model.sums.value(aim, each.solution), default=slow)

    def _break_ties(self, model: PlanModel, solution: Sequence[int]) -> None:
        """Among the fewest changes, the fewest penalty points, and then more work for those who bear least."""
        burdens = self._burdens()
        ranks = {burden: rank for rank, burden in enumerate(sorted(set(burdens.values())))}
        strain = total((1 - model.holds(cell, ())) * ranks[burdens[cell[0]]] for cell in model.choices)
        for aim in (self._people_changed(model), model.penalty, strain):
            if aim.terms:
                model.sums.hint(solution)
                if better := self._lower(model, aim, self._control.part(TIE_BREAK_SECONDS)).solution:
                    solution = better
                    model.sums.at_most(aim, model.sums.value(aim, solution))
        self._offer(model, solution)

    def _people_changed(self, model: PlanModel) -> Linear:
        """In a rotation, where four periods given to four people would count the same as one person's shift."""
        changed: dict[str, list[Linear]] = {}
        for cell in model.choices if self._problem.rotates else ():
            changed.setdefault(cell[0], []).append(model.holds(cell, self._cleared.get(cell, ())))
        return total(model.sums.any_positive(len(own) - total(own)) for own in changed.values())

    def _offer(self, model: PlanModel, solution: Sequence[int]) -> None:
        found = self._judged(model.cells(solution))
        if (found.faults, found.changes) <= (self._best.faults, self._best.changes):
            self._best = found
            if self._on_progress and not found.faults:
                self._on_progress(self._outcome())


def _hard_breaches(verdict: Verdict) -> Counter[_Where]:
    found = Counter[_Where]()
    for broken in verdict.broken:
        for each in broken.breaches if broken.hard else ():
            where = each.workers, each.first_day, each.last_day, each.at, each.post
            found[_Where(broken.sentence, *where, each.lacking and bool(each.post), is_absence(broken.rule))] += (
                each.amount
            )
    return found
