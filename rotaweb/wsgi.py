"""The web application, with the threads that look after its runs."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "rotaweb.settings")

application = get_wsgi_application()

from rotaweb.runs import background  # noqa: E402  (it needs the models, which the line above loads)

background.start()
