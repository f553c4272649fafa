"""Tables and whole units, in and out."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from rotaweb import trail
from rotaweb.access.request import access_of, check_may_add_units, user_of
from rotaweb.exporting.units import as_json, unit_file
from rotaweb.forms.uploads import SheetForm, UnitFileForm, stem
from rotaweb.importing.tables import KINDS, import_table
from rotaweb.importing.tables.base import Kind
from rotaweb.importing.units import open_unit
from rotaweb.models import Unit
from rotaweb.usual import usual_problem
from rotaweb.views.common import as_download, page, posted, unit_view
from solver.errors import InputError
from solver.files.sheets import encoding_doubts
from solver.files.workbook import write_workbook
from solver.files.writing import XLSX, as_workbook


@unit_view
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    return page(
        request,
        unit,
        "files",
        "imports/index.html",
        kinds=[(key, each.title, each.summary) for key, each in KINDS.items() if each.opened_by in access_of(request)],
    )


def _kind(request: HttpRequest, key: str) -> Kind:
    if key not in KINDS:
        raise Http404
    access = access_of(request)
    access.enter(KINDS[key].opened_by)
    return KINDS[key](access.unit, access.sight)


@unit_view
def table(request: HttpRequest, unit: Unit, key: str) -> HttpResponse:
    form, kind = SheetForm(posted(request), request.FILES or None), _kind(request, key)
    if form.is_valid():
        name, data = form.contents()
        try:
            tally = import_table(kind, data)
        except InputError as error:
            form.refuse(error, name)
        else:
            words = _("{title}: {tally.added} added, {tally.changed} changed, {tally.same} as they were.")
            messages.success(request, words.format(title=kind.title, tally=tally))
            tally.notes += encoding_doubts(data)
            for note in tally.notes[:10]:
                messages.warning(request, note)
            return redirect(kind.section, unit.pk)
    return page(
        request, unit, "files", "imports/table.html", form=form, kind=kind, key=key, titles=kind.template()[0][:12]
    )


@unit_view
def template(request: HttpRequest, unit: Unit, key: str) -> HttpResponse:
    kind = _kind(request, key)
    trail.note(unit, user_of(request), _("Downloaded the table “{title}”").format(title=kind.title))
    return as_download(HttpResponse(as_workbook({str(kind.title): kind.template()}), XLSX), f"{unit} {key}", "xlsx")


def open_file(request: HttpRequest) -> HttpResponse:
    check_may_add_units(request)
    form = UnitFileForm(posted(request), request.FILES or None)
    if form.is_valid():
        name, data = form.contents()
        try:
            unit, is_new = open_unit(data, user_of(request), form.cleaned_data["name"], stem(name))
        except InputError as error:
            form.refuse(error, name)
        else:
            if not is_new:
                messages.success(
                    request, _("That file was opened before, as this unit. For a copy, give it another name.")
                )
            return redirect(unit)
    return render(request, "units/upload.html", {"form": form})


@unit_view
def problem_file(request: HttpRequest, unit: Unit) -> HttpResponse:
    trail.note_download(unit, user_of(request))
    return as_download(JsonResponse(usual_problem(unit).to_data(), json_dumps_params={"indent": 1}), unit.name, "json")


@unit_view
def whole_json(request: HttpRequest, unit: Unit) -> HttpResponse:
    trail.note_download(unit, user_of(request))
    return as_download(HttpResponse(as_json(unit), "application/json"), unit.name, "json")


@unit_view
def whole_workbook(request: HttpRequest, unit: Unit) -> HttpResponse:
    trail.note_download(unit, user_of(request))
    return as_download(HttpResponse(write_workbook(*unit_file(unit)), XLSX), unit.name, "xlsx")
