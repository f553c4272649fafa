"""A user's tokens for the API."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from rotaweb.access.request import user_of
from rotaweb.models import Token
from rotaweb.models.exchange import new_secret
from rotaweb.views.common import posted, saved


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What it is for"), max_length=100)


@never_cache
def index(request: HttpRequest) -> HttpResponse:
    tokens, secret = user_of(request).tokens, None
    if (revoked := request.POST.get("revoke", "")).isdecimal():
        tokens.filter(pk=int(revoked[:18])).delete()
        return saved(request, gettext("That token no longer works."))
    if (form := TokenForm(posted(request))).is_valid():
        tokens.create(name=form.cleaned_data["name"], digest=Token.digest_of(secret := new_secret()))
        form = TokenForm()
    return render(request, "accounts/tokens.html", {"form": form, "tokens": tokens.all(), "secret": secret})
