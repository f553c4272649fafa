from django.apps import AppConfig
from django.conf import settings
from django.db.models.signals import pre_migrate
from django.utils.translation import gettext

from rotaweb import logs
from solver.text import use_translator


class RotawebConfig(AppConfig):
    name = "rotaweb"

    def ready(self) -> None:
        from rotaweb import backups  # it needs the models

        use_translator(gettext)
        pre_migrate.connect(backups.before_migrating, sender=self)
        if not settings.DEBUG:
            logs.keep_discreet()
