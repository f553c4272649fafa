"""Problems, plans, rules, the judge and the planners. Private to Rotaweb, and free of Django."""

__all__: list[str] = []
