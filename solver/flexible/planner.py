"""Plans flexible shifts. The days are solved apart, which also bounds the cost, and then given to people."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from random import Random

from solver.control import Control, Stopwatch, TimeUpError
from solver.errors import MOST_SHOWN, DisagreementError, ImpossibleError
from solver.flexible.day import Day
from solver.flexible.days import Sheet, known_caps
from solver.flexible.dealing import Dealer, StuckError
from solver.goals import Goal
from solver.judge import judge
from solver.outcome import Outcome, Status, gap
from solver.plan import Plan
from solver.problem import Problem
from solver.text import day_name
from solver.text import gettext as _

PATIENCE = 6  # deals in a row that gain nothing
PACES = 0, 0.03, 0.1, 0.4
SHORTFALL_SECONDS = 3.0
ROUGH = 0.08  # a day this near its bound is worth showing


class FlexiblePlanner:
    def __init__(
        self,
        problem: Problem,
        goal: Goal,
        control: Control,
        random: Random,
        on_progress: Callable[[Outcome], None] | None = None,
    ) -> None:
        self._problem, self._goal, self._control, self._random = problem, goal, control, random
        self._on_progress = on_progress
        self._best: Outcome | None = None
        self._sheets: list[Sheet] = []
        searches: dict[object, Day] = {}
        for day, caps in known_caps(problem).items():
            control.check()
            self._sheets.append(sheet := Sheet(problem, day, caps))
            sheet.search = searches.setdefault(sheet.likeness, sheet.search)

    def solve(self, enough: float = 0) -> Outcome:
        """It stops within `enough` of its bound. Raises `ImpossibleError` or `TimeUpError` if it has no plan."""
        control, seconds = self._control, 0.5
        self._staff_every_day()
        self._improve(control.part(control.left / 2), ROUGH)
        while True:
            clock = Stopwatch()
            if not self._offer(Dealer(self._problem, checking=False).deal(self._sheets, control)):
                return self._keep_the_rules(enough)
            held_back = 1.5 * clock.elapsed + 0.05
            assert self._best
            if gap(self._best.goals[self._goal.name], self._bound) <= enough or control.left < 2 * held_back:
                return self._outcome()
            seconds = max(2 * seconds, 10 * held_back)
            self._improve(control.part(min(seconds, control.left - held_back)), enough)

    @property
    def is_rough(self) -> bool:
        """Whether the time ran out while the days were still far from their bounds."""
        return (
            gap(sum((each.search.cost * each.search.step for each in self._sheets), Fraction()), self._bound)
            > ROUGH / 2
        )

    @property
    def _bound(self) -> Fraction:
        return sum((each.search.bound * each.search.step for each in self._sheets), Fraction())

    def _staff_every_day(self) -> None:
        for sheet in self._sheets:
            while not (sheet.search.best or sheet.search.is_proved):
                self._control.check()
                sheet.search.advance(self._control)
        if short := [each for each in self._sheets if not each.search.best]:
            raise ImpossibleError(*self._shortfalls(short))

    def _shortfalls(self, sheets: list[Sheet]) -> list[str]:
        """By the plan that comes nearest on each such day."""
        words, shown = [], sheets[:MOST_SHOWN]
        for waiting, sheet in zip(range(len(shown), 0, -1), shown, strict=True):
            nearest = Sheet(self._problem, sheet.day, sheet.caps, shortfall=True)
            turn = self._control.part(min(SHORTFALL_SECONDS, self._control.left / waiting))
            while not nearest.search.is_proved and (turn.left or (not nearest.search.best and self._control.left)):
                nearest.search.advance(self._control)
            if not nearest.search.best:
                words.append(_("{day}: the output can’t be met.").format(day=day_name(sheet.day)))
                continue
            verdict = judge(self._problem, Dealer(self._problem, checking=False).deal([nearest], turn))
            pattern = _("{shortfall}, in the nearest plan found for the {count} who can work that day.")
            words += [
                pattern.format(shortfall=each.message, count=sum(map(len, sheet.groups)))
                for rule in verdict.broken
                for each in rule.breaches
                if each.lacking and each.first_day == sheet.day and not rule.rule
            ]
        return words + [_("…and {count} more days.").format(count=len(sheets) - len(shown))] * (
            len(sheets) > len(shown)
        )

    def _improve(self, control: Control, enough: float) -> None:
        """The days take turns."""
        while control.left and (
            waiting := [
                each.search for each in self._sheets if each.search.cost - each.search.bound > enough * each.search.cost
            ]
        ):
            for search in waiting:
                if control.left:
                    search.advance(control)

    def _keep_the_rules(self, enough: float) -> Outcome:
        """After a failure the pace rises, and at its highest the day that failed goes first."""
        control, idle, stuck = self._control, 0, None
        self._improve(control.part(control.left / 8), max(enough, 0.002))
        order, turn = list(self._sheets), control.part(0.96 * control.left)
        level = int(len(order) > 7)  # in a long plan, a failure comes late and costs much time
        with suppress(TimeUpError):
            while idle < (PATIENCE if self._best else len(PACES) + 2 * len(order)):
                before = self._best
                try:
                    if not self._offer(Dealer(self._problem, True, PACES[level]).deal(order, turn)):
                        raise DisagreementError("flexible shifts")
                    level = self._random.randint(max(0, level - 1), min(level + 1, len(PACES) - 1))
                    if self._best is before:
                        self._random.shuffle(order)
                except StuckError as error:
                    if level + 1 == len(PACES):
                        order.insert(0, order.pop([each.day for each in order].index(error.day)))
                    stuck, level = error, min(level + 1, len(PACES) - 1)
                if self._best and gap(self._best.goals[self._goal.name], self._bound) <= enough:
                    break
                idle = idle + 1 if self._best is before else 0
        if not self._best and stuck:
            words = _("No way was found to meet the output on {day} and also keep this rule: {rule}.")
            raise TimeUpError(words.format(day=day_name(stuck.day), rule=stuck.rule))
        if not self._best:
            raise TimeUpError
        if self._best.goals[self._goal.name] <= sum(each.search.cost * each.search.step for each in self._sheets):
            # The rules have cost nothing, so the bound may yet be reached.
            self._improve(control.part(control.left / 2), enough)
            with suppress(StuckError, TimeUpError):
                self._offer(Dealer(self._problem, True).deal(self._sheets, control))
        return self._outcome()

    def _offer(self, plan: Plan) -> bool:
        """Whether it is valid."""
        verdict, name = judge(self._problem, plan), self._goal.name
        cost = verdict.value(self._goal)
        if verdict.valid and cost is not None and (not self._best or cost < self._best.goals[name]):
            self._best = Outcome("feasible", plan, verdict, {name: cost})
            if self._on_progress:
                self._on_progress(self._outcome())
        return verdict.valid

    def _outcome(self) -> Outcome:
        best, name = self._best, self._goal.name
        assert best
        if best.goals[name] < self._bound:
            raise DisagreementError("a plan beats a proved bound")
        status: Status = "optimal" if best.goals[name] == self._bound else "feasible"
        return Outcome(status, best.plan, best.verdict, best.goals, {name: self._bound}, seconds=self._control.elapsed)
