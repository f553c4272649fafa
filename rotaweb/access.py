"""Who may see which unit. The pages and the API both ask here."""

from django.db.models import QuerySet

from rotaweb.models import Unit, User


def units_of(user: User) -> QuerySet[Unit]:
    return Unit.objects.all() if user.is_active else Unit.objects.none()
