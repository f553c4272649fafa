"""Rules, and the leave and wishes that are rules with a page of their own."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rotaweb import units
from rotaweb.access.request import access_of
from rotaweb.forms.rules import RuleForm
from rotaweb.models import Rule, Unit
from rotaweb.units import leading_skill
from rotaweb.views.common import confirm_delete, page, posted, unit_view
from solver.presets import PRESETS
from solver.rules import KINDS
from solver.rules.selection import Who

RULES_A_PAGE = 300


def _stored(request: HttpRequest, unit: Unit, pk: int) -> Rule:
    stored = get_object_or_404(unit.rules, pk=pk)
    access_of(request).enter(_section(stored.definition["kind"]))
    return stored


def _section(kind: str) -> str:
    return "requests" if kind == "request" else "rules"


@unit_view
def index(request: HttpRequest, unit: Unit, section: str) -> HttpResponse:
    names = {
        (sort, each.code): each.name
        for sort in ("worker", "job", "shift", "hazard")
        for each in getattr(unit, f"{sort}s").all()
    }
    rules = unit.rules.filter if section == "requests" else unit.rules.exclude
    pages = Paginator(rules(definition__kind="request"), RULES_A_PAGE).get_page(request.GET.get("page"))
    rows = [
        {
            "stored": stored,
            "rule": (rule := stored.record()),
            "sentence": rule.sentence(lambda sort, id: names[sort, id]),
            "preset": PRESETS.get(stored.preset),
        }
        for stored in pages
    ]
    return page(request, unit, section, f"rules/{section}.html", rows=rows, pages=pages, presets=PRESETS)


@unit_view
def catalogue(request: HttpRequest, unit: Unit) -> HttpResponse:
    stand_ins = {
        "worker": "one",
        "partner": "other",
        "hazard": "hazard",
        "who": {"skills": [leading_skill(unit) or _("senior")]},
    }
    names = {"one": _("Someone"), "other": _("a colleague"), "hazard": _("a hazard’s load"), "job": _("some jobs")}
    topics: dict[str, list[dict[str, Any]]] = {}
    for key, kind in sorted(KINDS.items(), key=lambda each: -len(each[1].phrases)):
        for phrase in kind.phrases if _section(key) == "rules" else ():
            data = {name: value for name, value in stand_ins.items() if name in phrase.blanks()}
            data |= {"work": {"jobs": ["job"]}} if phrase.blanks().get("work") else {}
            wording = kind.model_validate({**data, **phrase.sample, **phrase.fixed}).wording(
                phrase, lambda sort, id: names[id]
            )
            topics.setdefault(_(kind.topic), []).append({"kind": key, "phrase": phrase.key, "wording": wording})
    return page(
        request,
        unit,
        "rules",
        "rules/catalogue.html",
        topics=topics,
    )


@unit_view
def new(request: HttpRequest, unit: Unit, kind: str, key: str) -> HttpResponse:
    phrase = next((each for each in KINDS[kind].phrases if each.key == key), None) if kind in KINDS else None
    if not phrase:
        raise Http404
    access_of(request).enter(_section(kind))
    who = None
    if _section(kind) == "rules" and "who" in phrase.blanks():  # as the catalogue's sentence had it
        if skill := leading_skill(unit):
            who = Who(skills=(skill,))
        elif request.method == "GET":
            messages.warning(
                request,
                _("Nobody has a skill such as “senior” yet. Give them under Workers, or choose people by name."),
            )
    form = RuleForm(posted(request), unit=unit, kind=KINDS[kind], phrase=phrase, who=who)
    return _edit(request, unit, Rule(unit=unit), kind, form)


@unit_view
def edit(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    stored = _stored(request, unit, pk)
    rule = stored.record()
    return _edit(
        request,
        unit,
        stored,
        rule.kind,
        RuleForm(posted(request), unit=unit, kind=type(rule), phrase=rule.phrase(), rule=rule),
    )


def _edit(request: HttpRequest, unit: Unit, stored: Rule, kind: str, form: RuleForm) -> HttpResponse:
    back = reverse(_section(kind), args=[unit.pk])
    if form.is_valid() and form.rule:
        if not stored.pk or form.rule != stored.record():
            stored.definition, stored.preset = form.rule.model_dump(mode="json"), ""
            stored.save()
        messages.success(request, _("Saved: {rule}.").format(rule=stored))
        return redirect(back)
    links = {"back": back, "delete": stored.pk and reverse("rule-delete", args=[unit.pk, stored.pk])}
    return page(request, unit, _section(kind), "rules/edit.html", form=form, title=_(KINDS[kind].topic), **links)


@require_POST
@unit_view
def switch(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    stored = _stored(request, unit, pk)
    stored.enabled = request.POST.get("enabled") == "yes"
    stored.save(update_fields=["enabled"])
    return redirect(_section(stored.definition["kind"]), unit.pk)


@unit_view
def delete(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    stored = _stored(request, unit, pk)
    section = _section(stored.definition["kind"])
    back, done = reverse(section, args=[unit.pk]), _("Deleted: {rule}.").format(rule=stored)
    return confirm_delete(request, unit, section, stored, back=back, then=back, done=done)


@require_POST
@unit_view
def add_preset(request: HttpRequest, unit: Unit, key: str) -> HttpResponse:
    if key not in PRESETS:
        raise Http404
    count = units.add_preset(unit, key)
    messages.success(
        request,
        _("Rules added: {count}.").format(count=count) if count else _("The unit has all of those rules already."),
    )
    return redirect("rules", unit.pk)
