"""Who is asking, for the pages and the API alike."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils.translation import gettext as _

from rotaweb.access.roles import Access, may_add_units
from rotaweb.access.sight import Sight
from rotaweb.models import User


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def enter(request: HttpRequest, unit_id: int, route: str) -> Access:
    access = Access.of(user_of(request), unit_id)
    access.enter(route)
    request.META["rotaweb.access"] = access
    return access


def access_of(request: HttpRequest) -> Access:
    access: Access = request.META["rotaweb.access"]
    return access


def sight_of(request: HttpRequest) -> Sight:
    return access_of(request).sight


def check_may_add_units(request: HttpRequest) -> None:
    if not may_add_units(user_of(request)):
        raise PermissionDenied(_("Only someone with a role in some unit can add another."))
