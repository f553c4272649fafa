"""`rotaweb serve`."""

import signal
import sys
from argparse import Namespace
from typing import Any

from django.conf import settings
from waitress.server import create_server

from rotaweb.cli.installation import migrate, opened
from solver.errors import InputError

THREADS = 8


def run(options: Namespace) -> int:
    with opened(options):
        from rotaweb import demo, first_account
        from rotaweb.runs import background

        migrate()
        if options.demo:
            demo.load_examples()
        link = first_account.link()

    from rotaweb.wsgi import application

    server = _server(application, options)
    local = f"http://127.0.0.1:{getattr(server, 'effective_port', options.port)}"
    address = settings.CSRF_TRUSTED_ORIGINS[0] if settings.URL else local
    print(f"Rotaweb keeps its data in {_whereabouts()}. Stop it with Ctrl-C.")
    if settings.REDIS_URL:
        print("Runs go to Redis. Start a worker with: rotaweb worker")
    if options.host != "127.0.0.1" and not address.startswith("https:"):
        print("Passwords and pages are not encrypted. For other machines, put TLS in front and set ROTAWEB_URL.")
    print(f"Make the first account here: {address}{link}" if link else f"Open {address}/", flush=True)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    try:
        server.run()
    finally:
        background.stop()
    return 0


def _whereabouts() -> str:
    database = settings.DATABASES["default"]
    return str(settings.DATA_DIR) if "sqlite" in database["ENGINE"] else f"the PostgreSQL database {database['NAME']}"


def _server(application: Any, options: Namespace) -> Any:
    proxied: dict[str, Any] = {
        "trusted_proxy": settings.PROXY,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    try:
        return create_server(
            application,
            host=options.host,
            port=options.port,
            threads=THREADS,
            connection_limit=1000,
            asyncore_use_poll=True,
            **(proxied if settings.URL else {}),
        )
    except ValueError:
        raise InputError(f"“{options.host}” is not an address of this machine") from None
    except OSError as error:
        raise InputError(f"port {options.port} can't be used ({error.strerror}); choose another with --port") from None
