"""What every assessment has. Its fields are its form."""

from abc import abstractmethod
from collections.abc import Iterator
from decimal import Decimal
from typing import ClassVar

from solver.schema import MILLION, Record
from solver.text import gettext as _
from solver.text import number


class Assessment(Record):
    method: str

    title: ClassVar[str]
    summary: ClassVar[str]
    formula: ClassVar[str]
    per: ClassVar[str] = "hour"  # what its figure is usually counted for
    scale: ClassVar[tuple[int, int]] = (0, MILLION)
    supplemented: ClassVar[bool] = False  # whether each shift may add to it
    typed: ClassVar[bool] = False  # whether the figure is all that there is to it

    @abstractmethod
    def figure(self) -> Decimal: ...

    @abstractmethod
    def working(self) -> str:
        """How the figure comes about, for a report."""

    def warnings(self) -> Iterator[str]:
        yield from ()

    @classmethod
    def band(cls, figure: Decimal) -> str:
        """What the method's authors make of such a figure."""
        return ""

    @classmethod
    def check(cls, figure: Decimal) -> None:
        low, high = cls.scale
        if not low <= figure <= high:
            words = _("{figure} is outside the scale of {method}, {low} to {high}")
            if high == MILLION:
                words = _("{figure} is below {low}, which {method} can’t give")
            raise ValueError(words.format(figure=number(figure), method=_(cls.title), low=low, high=high))
