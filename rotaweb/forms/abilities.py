"""Who can do what, as a grid of ticks. Behind it are the workers' and jobs' skills."""

from django.core.paginator import Paginator
from django.db import transaction
from django.http import QueryDict

from rotaweb.models import Job, Unit, Worker

TICKS_A_PAGE = 8000


class AbilityGrid:
    def __init__(self, unit: Unit, page: str | None = None) -> None:
        self._everyone, self.jobs = list(unit.workers.all()), list(unit.jobs.all())
        active = [each for each in self._everyone if each.active]
        self.page = Paginator(active, TICKS_A_PAGE // max(1, len(self.jobs))).get_page(page)
        self.rows = [(each, [(job, _can(each, job)) for job in self.jobs]) for each in self.page]

    @transaction.atomic
    def save(self, typed: QueryDict) -> None:
        """Where a job's column changes, the job comes to need one skill, which no other job needs."""
        shown, ticks = set(typed.getlist("shown")), set(typed.getlist("can"))
        seen = {each.pk: str(typed[key]).split() for each in self._everyone if (key := f"could-{each.pk}") in typed}

        def now_can(worker: Worker, job: Job) -> bool:
            """A tick that they left alone keeps what someone else has saved since."""
            ticked = f"{worker.pk}-{job.pk}" in ticks
            untouched = worker.pk in seen and ticked == (str(job.pk) in seen[worker.pk])
            return ticked if f"worker-{worker.pk}" in shown and not untouched else _can(worker, job)

        for job in (each for each in self.jobs if f"job-{each.pk}" in shown):
            able = [now_can(each, job) for each in self._everyone]
            if able != [_can(each, job) for each in self._everyone]:
                job.skills = [skill := self._own_skill(job)]
                for worker, can in zip(self._everyone, able, strict=True):
                    worker.skills = sorted({*worker.skills} - {skill} | ({skill} if can else set()), key=str.casefold)
        Job.objects.bulk_update(self.jobs, ["skills"])
        Worker.objects.bulk_update(self._everyone, ["skills"], batch_size=200)

    def _own_skill(self, job: Job) -> str:
        others = {skill for each in self.jobs if each != job for skill in each.skills}
        if len(job.skills) == 1 and job.skills[0] not in others:
            return str(job.skills[0])
        taken = others | {skill for each in self._everyone for skill in each.skills}
        names = (f"{job.name[:190]} {count}" if count > 1 else job.name for count in range(1, len(taken) + 2))
        return next(name for name in names if name not in taken)


def _can(worker: Worker, job: Job) -> bool:
    return set(job.skills) <= set(worker.skills)
