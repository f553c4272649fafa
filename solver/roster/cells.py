"""A roster's cells as variables where they are free and constants elsewhere, and sums over them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from solver.control import Control
from solver.linear import ONE, ZERO, Linear, total
from solver.roster.scope import Scope
from solver.roster.tables import Option, Roster, Tables
from solver.rules.selection import ANY_WORK, Days, Who, Work
from solver.sums import Sums
from solver.unit import Worker


class Cells:
    def __init__(self, tables: Tables, base: Roster, scope: Scope, control: Control) -> None:
        self.tables, self.problem, self.days = tables, tables.problem, tables.days
        self.base, self.scope, self.control = base, scope, control
        self.sums = Sums()
        self._free: dict[tuple[str, int], dict[Option, Linear]] = {}
        self._flags: dict[tuple[str, int, tuple[Option, ...]], Linear] = {}
        self._works: dict[tuple[object, ...], Linear] = {}
        for worker in self.free_workers():
            for day in scope.days:
                if (cell := (worker.id, day)) in scope.kept:
                    continue
                if cell in tables.pinned:
                    self._free[cell] = {pinned: ONE} if (pinned := tables.pinned[cell]) else {}
                    continue
                now = base[worker.id][day]
                options = [
                    each for each in tables.options(worker, day) if scope.options is None or each in scope.options
                ]
                self._free[worker.id, day] = {each: self.sums.variable(0, 1, int(each == now)) for each in options}
                self.works(worker, day)  # making this flag allows one post at most

    def roster(self, solution: Sequence[int]) -> Roster:
        rows = {worker: list(self.base[worker]) for worker in self.scope.workers}
        for (worker, day), choices in self._free.items():
            rows[worker][day] = next((each for each, flag in choices.items() if self.sums.value(flag, solution)), None)
        return self.base | {worker: tuple(row) for worker, row in rows.items()}

    def all_workers(self, who: Who) -> list[Worker]:
        return self.problem.workers_in(who)

    def free_workers(self, who: Who | None = None) -> Iterator[Worker]:
        for id in self.scope.workers:
            self.control.check()
            if who is None or who.includes(self.problem.worker[id]):
                yield self.problem.worker[id]

    def job_by_job(self, worker: Worker, work: Work) -> list[Work]:
        return [
            work.in_job(job)
            for job in dict.fromkeys(work.jobs or self.problem.job)
            if job in self.tables.jobs_of[worker.id]
        ]

    def known_days(self, worker: Worker) -> range:
        return range(-self.problem.history.days if worker.id in self.tables.past else 0, len(self.days))

    def days_on(self, kinds: Days, among: Iterable[int] | None = None) -> list[int]:
        calendar, days = self.problem.calendar, self.days if among is None else among
        return [day for day in days if calendar.is_any(calendar.date(day), kinds)] if kinds else list(days)

    def days_available(self, worker: Worker, days: range) -> int:
        return sum(self.problem.calendar.date(day) not in self.problem.leave[worker.id] for day in days)

    def days_present(self, worker: Worker, days: range) -> int:
        leave, absent = self.problem.leave[worker.id], self.absent(worker)
        return sum(day not in absent and self.problem.calendar.date(day) not in leave for day in days)

    def absent(self, worker: Worker) -> set[int]:
        return {(day - self.problem.calendar.start).days for day in self.problem.absent[worker.id]}

    def excused(self, worker: Worker, measure: str, window: range, on: Days = ()) -> Fraction | int:
        date = self.problem.calendar.date
        return self.problem.excused(worker, measure, date(window.start), date(window.stop - 1), on)

    def windows(self, worker: Worker, per: str, length: int | None = None) -> list[tuple[range, bool]]:
        """The known days of each period that touches the plan, and whether all of its days are known."""
        known, calendar = self.known_days(worker), self.problem.calendar
        if per == "plan":
            return [(self.days, True)]
        if per == "week":
            opening = (calendar.week_start(calendar.start) - calendar.start).days
            weeks = [range(max(day, known.start), min(day + 7, known.stop)) for day in range(opening, known.stop, 7)]
            return [(week, len(week) == 7) for week in weeks]
        size = length or 1
        starts = range(max(known.start, 1 - size), known.stop - size + 1)
        return [(range(start, start + size), True) for start in starts] or [(known, False)]

    def choices(self, worker: Worker, day: int) -> Mapping[Option, Linear]:
        if (free := self._free.get((worker.id, day))) is not None:
            return free
        fixed = self.base[worker.id][day] if day in self.days else self.tables.past.get(worker.id, {}).get(day)
        return {fixed: ONE} if fixed else {}

    def works(self, worker: Worker, day: int, work: Work = ANY_WORK) -> Linear:
        key = worker.id, day, work.shifts, work.jobs, work.night
        if key not in self._works:
            shifts = self.problem.shift
            self._works[key] = self.works_where(
                worker, day, lambda option: work.matches(option.job, shifts[option.shift])
            )
        return self._works[key]

    def spans(self, worker: Worker, day: int) -> list[tuple[int, int, Linear]]:
        """The start, the end and the flag of each shift that the worker might be on."""
        by_times: dict[tuple[int, int], list[Option]] = {}
        for option in self.choices(worker, day):
            by_times.setdefault((option.start, option.end), []).append(option)
        return [(*times, self.works_where(worker, day, same.__contains__)) for times, same in by_times.items()]

    def sum_over(self, worker: Worker, days: Iterable[int], worth: Callable[[int, Option], int]) -> Linear:
        return total(flag * worth(day, option) for day in days for option, flag in self.choices(worker, day).items())

    def load(self, worker: Worker, hazard: str, days: range) -> Linear:
        return self.sum_over(worker, days, lambda day, option: self.tables.load(worker, hazard, day, option))

    def measure(
        self, worker: Worker, what: str, window: range, work: Work = ANY_WORK, on: Days = (), before: int | None = None
    ) -> Linear:
        """Shifts, minutes or weekends in the window, from work done ahead of day `before`."""

        def counted(days: range) -> list[int]:
            return self.days_on(on, days if before is None else range(days.start, min(days.stop, before)))

        if what == "weekends":
            weekends = [days for days in self._weekends(worker) if days[-1] in window]
            return total(self.sums.any_of(self.works(worker, day, work) for day in counted(days)) for days in weekends)
        if what == "shifts":
            return total(self.works(worker, day, work) for day in counted(window))
        return total(self._minutes(worker, day, work) for day in counted(window))

    def _minutes(self, worker: Worker, day: int, work: Work) -> Linear:
        shifts = self.problem.shift
        by_length: dict[int, list[Option]] = {}
        for option in self.choices(worker, day):
            if work.matches(option.job, shifts[option.shift]):
                by_length.setdefault(option.minutes, []).append(option)
        return total(self.works_where(worker, day, same.__contains__) * minutes for minutes, same in by_length.items())

    def _weekends(self, worker: Worker) -> list[range]:
        weekends: list[range] = []
        for day in self.days_on(("weekend",), self.known_days(worker)):
            weekends.append(range(weekends.pop().start if weekends and weekends[-1].stop == day else day, day + 1))
        return weekends

    def works_where(self, worker: Worker, day: int, test: Callable[[Option], bool]) -> Linear:
        choices = self.choices(worker, day)
        options = tuple(filter(test, choices))
        if len(options) <= 1:
            return choices[options[0]] if options else ZERO
        key = worker.id, day, options
        if key not in self._flags:
            self._flags[key] = self.sums.one_of([choices[option] for option in options])
        return self._flags[key]
