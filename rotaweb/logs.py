"""An exception's message may quote a worker's pay or health, so the logs leave most out."""

import logging
import re
import traceback
from typing import Any

_HARMLESS = "OSError", "OperationalError", "InterfaceError", "ImportError", "RedisError"  # they tell of the machine
_SECRET_ADDRESS = re.compile(r"(/(?:join|welcome|calendars)/)[\w-]{30,}")


def discreet(error: BaseException) -> str:
    """The traceback, with each message replaced unless it is harmless."""
    parts, cause = list[str](), error
    for _depth in range(10):
        kind = type(cause)
        message = str(cause) if any(each.__name__ in _HARMLESS for each in kind.__mro__) else "(message left out)"
        frames = "".join(traceback.format_tb(cause.__traceback__))
        parts.append(f"Traceback (most recent call last):\n{frames}{kind.__name__}: {message}")
        if not (earlier := cause.__cause__ or (None if cause.__suppress_context__ else cause.__context__)):
            break
        cause = earlier
    return "\n\n".join(reversed(parts))


def keep_discreet() -> None:
    """For every logger and handler, Celery's too."""
    make = logging.getLogRecordFactory()

    def record(*arguments: Any, **options: Any) -> logging.LogRecord:
        made = make(*arguments, **options)
        if made.exc_info and made.exc_info[1]:
            made.exc_text = discreet(made.exc_info[1])
            made.exc_info = None
        if made.name.startswith(("django", "waitress", "axes")):
            made.msg, made.args = _SECRET_ADDRESS.sub(r"\1…", made.getMessage()), ()
        return made

    logging.setLogRecordFactory(record)
