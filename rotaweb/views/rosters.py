"""Bringing in a roster: the file, a preview to correct, and its names and codes."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from rotaweb import members, trail
from rotaweb.access.request import check_may_add_units, enter, user_of
from rotaweb.forms.rosters import CorrectionsForm, MatchForm
from rotaweb.forms.uploads import SheetForm, stem
from rotaweb.importing.rosters import import_roster
from rotaweb.models import Unit, Upload
from rotaweb.units import TEMPLATES, set_up
from rotaweb.views.common import page, posted
from solver.errors import InputError
from solver.files.decoding import is_workbook, legacy_encoding
from solver.files.rosters.dating import MonthNeededError
from solver.files.rosters.found import Found
from solver.files.rosters.reader import read_roster, roster_in
from solver.files.sheets import read_sheets

SHOWN_NAMES, SHOWN_DAYS = 15, 42
KEPT_FOR = timedelta(days=1)


def _page(request: HttpRequest, unit: Unit | None, name: str, **shown: Any) -> HttpResponse:
    template = f"imports/{name}.html"
    return page(request, unit, "files", template, **shown) if unit else render(request, template, shown)


def _unit(request: HttpRequest, unit_id: int | None) -> Unit | None:
    if unit_id is not None:
        return enter(request, unit_id, "roster-upload").unit
    check_may_add_units(request)
    return None


def upload(request: HttpRequest, unit_id: int | None = None) -> HttpResponse:
    """With no unit, the roster starts one."""
    unit = _unit(request, unit_id)
    form = SheetForm(posted(request), request.FILES or None)
    if form.is_valid():
        name, data = form.contents()
        try:
            read_sheets(data)
        except InputError as error:
            form.refuse(error, name)
        else:
            Upload.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
            return redirect(
                "roster-preview", Upload.objects.create(user=user_of(request), unit=unit, name=name, data=data).pk
            )
    return _page(request, unit, "upload", form=form)


def _upload(request: HttpRequest, pk: int) -> Upload | None:
    if found := Upload.objects.filter(pk=pk, user=user_of(request)).first():
        _unit(request, found.unit_id)
        return found
    messages.warning(
        request, _("That file has been brought in already, or was kept too long. Send it again if need be.")
    )
    return None


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    if not (file := _upload(request, pk)):
        return redirect("units")
    form, data = CorrectionsForm(request.GET), bytes(file.data)
    corrections, found, error, sheets = form.corrections(), None, None, []
    try:
        found = roster_in(sheets := read_sheets(data, corrections.encoding or None), corrections)
    except InputError as fault:
        error = fault
    needs_month, guess = isinstance(error, MonthNeededError), not is_workbook(data) and legacy_encoding(data)
    form.offer([each.name for each in sheets if each.lines], found, needs_month, bool(guess))
    shown = {
        "file": file,
        "form": form,
        "found": found,
        "needs_month": needs_month,
        "guessed": guess and not corrections.encoding,
    }
    faults = error.about(file.name or _("The pasted text")).faults if error else []
    raw = next(
        (each.lines for each in sheets if each.lines and not each.hidden and corrections.sheet in ("", each.name)), []
    )
    sample = _sample(found) if found else {"raw": [cells[:SHOWN_DAYS] for _number, cells in raw[:8]]}
    return _page(request, file.unit, "preview", faults=faults, **shown, **sample)


def _sample(found: Found) -> dict[str, Any]:
    names, days = list(dict.fromkeys(each.worker for each in found.entries)), sorted(found.days)
    cells: dict[tuple[str, object], list[str]] = {}
    for each in found.entries:
        cells.setdefault(each[:2], []).append(each.code)
    rows = [(name, ["+".join(cells.get((name, day), ())) for day in days[:SHOWN_DAYS]]) for name in names[:SHOWN_NAMES]]
    cut = len(names) > SHOWN_NAMES or len(days) > SHOWN_DAYS
    return {
        "people": len(names),
        "first": days[0],
        "last": days[-1],
        "days": days[:SHOWN_DAYS],
        "rows": rows,
        "cut": cut,
    }


def match(request: HttpRequest, pk: int) -> HttpResponse:
    if not (file := _upload(request, pk)):
        return redirect("units")
    back = f"{reverse('roster-preview', args=[pk])}?{request.GET.urlencode()}"
    try:
        found = read_roster(bytes(file.data), CorrectionsForm(request.GET).corrections())
        form = MatchForm(posted(request), unit=file.unit, found=found, title=stem(file.name))
    except InputError as error:
        messages.warning(request, " ".join(error.faults))
        return redirect(back)
    if form.is_valid():
        try:
            return _bring_in(request, file, found, form)
        except InputError as error:
            form.add_error(None, error.faults)
    return _page(request, file.unit, "match", file=file, form=form, names=form.names(), back=back)


@transaction.atomic
def _bring_in(request: HttpRequest, file: Upload, found: Found, form: MatchForm) -> HttpResponse:
    given, unit = form.cleaned_data, file.unit
    if not Upload.objects.filter(pk=file.pk).delete()[0]:  # a second press
        return redirect("units")
    if not unit:
        set_up(
            unit := Unit(name=given["unit_name"], time_zone=given["time_zone"]),
            TEMPLATES["empty"],
            (),
            given["presets"],
        )
        members.found(unit, user_of(request))
    with trail.watching(unit, user_of(request)):
        plan, is_new = import_roster(unit, found, form.decisions, user_of(request))
    if not is_new:
        messages.success(request, _("This roster is here already, as “{plan}”.").format(plan=plan))
        return redirect(plan)
    if file.unit:
        messages.success(request, _("The roster is brought in."))
        return redirect(plan)
    messages.success(
        request,
        _("The roster is in. Check the demand and contract hours taken from it, add skills, and press Optimise."),
    )
    return redirect(unit)
