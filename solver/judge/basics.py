"""What holds in every unit, whatever its rules: the demand, skills, and one shift at a time."""

from collections.abc import Iterator
from itertools import pairwise

from solver.judge.timesheet import Timesheet
from solver.rules.base import Breach
from solver.text import all_of, day_name, gettext_noop
from solver.text import gettext as _

Finding = tuple[str, int | None, Breach]  # the rule's sentence, its weight, and where it is broken

_TOO_FEW = gettext_noop("Posts with fewer people than needed")
_TOO_MANY = gettext_noop("Posts with more people than there is room for")
_CLOSED = gettext_noop("Work on a closed post")


def findings(sheet: Timesheet) -> Iterator[Finding]:
    yield from _periods(sheet) if sheet.problem.rotates else _demand(sheet)
    yield from _stints(sheet)
    yield from _clashes(sheet)


def _demand(sheet: Timesheet) -> Iterator[Finding]:
    problem = sheet.problem
    for day, posts in problem.posts.items():
        for (job, shift), need in posts.items():
            count = sheet.staffed[day, job, shift]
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
                    message = _("{day}, {post}: {count} instead of {figure}").format(
                        day=day_name(day), post=problem.post_name(job, shift), count=count, figure=figure
                    )
                    yield sentence, weight, Breach(message, amount, (), day, day)


def _periods(sheet: Timesheet) -> Iterator[Finding]:
    problem, holders = sheet.problem, sheet.diary.holders
    for rotation in problem.open_rotations:
        for period in rotation.periods:
            when = period.name if problem.rotate_every else f"{day_name(period.day)}, {period.name}"
            for job, (least, most) in period.needs.items():
                count = holders[period, job]
                figure = max(least, count if most is None else min(count, most))
                if count != figure:
                    sentence = _(_TOO_FEW if count < figure else _TOO_MANY)
                    message = _("{day}, {post}: {count} instead of {figure}").format(
                        day=when, post=problem.name_of("job", job), count=count, figure=figure
                    )
                    yield sentence, None, Breach(message, abs(count - figure), (), period.day, period.day)
    for (worker, rotation), line in sheet.diary.lines.items():
        for period, jobs in zip(rotation.periods, line, strict=True):
            names = {job: problem.name_of("job", job) for job in jobs}
            faults = [
                (_(_CLOSED), _("{post} is closed").format(post=names[job])) for job in jobs if job not in period.needs
            ]
            if len(jobs) > 1:
                faults.append((_("Two jobs in one period"), all_of(names[job] for job in jobs)))
            for sentence, what in faults:
                yield sentence, None, sheet.rows[worker].breach(f"{period.name}, {what}", 1, period.day, period.day)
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
        if not problem.rotates and (each.start, each.end) != shift.times(each.day):
            what = _(
                "{stint.start:%H:%M}–{stint.end:%H:%M} is not {shift.label} ({shift.start:%H:%M}–{shift.end:%H:%M})"
            )
            faults.append((_("Work at other times than its shift's"), what.format(stint=each, shift=shift)))
        for sentence, what in faults:
            yield sentence, None, row.breach(what, 1, each.day, each.day)


def _clashes(sheet: Timesheet) -> Iterator[Finding]:
    for row in sheet.rows.values():
        for before, after in pairwise(row.worked):
            if after.day >= sheet.problem.calendar.start and (before.day == after.day or after.start < before.end):
                what = all_of([sheet.post_name(before), sheet.post_name(after)])
                yield _("Two shifts in a day, or at once"), None, row.breach(what, 1, before.day, after.day)
