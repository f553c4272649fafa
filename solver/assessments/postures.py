"""Posture scores, which are worked out on their own sheets and typed in."""

from decimal import Decimal
from typing import Literal

from solver.assessments.base import Assessment
from solver.schema import Amount
from solver.text import gettext as _
from solver.text import gettext_noop, number


class _Typed(Assessment):
    score: Amount

    typed = True
    formula = gettext_noop("The score is typed in from the method’s own sheet.")

    def figure(self) -> Decimal:
        return self.score

    def working(self) -> str:
        return f"{_(self.title)} {number(self.score)}"


class Owas(_Typed):
    method: Literal["owas"] = "owas"

    title = "OWAS"
    summary = gettext_noop("Whole-body posture: type each job’s category, 1 to 4")
    scale = (1, 4)


class Rula(_Typed):
    method: Literal["rula"] = "rula"

    title = "RULA"
    summary = gettext_noop("Upper limbs: type each job’s score, 1 to 7")
    scale = (1, 7)


class Reba(_Typed):
    method: Literal["reba"] = "reba"

    title = "REBA"
    summary = gettext_noop("Entire body: type each job’s score, 1 to 15")
    scale = (1, 15)
