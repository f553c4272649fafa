"""Form fields that follow from a solver record's own: those of its fields that have a title."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from django import forms
from django.utils.translation import gettext as _

from rotaweb.forms.base import NumberField
from solver.schema import Record


def mentions(annotation: Any, wanted: type) -> bool:
    return annotation is wanted or any(mentions(each, wanted) for each in get_args(annotation))


def fields_of(
    kind: type[Record], values: Mapping[str, Any], references: Sequence[tuple[str, str]] = ()
) -> dict[str, forms.Field]:
    """`references` are the choices for a field that holds several ids."""
    fields: dict[str, forms.Field] = {}
    for name, info in kind.model_fields.items():
        if not info.title:
            continue
        options: dict[str, Any] = {
            "label": _(info.title),
            "help_text": _(info.description) if info.description else "",
            "required": info.is_required(),
            "initial": values.get(name, None if info.is_required() else info.default),
        }
        if name in kind.choices:
            unchosen = [("", _("Choose…"))] if options["initial"] is None else []
            fields[name] = forms.ChoiceField(
                choices=[*unchosen, *((str(key), _(words)) for key, words in kind.choices[name].items())], **options
            )
        elif info.annotation is bool:
            fields[name] = forms.BooleanField(**options)
        elif info.annotation is str:
            fields[name] = forms.CharField(max_length=200, **options)
        elif mentions(info.annotation, str):
            fields[name] = forms.MultipleChoiceField(choices=references, widget=forms.CheckboxSelectMultiple, **options)
        else:
            fields[name] = NumberField(**options)
    return fields


def filled(kind: type[Record], cleaned: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: cleaned[name]
        for name, info in kind.model_fields.items()
        if info.title and cleaned.get(name) not in (None, "")
    }
