"""A post's mental load, from DASS-21. Only the mean is kept, so that nobody's answers can be seen."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field

from solver.assessments.base import Assessment
from solver.schema import Amount, Whole
from solver.text import gettext as _
from solver.text import gettext_noop, number

ITEMS = 21
_SCALES = (3, 5, 10, 13, 16, 17, 21), (2, 4, 7, 9, 15, 19, 20), (1, 6, 8, 11, 12, 14, 18)
_FEWEST_ANONYMOUS = 3


def scores(answers: Sequence[Decimal]) -> tuple[Decimal, ...]:
    """Depression, anxiety and stress, from the 21 answers in order or from the three finished scores."""
    if len(answers) == len(_SCALES):
        if wrong := [each for each in answers if not 0 <= each <= 42]:
            raise ValueError(_("a finished score is 0 to 42, not {score}").format(score=number(wrong[0])))
        return tuple(answers)
    if len(answers) != ITEMS:
        raise ValueError(_("has {count} numbers, and needs 21 answers or 3 scores").format(count=len(answers)))
    for item, answer in enumerate(answers, 1):
        if answer not in (0, 1, 2, 3):
            raise ValueError(_("item {item} must be 0, 1, 2 or 3").format(item=item))
    return tuple(2 * sum((answers[item - 1] for item in items), Decimal()) for items in _SCALES)


class Dass(Assessment):
    method: Literal["dass"] = "dass"
    mean: Annotated[Amount, Field(le=126)]
    respondents: Annotated[Whole, Field(ge=1)] | None = None

    title = gettext_noop("Mental load (DASS-21)")
    summary = gettext_noop("The mean over those who work a post, from their answers or scores")
    formula = gettext_noop("A post’s figure is the mean over its respondents of the three DASS-21 scores added up.")
    per = "shift"
    scale = (0, 126)

    @classmethod
    def of(cls, everyones_scores: Sequence[Sequence[Decimal]]) -> Self:
        totals = [sum(each, Decimal()) for each in everyones_scores]
        return cls(mean=sum(totals, Decimal()) / len(totals), respondents=len(totals))

    def figure(self) -> Decimal:
        return self.mean

    def working(self) -> str:
        if self.respondents is None:
            return _("DASS-21, mean of the three scores added up")
        return _("DASS-21, mean of the three scores added up; respondents: {count}").format(count=self.respondents)

    def warnings(self) -> Iterator[str]:
        if self.respondents and self.respondents < _FEWEST_ANONYMOUS:
            yield _("With fewer than three respondents, the mean tells planners much about each of them.")
