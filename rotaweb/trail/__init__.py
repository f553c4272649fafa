"""The audit trail: who changed a unit's data, rules and roles. It never holds a pay or health figure."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from django.db import transaction
from django.http import Http404
from django.utils.translation import gettext as _

from rotaweb.models import Event, Unit, User
from rotaweb.trail.snapshots import Snapshot

MOST_LINES = 1000


def note(unit: Unit | None, user: User | None, *lines: str) -> None:
    Event.objects.create(unit=unit, user=user, text="\n".join(" ".join(line.split()) for line in lines))


@contextmanager
def watching(unit: Unit, user: User) -> Iterator[None]:
    """Compares the unit before and after, so no way of writing is missed. Its lock keeps others' changes out."""
    with transaction.atomic():
        pk, name = unit.pk, unit.name
        try:
            unit.refresh_from_db(from_queryset=Unit.objects.select_for_update(no_key=True))
        except Unit.DoesNotExist:
            raise Http404 from None
        before = Snapshot(pk)
        yield
        if not unit.pk:
            note(None, user, _("Deleted the unit “{name}”").format(name=name))
        elif lines := list(islice(changes := Snapshot(pk).since(before), MOST_LINES)):
            more = sum(1 for _line in changes)
            note(unit, user, *lines, *[_("…and {count} more.").format(count=more)] * bool(more))


def note_download(unit: Unit, user: User) -> None:
    note(unit, user, _("Downloaded the unit, with its pay and health figures"))
