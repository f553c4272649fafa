"""The end of the previous plan, which rules look back into."""

from datetime import datetime, timedelta
from typing import Annotated, Self

from pydantic import Field, NaiveDatetime, model_validator

from solver.calendar import MOST_DAYS
from solver.schema import Id, Record, check_date
from solver.text import gettext as _


def check_times(start: datetime, end: datetime) -> None:
    check_date(start.date())
    check_date(end.date())
    if end <= start:
        raise ValueError(
            _("the end ({end:%Y-%m-%d %H:%M}) is not after the start ({start:%Y-%m-%d %H:%M})").format(
                start=start, end=end
            )
        )


class PastStint(Record):
    worker: Id
    job: Id
    shift: Id
    start: NaiveDatetime
    end: NaiveDatetime

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        check_times(self.start, self.end)
        if self.end - self.start > timedelta(hours=48):
            raise ValueError(_("a stint lasts 48 hours at most"))
        if self.start.second or self.end.second or self.start.microsecond or self.end.microsecond:
            raise ValueError(_("times must be in whole minutes"))
        return self


class History(Record):
    """The `days` just before the plan. Nothing is known of a worker who has no stint in them."""

    days: Annotated[int, Field(ge=0, le=MOST_DAYS)] = 0
    stints: tuple[PastStint, ...] = ()
