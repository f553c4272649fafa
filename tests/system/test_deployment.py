"""The wheel, the settings behind TLS, and the very commands of docker-compose.yml."""

import json
import re
import secrets
import site as python_site
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path

import pytest
import yaml

from benchmarks.visitor import Visitor
from tests.servers import (
    BIN,
    PASSWORD,
    ROOT,
    Installation,
    environment,
    need,
    postgres_cluster,
    postgres_program,
    wait_for,
)

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def test_the_wheel_serves_the_demo_and_solves_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "env"], check=True)
    python, (wheel,), (packages,) = (
        tmp_path / "env/bin/python",
        tmp_path.glob("*.whl"),
        tmp_path.glob("env/lib/*/site-packages"),
    )
    subprocess.run(
        [sys.executable, "-m", "pip", "--python", python, "install", "-q", "--no-deps", "--no-index", wheel], check=True
    )
    # The libraries are borrowed. A folder that is added this way has its own links, as to the checkout, ignored.
    (packages / "libraries.pth").write_text("\n".join(python_site.getsitepackages()))
    with Installation(tmp_path, database="", PYTHONPATH="") as site:
        assert str(packages) in site.run(python, "-c", "import rotaweb, solver; print(solver.__file__)").stdout
        link = site.start([python.with_name("rotaweb"), "serve", "--demo", "--port", "0"], "web", r"(http://\S+)\n")[1][
            1
        ]
        (user := Visitor(link)).found(link, PASSWORD)
        unit = next(each["id"] for each in user.json("/api/v1/units") if each["name"].startswith("Press shop"))
        at = f"/api/v1/units/{unit}/runs"
        run = user.json(at, {"seconds": 300})["id"]
        wait_for(lambda: user.json(f"{at}/{run}")["plan"])
        files = set(re.findall(r'"(/static/[^"]+)"', user.get(f"/units/{unit}/compare/") + user.get("/api/v1/docs")))
        assert {"/static/css/base.css", "/static/plotly/plotly.min.js"} <= files
        assert all(user.get(each) for each in files if not each.endswith(".png"))
        solved = site.run(python.with_name("rotaweb"), "solve", "--example", "press-shop", "--json")
        assert json.loads(solved.stdout)["status"] == "optimal"


def test_behind_tls_the_deployment_check_is_clean_and_nothing_goes_in_the_clear(tmp_path):
    with Installation(tmp_path, ROTAWEB_URL="https://rota.example.org") as site:
        checked = site.run(sys.executable, ROOT / "manage.py", "check", "--deploy")
        assert checked.stdout == "System check identified no issues (0 silenced).\n", checked.stderr
        site.start_web()

        def ask(path, host="rota.example.org", scheme="https"):
            (connection := HTTPConnection("127.0.0.1", site.port)).request(
                "GET", path, headers={"Host": host, "X-Forwarded-Proto": scheme}
            )
            with connection.getresponse() as answer:
                connection.close()
                return answer.status, answer.headers

        status, headers = ask(site.link.removeprefix("https://rota.example.org"))
        assert (status, "Secure" in headers["Set-Cookie"], headers["Cache-Control"]) == (200, True, "private, no-store")
        assert "max-age" in headers["Strict-Transport-Security"]
        assert re.findall(r"(\S+) 'self' 'unsafe", headers["Content-Security-Policy"]) == ["style-src"]
        assert ask("/login/", scheme="http")[1]["Location"] == "https://rota.example.org/login/"
        assert (ask("/login/", "other.example.org")[0], ask("/healthz", "127.0.0.1", "http")[0]) == (400, 200)
        assert (tmp_path / "data" / "secret-key").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ROTAWEB_URL", "rota.example.org"),
        ("DATABASE_URL", "postgres://me:secret@host:port/x"),
        ("ROTAWEB_RUNS_EACH", "many"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, name, value):
    result = Installation(tmp_path, database="").run(BIN / "rotaweb", "serve", **{name: value})
    assert (result.returncode, result.stderr.startswith(f"rotaweb: {name} must be"), "secret" in result.stderr) == (
        2,
        True,
        False,
    )


def test_the_compose_file_has_no_secret_and_opens_one_port_to_this_machine():
    text, dockerfile = (ROOT / "docker-compose.yml").read_text(), (ROOT / "Dockerfile").read_text()
    assert set(re.findall(r"\$\{\w*PASSWORD(..)", text)) == {":?"}
    assert [port for each in COMPOSE.values() for port in each.get("ports", ())] == ["127.0.0.1:8000:8000"]
    assert json.loads(re.findall(r"(?m)^CMD (.*)", dockerfile)[0]) == COMPOSE["web"]["command"]
    assert re.findall(r"(?m)^USER (.*)", dockerfile) == ["10001"]


def test_the_compose_files_commands_make_a_healthy_stack_that_solves(tmp_path):
    """Only the hosts and ports are changed, to this machine's loopback."""
    chosen = {"POSTGRES_PASSWORD": secrets.token_hex(), "REDIS_PASSWORD": secrets.token_hex()}
    with (
        postgres_cluster("rotaweb", chosen["POSTGRES_PASSWORD"]) as (start, port),
        start(),
        Installation(tmp_path, "") as site,
    ):
        here = {"@postgres:": "@127.0.0.1:", "@redis:": "@127.0.0.1:", "0.0.0.0": "127.0.0.1"}
        here |= {"5432": str(port), "6379": str(site.redis_port), "8000": str(site.port), "$$": "$"}
        path = ":".join([str(BIN), str(Path(postgres_program("pg_isready")).parent), environment()["PATH"]])

        def local(text):
            text = re.sub("|".join(map(re.escape, here)), lambda found: here[found[0]], text)
            return re.sub(r"\$\{(\w+):[?-][^}]*\}", lambda found: chosen.get(found[1], ""), text)

        def variables(name):
            return {key: local(value) for key, value in COMPOSE[name]["environment"].items()} | {"PATH": path}

        def is_healthy(name):
            kind, *command = map(local, COMPOSE[name]["healthcheck"]["test"])
            return not site.run(*(["sh", "-c"] * (kind == "CMD-SHELL")), *command, **variables(name)).returncode

        def up(name, ready, *more):
            assert not is_healthy(name)
            found = site.start([*map(local, COMPOSE[name]["command"]), *more], name, ready, **variables(name))[1]
            wait_for(lambda: is_healthy(name))
            return found

        need("redis-server")
        making = [postgres_program("createdb"), "-h", "127.0.0.1", "-p", str(port), "-U", "rotaweb", "rotaweb"]
        assert (site.run(*making, **variables("web")).returncode, is_healthy("postgres")) == (0, True)
        up("redis", "Ready to accept", "--bind", "127.0.0.1", "--port", str(site.redis_port))
        link = up("web", r"(http://\S+)\n")[1]
        up("worker", r"ready\.")
        (user := Visitor(link)).found(link, PASSWORD)
        user.json("/api/v1/units", json.loads((ROOT / "tests/fixtures/first-release/problem.json").read_text()))
        user.json("/api/v1/units/1/runs", {"seconds": 300})
        wait_for(lambda: user.json("/api/v1/units/1/runs/1")["plan"])
        assert not any(each in site.logs("web") + site.logs("worker") for each in chosen.values())
