"""Bad input, impossible problems and faults of our own, told in words that name the cause."""

from collections.abc import Iterable

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solver.text import gettext as _

MOST_SHOWN = 20


class InputError(Exception):
    """One or more faults in what a user supplied."""

    def __init__(self, *faults: str, most: int = MOST_SHOWN) -> None:
        distinct = list(dict.fromkeys(faults))
        # The line that counts the rest must survive being passed on in another error.
        if len(distinct) > most + 1:
            distinct[most:] = [_("…and {count} more.").format(count=len(distinct) - most)]
        self.faults = distinct
        super().__init__("\n".join(self.faults))

    def about(self, subject: object) -> "InputError":
        return InputError(*(f"{subject}: {fault}" for fault in self.faults), most=len(self.faults))

    @classmethod
    def from_validation(cls, error: ValidationError) -> "InputError":
        return cls(*(_fault(details) for details in error.errors()))


class ImpossibleError(Exception):
    """It is proved that no valid plan exists. The arguments are the reasons."""

    def __init__(self, *reasons: str, worker: str | None = None) -> None:
        super().__init__(*reasons)
        self.worker = worker  # whose own rules are enough to prove it


class DisagreementError(RuntimeError):
    """The judge rejects what a planner found or proved. That is a fault in Rotaweb, so the solve fails."""


def field_path(location: Iterable[str | int]) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")


def cause(details: ErrorDetails) -> str:
    context = details.get("ctx", {})
    match details["type"]:
        case "missing" | "missing_argument":
            return _("is missing")
        case "extra_forbidden" | "unexpected_keyword_argument":
            return _("is not a known field")
        case "union_tag_not_found":
            return _("needs a {tag}").format(tag=context["discriminator"].strip("'"))
        case "union_tag_invalid":
            words = _("the {name} “{tag}” is none of {expected_tags}")
            return words.format(name=context["discriminator"].strip("'"), **context)
        case "value_error":
            return str(context["error"])
        case "greater_than_equal":
            words = _("must be {ge} or more").format(**context)
        case "greater_than":
            words = _("must be more than {gt}").format(**context)
        case "less_than_equal":
            words = _("must be {le} or less").format(**context)
        case "too_long":
            return _("has more than the {max_length} entries allowed").format(**context)
        case "too_short":
            return _("needs at least {min_length}").format(**context)
        case "string_too_short":
            return _("may not be empty")
        case "date_parsing" | "date_from_datetime_parsing" | "date_from_datetime_inexact":
            words = _("must be a date like 2027-01-31")
        case "decimal_parsing" | "decimal_type":
            words = _("must be a number")
        case "tuple_type":
            words = _("must be a list")
        case "model_type" | "dict_type":
            words = _("must be an object with named fields")
        case _:
            words = details["msg"].replace("Input should", "must")
    given = details["input"]
    if isinstance(given, dict | list | tuple):
        return words
    return _("{cause} (it is {given})").format(cause=words, given=str(given)[:60] or _("empty"))


def _fault(details: ErrorDetails) -> str:
    return f"{path}: {cause(details)}" if (path := path_of(details)) else cause(details)


def path_of(details: ErrorDetails) -> str:
    location = list(details["loc"])
    # pydantic puts a record's kind in the path; the file has no such level.
    if location[:1] in (["rules"], ["hazards"]) and len(location) > 2:
        del location[2]
    elif location[2:3] == ["assessment"] and len(location) > 3:
        del location[3]
    return field_path(location)
