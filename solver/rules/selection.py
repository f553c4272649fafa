"""Whom, which work and which days a rule speaks of. An empty selection takes in everything."""

from collections.abc import Callable

from solver.calendar import DAY_KINDS, DayKind
from solver.schema import Id, Name, Record
from solver.text import all_of, either
from solver.text import gettext as _
from solver.unit import Shift, Worker

NameOf = Callable[[str, str], str]
Days = tuple[DayKind, ...]


class Who(Record):
    """The workers named, and those with any of the skills."""

    workers: tuple[Id, ...] = ()
    skills: tuple[Name, ...] = ()

    def includes(self, worker: Worker) -> bool:
        if not self.workers and not self.skills:
            return True
        return worker.id in self.workers or any(skill in worker.skills for skill in self.skills)

    def words(self, name_of: NameOf) -> str:
        groups = [_("staff with the skill {skills}").format(skills=either(self.skills))] if self.skills else []
        return all_of([*(name_of("worker", id) for id in self.workers), *groups]) or _("everyone")


class Work(Record):
    """Work on any of the shifts, in any of the jobs, and by night or by day."""

    shifts: tuple[Id, ...] = ()
    jobs: tuple[Id, ...] = ()
    night: bool | None = None

    def matches(self, job: str, shift: Shift) -> bool:
        return (
            (not self.jobs or job in self.jobs)
            and (not self.shifts or shift.id in self.shifts)
            and self.night in (None, shift.night)
        )

    def in_job(self, job: str) -> "Work":
        return self.model_copy(update={"jobs": (job,)})

    def words(self, name_of: NameOf) -> str:
        parts = [
            either(name_of("shift", id) for id in self.shifts),
            {None: "", True: _("nights"), False: _("daytime shifts")}[self.night],
        ]
        shifts, jobs = ", ".join(filter(None, parts)), either(name_of("job", id) for id in self.jobs)
        return (
            _("{shifts} in {jobs}").format(shifts=shifts, jobs=jobs)
            if shifts and jobs
            else shifts or jobs or _("any shift")
        )


ANY_WORK = Work()


def days_words(days: Days) -> str:
    return all_of(_(DAY_KINDS[kind]) for kind in days) or _("any day")
