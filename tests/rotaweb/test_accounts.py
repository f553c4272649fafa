import json
import logging
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from rotaweb import first_account
from rotaweb.access.sight import EVERYTHING
from rotaweb.importing.units import replace_unit
from rotaweb.models import Feed, Invitation, Unit, User
from rotaweb.reports.judged import Judged
from solver.errors import InputError
from tests.servers import PASSWORD

ACCOUNT = {"username": "planner", "password1": PASSWORD, "password2": PASSWORD}
NEW = {"new_password1": "another long password", "new_password2": "another long password"}
pytestmark = pytest.mark.django_db


def link_in(response):
    return response.context["links"][0][2]


def manage(client, name, wish):
    return client.post(reverse("account", args=[User.objects.get(username=name).pk]), {"do": wish})


def log_in(name, password, address="127.0.0.1"):
    return Client().post("/login/", {"username": name, "password": password}, REMOTE_ADDR=address).status_code


def test_the_link_makes_one_account_and_no_second(client):
    link = first_account.link()
    assert client.post("/welcome/guess/", ACCOUNT).status_code == 404
    assert client.post(link, ACCOUNT | {"password1": "short", "password2": "short"}).status_code == 200
    assert not User.objects.exists()
    assert client.post(link, ACCOUNT, follow=True).context["user"].username == "planner"
    assert client.post(link, ACCOUNT | {"username": "second"}).status_code == 404
    assert (User.objects.count(), first_account.link()) == (1, None)


def test_an_ended_session_reloads_the_page_that_was_polling(client):
    assert client.get("/units/1/runs/1/", headers={"HX-Request": "true"}).headers["HX-Refresh"] == "true"


