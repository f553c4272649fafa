"""A worker's published shifts as an iCalendar feed."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from icalendar import Calendar, Event

from rotaweb.models import Plan, Worker
from rotaweb.published import published_days
from solver.plan import Stint

KEPT_DAYS = 400
_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)


def feed_of(worker: Worker) -> bytes:
    """Times are in UTC, so that a night is the right length when the clocks change.

    An event's id is that of the worker's day, so that a changed shift replaces the old one.
    """
    unit, calendar = worker.unit, Calendar()
    zone, names = (
        ZoneInfo(unit.time_zone),
        [dict(each.values_list("code", "name")) for each in (unit.shifts, unit.jobs)],
    )
    title = _("{worker} at {unit}").format(worker=worker, unit=unit)
    for name, value in {
        "prodid": "-//Rotaweb//Shifts//EN",
        "version": "2.0",
        "x-wr-calname": title,
        "x-published-ttl": "PT1H",
    }.items():
        calendar.add(name, value)
    for plan, key, stint in _published(worker):
        assert plan.published_at
        shift, job, event = names[0][stint.shift], names[1][stint.job], Event()
        summary = job if plan.brief.every else f"{shift}, {job}" if len(names[1]) > 1 else shift
        start, end = (each.replace(tzinfo=zone).astimezone(UTC) for each in (stint.start, stint.end))
        fields = {
            "uid": f"{salted_hmac('feed', f'{worker.pk} {key}', algorithm='sha256').hexdigest()[:32]}@rotaweb",
            "dtstamp": plan.published_at.astimezone(UTC),
            "sequence": max(0, (plan.published_at - _EPOCH) // timedelta(seconds=1)),
            "dtstart": stint.day if plan.brief.long else start,
            "dtend": (stint.end - timedelta(minutes=1)).date() + timedelta(1) if plan.brief.long else end,
            "summary": summary,
            "location": unit.name,
        }
        for name, field in fields.items():
            event.add(name, field)
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _published(worker: Worker) -> Iterator[tuple[Plan, str, Stint]]:
    for day, plan, stints, *_before in published_days(worker, worker.unit.today() - timedelta(KEPT_DAYS)):
        kind = plan.brief.every, plan.brief.rotated
        yield from ((plan, f"{kind} {day} {count}", stint) for count, stint in enumerate(stints, 1))
