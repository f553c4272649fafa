"""Wording shared by the solver's messages: translation, numbers and dates."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

MOST_NAMED = 8

_translate: Callable[[str], str] = str


def use_translator(translate: Callable[[str], str]) -> None:
    """Let the web application supply its catalogue, since this package can't import it."""
    global _translate
    _translate = translate


def gettext(message: str) -> str:
    return _translate(message)


def gettext_noop(message: str) -> str:
    return message


def number(value: int | float | Decimal | Fraction, places: int = 6) -> str:
    """Without trailing zeros, and with more places where fewer would show a small value as zero."""
    rounded = round(float(value), places) or round(float(value), 6) + 0.0
    return f"{rounded:.6f}".rstrip("0").rstrip(".")


def percent(share: Fraction | float) -> Fraction:
    """Rounded up to two places, so that a dose above its limit never reads as 100."""
    return Fraction(ceil(round(float(share) * 10_000, 6)), 100)


def duration(minutes: int | Fraction) -> str:
    """Rounded down, so that a safe time is never overstated."""
    if minutes < 120:
        return gettext("{minutes} min").format(minutes=number(Fraction(floor(10 * minutes), 10)))
    hours, rest = divmod(floor(minutes), 60)
    return (gettext("{hours} h {minutes} min") if rest else gettext("{hours} h")).format(hours=hours, minutes=rest)


def day_name(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def span_name(first: date, last: date) -> str:
    return day_name(first) if first == last else f"{day_name(first)} – {day_name(last)}"


def long_span_name(first: date, last: date) -> str:
    return " – ".join(f"{day:%A} {day.day} {day:%B}" for day in dict.fromkeys([first, last]))


def either(words: Iterable[str]) -> str:
    return _joined(list(words), gettext("{most} or {last}"))


def all_of(words: Iterable[str]) -> str:
    return _joined(list(words), gettext("{most} and {last}"))


def some_of(words: Sequence[str]) -> str:
    more = [gettext("{count} more").format(count=len(words) - MOST_NAMED)] if len(words) > MOST_NAMED else []
    return all_of([*words[:MOST_NAMED], *more])


def _joined(words: list[str], pattern: str) -> str:
    return pattern.format(most=", ".join(words[:-1]), last=words[-1]) if len(words) > 1 else "".join(words)
