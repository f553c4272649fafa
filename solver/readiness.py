"""What stands between a valid problem and a plan: figures that are missing, and what no planner can keep."""

from collections.abc import Iterator, Sequence

from solver import pins
from solver.goals import Goal
from solver.problem import Problem
from solver.text import all_of, day_name, some_of
from solver.text import gettext as _

MOST_CELLS = 2_000_000  # workers × jobs × periods in one rotation


def obstacles(problem: Problem, goals: Sequence[Goal]) -> Iterator[str]:
    yield from _missing(problem, goals)
    if problem.rotates:
        yield from _beyond_rotation(problem, goals)
        yield from pins.beyond_need(problem)


def unknowns(problem: Problem) -> Iterator[str]:
    """The obstacles to merely keeping the rules, whatever the goals."""
    yield from _missing(problem, ())
    if problem.rotates:
        yield from _unfit_rules(problem)


def _missing(problem: Problem, goals: Sequence[Goal]) -> Iterator[str]:
    """What a planner would have to take as zero, and must not."""
    for sort in ("worker", "job", "shift"):
        if not getattr(problem, sort):
            yield _("There is no {sort} yet.").format(sort=_(sort))
    if not any(problem.posts.values()):
        yield _("There is no demand on these dates: say how many people each job needs.")
    for worker in problem.workers:
        if worker.hourly_rate is None and any(goal.kind == "cost" for goal in goals):
            yield _("{worker} has no hourly rate, so the cost is unknown.").format(worker=worker.label)
    for hazard in problem.limited:
        if lacking := [worker for worker in problem.workers if hazard.lacking(worker)]:
            yield _("{figure} is missing for {workers}, so their limit for {hazard} is unknown.").format(
                figure=hazard.lacking(lacking[0]),
                workers=some_of([each.label for each in lacking]),
                hazard=hazard.label,
            )
    in_rules = {id for rule in problem.rules for _at, sort, id in rule.references() if sort == "hazard"}
    for hazard in problem.hazards:
        if hazard.binding or hazard.id in in_rules or any(goal.hazard == hazard.id for goal in goals):
            for id in hazard.parts(problem.hazard) or [hazard.id]:
                yield from _unmeasured(problem, id, with_history=hazard.id in in_rules)


def _unmeasured(problem: Problem, hazard: str, with_history: bool) -> Iterator[str]:
    find = problem.readings.find
    cells = [(job, shift, None, day) for day, posts in problem.posts.items() for job, shift in posts]
    past = [(each.job, each.shift, each.worker, each.day) for each in problem.past]
    told = set()
    for job, shift, who, day in [*cells, *(past if with_history else ())]:
        if (job, shift) in told or find(hazard, job, shift, who, day) is not None:
            continue
        able = [problem.worker[who]] if who else [w for w in problem.workers if w.can_do(problem.job[job])]
        if lacking := [worker for worker in able if find(hazard, job, shift, worker.id, day) is None]:
            told.add((job, shift))
            yield _("{hazard} is not measured for {job} on {shift} (first needed for {worker} on {day}).").format(
                hazard=problem.name_of("hazard", hazard),
                job=problem.name_of("job", job),
                shift=problem.name_of("shift", shift),
                worker=lacking[0].label,
                day=day_name(day),
            )


def _unfit_rules(problem: Problem) -> Iterator[str]:
    for rule in problem.rules:
        if not rule.fits_rotation and (rule.sees_jobs or problem.rotate_every):
            words = _("The rule “{rule}” can't be planned together with a rotation. Switch it off, or change it.")
            yield words.format(rule=rule.sentence(problem.name_of))


def _beyond_rotation(problem: Problem, goals: Sequence[Goal]) -> Iterator[str]:
    if problem.open_shifts and not any(need.least for posts in problem.posts.values() for need in posts.values()):
        yield _("No job needs anyone, so there is nothing to rotate.")
    for goal in goals if problem.rotate_every else ():
        if goal.kind in ("cost", "worst_share", "variance"):
            yield _("“{goal}” is no goal for a rotation over weeks or months.").format(goal=problem.goal_label(goal))
    yield from _unfit_rules(problem)
    for entry in problem.demand:
        if entry.target > entry.least:
            yield _(
                "{post} has more people wanted than needed. A rotation fills one number, so give only that."
            ).format(post=problem.post_name(entry.job, entry.shift))
    shifts = dict.fromkeys(problem.name_of("shift", shift) for _day, shift in problem.open_shifts)
    if problem.rotate_every and len(shifts) > 1:
        yield _("A rotation over weeks or months is for one shift, and {shifts} have demand.").format(
            shifts=all_of(shifts)
        )
    if problem.combine == "global" and len(problem.goals) > 1 and len(goals) > 1:
        yield _("A plan with rotations takes its goals in order, and can't balance them by weight.")
    periods = max((len(rotation.periods) for rotation in problem.open_rotations), default=0)
    if (cells := len(problem.workers) * len(problem.jobs) * periods) > MOST_CELLS:
        words = _("Workers × jobs × periods come to {cells:,}, and a rotation has room for {most:,}.")
        yield words.format(cells=cells, most=MOST_CELLS)
