import re

import pytest
from django.core.management import call_command
from django.urls import URLResolver, get_resolver

from rotaweb import first_account
from rotaweb.models import User

ACCOUNT = {"username": "planner", "password1": "a long night shift", "password2": "a long night shift"}
pytestmark = pytest.mark.django_db


def addresses(patterns, prefix="/"):
    for each in patterns:
        address = prefix + re.sub(r"<[^>]+>", "1", str(each.pattern))
        yield from addresses(each.url_patterns, address) if isinstance(each, URLResolver) else [address]


def test_every_page_but_three_needs_a_login(client):
    every = set(addresses(get_resolver().url_patterns))
    guarded = {
        address
        for address in every
        if all(send(address).headers.get("Location", "").startswith("/login/") for send in (client.get, client.post))
    }
    assert every - guarded == {"/healthz", "/login/", "/welcome/1/"}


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
