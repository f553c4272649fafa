"""An account's roles in a unit."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _

from rotaweb.access.routes import HR, PLANNER, ROUTES, SAFETY, WHOLE_UNIT
from rotaweb.access.sight import Sight
from rotaweb.briefs import Brief
from rotaweb.models import Membership, Role, Run, Unit, User, Worker


class RolesNeededError(PermissionDenied):
    def __init__(self, roles: Iterable[Role]) -> None:
        names = _(" or ").join(str(role.label) for role in Role if role in roles)
        super().__init__(_("This needs the role {roles} in this unit.").format(roles=names))


@dataclass(frozen=True)
class Access:
    user: User
    unit: Unit
    roles: frozenset[Role]
    worker: Worker | None  # that the account is

    @classmethod
    def of(cls, user: User, unit_id: int) -> "Access":
        """To an outsider the unit does not exist."""
        unit = Unit.objects.filter(pk=unit_id).first()
        member = user.memberships.filter(unit=unit).select_related("worker").first()
        roles = frozenset(Role if user.is_superuser else map(Role, member.roles if member else ()))
        worker = member.worker if member and member.worker and not member.worker.archived_on else None
        if not unit or not user.is_active or not (roles or worker):
            raise Http404
        return cls(user, unit, roles, worker)

    def __contains__(self, route: str) -> bool:
        """So that a template can ask `if "crews" in access`."""
        return not self._lacking(route)

    def _lacking(self, route: str) -> frozenset[Role]:
        if route in WHOLE_UNIT:
            return frozenset(Role) - self.roles
        return frozenset() if self.roles & ROUTES[route] else ROUTES[route]

    def enter(self, route: str) -> None:
        if lacking := self._lacking(route):
            if route in WHOLE_UNIT:
                raise PermissionDenied(_("A whole unit holds pay and health figures, so this needs all three roles."))
            raise RolesNeededError(lacking)

    def need(self, roles: frozenset[Role]) -> None:
        if not self.roles & roles:
            raise RolesNeededError(roles)

    @property
    def sight(self) -> Sight:
        return Sight(pay=Role.HR in self.roles, health=Role.SAFETY in self.roles)

    def may_change(self, brief: Brief) -> bool:
        return bool(self.roles & changers(brief))

    def may_follow(self, run: Run) -> bool:
        return bool(self.roles & followers(run))


def changers(brief: Brief) -> frozenset[Role]:
    """A planner may change any plan, and the others those of their own kind."""
    return PLANNER | (SAFETY if brief.every else HR if brief.method else PLANNER)


def makers(brief: Brief) -> frozenset[Role]:
    """Crews and flexible shifts are chosen by their cost."""
    return HR if brief.method else changers(brief)


def followers(run: Run) -> frozenset[Role]:
    if run.task == Run.Task.FRONT and run.details.get("costed"):
        return HR
    return changers(run.brief) if run.task == Run.Task.REPAIR else makers(run.brief)


def units_of(user: User) -> QuerySet[Unit]:
    """Those in which they have a role."""
    if user.is_superuser:
        return Unit.objects.all()
    return Unit.objects.filter(pk__in=user.memberships.exclude(roles=[]).values("unit"))


def own_pages(user: User) -> QuerySet[Membership]:
    return user.memberships.filter(~Q(worker=None), worker__archived_on=None).select_related("unit")


def may_add_units(user: User) -> bool:
    return user.is_superuser or units_of(user).exists()


def may_manage(user: User, other: User) -> bool:
    """Whoever resets a password can become that account, so they must be able to give themselves all its roles."""
    if user == other or not user.is_active:
        return False
    if user.is_superuser or other.is_superuser:
        return user.is_superuser
    own = {each.unit_id for each in user.memberships.all() if Role.HR in each.roles}
    theirs = set(other.memberships.values_list("unit", flat=True))
    return bool(theirs) and theirs <= own
