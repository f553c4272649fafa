"""One model for every kind of plan, cell by cell. It is exact, and far slower to optimise than the planners."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from fractions import Fraction

from solver.advice.terms import RosterTerms, Source, Term
from solver.control import Control
from solver.demand import Post
from solver.grid import Cell, Cells, Held, Slot
from solver.linear import ONE, ZERO, Linear, common_step, total
from solver.problem import Problem
from solver.roster.scope import Scope
from solver.roster.tables import Tables
from solver.rotation.duties import DUTY, on_duty
from solver.rotation.setting import Asked, Setting
from solver.rules.selection import Work
from solver.sums import Sums
from solver.unit import Worker

Amounts = list[tuple[Linear, Fraction]]


def choice_count(problem: Problem) -> int:
    able = {job.id: sum(worker.can_do(job) for worker in problem.workers) for job in problem.jobs}
    return sum(able[job] for slot in problem.grid.slots for job, _shift in problem.grid.needs(slot))


class PlanModel:
    """Cells of other workers than `workers`, those before `since` and those in `kept` stay as in `base`.

    Nobody joins the posts that are `full`.
    """

    def __init__(
        self,
        problem: Problem,
        control: Control,
        base: Cells | None = None,
        workers: Sequence[str] | None = None,
        since: date = date.min,
        kept: Collection[Cell] = (),
        full: Collection[tuple[Slot, Post]] = (),
        weighted: bool = False,
    ) -> None:
        self.problem, self._control, self._base, self._weighted = problem, control, base or {}, weighted
        self._workers = [problem.worker[id] for id in (problem.worker if workers is None else workers)]
        self._since, self._kept, self._full = since, kept, full
        self.sums, self.penalty = Sums(), ZERO
        self.terms: list[Term] = []
        self.choices: dict[Cell, dict[Post, Linear]] = {}  # of the cells that may change
        self.homes: dict[int, Cell] = {}  # where each choice's variable lies; a cell has one at most
        unpinned = problem.replace(pins=()) if problem.pins else problem
        if not problem.rotates:
            self._add_roster(unpinned)
        else:
            duty = None if problem.is_one_rotation else self._roster_terms(self._duties(unpinned))
            self._add_rotations(unpinned, duty)
        self.terms += [*self._demand(), *self._pins()]
        self.terms = [each for each in self.terms if self.sums.range(each.value)[1] > each.limit]

    def holds(self, cell: Cell, held: Held) -> Linear:
        """A flag for whether a cell that may change holds just this."""
        own = self.choices[cell]
        return 1 - total(own.values()) if not held else own.get(held[0], ZERO) if len(held) == 1 else ZERO

    def keep_all_but_cover(self, terms: Iterable[Term]) -> Linear:
        """Adds these terms to the model, and gives the people lacking on posts in place of asking for them."""
        gaps = []
        for each in terms:
            if each.asks_for_people:
                gaps.append(self.sums.excess(each.value, each.limit))
            else:
                self.sums.at_most(each.value, each.limit, each.unless)
        return total(gaps)

    @property
    def fixed(self) -> dict[Cell, Held]:
        return {cell: held for cell, held in self._base.items() if cell not in self.choices}

    def cells(self, solution: Sequence[int]) -> dict[Cell, Held]:
        value = self.sums.value
        chosen = {
            cell: tuple(post for post, flag in own.items() if value(flag, solution))
            for cell, own in self.choices.items()
        }
        return {cell: held for cell, held in {**self._base, **chosen}.items() if held}

    def _is_free(self, cell: Cell) -> bool:
        return self.problem.grid.last_day(cell[1]) >= self._since and cell not in self._kept

    def _duties(self, problem: Problem) -> Problem:
        return on_duty(problem, [{"job": DUTY, "shift": id, "dates": [day]} for day, id in problem.open_shifts])

    def _roster_terms(self, problem: Problem) -> RosterTerms:
        """Of the problem itself or, in a rotation, of who is on duty."""
        tables, start = Tables(problem), problem.calendar.start
        rows = {id: list(row) for id, row in tables.empty_roster().items()}
        for (worker, slot), held in self._base.items():
            posts = [tables.option_for(post, slot.day) for post in ([(DUTY, slot.shift)] if slot.shift else held)]
            rows[worker][(slot.day - start).days] = max(posts, key=lambda each: each.end)
        days = range(max(0, (self._since - start).days), len(tables.days))
        kept = {(worker, (slot.day - start).days) for worker, slot in self._kept}
        full = {tables.option_for(post, slot.day) for slot, post in self._full if not slot.shift}
        options = {each for today in tables.open for each in today} - full if full else None
        scope = Scope([each.id for each in self._workers], days, options, kept)
        model = RosterTerms(tables, {id: tuple(row) for id, row in rows.items()}, scope, self._control, self._weighted)
        self.sums, self.penalty, self.terms = model.sums, model.penalty, model.terms
        for each in self._workers:
            for day in days:
                flags, cell = model.choices(each, day).values(), (each.id, Slot(problem.calendar.dates[day]))
                self.homes |= {variable: cell for flag in flags for variable in flag.terms}
        return model

    def _add_roster(self, problem: Problem) -> None:
        model = self._roster_terms(problem)
        for worker in self._workers:
            for day, slot in enumerate(problem.grid.slots):
                if self._is_free(cell := (worker.id, slot)):
                    self.choices[cell] = {
                        (each.job, each.shift): flag for each, flag in model.choices(worker, day).items()
                    }

    def _add_rotations(self, problem: Problem, duty: RosterTerms | None) -> None:
        # A limit for a week or the plan adds up over a worker's shifts.
        sums: dict[tuple[object, ...], tuple[str, Asked, Amounts]] = {}
        for rotation in problem.open_rotations:
            setting = Setting(problem, rotation, (), self._control)
            for worker in self._workers:
                self._control.check()
                line = [self._add_cell(setting, worker, index) for index in range(len(setting.periods))]
                flags = [(index, job, flag) for index, own in enumerate(line) for job, flag in own]
                for place, asked in enumerate(setting.asked[worker.id]):
                    key = (id(asked.rule), asked.window) if asked.window else (rotation, place)
                    amounts = sums.setdefault((worker.id, *key), (worker.id, asked, []))[2]
                    amounts += [(flag, setting.amount(asked.table, index, job)) for index, job, flag in flags]
                for hazard in () if problem.rotate_every else problem.shared_out:
                    table = setting.doses(worker, hazard.id)
                    value, step = _scaled([(flag, setting.amount(table, index, job)) for index, job, flag in flags])
                    most = problem.allowance(hazard, worker, setting.shift, setting.day) or 0
                    self.terms.append(Term(Source("limit", hazard=hazard.id), value, most / step, worker=worker.id))
                if duty:
                    day = (setting.day - problem.calendar.start).days
                    on_shift = duty.works(worker, day, Work(shifts=(setting.shift.id,)))
                    used = self.sums.any_of(flag for _index, _job, flag in flags)
                    self.terms += [
                        Term(Source("link"), (used - on_shift) * sign, 0, worker=worker.id) for sign in (1, -1)
                    ]
        for who, asked, amounts in sums.values():
            value, step = _scaled(amounts)
            if not asked.weight:
                self.terms.append(Term(Source("rule", asked.rule), value, asked.most / step, worker=who))
            elif self._weighted:
                self.penalty += self.sums.excess(value, asked.most / step, asked.unit / step) * asked.weight

    def _add_cell(self, setting: Setting, worker: Worker, index: int) -> list[tuple[str, Linear]]:
        held = self._base.get(cell := (worker.id, setting.slots[index]), ())
        if not self._is_free(cell):
            return [(job, ONE) for job, _shift in held]
        posts = [(setting.jobs[job], setting.shift.id) for job in setting.profiles[worker.id].jobs[index]]
        own = self.choices[cell] = {
            post: self.sums.variable(0, 1, int(held == (post,))) for post in posts if (cell[1], post) not in self._full
        }
        self.homes |= {variable: cell for flag in own.values() for variable in flag.terms}
        self.sums.one_of(list(own.values()))
        return [(job, flag) for (job, _shift), flag in own.items()]

    def _demand(self) -> Iterator[Term]:
        fixed = Counter((cell[1], post) for cell, held in self.fixed.items() for post in held)
        flags = defaultdict(list)
        for (_worker, slot), own in self.choices.items():
            for post, flag in own.items():
                flags[slot, post].append(flag)
        for slot in self.problem.grid.slots:
            for post, need in self.problem.grid.needs(slot).items():
                count = total(flags[slot, post]) + fixed[slot, post]
                yield Term(Source("least"), count * -1, -need.least, slot=slot, post=post)
                if need.most is not None:
                    yield Term(Source("most"), count, need.most, slot=slot, post=post)

    def _pins(self) -> Iterator[Term]:
        for cell, held in self.problem.pinned.items():
            if cell in self.choices:
                yield Term(Source("pin"), 1 - self.holds(cell, held), 0, ZERO, *cell, held[0] if held else None)


def _scaled(amounts: Amounts) -> tuple[Linear, Fraction]:
    """A sum in whole numbers, and what 1 of it stands for."""
    step = common_step({amount for _flag, amount in amounts})
    return total(flag * int(amount / step) for flag, amount in amounts if amount), step
