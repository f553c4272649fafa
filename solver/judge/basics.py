"""What holds in every unit, whatever its rules: the demand, skills, and one shift at a time."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from solver.judge.timesheet import Timesheet
from solver.periods import Period
from solver.problem import Problem
from solver.rules.base import Breach
from solver.text import all_of, day_name, gettext_noop
from solver.text import gettext as _

Finding = tuple[str, int | None, Breach]  # the rule's sentence, its weight, and where it is broken
Place = tuple[date, str, str] | tuple[Period, str]  # a day, job and shift, or a period and job

_TOO_FEW = gettext_noop("Posts with fewer people than needed")
_TOO_MANY = gettext_noop("Posts with more people than there is room for")
_CLOSED = gettext_noop("Work on a closed post")


def cover(problem: Problem, held: Counter[Place]) -> Iterator[Finding]:
    return _periods(problem, held) if problem.rotates else _demand(problem, held)


def own_findings(sheet: Timesheet) -> Iterator[Finding]:
    """Each of these is about one worker."""
    for check in (_lines, _stints, clashes, _pins):
        yield from check(sheet)


def _miscount(when: str, post: str, count: int, figure: int) -> str:
    return _("{day}, {post}: {count} instead of {figure}").format(day=when, post=post, count=count, figure=figure)


def _demand(problem: Problem, held: Counter[Place]) -> Iterator[Finding]:
    for day, posts in problem.posts.items():
        for (job, shift), need in posts.items():
            count = held[day, job, shift]
            if count == need.target:
                continue
            most = count if need.most is None else need.most
            for sentence, weight, amount, figure in (
                (_(_TOO_FEW), None, need.least - count, need.least),
                (_(_TOO_MANY), None, count - most, most),
                (
                    _("Posts with fewer people than wanted"),
                    need.short_weight,
                    need.target - max(count, need.least),
                    need.target,
                ),
                (_("Posts with more people than wanted"), need.extra_weight, count - need.target, need.target),
            ):
                if amount > 0 and weight != 0:
                    message = _miscount(day_name(day), problem.post_name(job, shift), count, figure)
                    yield sentence, weight, Breach(message, amount, (), day, day, None, (job, shift), count < figure)


def _periods(problem: Problem, held: Counter[Place]) -> Iterator[Finding]:
    for rotation in problem.open_rotations:
        for period in rotation.periods:
            when = period.name if problem.rotate_every else f"{day_name(period.day)}, {period.name}"
            for job, (least, most) in period.needs.items():
                count = held[period, job]
                figure = max(least, count if most is None else min(count, most))
                if count != figure:
                    sentence = _(_TOO_FEW if count < figure else _TOO_MANY)
                    message = _miscount(when, problem.name_of("job", job), count, figure)
                    where = period.day, period.last_day, period.start, (job, rotation.shift.id)
                    yield sentence, None, Breach(message, abs(count - figure), (), *where, count < figure)


def _lines(sheet: Timesheet) -> Iterator[Finding]:
    problem = sheet.problem
    for (worker, rotation), line in sheet.diary.lines.items():
        for period, jobs in zip(rotation.periods, line, strict=True):
            names = {job: problem.name_of("job", job) for job in jobs}
            faults = [
                (_(_CLOSED), _("{post} is closed").format(post=names[job])) for job in jobs if job not in period.needs
            ]
            if len(jobs) > 1:
                faults.append((_("Two jobs in one period"), all_of(names[job] for job in jobs)))
            for sentence, what in faults:
                when = period.day, period.last_day, period.start
                yield sentence, None, sheet.rows[worker].breach(f"{period.name}, {what}", 1, *when)
    for stint in sheet.diary.off_periods:
        what = _("{stint.start:%H:%M}–{stint.end:%H:%M} does not start and end with a period").format(stint=stint)
        yield (
            _("Work at other times than the periods"),
            None,
            sheet.rows[stint.worker].breach(what, 1, stint.day, stint.day),
        )


def _stints(sheet: Timesheet) -> Iterator[Finding]:
    problem = sheet.problem
    for stint in sheet.strays:
        breach = sheet.rows[stint.worker].breach(
            _("in {year}, outside the plan").format(year=stint.day.year), 1, stint.day, stint.day
        )
        yield _("Work outside the plan's dates"), None, breach
    for each in sheet.stints:
        row, job, shift, faults = sheet.rows[each.worker], problem.job[each.job], problem.shift[each.shift], []
        if not problem.rotates and (each.job, each.shift) not in problem.posts[each.day]:
            faults.append((_(_CLOSED), _("{post} is closed").format(post=problem.post_name(each.job, each.shift))))
        if lacking := [skill for skill in job.skills if skill not in row.worker.skills]:
            what = _("{job} needs {skills}").format(job=job.label, skills=all_of(lacking))
            faults.append((_("Work without the skills for it"), what))
        if not (problem.rotates or problem.flexible) and (each.start, each.end) != shift.times(each.day):
            what = _(
                "{stint.start:%H:%M}–{stint.end:%H:%M} is not {shift.label} ({shift.start:%H:%M}–{shift.end:%H:%M})"
            )
            faults.append((_("Work at other times than its shift's"), what.format(stint=each, shift=shift)))
        last = each.end.date() if problem.rotate_every else each.day
        for sentence, what in faults:
            yield sentence, None, row.breach(what, 1, each.day, last, each.start)


def clashes(sheet: Timesheet) -> Iterator[Finding]:
    split = _("A day with a gap in it, or two shifts at once")
    for row in sheet.rows.values():
        for before, after in pairwise(row.worked):
            if after.day >= sheet.problem.calendar.start and (before.day == after.day or after.start < before.end):
                what = all_of([sheet.post_name(before), sheet.post_name(after)])
                sentence = split if sheet.problem.flexible else _("Two shifts in a day, or at once")
                yield sentence, None, row.breach(what, 1, before.day, after.day)


def _pins(sheet: Timesheet) -> Iterator[Finding]:
    problem, grid = sheet.problem, sheet.problem.grid
    cells = grid.cells(sheet.stints) if problem.pins else {}
    for (worker, slot), pinned in problem.pinned.items():
        if worker in sheet.rows and (held := cells.get((worker, slot), ())) != pinned:
            what = _("{held} in place of {pinned}").format(held=grid.held_name(held), pinned=grid.held_name(pinned))
            what = f"{period.name}, {what}" if (period := grid.period(slot)) else what
            yield _("Pinned cells that are changed"), None, sheet.rows[worker].breach(what, 1, slot.day, slot.day)
