"""Finds small sets of requirements that can't hold together: in a row or a day if it can, and then ever wider."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from datetime import date, timedelta
from itertools import chain, islice

from solver.advice.model import PlanModel, choice_count
from solver.advice.terms import Source, Term
from solver.advice.trials import Requirement, Result, attempt, requirements
from solver.advice.wording import Wording, is_personal
from solver.control import Control, Stopwatch, TimeUpError
from solver.cpsat import WHOLE_MODEL_CHOICES, Effort
from solver.outcome import Conflict
from solver.problem import Problem

MOST_CONFLICTS, MOST_REMEDIES = 5, 6
GLANCE_SECONDS = 0.5  # for one part, and longer in step with the choices beyond the next figure
GLANCE_CHOICES = 8000
LIKELY_STRETCHES = 4  # those with most leave and pins, which are tried before the whole plan
SMALL_TERMS = 1500  # a remedy is tried against all of a part this small
MOST_SINGLED_OUT = 12  # of a rule for everyone; more would not be read one by one

Group = list[Requirement]


def explain(
    problem: Problem, control: Control, worker: str | None = None, glance: bool = False
) -> tuple[Conflict, ...]:
    """Nothing if the time is too short. With `worker`, their own rules are known to be enough.

    A `glance` is for when nothing is proved yet, but each row is known to be possible. It looks where that is quick.
    """
    with suppress(TimeUpError):
        if choice_count(problem) <= WHOLE_MODEL_CHOICES:
            model = PlanModel(problem, control)
            return conflicts_in(model, model.terms, control, glance)
        if worker:
            model = PlanModel(problem, control, workers=[worker])
            return conflicts_in(model, [each for each in model.terms if each.worker], control)
    return ()


def conflicts_in(
    model: PlanModel, terms: Iterable[Term], control: Control, glance: bool = False
) -> tuple[Conflict, ...]:
    return tuple(islice(_Finder(model, requirements(model, terms), control).conflicts(glance), MOST_CONFLICTS))


class _Finder:
    def __init__(self, model: PlanModel, wanted: Group, control: Control) -> None:
        self._model, self._all, self._control = model, wanted, control
        self._wording = Wording(model)
        self._glance = self._patience = GLANCE_SECONDS * max(1, len(model.homes) / GLANCE_CHOICES)
        self._told: set[Requirement] = set()

    def conflicts(self, glance: bool) -> Iterator[Conflict]:
        """Several, if they lie in rows or days. Of wider ones, the first is enough."""
        found = False
        for part in filter(self._is_impossible, self._rows_and_days(glance)):
            found = True
            yield self._conflict(part)
        if not found and (wide := next(self._wider(glance), None)):
            yield self._conflict(wide)

    def _wider(self, glance: bool) -> Iterator[Group]:
        stretches = self._stretches()
        likely = islice(stretches, LIKELY_STRETCHES * any(is_personal(each.source) for each in self._all))
        yield from filter(self._is_impossible, chain(likely, self._rule_by_rule()))
        if not glance:
            yield from filter(self._is_impossible, stretches)
            if self._is_impossible(self._all, self._control.left * 0.6, "whole"):
                yield self._all

    def _is_impossible(self, part: Group, seconds: float | None = None, effort: Effort = "bare") -> bool:
        clock, turn = Stopwatch(), self._control.part(seconds or self._glance)
        impossible = bool(part and turn.left) and attempt(self._model, part, turn, effort=effort).impossible
        self._patience = self._glance + 2 * clock.elapsed
        return impossible

    def _rows_and_days(self, glance: bool) -> Iterator[Group]:
        rows = _grouped((each for each in self._all if each.own and not glance), lambda each: each.workers)
        days = sorted({(each.first, each.last) for each in self._all if each.slot})
        for part in (*rows, *(self._within(*span) for span in days)):
            # What is impossible in one row would be found again on its day.
            yield [each for each in part if each not in self._told]

    def _rule_by_rule(self) -> Iterator[Group]:
        """The demand against one rule, the latest first. Counting settles most of these at once."""
        always = {each for each in self._all if not each.source.rule or is_personal(each.source)}
        for group in reversed(_grouped((each for each in self._all if each not in always), _source)):
            yield [each for each in self._all if each in always or each.source == group[0].source]

    def _stretches(self) -> Iterator[Group]:
        """Those with most leave and pins in them first, since that is where trouble usually lies."""
        calendar = self._model.problem.calendar
        personal = [each for each in self._all if is_personal(each.source)]
        weeks = sorted({calendar.week_start(day) for day in calendar.dates})
        for length, firsts in ((2, calendar.dates[:-1]), (7, weeks)):
            spans = [(first, first + timedelta(length - 1)) for first in firsts]
            spans.sort(key=lambda span: -sum(span[0] <= each.first <= span[1] for each in personal))
            yield from (self._within(*span) for span in spans if length <= calendar.days)

    def _within(self, first: date, last: date) -> Group:
        return [each for each in self._all if first <= each.first and each.last <= last]

    def _conflict(self, part: Group) -> Conflict:
        """Whole sources go first, so that none is named that has no part in it."""
        core = _Core(self._model, part, self._control, self._patience)
        core.narrow(self._model.problem.calendar.week_start)
        core.drop(_source, personal=False)
        sources = core.left
        best = core.hold_shortfall()
        core.drop(_source, personal=True)
        core.drop(id, personal=True)
        core.single_out(demand=bool(best and best.proved))
        self._told.update(each for each in core.left if is_personal(each.source))
        first, last = min(each.first for each in sources), max(each.last for each in sources)
        around = [each for each in part if first <= each.first and each.last <= last]
        contexts = [each for each in (self._all, around) if sum(len(one.terms) for one in each) <= SMALL_TERMS]
        remedies = [best] if best and best.eased else []
        return self._wording.conflict(core.left, best, remedies + self._remedies(core.left, [*contexts[:1], sources]))

    def _remedies(self, core: Group, contexts: list[Group]) -> list[Result]:
        """Each source eased alone. If no one person's leave or pin is enough, then several together."""
        sources = [each[0].source for each in _grouped(core, _source) if self._wording.may_ease(each[0].source)]
        general = [each for each in sources if not is_personal(each) and each.kind != "least"]
        personal = [each for each in sources if is_personal(each)]
        found = [self._remedy({each}, [*contexts, core]) for each in general[:MOST_REMEDIES]]
        own = [self._remedy({each}, contexts) for each in personal[: MOST_REMEDIES // 2]]
        if personal and not any(own):
            own = [self._remedy(set(personal), [*contexts, core])]
        return [each for each in (*found, *own) if each]

    def _remedy(self, sources: set[Source], contexts: list[Group]) -> Result | None:
        for context in contexts:
            eased, turn = [each for each in context if each.source in sources], self._control.part(self._patience)
            result = attempt(
                self._model, [each for each in context if each.source not in sources], turn, eased, evenly=True
            )
            if result.eased:
                return result
        return None


class _Core:
    """Requirements that are proved to conflict, and still do after each one that is dropped."""

    def __init__(self, model: PlanModel, part: Group, control: Control, patience: float) -> None:
        self._model, self.left, self._control, self._patience = model, part, control, patience
        self._short = 1

    def hold_shortfall(self) -> Result | None:
        """From here on, what is left must explain all the people who are lacking, and not only the first."""
        firm, demand = _split(self.left)
        if not demand:
            return None
        best = attempt(self._model, firm, self._control.part(self._patience), demand, effort="part")
        self._short = max(1, best.bound * best.proved)
        return best

    def narrow(self, week_of: Callable[[date], date]) -> None:
        """To one week, if that is enough."""
        weeks = _grouped(
            (each for each in self.left if week_of(each.first) == week_of(each.last)), lambda each: week_of(each.first)
        )
        for week in sorted(weeks, key=lambda each: each[0].first) if len(weeks) > 1 else ():
            if any(each.source.rule and not is_personal(each.source) for each in week) and self._holds(week):
                self.left = week
                return

    def drop(self, key: Callable[[Requirement], Hashable], personal: bool) -> None:
        among = (each for each in self.left if is_personal(each.source) == personal)
        self._drop(_grouped(among, key), self._control.part(self._control.left / 2))

    def single_out(self, demand: bool) -> None:
        """The shifts, jobs, days and workers that matter, where they are few enough to be read."""
        turn = self._control.part(self._patience)
        keys: list[Callable[[Requirement], Hashable]] = [
            lambda each: each.post and each.post[1],
            lambda each: each.post,
            lambda each: (each.first, each.last),
            id,
        ]
        for key in keys:
            for group in _grouped((each for each in self.left if not is_personal(each.source)), _source):
                groups = _grouped(group, key)
                if 1 < len(groups) <= MOST_SINGLED_OUT and (demand or group[0].source.kind != "least"):
                    self._drop(groups, turn)

    def _drop(self, groups: list[Group], turn: Control) -> None:
        if not groups or not turn.left:
            return
        gone = set[Requirement]().union(*groups)
        if self._holds(left := [each for each in self.left if each not in gone]):
            self.left = left
        elif len(groups) > 1:
            self._drop(groups[: len(groups) // 2], turn)
            self._drop(groups[len(groups) // 2 :], turn)

    def _holds(self, part: Group) -> bool:
        firm, eased = _split(part) if self._short > 1 else (part, [])
        return attempt(self._model, firm, self._control.part(self._patience), eased, self._short - 1).impossible


def _source(requirement: Requirement) -> Source:
    return requirement.source


def _split(part: Group) -> tuple[Group, Group]:
    """All else, and the people needed."""
    return [each for each in part if each.source.kind != "least"], [
        each for each in part if each.source.kind == "least"
    ]


def _grouped(wanted: Iterable[Requirement], key: Callable[[Requirement], Hashable]) -> list[Group]:
    groups: dict[Hashable, Group] = {}
    for each in wanted:
        groups.setdefault(key(each), []).append(each)
    return list(groups.values())
