"""The web application and the command line. Private to Rotaweb."""

__all__: list[str] = []
