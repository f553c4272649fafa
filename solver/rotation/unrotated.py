"""The plan that a rotation is set beside when nobody has entered one: everyone keeps one job."""

from solver.plan import Plan
from solver.problem import Problem
from solver.rotation.board import Board, Profile
from solver.rotation.matching import covered
from solver.rotation.setting import Setting


def unrotated(problem: Problem) -> Plan | None:
    """Whatever the doses. None if the team can't fill the jobs at all."""
    setting = Setting(problem, problem.open_rotations[0], ())
    jobs = [problem.job[id] for id in setting.jobs]
    profiles = tuple(
        Profile((tuple(place for place, job in enumerate(jobs) if worker.can_do(job)),)) for worker in problem.workers
    )
    rows = covered(Board(setting.layout([]).board.need[:1], (), profiles), range(len(profiles)))
    return setting.stints(problem.workers, tuple(row * len(setting.periods) for row in rows)) if rows else None
