"""Calendar feeds, and the page that gives and revokes their addresses."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from rotaweb.exporting.feeds import feed_of
from rotaweb.models import Feed, Unit
from rotaweb.views.common import page, saved, unit_view


@login_not_required
@require_safe
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    return HttpResponse(feed_of(get_object_or_404(Feed, secret=secret).worker), "text/calendar; charset=utf-8")


@never_cache
@unit_view
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    feeds = Feed.objects.filter(worker__unit=unit)
    if (revoked := request.POST.get("revoke", "")).isdecimal():
        feeds.filter(worker=int(revoked[:18])).delete()
        return saved(request, _("That address no longer works."))
    if wanted := request.POST.get("give"):
        for worker in unit.workers.filter(active=True, feed=None):
            if wanted in ("all", str(worker.pk)):
                Feed.objects.get_or_create(worker=worker)
        return saved(request, _("Give each worker their own address, and nobody else."))
    addresses = {each.worker_id: request.build_absolute_uri(reverse("feed", args=[each.secret])) for each in feeds}
    rows = [(each, addresses.get(each.pk)) for each in unit.workers.all() if each.active or each.pk in addresses]
    return page(
        request, unit, "files", "imports/feeds.html", rows=rows, lacking=not all(address for _worker, address in rows)
    )
