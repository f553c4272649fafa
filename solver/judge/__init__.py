"""The judge scores any plan, manual or optimised. It is plain Python, and knows nothing of the planners."""

from solver.judge.accounts import WorkerFigures
from solver.judge.exposure import Exposure
from solver.judge.judgement import Judgement, judge
from solver.judge.verdict import BrokenRule, Verdict

__all__ = ["BrokenRule", "Exposure", "Judgement", "Verdict", "WorkerFigures", "judge"]
