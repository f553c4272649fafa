"""`rotaweb serve`."""

import os
import signal
import sys
from argparse import Namespace

import django
from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError
from waitress.server import create_server

from rotaweb import folders
from solver.errors import InputError


def run(options: Namespace) -> int:
    if options.data_dir:
        os.environ["ROTAWEB_DATA_DIR"] = str(options.data_dir)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "rotaweb.settings")
    try:
        folders.secret_key(folders.data_dir())
        django.setup()
        call_command("migrate", verbosity=0)
    except OSError as error:
        raise InputError(f"the data folder can't be used: {error.filename}: {error.strerror}") from None
    except DatabaseError as error:
        raise InputError(f"the database can't be opened: {error}") from None

    from rotaweb import demo, first_account

    if options.demo:
        demo.load_examples()

    from rotaweb.wsgi import application

    try:
        server = create_server(application, host="127.0.0.1", port=options.port, threads=8)
    except OSError as error:
        raise InputError(f"port {options.port} can't be used ({error.strerror}); choose another with --port") from None
    address = f"http://127.0.0.1:{getattr(server, 'effective_port', options.port)}"
    print(f"Rotaweb keeps its data in {settings.DATA_DIR}. Stop it with Ctrl-C.")
    if settings.REDIS_URL:
        print("Runs go to Redis. Start a worker with: celery -A rotaweb.celery worker")
    link = first_account.link()
    print(f"Make the first account here: {address}{link}" if link else f"Open {address}/", flush=True)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    server.run()
    return 0
