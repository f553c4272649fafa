from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django_htmx.http import HttpResponseClientRefresh

Handler = Callable[[HttpRequest], HttpResponse]

# Plotly needs inline styles, and makes its downloadable pictures from data and blob addresses.
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "base-uri 'none'; form-action 'self'"
)


def content_security_policy(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        return response

    return middleware


def whole_page_redirects(handle: Handler) -> Handler:
    """A session that has ended shows the login as a page, not inside the part that htmx asked for."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        return (
            HttpResponseClientRefresh() if getattr(request, "htmx", False) and response.status_code == 302 else response
        )

    return middleware
