"""The pages on which accounts are invited, given roles, reset and deactivated, and workers archived."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rotaweb import members
from rotaweb.access.request import user_of
from rotaweb.access.roles import may_manage
from rotaweb.forms.members import ROLE_SUMMARIES, MemberForm
from rotaweb.models import Event, Membership, Unit, User
from rotaweb.published import shifts_ahead
from rotaweb.views.common import page, posted, saved, unit_view

EVENTS_A_PAGE = 100


@unit_view
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    shown = {
        "members": unit.memberships.select_related("user", "worker", "user__invitation"),
        "locked": members.locked_names(),
        "lacking": unit.workers.filter(active=True, membership=None).count(),
        "administrators": User.objects.filter(is_superuser=True, is_active=True),
    }
    return page(request, unit, "members", "members/index.html", **shown)


@unit_view
def edit(request: HttpRequest, unit: Unit, pk: int | None = None) -> HttpResponse:
    user = user_of(request)
    member = Membership(unit=unit) if pk is None else get_object_or_404(unit.memberships, pk=pk)
    if member.pk and "remove" in request.POST and member.user != user:
        members.remove(member, user)
        messages.success(request, _("{name} no longer has a place in this unit.").format(name=member.user))
        return redirect("members", unit.pk)
    form = MemberForm(posted(request), member=member, by=user)
    if form.is_valid():
        if form.save():
            return _links(request, unit, [(member, members.new_link(member.user, user))])
        words = _("{name} is saved.") if pk else _("{name} has an account already, and can now open this unit.")
        if not member.user.is_active:
            words = _("{name} is saved. The account is deactivated: open it to let them in again.")
        messages.success(request, words.format(name=member))
        return redirect("members", unit.pk)
    shown = {
        "cards": zip(form["roles"], ROLE_SUMMARIES.values(), strict=True),
        "locked": members.locked_names(),
        "account": member.pk and member.user,
        "manageable": member.pk and may_manage(user, member.user),
        "back": reverse("members", args=[unit.pk]),
    }
    return page(request, unit, "members", "members/edit.html", form=form, member=member, **shown)


@require_POST
@unit_view
def invite_workers(request: HttpRequest, unit: Unit) -> HttpResponse:
    made = members.invite_workers(unit, user_of(request))
    return _links(request, unit, made) if made else redirect("members", unit.pk)


def _links(request: HttpRequest, unit: Unit, made: list[tuple[Membership, str]]) -> HttpResponse:
    links = [(each.user, each.worker, request.build_absolute_uri(link)) for each, link in made]
    back = reverse("members", args=[unit.pk])
    return page(request, unit, "members", "members/links.html", links=links, days=members.LINK_DAYS, back=back)


def accounts(request: HttpRequest) -> HttpResponse:
    if not user_of(request).is_superuser:
        raise PermissionDenied(_("This page is for the installation’s administrators."))
    everyone = User.objects.order_by("username").select_related("invitation").prefetch_related("memberships__unit")
    shown = {"accounts": everyone, "events": _events(request, Event.objects.filter(unit=None))}
    return render(request, "members/accounts.html", shown | {"locked": members.locked_names()})


def account(request: HttpRequest, pk: int) -> HttpResponse:
    user, other, wish = user_of(request), User.objects.filter(pk=pk).first(), request.POST.get("do")
    if not other or not may_manage(user, other):
        raise PermissionDenied(_("Only an administrator, or an HR admin of all its units, can change another account."))
    first = other.memberships.first()
    back = reverse("accounts") if user.is_superuser or not first else reverse("members", args=[first.unit_id])
    if wish == "reset":
        links = [(other, None, request.build_absolute_uri(members.reset(other, user)))]
        return render(request, "members/links.html", {"links": links, "days": members.LINK_DAYS, "back": back})
    if wish == "deactivate":
        members.deactivate(other, user)
        return saved(request, _("{name} can no longer log in.").format(name=other))
    if wish in ("promote", "demote") and user.is_superuser:
        members.set_administrator(other, wish == "promote", user)
        return saved(request, _("{name} is saved.").format(name=other))
    return render(request, "members/account.html", {"account": other, "manageable": True, "back": back})


@unit_view
def archive(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    worker = get_object_or_404(unit.workers, pk=pk)
    member = unit.memberships.filter(worker=worker).first()
    is_own = member and member.user == user_of(request)
    if "restore" in request.POST:
        worker.active = True
        worker.save()
        messages.success(request, _("{name} is in new plans again.").format(name=worker))
        if member and not member.user.is_active:
            messages.warning(request, _("Their account is still deactivated. Make a new link to let them in again."))
            return redirect("member", unit.pk, member.pk)
    elif request.method == "POST" and not is_own:
        members.archive(worker, user_of(request))
        messages.success(request, _("{name} is archived. Past plans stay whole.").format(name=worker))
    else:
        shown = {"worker": worker, "member": member, "is_own": is_own, "ahead": len(shifts_ahead(worker))}
        return page(request, unit, "workers", "members/archive.html", **shown)
    return redirect("workers", unit.pk)


@unit_view
def trail(request: HttpRequest, unit: Unit) -> HttpResponse:
    return page(request, unit, "trail", "members/trail.html", events=_events(request, unit.events.all()))


def _events(request: HttpRequest, events: QuerySet[Event]) -> object:
    if sought := request.GET.get("find", "").replace("\0", "").strip():
        events = events.filter(text__icontains=sought) | events.filter(user__username__iexact=sought)
    return Paginator(events.select_related("user"), EVENTS_A_PAGE).get_page(request.GET.get("page"))
