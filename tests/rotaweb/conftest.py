from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from rotaweb.models import Unit, User
from rotaweb.units import TEMPLATES, set_up
from tests.servers import PASSWORD


@pytest.fixture
def planner(client, db):
    """A browser that is logged in, with every role."""
    client.force_login(User.objects.create_superuser("planner"))
    return client


@pytest.fixture
def unit(db):
    """Five invented workers, three shifts, one job, and one person needed on each shift."""
    ward = Unit(name="Ward")
    set_up(ward, TEMPLATES["three-shifts"], ["Ann", "Bo", "Cy", "Di", "Ed"], [])
    return ward


@pytest.fixture
def member(unit):
    """Gives a browser that is logged in with those roles in the unit, and perhaps as one of its workers."""

    def log_in(name, *roles, worker=None):
        client, user = Client(), User.objects.create_user(name, password=PASSWORD)
        unit.memberships.create(user=user, roles=roles, worker=worker and unit.workers.get(code=worker))
        client.force_login(user)
        return client

    return log_in


@pytest.fixture
def at(unit):
    return lambda name, *ids: reverse(name, args=[unit.pk, *ids])


@pytest.fixture
def upload(planner, unit, at):
    def send(*rows, first_day="2027-03-01", **fields):
        days = rows[0].count(",")
        text = "\n".join(["worker" + ",day" * days, *rows])
        given = {
            "name": "Manual",
            "first_day": first_day,
            "days": days,
            "file": SimpleUploadedFile("ward.csv", text.encode()),
        }
        response = planner.post(at("plan-new"), given | fields)
        return unit.plans.first() if response.status_code == 302 else response

    return send


@pytest.fixture
def send(planner):
    """Sends an edit as the editor does. A cell is a worker, a slot, what it held and what it is to hold."""

    def send(plan, *cells, **fields):
        body = {"key": uuid4().hex, "cells": cells} | fields
        return planner.post(reverse("plan-cells", args=[plan.unit_id, plan.pk]), body, "application/json").json()

    return send
