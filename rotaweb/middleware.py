from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from solver.files.decoding import MOST_BYTES

Handler = Callable[[HttpRequest], HttpResponse]

# Plotly needs inline styles, and makes its downloadable pictures from data and blob addresses.
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "base-uri 'none'; form-action 'self'; object-src 'none'; frame-ancestors 'none'"
)


def private_pages(handle: Handler) -> Handler:
    """No script but our own files runs, and a shared computer keeps no page after its user has logged out."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        response.headers.setdefault("Cache-Control", "private, no-store")
        return response

    return middleware


def bare_head(handle: Handler) -> Handler:
    """Django leaves it to the server to drop the body of an answer to HEAD, and Waitress leaves it to us."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        if request.method == "HEAD" and not response.streaming:
            response.content = b""
        return response

    return middleware


def size_limit(handle: Handler) -> Handler:
    """Before anything reads the body."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if not length.isdecimal() or int(length) <= settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            return handle(request)
        words = _("This is larger than the {size} MB allowed.").format(size=MOST_BYTES // 2**20)
        if request.path.startswith("/api/"):
            return JsonResponse({"faults": [words]}, status=413)
        return HttpResponse(render_to_string("413.html", {"words": words}), status=413)

    return middleware


def whole_page_redirects(handle: Handler) -> Handler:
    """A session that has ended shows the login as a page, not inside the part that htmx asked for."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        return (
            HttpResponseClientRefresh() if getattr(request, "htmx", False) and response.status_code == 302 else response
        )

    return middleware
