"""The MAPO index of patient handling."""

from collections.abc import Iterator
from decimal import Decimal
from math import ceil
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from solver.assessments.base import Assessment
from solver.schema import Amount, Positive
from solver.text import all_of, either, gettext_noop, number
from solver.text import gettext as _

Factor = Annotated[Positive, Field(le=10)]
_USUAL = {
    "lifting_aids": (0.5, 2, 4),
    "minor_aids": (0.5, 1),
    "wheelchairs": (0.75, 1, 1.12, 1.5, 2),
    "rooms": (0.75, 1.25, 1.5),
    "training": (0.75, 1, 2),
}
_INPUTS = ("not_cooperating", "partly_cooperating", "operators", *_USUAL)


def _input(title: str, description: str | None = None) -> Any:
    return Field(None, title=title, description=description)


class Mapo(Assessment):
    method: Literal["mapo"] = "mapo"
    not_cooperating: Amount | None = _input(gettext_noop("Patients who can’t cooperate (NC)"))
    partly_cooperating: Amount | None = _input(gettext_noop("Patients who partly can (PC)"))
    operators: Positive | None = _input(gettext_noop("Staff who handle them (Op)"))
    lifting_aids: Factor | None = _input(
        gettext_noop("Lifting aids (LF)"), gettext_noop("0.5 if sufficient and adequate, 2 if one of these, else 4.")
    )
    minor_aids: Factor | None = _input(
        gettext_noop("Minor aids (AF)"), gettext_noop("0.5 if sufficient and adequate, else 1.")
    )
    wheelchairs: Factor | None = _input(gettext_noop("Wheelchairs (WF)"), gettext_noop("0.75, 1, 1.12, 1.5 or 2."))
    rooms: Factor | None = _input(gettext_noop("Rooms and bathrooms (EF)"), gettext_noop("0.75, 1.25 or 1.5."))
    training: Factor | None = _input(gettext_noop("Training (TF)"), gettext_noop("0.75, 1 or 2."))
    index: Amount | None = _input(
        gettext_noop("Or a finished index"), gettext_noop("If you have one, leave the other figures empty.")
    )
    round_up: bool = Field(False, title=gettext_noop("Round the index up to a whole number"))

    title = gettext_noop("Patient handling (MAPO)")
    summary = gettext_noop("From the patients, staff and aids of a ward, with a supplement for each shift")
    formula = gettext_noop("MAPO = (NC/Op × LF + PC/Op × AF) × WF × EF × TF, plus the shift’s supplement.")
    per = "shift"
    supplemented = True

    @model_validator(mode="after")
    def _inputs_or_index(self) -> Self:
        missing = [name for name in _INPUTS if getattr(self, name) is None]
        if self.index is not None and len(missing) < len(_INPUTS):
            raise ValueError(_("give either the finished index or the figures that make it, not both"))
        if self.index is None and missing:
            raise ValueError(_("these are missing: {names}").format(names=all_of(map(self.title_of, missing))))
        return self

    def figure(self) -> Decimal:
        return Decimal(ceil(self._unrounded())) if self.round_up else self._unrounded()

    def _unrounded(self) -> Decimal:
        if self.index is not None:
            return self.index
        nc, pc, op, lf, af, wf, ef, tf = (Decimal(getattr(self, name)) for name in _INPUTS)
        return (nc * lf + pc * af) * wf * ef * tf / op

    def working(self) -> str:
        words = f"MAPO {number(self._unrounded(), 2)}"
        if self.index is None:
            inputs = (number(getattr(self, name)) for name in _INPUTS)
            words += " = ({0}/{2} × {3} + {1}/{2} × {4}) × {5} × {6} × {7}".format(*inputs)
        return _("{working}, rounded up").format(working=words) if self.figure() != self._unrounded() else words

    def warnings(self) -> Iterator[str]:
        for name, usual in _USUAL.items():
            if (value := getattr(self, name)) is not None and float(value) not in usual:
                yield _("{factor} is usually {usual}. Your {value} is used as it is.").format(
                    factor=self.title_of(name), usual=either(map(number, usual)), value=number(value)
                )

    @classmethod
    def band(cls, figure: Decimal) -> str:
        return _("negligible risk") if figure <= 1.5 else _("moderate risk") if figure <= 5 else _("high risk")
