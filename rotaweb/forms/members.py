"""An account's place in a unit."""

from typing import Any

from django import forms
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.access.roles import may_manage
from rotaweb.models import Feed, Membership, Role, User, Worker
from solver.text import all_of

ROLE_SUMMARIES = {
    Role.HR: _("Accounts, people and pay; work patterns, crews and flexible shifts. Sees no health figures."),
    Role.PLANNER: _("Rosters, rules, leave and swaps. Sees no pay and no health figures."),
    Role.SAFETY: _("Hazards, measurements and rotations. Sees VO2max and questionnaires, and no pay."),
}


class MemberForm(forms.Form):
    username = UsernameField(
        label=_("Username"),
        max_length=150,
        validators=[UnicodeUsernameValidator()],
        help_text=_("What they log in with."),
    )
    roles = forms.MultipleChoiceField(
        label=_("Roles"), choices=Role.choices, required=False, widget=forms.CheckboxSelectMultiple
    )
    worker = forms.ModelChoiceField(
        label=_("Works here as"),
        queryset=Worker.objects.none(),
        required=False,
        empty_label=_("Nobody on the roster"),
        help_text=_("They get a page with that worker’s shifts, exposure, requests and swaps."),
    )

    namesake: User | None = None  # an account that they must confirm as this person's

    def __init__(self, data: Any = None, *, member: Membership, by: User) -> None:
        super().__init__(data, initial={"roles": member.roles, "worker": member.worker_id})
        self._member, self._by = member, by
        field = self.fields["worker"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = member.unit.workers.filter(Q(membership=None) | Q(pk=member.worker_id), archived_on=None)
        if member.pk:
            del self.fields["username"]

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        known = User.objects.filter(username__iexact=name).first()
        if known and known.memberships.filter(unit=self._member.unit).exists():
            raise forms.ValidationError(gettext("“{name}” is in this unit already.").format(name=known))
        if known and not (known == self._by or may_manage(self._by, known)):
            words = gettext(
                "“{name}” is taken. Choose another name: if that account is theirs, your link can add this unit to it."
            )
            raise forms.ValidationError(words.format(name=known))
        if known and known != self._by and self.data.get("same") != str(known.pk):
            self.namesake = known
            units = all_of(str(each.unit) for each in known.memberships.all()) or gettext("no unit")
            words = gettext("There is an account “{name}” already, in {units}.")
            raise forms.ValidationError(words.format(name=known, units=units))
        return known.username if known else name

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        if not self.errors and not (given["roles"] or given["worker"]):
            raise forms.ValidationError(gettext("Tick a role, or choose the worker that this is."))
        is_own = self._member.pk and self._member.user == self._by and not self._by.is_superuser
        if is_own and Role.HR not in given.get("roles", ()):
            raise forms.ValidationError(gettext("Only another HR admin can take that role from you."))
        return given

    def save(self) -> bool:
        """Whether the account is new."""
        member, given, known = self._member, self.cleaned_data, None
        if not member.pk:
            known = User.objects.filter(username=given["username"]).first()
            member.user = known or User.objects.create_user(given["username"])
        is_new = not (member.pk or known)
        if member.worker and member.worker != given["worker"]:
            Feed.objects.filter(worker=member.worker).delete()
        member.roles, member.worker = [role for role in Role.values if role in given["roles"]], given["worker"]
        member.save()
        return is_new
