"""`rotaweb new-password`, for an administrator whom nobody else can let in again."""

from argparse import Namespace

from django.conf import settings

from rotaweb.cli.installation import migrate, opened
from solver.errors import InputError


def run(options: Namespace) -> int:
    with opened(options):
        from rotaweb import members
        from rotaweb.models import User

        migrate()
        if not (user := User.objects.filter(username=options.name).first()):
            names = ", ".join(User.objects.filter(is_superuser=True).values_list("username", flat=True))
            raise InputError(f"there is no account “{options.name}”; the administrators are: {names or 'none'}")
        address = settings.CSRF_TRUSTED_ORIGINS[0] if settings.URL else f"http://127.0.0.1:{options.port}"
        print(f"Set the password here: {address}{members.reset(user, None)}")
    return 0