def test_the_migrations_match_the_models(capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert "No changes" in capsys.readouterr().out


def test_an_invitation_sets_a_password_once(member, at):
    link, new = link_in(member("hr", "hr").post(at("member-new"), {"username": "nora", "roles": "planner"})), Client()
    assert new.post(link, {"new_password1": "short", "new_password2": "short"}).status_code == 200
    assert new.post(link, NEW).status_code == 302
    assert (new.get(at("rules")).status_code, new.get(at("members")).status_code) == (200, 403)
    assert Client().post(link, NEW).status_code == 404


def test_a_link_ends_with_its_week_and_with_its_givers_say(member, at):
    link = link_in(member("hr", "hr").post(at("member-new"), {"username": "nora", "roles": "planner"}))
    place = Unit.objects.create(name="Other").memberships.create(user=User.objects.last(), roles=["safety"])
    assert Client().get(link).status_code == 404
    place.delete()
    assert Client().get(link).status_code == 200
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert Client().get(link).status_code == 404


@pytest.mark.parametrize("wish", ["reset", "deactivate"])
def test_sessions_tokens_and_the_password_end_together(member, at, wish):
    nora = member("nora", "planner")
    token = {"Authorization": f"Bearer {nora.post(reverse('tokens'), {'name': 'x'}).context['secret']}"}
    assert Client().get("/api/v1/units", headers=token).status_code == 200
    manage(hr := member("hr", "hr"), "nora", wish)
    assert (nora.get(at("unit")).status_code, log_in("nora", PASSWORD)) == (302, 200)
    Client().post(link_in(manage(hr, "nora", "reset")), NEW)
    assert log_in("nora", NEW["new_password1"]) == 302
    assert Client().get("/api/v1/units", headers=token).status_code == 401


def test_only_its_owner_brings_an_account_from_elsewhere_into_a_unit(planner, member, unit, at):
    hr, stranger, browser = member("hr", "hr"), User.objects.create_user("Stranger"), Client()
    User.objects.create_user("leaver", is_active=False)
    Unit.objects.create(name="Other").memberships.create(user=stranger, roles=["safety"])
    for name in ("Stranger", "planner", "leaver"):
        given = {"username": name.upper(), "roles": "planner", "same": User.objects.get(username=name).pk}
        assert "is taken" in hr.post(at("member-new"), given).text
    link = link_in(hr.post(at("member-new"), {"username": "new", "roles": "planner"}))
    for visitor in (hr, browser):  # one is in the unit already, and the other is not logged in
        assert visitor.post(link, {"merge": ""}).status_code == 200
    browser.force_login(stranger)
    browser.post(link, {"merge": ""})
    assert list(unit.memberships.exclude(user__username="hr").values_list("user", "roles")) == [
        (stranger.pk, ["planner"])
    ]
    assert (browser.get(link).status_code, User.objects.filter(username="new").exists()) == (404, False)
    assert {manage(hr, "Stranger", wish).status_code for wish in ("reset", "deactivate", "promote")} == {403}
    member("nora", "planner")
    manage(hr, "nora", "promote")
    assert [each.username for each in User.objects.filter(is_superuser=True)] == ["planner"]


def test_a_namesake_in_ones_other_unit_must_be_confirmed(planner, unit, at):
    maria, given = User.objects.create_user("maria"), {"username": "Maria", "roles": "hr"}
    Unit.objects.create(name="Other").memberships.create(user=maria, roles=["safety"])
    assert "already, in Other" in planner.post(at("member-new"), given).text
    assert not unit.memberships.exists()
    planner.post(at("member-new"), given | {"same": maria.pk})
    assert unit.memberships.get().user == maria


def test_usernames_are_easy_to_type(planner, unit, at):
    unit.workers.filter(code="ann").update(name="Łukasz Wójcik")
    unit.workers.filter(code="bo").update(name="Андрей")
    links = planner.post(at("members-invite")).context["links"]
    assert [str(each[0]) for each in links[:2]] == ["lukasz-wojcik", "андрей"]
    for account, _worker, link in links[:2]:
        Client().post(link, NEW)
        assert log_in(account.username.capitalize(), NEW["new_password1"]) == 302


def test_a_deleted_unit_leaves_no_account_open(planner, member, at):
    member("ann", worker="ann")
    planner.post(at("unit-delete"))
    assert list(User.objects.filter(is_active=True).values_list("username", flat=True)) == ["planner"]


def test_archiving_holds_against_a_table_and_through_a_file(planner, member, unit, at):
    ann = member("ann", worker="ann")
    whole = planner.get(at("unit-json")).json()
    whole["unit"]["workers"]["ann"] |= {"active": False, "archived_on": "2026-01-01"}
    with pytest.raises(InputError, match="who is you"):
        replace_unit(unit, json.dumps(whole).encode(), User.objects.get(username="ann"))
    replace_unit(unit, json.dumps(whole).encode(), User.objects.get(username="planner"))
    page = member("nora", "planner").post(at("table", "workers"), {"text": "Name,In new plans\nAnn,yes"}, follow=True)
    assert ("stays out of new plans" in page.text, "ann" in unit.active_codes()) == (True, False)
    assert ann.get(at("mine")).status_code == 302
    User.objects.update(is_active=True)
    ann.force_login(User.objects.get(username="ann"))
    assert ann.get(at("mine")).status_code == 404


def test_an_hr_admin_cannot_lock_themselves_out(member, unit, at):
    hr = member("hr", "hr")
    own = at("member", unit.memberships.get().pk)
    assert "Only another HR admin" in hr.post(own, {"roles": "planner"}).text
    hr.post(own, {"remove": ""})
    assert (manage(hr, "hr", "deactivate").status_code, unit.memberships.get().roles) == (403, ["hr"])


def test_all_workers_are_invited_at_once_under_free_names(member, unit, at):
    hr, _bo = member("ann", "hr"), member("bo", worker="bo")
    links = hr.post(at("members-invite")).context["links"]
    assert [str(each[0]) for each in links] == ["ann-2", "cy", "di", "ed"]
    assert Client().post(links[0][2], NEW, follow=True).context["worker"].name == "Ann"


def test_whoever_makes_a_unit_has_every_role_in_it_alone(member, at):
    nora = member("nora", "planner")
    nora.post(reverse("unit-new"), {"name": "Own", "template": "empty", "time_zone": "UTC", "first_weekday": "mon"})
    assert nora.get(reverse("unit-json", args=[Unit.objects.get(name="Own").pk])).status_code == 200
    assert nora.get(at("unit-json")).status_code == 403


def test_someone_who_leaves_is_archived_and_their_plans_stay_whole(member, unit, at, upload):
    plan, ann, worker = (
        upload("ann,morning", "bo,evening", "cy,night", first_day="2026-03-02"),
        member("ann", worker="ann"),
        unit.workers.first(),
    )
    before, hr = Judged.of(plan, EVERYTHING), member("hr", "hr")
    Feed.objects.create(worker=worker)
    hr.post(at("workers-archive", worker.pk))
    after = Judged.of(plan, EVERYTHING)
    assert (after.stints, after.verdict.valid) == (before.stints, True)
    assert ("ann" in unit.active_codes(), Feed.objects.count(), ann.get(at("mine")).status_code) == (False, 0, 302)
    assert list(hr.get(at("workers")).context["archived"]) == [worker]
    assert "Let them in again" in hr.post(at("workers-archive", worker.pk), {"restore": ""}, follow=True).text
    assert list(unit.workers.filter(code="ann").values_list("active", "archived_on")) == [(True, None)]


def test_guessing_is_stopped_for_that_address_and_for_a_while(member, at):
    member("nora", "planner")
    assert [log_in("nora", f"guess {count}") for count in range(5)] == [200] * 4 + [429]
    assert (log_in("nora", PASSWORD), log_in("nora", PASSWORD, "127.0.0.2")) == (429, 302)
    assert log_in("NORA", PASSWORD) == 429
    assert member("hr", "hr").get(at("members")).context["locked"] == {"nora"}
    assert "guess" not in str(AccessAttempt.objects.values())
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert log_in("nora", PASSWORD) == 302


def test_a_new_link_lifts_a_lock(member):
    member("nora", "planner")
    assert [log_in("nora", "guess") for _ in range(5)][-1] == 429
    Client().post(link_in(manage(member("hr", "hr"), "nora", "reset")), NEW)
    assert log_in("nora", NEW["new_password1"]) == 302


def test_logs_hold_no_figure_and_no_secret_address(caplog, unit):
    worker, secret = unit.workers.first(), "s" * 43
    worker.hourly_rate = "-73.19"
    try:
        worker.record()
    except ValueError as error:
        message = str(error)
        logging.getLogger("django.request").exception("Internal Server Error: %s", f"/join/{secret}/")
    assert str(worker.hourly_rate) in message
    assert [each in caplog.text for each in ("ValidationError", "in record", "73.19", secret)] == [
        True,
        True,
        False,
        False,
    ]
