"""What holds in every unit, whatever its rules: the demand, skills, and one shift at a time."""

from collections.abc import Iterator
from itertools import pairwise

from solver.judge.timesheet import Timesheet
from solver.rules.base import Breach
from solver.text import all_of, day_name
from solver.text import gettext as _

Finding = tuple[str, int | None, Breach]  # the rule's sentence, its weight, and where it is broken


def findings(sheet: Timesheet) -> Iterator[Finding]:
    yield from _demand(sheet)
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
                (_("Posts with fewer people than needed"), None, need.least - count, need.least),
                (_("Posts with more people than there is room for"), None, count - most, most),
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


def _stints(sheet: Timesheet) -> Iterator[Finding]:
    problem = sheet.problem
    for stint in sheet.strays:
        breach = sheet.rows[stint.worker].breach(
            _("in {year}, outside the plan").format(year=stint.day.year), 1, stint.day, stint.day
        )
        yield _("Work outside the plan's dates"), None, breach
    for each in sheet.planned:
        row, job, faults = sheet.rows[each.stint.worker], problem.job[each.job], []
        if (each.job, each.shift.id) not in problem.posts[each.day]:
            faults.append((_("Work on a closed post"), _("{post} is closed").format(post=sheet.post_name(each))))
        if lacking := [skill for skill in job.skills if skill not in row.worker.skills]:
            what = _("{job} needs {skills}").format(job=job.label, skills=all_of(lacking))
            faults.append((_("Work without the skills for it"), what))
        if (each.stint.start, each.stint.end) != each.shift.times(each.day):
            what = _(
                "{stint.start:%H:%M}–{stint.end:%H:%M} is not {shift.label} ({shift.start:%H:%M}–{shift.end:%H:%M})"
            )
            faults.append((_("Work at other times than its shift's"), what.format(stint=each.stint, shift=each.shift)))
        for sentence, what in faults:
            yield sentence, None, row.breach(what, 1, each.day, each.day)


def _clashes(sheet: Timesheet) -> Iterator[Finding]:
    for row in sheet.rows.values():
        for before, after in pairwise(row.worked):
            if after.day >= sheet.problem.calendar.start and (before.day == after.day or after.start < before.end):
                what = all_of([sheet.post_name(before), sheet.post_name(after)])
                yield _("Two shifts in a day, or at once"), None, row.breach(what, 1, before.day, after.day)
