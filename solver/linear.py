"""Whole-number linear expressions over numbered variables."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from fractions import Fraction
from math import gcd, lcm


class Linear:
    """Never changed once built. A *flag* is one that is a constant 0 or 1, a Boolean, or one minus a Boolean."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, int], constant: int = 0) -> None:
        self.terms, self.constant = terms, constant

    def __add__(self, other: Linear | int) -> Linear:
        return Linear(self.terms, self.constant + other) if isinstance(other, int) else total((self, other))

    def __sub__(self, other: Linear | int) -> Linear:
        return self + other * -1

    def __rsub__(self, other: int) -> Linear:
        return self * -1 + other

    def __mul__(self, factor: int) -> Linear:
        terms = {variable: weight * factor for variable, weight in self.terms.items()} if factor else {}
        return Linear(terms, self.constant * factor)


ZERO, ONE = Linear({}), Linear({}, 1)


def total(parts: Iterable[Linear]) -> Linear:
    terms: dict[int, int] = {}
    constant = 0
    for part in parts:
        constant += part.constant
        for variable, weight in part.terms.items():
            terms[variable] = terms.get(variable, 0) + weight
    return Linear({variable: weight for variable, weight in terms.items() if weight}, constant)


def common_step(values: Collection[Fraction]) -> Fraction:
    """The largest number of which each of these is a whole multiple; 1 if they are all zero."""
    return Fraction(gcd(*(each.numerator for each in values)) or 1, lcm(*(each.denominator for each in values)))
