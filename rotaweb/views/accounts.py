from django.contrib import auth, messages
from django.contrib.auth import views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm, BaseUserCreationForm, PasswordChangeForm, SetPasswordForm
from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _

from rotaweb import first_account, members
from rotaweb.models import User
from rotaweb.views.common import posted

_BACKEND = "django.contrib.auth.backends.ModelBackend"


class FirstAccountForm(BaseUserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["username"]
        help_texts = {"username": ""}


@login_not_required
@transaction.atomic
def make_first_account(request: HttpRequest, token: str) -> HttpResponse:
    if not first_account.accepts(token):
        return render(request, "accounts/link_used.html", status=404)
    form = FirstAccountForm(posted(request))
    if form.is_valid():
        form.instance.is_superuser = True
        auth.login(request, user := form.save(), _BACKEND)
        members.note(user, user, _("Made the first account, “{name}”"))
        return redirect("units")
    return render(request, "accounts/first.html", {"form": form})


@login_not_required
@transaction.atomic
def join(request: HttpRequest, secret: str) -> HttpResponse:
    if not (user := members.invited(secret)):
        return render(request, "accounts/link_used.html", status=404)
    own = request.user if isinstance(request.user, User) and members.may_merge(user, request.user) else None
    if own and "merge" in request.POST:
        members.merge(user, own)
        return redirect("units")
    form = SetPasswordForm(user, posted(request))
    if form.is_valid():
        form.save()
        members.used_link(user)
        auth.login(request, user, _BACKEND)
        return redirect("units")
    return render(request, "accounts/join.html", {"form": form, "account": user, "own": own})


class LoginForm(AuthenticationForm):
    def clean_username(self) -> str:
        """Phones begin with a capital."""
        name: str = self.cleaned_data["username"]
        # SQLite knows the case of ASCII letters alone.
        alike = User.objects.filter(Q(username__iexact=name) | Q(username=name.lower()))
        known = alike.filter(username=name).first() or alike.first()
        return known.username if known else name


@login_not_required
def log_in(request: HttpRequest) -> HttpResponse:
    context = {"no_accounts": not User.objects.exists()}
    view = views.LoginView.as_view(template_name="accounts/login.html", form_class=LoginForm, extra_context=context)
    response = view(request)
    assert isinstance(response, HttpResponse)
    return response


class ChangePassword(views.PasswordChangeView):
    template_name = "accounts/password.html"
    success_url = reverse_lazy("units")

    def form_valid(self, form: PasswordChangeForm) -> HttpResponse:
        messages.success(self.request, _("Your password is changed."))
        return super().form_valid(form)
