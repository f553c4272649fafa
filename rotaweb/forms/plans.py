"""The forms for a stored plan's details, and for publishing it."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from rotaweb.models import Plan
from rotaweb.plans import plans_before


class PlanDetailsForm(forms.ModelForm):  # type: ignore[type-arg]
    previous = forms.ModelChoiceField(
        Plan.objects.none(),
        label=_("Follows on from"),
        required=False,
        empty_label=_("No earlier plan"),
        help_text=_("Rules look back into that plan."),
    )

    class Meta:
        model = Plan
        fields = ["name", "previous"]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        field, earlier = self.fields["previous"], plans_before(self.instance.unit, self.instance.first_day)
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = Plan.objects.filter(pk__in=[plan.pk for plan in earlier])
        if self.instance.brief.every or self.instance.published_at:
            del self.fields["previous"]


class PublishForm(forms.Form):
    seen = forms.CharField(required=False)
    reason = forms.CharField(label=_("Note"), max_length=2000, required=False, widget=forms.Textarea({"rows": 3}))

    def __init__(self, *arguments: Any, seen: str, valid: bool) -> None:
        """`seen` stands for all that the page shows, so that nobody publishes what they have not seen."""
        super().__init__(*arguments)
        self._seen, reason = seen, self.fields["reason"]
        if valid:
            reason.help_text = _("If you like. It is kept with this version.")
        else:
            reason.required, reason.label = True, _("Reason for publishing it all the same")
            reason.help_text = _("It is kept with this version, with your name and the breaches.")
            reason.error_messages["required"] = _("A plan that breaks a hard rule can only be published with a reason.")

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("seen") != self._seen:
            raise forms.ValidationError(_("The plan or its rules changed while this page was open. Check it again."))
        return self.cleaned_data
