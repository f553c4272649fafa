"""Which jobs someone could hold in each period, whatever their skills and whatever else they hold."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from solver.hazards.base import Hazard, Spell
from solver.periods import Period, Rotation
from solver.problem import Problem
from solver.unit import Worker

Jobs = tuple[tuple[int, ...], ...]
# What an allowance must cover: the highest dose for each length of shift, with a day of that length. None bars the job.
Burden = dict[int, tuple[Fraction, date]] | None


class Eligibility:
    """Rules out what is not measured, what passes a ceiling, and what must be safe for a whole shift and is not."""

    def __init__(self, problem: Problem, rotation: Rotation, jobs: Sequence[str]) -> None:
        self._problem, self._shift, self._periods, self._jobs = problem, rotation.shift, rotation.periods, jobs
        self._burdens: dict[tuple[str, str | None], list[list[Burden]]] = {}
        self._barred: dict[tuple[object, ...], set[tuple[int, int]]] = {}
        self._found: dict[frozenset[tuple[int, int]], Jobs] = {}
        opens = rotation.shift.times(rotation.day)[0]
        self._still_on_duty = {
            each.worker for each in problem.past if problem.shift[each.shift].times(each.day)[1] > opens
        }

    def jobs(self, worker: Worker) -> Jobs:
        return ((),) * len(self._periods) if worker.id in self._still_on_duty else self.jobs_for_the_like_of(worker)

    def jobs_for_the_like_of(self, worker: Worker) -> Jobs:
        barred = frozenset[tuple[int, int]]().union(*(self._barred_by(each, worker) for each in self._problem.limited))
        if barred not in self._found:
            self._found[barred] = tuple(
                tuple(
                    place
                    for place, job in enumerate(self._jobs)
                    if period.needs.get(job, (0, 0))[0] and (index, place) not in barred
                )
                for index, period in enumerate(self._periods)
            )
        return self._found[barred]

    def _barred_by(self, hazard: Hazard, worker: Worker) -> set[tuple[int, int]]:
        problem, shift = self._problem, self._shift
        owner = problem.readings.owner(hazard.id, worker.id)
        key = (
            hazard.id,
            owner,
            self._for_whole_shifts(hazard) and problem.allowance(hazard, worker, shift, self._periods[0].day),
        )
        if key not in self._barred:
            if (hazard.id, owner) not in self._burdens:
                self._burdens[hazard.id, owner] = [
                    [self._burden(hazard, owner, period, job) for job in self._jobs] for period in self._periods
                ]
            self._barred[key] = {
                (index, place)
                for index, burdens in enumerate(self._burdens[hazard.id, owner])
                for place, burden in enumerate(burdens)
                if burden is None
                or any(dose > (problem.allowance(hazard, worker, shift, day) or 0) for dose, day in burden.values())
            }
        return self._barred[key]

    def _for_whole_shifts(self, hazard: Hazard) -> bool:
        return bool(self._problem.rotate_every) or hazard.id in self._problem.rotation_bans

    def _burden(self, hazard: Hazard, owner: str | None, period: Period, job: str) -> Burden:
        readings, ceiling, burden = self._problem.readings, hazard.ceiling(), dict[int, tuple[Fraction, date]]()
        for day, spell in period.spells.get(job, {}).items():
            reading = readings.find(hazard.id, job, self._shift.id, owner, day)
            if reading is None or (ceiling is not None and reading > ceiling):
                return None
            if self._for_whole_shifts(hazard):
                whole = Spell(spell.shift_minutes, spell.shift_minutes, spell.period_days)
                dose = readings.dose(hazard.id, job, self._shift.id, owner, day, whole) or Fraction()
                burden[whole.minutes] = max(burden.get(whole.minutes, (dose, day)), (dose, day))
        return burden
