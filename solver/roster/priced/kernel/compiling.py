"""How the kernel's functions are compiled."""

from collections.abc import Callable
from hashlib import blake2b
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])
_SOURCES = b"".join(each.read_bytes() for each in sorted(Path(__file__).parent.glob("*.py")))


def compiled(**options: Any) -> Callable[[Function], Function]:
    lean: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Callable[[Function], Function], njit(**lean, **options))


part = compiled(no_cpython_wrapper=True)
small = compiled(no_cpython_wrapper=True, forceinline=True)


def entry(function: Function) -> Function:
    """Numba's cache notices a change only in the function's own file, so its name is made from them all."""
    function.__qualname__ += f"_{blake2b(_SOURCES, digest_size=6).hexdigest()}"
    return compiled(cache=True, nogil=True)(function)
