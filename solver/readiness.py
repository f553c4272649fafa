"""What stands between a valid problem and a plan: figures that are missing, and what no planner can keep."""

from collections.abc import Iterator, Sequence

from solver import pins
from solver.flexible_terms import fits_a_day
from solver.goals import Goal
from solver.judge import judge
from solver.problem import Problem
from solver.rules.balance import Balance
from solver.text import all_of, day_name, some_of
from solver.text import gettext as _
from solver.unit import Worker

MOST_CELLS = 2_000_000  # workers × jobs × periods in one rotation


def obstacles(problem: Problem, goals: Sequence[Goal]) -> Iterator[str]:
    yield from _missing(problem, goals)
    if problem.rotates:
        yield from _beyond_rotation(problem, goals)
        yield from pins.beyond_need(problem)
    if problem.crews or problem.flexible:
        yield from _beyond_crews(problem, goals) if problem.crews else _beyond_flexible(problem)
        if problem.pins:
            yield _("Crews and flexible shifts can't be planned around pins.")


def front_obstacles(problem: Problem, goals: Sequence[Goal]) -> Iterator[str]:
    if not 2 <= len({(goal.kind, goal.hazard) for goal in goals}) == len(goals) <= 3:
        yield _("Choose two or three different goals to weigh against each other.")
    elif problem.rotates or problem.flexible:
        yield _("Trade-offs are for crews, and for rosters whose shifts have no periods.")
    else:
        yield from obstacles(problem, goals)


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
    costed = any(goal.kind == "cost" for goal in goals) and not (
        problem.flexible and problem.flexible.hourly_rate is not None
    )
    unrated = [each.label for each in _candidates(problem) if costed and each.hourly_rate is None]
    if len(unrated) == 1:
        yield _("{worker} has no hourly rate, so the cost is unknown.").format(worker=unrated[0])
    elif unrated:
        yield _("There is no hourly rate for {workers}, so the cost is unknown.").format(workers=some_of(unrated))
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


def _candidates(problem: Problem) -> Sequence[Worker]:
    """Crews and flexible shifts need no figures of those who can hold none of their jobs."""
    if not (problem.crews or problem.flexible):
        return problem.workers
    jobs = [problem.job[job] for job, _shift in problem.posts[problem.calendar.start]]
    return [each for each in problem.workers if any(map(each.can_do, jobs))]


def _beyond_crews(problem: Problem, goals: Sequence[Goal]) -> Iterator[str]:
    lacking = [each.label for each in _candidates(problem) if each.evaluation is None]
    if lacking and any(goal.kind == "evaluation" for goal in goals):
        yield _("There is no evaluation for {workers}.").format(workers=some_of(lacking))
    for rule in problem.rules:
        if isinstance(rule, Balance) and not rule.weight:
            words = _("The rule “{rule}” can't be a must when crews are chosen. Give it points, or switch it off.")
            yield words.format(rule=rule.sentence(problem.name_of))


def _beyond_flexible(problem: Problem) -> Iterator[str]:
    """Work is added only where output needs it, and one worker at a time."""
    flexible, dates = problem.flexible, problem.calendar.dates
    assert flexible
    if not any(flexible.needed(day, shift) for day in dates for shift in flexible.shifts):
        yield _("No output is needed on these dates: say how much each shift must make.")
    shortest = [flexible.choices_of_length[0]] * len(flexible.shifts)
    if day := next(
        (day for day in dates if not fits_a_day(problem.opens(day), flexible.lengths.get(day, shortest))), None
    ):
        words = _("The shifts of {day} don't fit: each must start before midnight, and all take 24 hours at most.")
        yield words.format(day=day_name(day))
    asking = [each.rule for each in judge(problem, ()).broken]
    for rule in problem.rules:
        if not rule.weight and (
            rule.links_workers
            or rule in asking
            or (getattr(rule, "shortest", None) and getattr(rule, "of", "") != "rest")
        ):
            words = _(
                "The rule “{rule}” asks for work or links people, so it can't be a must with flexible shifts. "
                "Give it points, or switch it off."
            )
            yield words.format(rule=rule.sentence(problem.name_of))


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
