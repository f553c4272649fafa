"""What the server says of itself."""

import sys

from django.contrib.auth.decorators import login_not_required
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.templatetags.static import static

from rotaweb.models import User


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    User.objects.exists()
    return HttpResponse("ok\n", content_type="text/plain")


@login_not_required
def icon(request: HttpRequest) -> HttpResponse:
    """Browsers ask for it where an answer is no whole page."""
    return redirect(static("logo.svg"))


def fault(request: HttpRequest) -> HttpResponse:
    """Without the request, since reading its user takes the database."""
    unreachable = isinstance(sys.exception(), OperationalError | InterfaceError)
    return HttpResponse(render_to_string("500.html", {"unreachable": unreachable}), status=503 if unreachable else 500)
