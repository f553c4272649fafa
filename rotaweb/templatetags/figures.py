"""How figures and dates read on a page."""

from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

from django import template
from django.utils.translation import gettext as _

from solver.text import day_name, number

register = template.Library()
Figure = int | float | Decimal | Fraction | None


@register.filter
def figure(value: Figure, places: int = 2) -> str:
    if value is None:
        return _("unknown")
    whole, point, rest = number(abs(float(value)), places).partition(".")
    return f"{'−' * (value < 0)}{int(whole):,}{point}{rest}"


@register.filter
def signed(value: Figure, places: int = 2) -> str:
    return "–" if value is None else "+" * (value > 0) + figure(value, places)


@register.filter
def trend(change: Figure) -> str:
    return "same" if not change else "better" if change < 0 else "worse"


@register.filter
def until(first: date, last: date) -> str:
    if first == last:
        return f"{day_name(first)} {first.year}"
    return f"{day_name(first)}{f' {first.year}' * (first.year != last.year)} – {day_name(last)} {last.year}"


@register.filter
def in_zone(moment: datetime, zone: str) -> str:
    local = moment.astimezone(ZoneInfo(zone))
    return f"{local.day} {local:%b %Y, %H:%M}"
