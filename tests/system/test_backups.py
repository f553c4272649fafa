"""Backups and upgrades, through the commands and against running servers."""

import shutil
import sqlite3
import sys
import threading
from contextlib import ExitStack, closing

from benchmarks.visitor import Visitor
from tests.servers import PASSWORD, POSTGRES, ROOT, Installation, new_database, postgres_cluster

RELEASED = ROOT / "tests" / "fixtures" / "first-release"


def logged_in(site, name="admin"):
    user = Visitor(site.link)
    user.post("/login/", username=name, password=PASSWORD)
    return user


def rows_of(path):
    with closing(sqlite3.connect(path)) as file:
        tables = [
            name
            for (name,) in file.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND name LIKE 'rotaweb%'")
        ]
        return {table: file.execute(f"SELECT count(*) FROM {table}").fetchone()[0] for table in tables}


def test_a_backup_while_serving_restores_while_serving_and_into_the_other_database(tmp_path):
    with ExitStack() as stack:
        site = stack.enter_context(Installation(tmp_path))
        assert site.rotaweb("restore", RELEASED / "rotaweb.sqlite3").returncode == 0
        site.start_web()
        user, writer, done = logged_in(site), logged_in(site), threading.Event()
        whole, other = user.json("/units/1/unit.json"), "/units/2/workers/paste/"
        user.post("/units/new/", name="Busy", template="empty", time_zone="UTC", first_weekday="mon")

        def write():
            for count in range(300):
                if not done.is_set():
                    writer.post(other, names=f"One {count}\nOther {count}")

        (thread := threading.Thread(target=write)).start()
        result = site.rotaweb("backup", backup := tmp_path / "night.sqlite3")
        done.set()
        thread.join()
        assert (result.returncode, backup.stat().st_mode & 0o777) == (0, 0o600)
        with closing(sqlite3.connect(backup)) as file:
            counts = [
                file.execute(f"SELECT count(*) FROM {rows}").fetchone()[0]
                for rows in (
                    "rotaweb_worker WHERE unit_id = 2",
                    "rotaweb_event WHERE text LIKE 'Added the worker “One%'",
                )
            ]
        assert counts == [2 * counts[1], counts[1]], "one moment"
        assert not any(
            key.encode() in backup.read_bytes() for (key,) in site.sql("SELECT session_key FROM django_session")
        )

        user.post("/units/1/delete/")
        assert "What was there is kept" in site.rotaweb("restore", backup).stdout
        user.get("/")
        assert "/login/" in user.place
        assert logged_in(site).json("/units/1/unit.json") == whole

        address = ""
        if not POSTGRES:
            start, port = stack.enter_context(postgres_cluster())
            stack.enter_context(start())
            address = stack.enter_context(new_database(f"postgres://postgres@127.0.0.1:{port}/postgres"))
        (tmp_path / "moved").mkdir()
        moved = stack.enter_context(Installation(tmp_path / "moved", address))
        assert moved.rotaweb("restore", backup).returncode == 0
        moved.start_web()
        user = logged_in(moved)
        assert user.json("/units/1/unit.json") == whole
        assert "Third" in user.post(
            "/units/new/", name="Third", template="three-shifts", time_zone="UTC", first_weekday="mon"
        )


def test_what_is_no_whole_backup_is_refused_and_changes_nothing(tmp_path):
    data = (RELEASED / "rotaweb.sqlite3").read_bytes()
    for name, content in {"cut": data[: len(data) // 2], "text": b"worker,day", "empty": b"", "later": data}.items():
        (tmp_path / name).write_bytes(content)
    with closing(sqlite3.connect(tmp_path / "later")) as file, file:
        file.execute(
            "INSERT INTO django_migrations (app, name, applied) VALUES ('rotaweb', '9999_later', '2099-01-01')"
        )
    with Installation(tmp_path) as site:
        assert "there is no Rotaweb database here" in site.rotaweb("backup").stderr
        for name in ("cut", "text", "empty", "later"):
            result = site.rotaweb("restore", name)
            assert (result.returncode, ("later version" if name == "later" else "not a backup") in result.stderr) == (
                2,
                True,
            )
        assert "exists already" in site.rotaweb("backup", "text").stderr
        assert "there is no Rotaweb database here" in site.rotaweb("backup").stderr


def test_a_damaged_database_is_set_aside_by_a_restore(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "rotaweb.sqlite3").write_bytes(b"damaged" * 1000)
    with Installation(tmp_path, database="") as site:
        assert "set aside" in site.rotaweb("restore", RELEASED / "rotaweb.sqlite3").stdout
        assert site.sql("SELECT name FROM rotaweb_unit") == [("Invented ward",)]


def test_an_upgrade_is_backed_up_first_and_leaves_everyone_their_units(tmp_path):
    (tmp_path / "data").mkdir()
    shutil.copy(RELEASED / "rotaweb.sqlite3", tmp_path / "data")
    with Installation(tmp_path, database="") as site:
        older = [sys.executable, ROOT / "manage.py", "migrate", "rotaweb", "0006"]
        assert site.run(*older, ROTAWEB_SCRATCH="1").returncode == 0
        before = rows_of(tmp_path / "data" / "rotaweb.sqlite3")
        site.start_web().terminate()
        site.stack.close()
        site.start_web()
        (backup,) = (tmp_path / "data" / "backups").iterdir()
        assert rows_of(backup) == before
        assert logged_in(site, "planner").json("/units/1/unit.json")["name"] == "Invented ward"
        link = site.rotaweb("new-password", "admin", "--port", str(site.port)).stdout.split()[-1]
        assert "All accounts" in Visitor(link).post(link, new_password1=PASSWORD * 2, new_password2=PASSWORD * 2)
