"""Finds the kinds of rule, hazard or assessment in a package, so that nothing has to list them."""

import pkgutil
import sys
from functools import reduce
from importlib import import_module
from operator import or_
from typing import Annotated, Any, TypeVar

from pydantic import Field

from solver.schema import Record

Base = TypeVar("Base", bound=Record)


def discover(package: str, base: type[Base], tag: str) -> dict[str, type[Base]]:
    for module in pkgutil.iter_modules(sys.modules[package].__path__):
        import_module(f"{package}.{module.name}")
    return _tagged(base, tag)


def any_of(kinds: dict[str, type[Base]], tag: str) -> Any:
    """The type of a field that holds one of them."""
    return Annotated[reduce(or_, kinds.values()), Field(discriminator=tag)]


def _tagged(base: type[Base], tag: str) -> dict[str, type[Base]]:
    found: dict[str, type[Base]] = {}
    for kind in base.__subclasses__():
        field = kind.model_fields[tag]
        found |= _tagged(kind, tag) if field.is_required() else {field.default: kind}
    return found
