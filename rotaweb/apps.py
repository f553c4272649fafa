from django.apps import AppConfig
from django.utils.translation import gettext

from solver.text import use_translator


class RotawebConfig(AppConfig):
    name = "rotaweb"

    def ready(self) -> None:
        use_translator(gettext)
