"""The CP-SAT model of a roster, or of a part of one: the demand, the rules, and what breaking them costs."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from solver.control import Control
from solver.demand import Demand
from solver.linear import ZERO, Linear, total
from solver.roster.cells import Cells
from solver.roster.scope import Scope
from solver.roster.tables import Option, Roster, Tables
from solver.rules.base import Rule
from solver.unit import Worker


class RosterModel(Cells):
    """Rules that concern only fixed workers are left out, so `penalty` is true up to a constant.

    An `elastic` model may break the demand and the hard rules that link workers, and counts that in
    `faults`, so that a first roster can be put together a few rows at a time.
    """

    def __init__(
        self,
        tables: Tables,
        base: Roster,
        scope: Scope,
        control: Control,
        *,
        weighted: bool = True,
        elastic: bool = False,
    ) -> None:
        super().__init__(tables, base, scope, control)
        self._bending = False
        self._penalties: list[Linear] = []
        self._faults: list[Linear] = []
        for worker in self.free_workers():
            self.keep_apart(worker, 0, None)
        for rule in self.problem.rules:
            self._bending = elastic and rule.links_workers
            if rule.weight is None or (weighted and not self._bending):
                control.check()
                self._keep(rule)
        self._bending = elastic
        self.staffed = list(self._staffing())
        self._meet_demand()
        for need, count in self.staffed if weighted and not elastic else ():
            self._weigh(need, count)
        self.penalty, self.faults = total(self._penalties), total(self._faults)

    def at_most(
        self,
        value: Linear,
        limit: Fraction | int,
        weight: int | None,
        unit: Fraction | int = 1,
        unless: Linear | None = None,
    ) -> None:
        """Hard without a weight; with one, each `unit` over the limit, or part of one, costs that."""
        if weight or self._bending:
            self._charge(self.sums.excess(value, limit, unit, unless or ZERO), weight)
        else:
            self._require(value, limit, unless or ZERO)

    def at_least(
        self,
        value: Linear,
        limit: Fraction | int,
        weight: int | None,
        unit: Fraction | int = 1,
        unless: Linear | None = None,
    ) -> None:
        self.at_most(value * -1, -limit, weight, unit, unless)

    def between(
        self,
        least: Fraction | int | None,
        value: Linear,
        most: Fraction | int | None,
        weight: int | None,
        unit: Fraction | int = 1,
    ) -> None:
        if least is not None:
            self.at_least(value, least, weight, unit)
        if most is not None:
            self.at_most(value, most, weight, unit)

    def forbid(self, flags: list[Linear], weight: int | None) -> None:
        """These may not all be set."""
        self.forbid_any([flags], weight)

    def forbid_any(self, patterns: list[list[Linear]], weight: int | None) -> None:
        """No pattern may have all its flags set. The weight is paid once, however many do."""
        possible = [flags for flags in patterns if all(flag.terms or flag.constant for flag in flags)]
        excused = ZERO
        if possible and (weight or self._bending):
            excused = self.sums.variable(0, 1, int(any(all(map(self.sums.value, flags)) for flags in possible)))
            self._charge(excused, weight)
        for flags in possible:
            if excused.terms:
                self.sums.not_all([*flags, 1 - excused])
            else:
                self._exclude(flags)

    def keep_apart(self, worker: Worker, minutes: int, weight: int | None) -> None:
        """No shift starts within this long of an earlier one's end."""
        reach = minutes // (24 * 60) + 3
        for day in self.days:
            if not (today := self.choices(worker, day)):
                continue
            earliest, patterns = min(option.start for option in today), []
            for before in range(day - reach, day):
                for end in {each.end for each in self.choices(worker, before) if each.end + minutes > earliest}:
                    ended = {each for each in self.choices(worker, before) if each.end == end}
                    too_soon = {each for each in today if each.start < end + minutes}
                    patterns.append(
                        [
                            self.works_where(worker, before, ended.__contains__),
                            self.works_where(worker, day, too_soon.__contains__),
                        ]
                    )
            self.forbid_any(patterns, weight)

    def _keep(self, rule: Rule) -> None:
        rule.encode(self)

    def _meet_demand(self) -> None:
        for need, count in self.staffed:
            self.between(need.least, count, need.most, None)

    def _require(self, value: Linear, limit: Fraction | int, unless: Linear) -> None:
        self.sums.at_most(value, limit, unless)

    def _exclude(self, flags: list[Linear]) -> None:
        self.sums.not_all(flags)

    def _staffing(self) -> Iterator[tuple[Demand, Linear]]:
        for day, posts in enumerate(self.problem.posts.values()):
            self.control.check()
            free = self.scope.workers if day in self.scope.days else ()
            fixed = Counter(row[day] for row in self.base.values())
            fixed.subtract(self.base[id][day] for id in free)
            flags: dict[Option, list[Linear]] = {option: [] for option in self.tables.open[day]}
            for id in free:
                for option, flag in self.choices(self.problem.worker[id], day).items():
                    flags.get(option, []).append(flag)  # a cell that is kept may hold a closed post
            for option, own in flags.items():
                yield posts[option.job, option.shift], total(own) + fixed[option]

    def _weigh(self, need: Demand, count: Linear) -> None:
        if need.short_weight and need.target > need.least:
            self.at_least(count, need.target, need.short_weight)
        if need.extra_weight:
            self.at_most(count, need.target, need.extra_weight)

    def _charge(self, amount: Linear, weight: int | None) -> None:
        if weight:
            self._penalties.append(amount * weight)
        else:
            self._faults.append(amount)
