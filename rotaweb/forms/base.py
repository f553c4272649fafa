"""What the forms share: plain inputs, and validation by the solver's own records."""

from decimal import Decimal
from typing import Any

from django import forms
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from pydantic import ValidationError

from rotaweb.access.roles import Access
from rotaweb.models import Named, Unit
from rotaweb.units import free_code
from solver.errors import cause
from solver.schema import check_date, check_id
from solver.text import number


class NumberField(forms.DecimalField):
    def __init__(self, **options: Any) -> None:
        options.setdefault("widget", forms.NumberInput({"step": "any"}))
        super().__init__(**options)

    def prepare_value(self, value: Any) -> Any:
        return number(value) if isinstance(value, Decimal) else value


class DateField(forms.DateField):
    def __init__(self, **options: Any) -> None:
        options["widget"] = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
        super().__init__(**options)

    def validate(self, value: Any) -> None:
        super().validate(value)
        try:
            if value:
                check_date(value)
        except ValueError as error:
            raise forms.ValidationError(as_sentence(str(error))) from None


def plain_input(field: "models.Field[Any, Any]", **options: Any) -> forms.Field | None:
    if isinstance(field, models.TimeField):
        options["widget"] = forms.TimeInput({"type": "time"}, format="%H:%M")
    elif isinstance(field, models.DateField):
        options["form_class"] = DateField
    elif isinstance(field, models.DecimalField):
        options["form_class"] = NumberField
    return field.formfield(**options)


def as_sentence(words: str) -> str:
    return f"{capfirst(words)}."


def report(form: forms.BaseForm, error: ValidationError) -> None:
    """Puts each of a record's faults beside its field."""
    for details in error.errors():
        name = str(details["loc"][0]) if details["loc"] else None
        form.add_error(name if name in form.fields else None, as_sentence(cause(details)))


class RecordForm(forms.ModelForm):  # type: ignore[type-arg]
    """Edits one of a unit's rows, and accepts it only if the solver would."""

    class Meta:
        formfield_callback = plain_input

    def __init__(self, *arguments: Any, unit: Unit, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.unit = self.instance.unit = unit
        for name in self.fields.keys() & {"job", "shift", "worker", "hazard"}:
            field = self.fields[name]
            assert isinstance(field, forms.ModelChoiceField)
            field.queryset = getattr(unit, f"{name}s").all()
            field.empty_label = _("Choose…") if field.required else _("Any")

    def keep_to(self, access: Access) -> None:
        """Drops the fields that are not for these roles."""

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if not self.errors:
            try:
                self.instance.record()
            except ValidationError as error:
                report(self, error)


class NamedForm(RecordForm):
    """The id is offered once, and made from the name if it is left empty."""

    most: int

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        row: Named = self.instance
        self._others = type(row)._default_manager.filter(unit=self.unit).exclude(pk=row.pk)
        code = self.fields["code"]
        code.required, code.disabled = False, bool(row.pk)
        code.help_text = (
            _("Used in files, and can’t be changed.")
            if row.pk
            else _("Used in files. Leave it empty to have one made.")
        )

    def clean_name(self) -> str:
        name = " ".join(self.cleaned_data["name"].split())
        if name.casefold() in (other.name.casefold() for other in self._others):
            raise forms.ValidationError(
                _("“{name}” is there already. Add something that tells the two apart.").format(name=name)
            )
        return name

    def clean_code(self) -> str:
        codes = [other.code for other in self._others]
        code = self.cleaned_data["code"] or free_code(self.cleaned_data.get("name", ""), codes)
        if code.casefold() in map(str.casefold, codes):
            raise forms.ValidationError(_("The id “{code}” is taken.").format(code=code))
        try:
            return check_id(code)
        except ValueError as error:
            raise forms.ValidationError(as_sentence(str(error))) from None

    def clean(self) -> dict[str, Any] | None:
        if len(self._others) >= self.most:
            self.add_error(None, _("A unit has room for {most} of these.").format(most=self.most))
        return super().clean()
