"""Plans a roster: a first valid one, then each goal in turn or all by the global criterion."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING

from solver.control import Control, Stopwatch, TimeUpError
from solver.cpsat import WHOLE_MODEL_CHOICES
from solver.errors import DisagreementError, InputError
from solver.goals import Goal
from solver.judge import Verdict, judge
from solver.outcome import Outcome
from solver.plan import Plan
from solver.problem import Problem
from solver.roster.aims import Aim
from solver.roster.archive import Admits, Archive, Candidate
from solver.roster.counting import lower_bound
from solver.roster.first import Doubt, count_heads, first_roster, mended
from solver.roster.search import SMALL_CHOICES, Search
from solver.roster.tables import Roster, Tables

if TYPE_CHECKING:
    from solver.roster.priced.search import RowSearch

BRIEF_SECONDS, LONG_SECONDS, COMPILING_SECONDS = 2.5, 60.0, 10.0
POLISH_SHARE = 0.12  # of a long turn, for CP-SAT
WEAK_WALK = 0.15  # if CP-SAT briefly gains more than this share on the row search, they swap their shares of the time
PROVABLE_CHOICES = 10_000
RANK_FACTOR = 50  # in the row search, how much more a goal weighs than the next
LEADING_SHARE = 0.6  # of the time left, for a goal with others waiting behind it


def plan_roster(
    problem: Problem,
    goals: Sequence[Goal],
    control: Control,
    random: Random,
    on_progress: Callable[[Outcome], None] | None = None,
    starts: Sequence[Plan] = (),
    admits: Admits | None = None,
    doubt: Doubt | None = None,
) -> Outcome:
    """Raises `ImpossibleError` or `TimeUpError` if it has no roster. With `admits`, a start must pass it."""
    blended = problem.goals if problem.combine == "global" and len(goals) > 1 and len(problem.goals) > 1 else ()
    return Planner(problem, goals, blended, control, on_progress, random, admits).solve(starts, doubt)


class Planner:
    def __init__(
        self,
        problem: Problem,
        goals: Sequence[Goal],
        blended: Sequence[Goal],
        control: Control,
        on_progress: Callable[[Outcome], None] | None,
        random: Random,
        admits: Admits | None,
    ) -> None:
        self._goals, self._blended, self._control, self._random = goals, blended, control, random
        self._on_progress = on_progress
        self._tables = Tables(problem)
        self._archive = Archive(self._tables, goals, self._report, admits)
        self._counted: dict[Goal, int] = {}
        self._searches: dict[tuple[Aim, ...], Search] = {}
        self._reported: Outcome | None = None
        self._row_search: RowSearch | None = None
        self._judging = 0.0  # seconds, held back for the last roster

    def solve(self, starts: Sequence[Plan], doubt: Doubt | None) -> Outcome:
        self._begin(starts, doubt)
        try:
            self._improve()
        except InputError as error:
            return replace(self._outcome(), reasons=tuple(error.faults))
        return self._outcome()

    def _begin(self, starts: Sequence[Plan], doubt: Doubt | None) -> None:
        control, tables = self._control, self._tables
        self._counted = {goal: lower_bound(tables, goal, control) for goal in self._goals}
        for plan in starts:
            if judge(tables.problem, plan).valid:
                self._archive.offer(tables.roster(plan))
        if not self._archive.candidates:
            count_heads(tables)
            self._find_first(doubt)
        elif self._unfinished() and not self._archive.is_choosy and not self._rows():
            with suppress(TimeUpError):
                self._archive.offer(first_roster(tables, self._goals, control.part(control.left / 4), self._random))

    def _rows(self, even_if_small: bool = False) -> RowSearch | None:
        """None while it is being compiled. CP-SAT settles most small problems sooner than Numba loads."""
        worthwhile = even_if_small or self._tables.size > SMALL_CHOICES
        if not self._row_search and worthwhile and not self._archive.is_choosy and self._control.left:
            from solver.roster.priced import compile, search

            with suppress(TimeUpError):
                if compile.is_compiled():
                    rows = search.RowSearch(self._tables, self._control, self._random)
                    self._row_search = rows.aim(*self._pulls(), self._control)
        return self._row_search

    def _pulls(self) -> tuple[dict[Goal, float], dict[Goal, int]]:
        """What the row search is to weigh, and how low a worst load need go."""
        ranked = {goal: 1 / (1 if self._blended else RANK_FACTOR**rank) for rank, goal in enumerate(self._goals)}
        return ranked, self._counted

    def _find_first(self, doubt: Doubt | None) -> None:
        """CP-SAT mends what the row search leaves, and starts afresh if some row is not valid by itself."""
        tables, control, random = self._tables, self._control, self._random
        if rows := self._rows():
            found = self._attempt(roster := rows.first(control))
            if not isinstance(found, Verdict):
                return
            if all(
                each.rule.links_workers if each.rule else not each.breaches[0].workers
                for each in found.broken
                if each.hard
            ):
                self._archive.offer(mended(tables, roster, found.hard_breaches, control, random, doubt=doubt))
                return
        self._archive.offer(first_roster(tables, self._goals, control, random, doubt))

    def _attempt(self, roster: Roster) -> Candidate | Verdict | None:
        clock = Stopwatch()
        found = self._archive.attempt(roster)
        self._judging = clock.elapsed
        return found

    def _improve(self) -> None:
        """The row search and CP-SAT by turns: briefly first, for an early stop or a proof, and then at length."""
        control, size = self._control, self._tables.size
        if size <= SMALL_CHOICES:
            self._climb(control.part(BRIEF_SECONDS))
        polish, seconds = POLISH_SHARE * (size <= WHOLE_MODEL_CHOICES), LONG_SECONDS
        if (
            polish
            and self._unfinished()
            and self._walk(min(BRIEF_SECONDS, control.left / 8))
            and size <= PROVABLE_CHOICES
        ):
            walked = self._score()
            self._climb(control.part(min(BRIEF_SECONDS, control.left / 10)))
            if walked - self._score() > WEAK_WALK * walked:
                polish = 1 - POLISH_SHARE
        while control.left and self._unfinished():
            last = control.left < 2 * seconds
            turn = control if last else control.part(seconds)
            if not self._walk(turn.left * (1 - polish) - self._judging):
                self._climb(control if self._archive.is_choosy else control.part(COMPILING_SECONDS))
                continue
            if polish:
                self._climb(turn)
            if last:
                return
            seconds *= 2

    def _walk(self, seconds: float) -> bool:
        """Whether there is a row search to do it."""
        if (rows := self._rows(even_if_small=True)) and seconds > 0:
            rows.improve(self._archive.best(self._order()).roster, self._control.part(seconds), self._take)
        return bool(rows)

    def _score(self) -> int:
        """Of the leading aim, above what counting proves."""
        order = self._order()
        best = self._archive.best(order).steps
        return order[0].score(best) - order[0].score(self._counted)

    def _take(self, roster: Roster) -> bool:
        self._attempt(roster)
        return not self._unfinished()

    def _climb(self, control: Control) -> None:
        """CP-SAT, on each aim in turn."""
        if self._blended:
            # The blend goes first on rough ideals, so that an early stop leaves a balanced plan.
            self._ladder()[0].run(control.part(control.left / 2))
        while control.left and self._unfinished():
            ideals = [search for goal in self._blended if not (search := self._search([Aim.alone(goal)])).done]
            for waiting, search in zip(range(len(ideals), 0, -1), ideals, strict=True):
                search.run(control.part(control.left / (waiting + 2) + 0.05))
            ladder = self._ladder()
            for index, search in enumerate(ladder):
                last = all(later.done for later in ladder[index + 1 :])
                search.run(control if last else control.part(control.left * LEADING_SHARE + 0.05))

    def _order(self) -> list[Aim]:
        """The aims that rank plans, the most important first."""
        blend = [Aim.blend(self._blended, self._archive.ideals(), self._tables)] if self._blended else []
        return blend + [Aim.alone(goal) for goal in self._goals if goal not in self._blended]

    def _search(self, aims: Sequence[Aim]) -> Search:
        key = tuple(aims)
        if key not in self._searches:
            self._searches[key] = Search(
                self._tables, self._archive, aims[-1], aims[:-1], self._own_bounds(), self._random
            )
        return self._searches[key]

    def _own_bounds(self) -> dict[Goal, int]:
        proved = {goal: search.bound for goal in self._goals if (search := self._searches.get((Aim.alone(goal),)))}
        return self._counted | proved

    def _ladder(self) -> list[Search]:
        order = self._order()
        return [self._search(order[: length + 1]) for length in range(len(order))]

    def _unfinished(self) -> bool:
        ideals = [self._search([Aim.alone(goal)]) for goal in self._blended]
        return not all(search.done for search in (*ideals, *self._ladder()))

    def _outcome(self) -> Outcome:
        order = self._order()
        best, bounds = self._archive.best(order), self._own_bounds()
        for length, aim in enumerate(order, 1):
            if len(aim.goals) == 1 and (search := self._searches.get(tuple(order[:length]))):
                bounds[aim.goals[0]] = search.bound
        if any(best.steps[goal] < bounds[goal] for goal in self._goals):
            raise DisagreementError("a plan beats a proved bound")
        ideal = all(best.steps[goal] == bounds[goal] for goal in self._goals)
        proved = ideal or self._proved(order)
        step = self._tables.step
        return Outcome(
            "optimal" if proved else "feasible",
            best.plan,
            best.verdict,
            {goal.name: best.steps[goal] * step(goal) for goal in self._goals},
            {goal.name: bounds[goal] * step(goal) for goal in self._goals},
            seconds=self._control.elapsed,
        )

    def _proved(self, order: list[Aim]) -> bool:
        keys = [(Aim.alone(goal),) for goal in self._blended] + [tuple(order[: n + 1]) for n in range(len(order))]
        return all(key in self._searches and self._searches[key].done for key in keys)

    def _report(self) -> None:
        if self._on_progress:
            outcome = self._outcome()
            if not self._reported or outcome.plan is not self._reported.plan:
                self._reported = outcome
                self._on_progress(outcome)
