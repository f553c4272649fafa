"""The form for a stored plan's name, and the plan that it follows on from."""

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
        if self.instance.brief.every:
            del self.fields["previous"]
