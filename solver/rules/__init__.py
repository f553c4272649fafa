"""The kinds of rule. Each module here that defines a `Rule` is found and used; nothing lists them."""

import pkgutil
from functools import reduce
from importlib import import_module
from operator import or_
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from solver.rules.base import Rule

for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

KINDS: dict[str, type[Rule]] = {kind.model_fields["kind"].default: kind for kind in Rule.__subclasses__()}

if TYPE_CHECKING:
    AnyRule = Rule
else:
    AnyRule = Annotated[reduce(or_, KINDS.values()), Field(discriminator="kind")]
