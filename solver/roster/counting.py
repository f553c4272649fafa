"""What counting alone proves: a lower bound on each goal, and demand that nobody could meet."""

from collections.abc import Iterator

from solver.control import Control
from solver.goals import Goal
from solver.roster.tables import Tables
from solver.text import day_name
from solver.text import gettext as _


def lower_bound(tables: Tables, goal: Goal, control: Control) -> int:
    """Each post is filled by those to whom it adds least, and everyone takes all the relief on offer."""
    if goal.kind == "penalty":
        return 0
    problem, needed = tables.problem, 0
    relief = dict.fromkeys(problem.worker, 0)
    able = {job: [worker for worker in problem.workers if job in tables.jobs_of[worker.id]] for job in problem.job}
    for day, posts in enumerate(problem.posts.values()):
        control.check()
        lowest: dict[str, int] = {}
        for option in tables.open[day]:
            added = sorted((tables.adds(goal, worker, day, option), worker.id) for worker in able[option.job])
            needed += sum(max(0, steps) for steps, _id in added[: posts[option.job, option.shift].least])
            lowest |= {id: steps for steps, id in added if steps < lowest.get(id, 0)}
        for id, steps in lowest.items():
            relief[id] += steps
    if goal.kind != "worst_load" or not goal.hazard:
        return needed + sum(relief.values())
    floors = [tables.starting_load(worker, goal.hazard) + relief[worker.id] for worker in problem.workers]
    return max(*floors, -(-(needed + sum(floors)) // len(floors)))


def barred_pins(tables: Tables) -> Iterator[str]:
    problem = tables.problem
    for (id, day), option in tables.pinned.items():
        if option and option not in tables.options(problem.worker[id], day):
            yield _("{worker} is pinned to {post} on {day}, and may not hold it.").format(
                worker=problem.name_of("worker", id),
                post=problem.post_name(option.job, option.shift),
                day=day_name(problem.calendar.date(day)),
            )


def shortages(tables: Tables) -> Iterator[str]:
    problem = tables.problem
    away = {day: set[str]() for day in problem.posts}
    for rule in problem.rules:
        for day in (
            away.keys() & (rule.days_of_leave(problem) | rule.days_absent(problem)) if rule.weight is None else ()
        ):
            away[day] |= {worker.id for worker in problem.workers if rule.who.includes(worker)}
    for day, posts in problem.posts.items():
        number = (day - problem.calendar.start).days
        present = [
            {each.job for each in tables.options(worker, number)} if problem.limited else tables.jobs_of[worker.id]
            for worker in problem.workers
            if worker.id not in away[day]
        ]
        groups = [(job.label, {job.id}) for job in problem.jobs] + [(_("all jobs"), {job for job, _shift in posts})]
        for label, jobs in groups:
            needed = sum(need.least for (job, _shift), need in posts.items() if job in jobs)
            if needed > (able := sum(bool(jobs & own) for own in present)):
                message = _("{day}, {jobs}: {needed} needed over the day, and only {able} can work.")
                yield message.format(day=day_name(day), jobs=label, needed=needed, able=able)
                break
