"""The judge scores any plan, manual or optimised. It is plain Python, and knows nothing of the planners."""

from solver.judge.verdict import BrokenRule, Verdict, WorkerFigures, judge

__all__ = ["BrokenRule", "Verdict", "WorkerFigures", "judge"]
