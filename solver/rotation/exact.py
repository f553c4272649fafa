"""Puts a board to CP-SAT, to find its best rows and prove bounds. Rows are listed where they are few enough."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple

from solver import cpsat
from solver.control import Control, TimeUpError
from solver.errors import InputError
from solver.rotation.board import (
    VARIANCE,
    WORKERS,
    Aim,
    Board,
    Caps,
    Rows,
)
from solver.rotation.choices import ChoiceModel, choice_count
from solver.rotation.listed_rows import Pattern, PatternModel, pattern_count, patterns_of
from solver.sums import LARGEST_OBJECTIVE

MOST_PATTERNS, MOST_CHOICES = 40_000, 30_000
PORTFOLIO_CHOICES = 2000  # on larger boards, annealing makes better use of the second core


class Found(NamedTuple):
    rows: Rows | None = None
    bound: Fraction | None = None
    exhausted: bool = False  # nothing is better than `rows` or, without them, than what was to be beaten


class Exact:
    def __init__(self, board: Board) -> None:
        self._board = board
        self._patterns: dict[object, list[Pattern]] = {}

    def can_try(self, aim: Aim, caps: Caps) -> bool:
        aims = [*caps, aim]
        if VARIANCE in aims:  # with the head count open, it is no polynomial
            return WORKERS in aims[: aims.index(VARIANCE)] and pattern_count(self._board, aims) <= MOST_PATTERNS
        return self._lists_rows(aims) or choice_count(self._board) <= MOST_CHOICES

    def beat(self, aim: Aim, value: Fraction | None, bound: Fraction, caps: Caps, control: Control, seed: int) -> Found:
        """Seeks rows within the caps whose aim is below `value`."""
        try:
            return self._beat(aim, value, bound, caps, control, seed)
        except (TimeUpError, InputError):  # the latter for too many digits
            return Found()

    def _lists_rows(self, aims: Sequence[Aim]) -> bool:
        return bool(self._board.profiles[0].doses) and pattern_count(self._board, aims) <= MOST_PATTERNS

    def _beat(
        self, aim: Aim, value: Fraction | None, bound: Fraction, caps: Caps, control: Control, seed: int
    ) -> Found:
        aims, count = [*caps, aim], int(caps.get(WORKERS, 0))
        scales = {each: max(1, count * (count - 1)) if each == VARIANCE else 1 for each in aims}
        mosts = {each: floor(cap * scales[each]) for each, cap in caps.items()}
        if value is not None:
            mosts[aim] = min(int(value * scales[aim]) - 1, mosts.get(aim, int(value * scales[aim])))
        model: PatternModel | ChoiceModel
        if VARIANCE in aims or self._lists_rows(aims):
            model = PatternModel(self._board, aims, self._listed(aims, control), mosts)
        else:
            model = ChoiceModel(self._board, control)
        sums, expressions = (
            model.sums,
            {each: model.fold(each, count, floor(bound) if each == aim else None) for each in aims},
        )
        for each, most in mosts.items():
            sums.at_most(expressions[each], most)
        if sums.size(objective := expressions[aim]) > LARGEST_OBJECTIVE:
            return Found()
        sums.minimise(objective)
        answer = cpsat.run(
            sums.model,
            control,
            seed,
            effort="whole"
            if isinstance(model, ChoiceModel) and choice_count(self._board) <= PORTFOLIO_CHOICES
            else "part",
        )
        if answer.solution is None or answer.bound is None:
            return Found(exhausted=answer.proved)
        return Found(
            model.rows(answer.solution), Fraction(answer.bound + objective.constant, scales[aim]), answer.proved
        )

    def _listed(self, aims: Sequence[Aim], control: Control) -> list[Pattern]:
        groups = self._board.alike(aims)
        if (key := tuple(map(tuple, groups))) not in self._patterns:
            self._patterns[key] = list(patterns_of(self._board, groups, control))
        return self._patterns[key]
