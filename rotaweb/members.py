"""Who belongs to a unit: founding, inviting, resetting, deactivating and archiving."""

from datetime import timedelta
from unicodedata import combining, normalize

from axes.models import AccessAttempt
from axes.utils import reset as forget_failures
from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from rotaweb import trail
from rotaweb.access.roles import may_manage
from rotaweb.models import Ask, Feed, Invitation, Membership, Role, Token, Unit, User, Worker
from rotaweb.models.exchange import new_secret
from rotaweb.units import free_codes

LINK_DAYS = 7
_STROKED = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "\u0131": "i", "æ": "ae", "œ": "oe", "þ": "th", "’": ""}
)


def found(unit: Unit, user: User) -> None:
    """Whoever makes a unit has every role in it."""
    Membership.objects.create(unit=unit, user=user, roles=list(Role.values))
    trail.note(unit, user, _("Made the unit, with every role in it"))


def new_link(user: User, by: User | None) -> str:
    """Any earlier one stops working."""
    fields = {"given_by": by, "expires_at": timezone.now() + timedelta(LINK_DAYS)}
    Invitation.objects.update_or_create(
        user=user, defaults=fields | {"digest": Token.digest_of(secret := new_secret())}
    )
    return reverse("join", args=[secret])


def invited(secret: str) -> User | None:
    """A link is only as good as its giver's say over the account is now."""
    live = Invitation.objects.filter(expires_at__gt=timezone.now(), user__is_active=True)
    link = live.filter(digest=Token.digest_of(secret)).first()
    return link.user if link and (not link.given_by or may_manage(link.given_by, link.user)) else None


def used_link(user: User) -> None:
    Invitation.objects.filter(user=user).delete()
    forget_failures(username=user.username)
    note(user, user, _("Set the password of “{name}” through a link"))


def may_merge(invitee: User, user: User) -> bool:
    """The link proves who the invitation is for, and the login who owns the other account."""
    places = set(invitee.memberships.values_list("unit", flat=True))
    unused = invitee.last_login is None and not invitee.is_superuser
    return unused and bool(places) and not user.memberships.filter(unit__in=places).exists()


def merge(invitee: User, user: User) -> None:
    for member in invitee.memberships.select_related("unit"):
        with trail.watching(member.unit, user):
            member.user = user
            member.save()
    invitee.delete()


def locked_names() -> set[str]:
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    failed = AccessAttempt.objects.filter(failures_since_start__gte=settings.AXES_FAILURE_LIMIT, attempt_time__gt=since)
    return set(map(str, failed.values_list("username", flat=True)))


def _typeable(name: str) -> str:
    """Latin letters lose their marks, which another keyboard may lack."""
    plain = "".join(each for each in normalize("NFKD", name.casefold()) if not combining(each)).translate(_STROKED)
    return plain if plain.isascii() else name


def invite_workers(unit: Unit, by: User) -> list[tuple[Membership, str]]:
    """Each active worker who has no account, with the link to their new one."""
    workers = list(unit.workers.filter(active=True, membership=None))
    names = free_codes([_typeable(each.name) for each in workers], User.objects.values_list("username", flat=True))
    made = [
        unit.memberships.create(user=User.objects.create_user(name), worker=worker)
        for name, worker in zip(list(names), workers, strict=True)
    ]
    return [(each, new_link(each.user, by)) for each in made]


@transaction.atomic
def reset(user: User, by: User | None) -> str:
    """The old password, the sessions and the tokens all end, since someone else may have them."""
    words = _("Reset the password of “{name}”") if user.is_active else _("Let “{name}” in again")
    user.set_unusable_password()
    user.is_active = True
    user.save(update_fields=["password", "is_active"])
    user.tokens.all().delete()
    note(user, by, words)
    return new_link(user, by)


@transaction.atomic
def deactivate(user: User, by: User) -> None:
    user.set_unusable_password()  # or reactivating would revive the old sessions
    user.is_active = False
    user.save(update_fields=["password", "is_active"])
    user.tokens.all().delete()
    Invitation.objects.filter(user=user).delete()
    Feed.objects.filter(worker__membership__user=user).delete()
    note(user, by, _("Deactivated the account “{name}”"))


@transaction.atomic
def set_administrator(user: User, is_one: bool, by: User) -> None:
    user.is_superuser = is_one
    user.save(update_fields=["is_superuser"])
    note(user, by, _("Made “{name}” an administrator") if is_one else _("“{name}” is no longer an administrator"))


def note(user: User, by: User | None, words: str) -> None:
    for unit in (None, *(each.unit for each in user.memberships.select_related("unit"))):
        trail.note(unit, by, words.format(name=user))


def remove(member: Membership, by: User) -> None:
    """An account that is in no other unit is deactivated too."""
    if member.worker:
        Feed.objects.filter(worker=member.worker).delete()
    if _ends_account(member, by) and member.user.is_active:
        deactivate(member.user, by)
    member.delete()


def _ends_account(member: Membership, by: User) -> bool:
    return not member.user.is_superuser and member.user != by and member.user.memberships.count() == 1


@transaction.atomic
def archive(worker: Worker, by: User) -> None:
    worker.active, worker.archived_on = False, worker.archived_on or worker.unit.today()
    worker.save(update_fields=["active", "archived_on"])
    Feed.objects.filter(worker=worker).delete()
    for asks in (worker.asks.all(), worker.unit.asks.filter(colleague=worker)):
        asks.filter(state__in=Ask.OPEN).update(state=Ask.State.WITHDRAWN)
    member = Membership.objects.filter(worker=worker).first()
    if member and not _ends_account(member, by):
        member.delete()
    elif member:  # it stays listed, so that they can be let in again
        Membership.objects.filter(pk=member.pk).update(roles=[])
        if member.user.is_active:
            deactivate(member.user, by)
