"""An edit as the editor's script sends it."""

from typing import Annotated, Self

from django.utils.translation import gettext as _
from pydantic import BaseModel, Field, ValidationError

from rotaweb.editing.edits import PinChange
from solver.errors import InputError
from solver.grid import Change, Slot, held_from_key

MOST_BYTES = 20_000_000  # every cell of 300 workers for a year
_Key = Annotated[str, Field(max_length=1000, pattern=r"^[^\x00]*$")]


class SentEdit(BaseModel):
    key: Annotated[str, Field(pattern=r"^[\w-]{8,64}$")]
    note: _Key = ""
    cells: list[tuple[_Key, _Key, _Key, _Key]] = []  # a worker, a slot, what it held and what it is to hold
    pins: list[tuple[_Key, _Key, bool]] = []

    @classmethod
    def read(cls, body: bytes) -> Self:
        if len(body) > MOST_BYTES:
            raise InputError(_("That is too much for one edit. Make it in parts."))
        try:
            return cls.model_validate_json(body)
        except ValidationError as error:
            raise InputError.from_validation(error) from None

    def changes(self) -> list[Change]:
        return [Change(worker, slot_from(slot), *map(held_from_key, held)) for worker, slot, *held in self.cells]

    def pin_changes(self) -> list[PinChange]:
        return [PinChange(worker, slot_from(slot), pinned) for worker, slot, pinned in self.pins]


def slot_from(key: str) -> Slot:
    try:
        return Slot.from_key(key)
    except (ValueError, IndexError):
        raise InputError(_("The plan has no such day or period.")) from None
