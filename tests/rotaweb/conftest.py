import pytest
from django.urls import reverse

from rotaweb.models import Unit, User
from rotaweb.units import TEMPLATES, set_up


@pytest.fixture
def planner(client, db):
    """A browser that is logged in."""
    client.force_login(User.objects.create_user("planner"))
    return client


@pytest.fixture
def unit(db):
    """Five invented workers, three shifts, one job, and one person needed on each shift."""
    ward = Unit(name="Ward")
    set_up(ward, TEMPLATES["three-shifts"], ["Ann", "Bo", "Cy", "Di", "Ed"], [])
    return ward


@pytest.fixture
def at(unit):
    return lambda name, *ids: reverse(name, args=[unit.pk, *ids])
