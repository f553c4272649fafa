"""Runs through a real Redis and a real Celery worker."""

import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, optimise, press
from tests.servers import celery_worker, free_port, redis_server, serving


def stored(folder, query):
    with closing(sqlite3.connect(folder / "data" / "rotaweb.sqlite3")) as database:
        return database.execute(query).fetchall()


def stop_and_open(page):
    expect(page.get_by_role("heading", name="Improving the plan")).to_be_visible()
    press(page, "Stop and keep the best")
    follow(page, "Open the plan")
    expect(page.get_by_text("Keeps every hard rule")).to_be_visible()


def test_a_run_waits_for_a_worker_which_solves_it(page, tmp_path):
    port = free_port()
    url = f"redis://127.0.0.1:{port}/0"
    with redis_server(tmp_path, port), serving(tmp_path, "--demo", REDIS_URL=url) as (_server, link):
        make_first_account(page, link)
        optimise(page, "Care home")
        expect(page.get_by_role("heading", name="Waiting to start")).to_be_visible()
        with celery_worker(tmp_path, url):
            stop_and_open(page)
    assert "rotaweb.solve_run" in (tmp_path / "worker.log").read_text().partition("ready.")[2]
    assert stored(tmp_path, "SELECT state, attempts FROM rotaweb_run") == [("finished", 1)]


def test_a_run_started_while_redis_is_down_is_sent_again(page, tmp_path):
    port = free_port()
    url = f"redis://127.0.0.1:{port}/0"
    with serving(tmp_path, "--demo", REDIS_URL=url) as (_server, link):
        make_first_account(page, link)
        optimise(page, "Care home")
        expect(page.get_by_role("heading", name="Waiting to start")).to_be_visible()
        with redis_server(tmp_path, port), celery_worker(tmp_path, url):
            stop_and_open(page)
    assert stored(tmp_path, "SELECT sends > 1, attempts FROM rotaweb_run") == [(1, 1)]
