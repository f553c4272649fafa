"""The plan that a rotation within a shift is set beside when nobody has entered one: everyone keeps one job."""

from solver.plan import Plan, Stint
from solver.problem import Problem
from solver.rotation.board import REST, Board, Profile
from solver.rotation.matching import covered


def unrotated(problem: Problem) -> Plan:
    """Whatever the doses and rules. Empty if the team can't fill the jobs at all."""
    rotation = problem.open_rotations[0]
    needs = rotation.periods[0].needs
    jobs = [job for job in problem.jobs if job.id in needs]
    profiles = tuple(
        Profile((tuple(place for place, job in enumerate(jobs) if worker.can_do(job)),)) for worker in problem.workers
    )
    rows = covered(Board((tuple(needs[job.id][0] for job in jobs),), (), profiles), range(len(profiles)))
    return tuple(
        Stint.during(worker.id, period.start, period.end, jobs[place].id, rotation.shift)
        for worker, (place,) in zip(problem.workers, rows or (), strict=False)
        for period in rotation.periods
        if place != REST
    )
