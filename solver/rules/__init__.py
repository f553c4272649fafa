"""The kinds of rule. Each module here that defines a `Rule` is found and used."""

from typing import TYPE_CHECKING

from solver.kinds import any_of, discover
from solver.rules.base import Rule

KINDS = discover(__name__, Rule, "kind")  # type: ignore[type-abstract]

if TYPE_CHECKING:
    AnyRule = Rule
else:
    AnyRule = any_of(KINDS, "kind")
