"""How many people each post needs. A post is a job on a shift."""

from collections.abc import Iterable
from datetime import date
from typing import Literal, Self

from pydantic import model_validator

from solver.calendar import WEEKDAYS, Calendar, Weekday
from solver.schema import Date, Id, Record, Whole, check_range
from solver.text import gettext as _

Post = tuple[str, str]


class Demand(Record):
    """`least` and `most` are hard. Missing or passing `wanted` costs its weight for each person."""

    job: Id
    shift: Id
    on: tuple[Literal[Weekday, "holiday"], ...] = ()
    dates: tuple[Date, ...] = ()
    least: Whole = 0
    wanted: Whole | None = None
    most: Whole | None = None
    short_weight: Whole = 10
    extra_weight: Whole = 0

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        check_range(self.least, self.most)
        if self.target < self.least:
            raise ValueError(_("wanted ({wanted}) is below the number needed ({least})").format(**dict(self)))
        if self.most is not None and self.target > self.most:
            raise ValueError(_("wanted ({wanted}) is above the most ({most})").format(**dict(self)))
        return self

    @property
    def target(self) -> int:
        return self.least if self.wanted is None else self.wanted

    @property
    def is_weighted(self) -> bool:
        return bool(self.extra_weight or (self.short_weight and self.target > self.least))

    @property
    def occasions(self) -> tuple[date | str, ...]:
        return (*self.dates, *self.on) or ("always",)


def open_posts(demand: Iterable[Demand], calendar: Calendar) -> dict[date, dict[Post, Demand]]:
    """The entry that holds for each post and day: a date's, else a holiday's, else a weekday's.

    A post with no entry is closed, and so is one with room for nobody.
    """
    by_occasion: dict[date | str, dict[Post, Demand]] = {}
    for entry in demand:
        for occasion in entry.occasions:
            by_occasion.setdefault(occasion, {})[entry.job, entry.shift] = entry
    posts = {}
    for day in calendar.dates:
        today: dict[Post, Demand] = {}
        for occasion in ("always", WEEKDAYS[day.weekday()], "holiday" if day in calendar.holidays else "", day):
            today |= by_occasion.get(occasion, {})
        posts[day] = {post: entry for post, entry in today.items() if entry.most != 0}
    return posts
