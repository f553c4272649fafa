"""The judge scores any plan, manual or optimised. It is plain Python, and knows nothing of the planners."""

from solver.judge.exposure import Exposure
from solver.judge.verdict import BrokenRule, Verdict, WorkerFigures, judge

__all__ = ["BrokenRule", "Exposure", "Verdict", "WorkerFigures", "judge"]
