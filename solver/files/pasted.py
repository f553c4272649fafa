"""What the readers of pasted lists share: their lines, and faults told by line."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from solver.errors import InputError
from solver.files.tables import Line, rows
from solver.text import gettext as _

MOST_CHARACTERS = 2_000_000
LONGEST_NAME = 200
NOTES_TITLE = r"^(note|comment|remark)"


class Faults(list[str]):
    @contextmanager
    def noting(self, line: int, name: str) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            where = (
                _("Line {line} ({name})").format(line=line, name=name[:40])
                if name
                else _("Line {line}").format(line=line)
            )
            self.append(f"{where}: {error}" + "." * (not str(error).endswith("?")))

    def tell(self) -> None:
        if self:
            raise InputError(*self)


def lines_of(text: str) -> list[Line]:
    if len(text) > MOST_CHARACTERS:
        raise InputError(_("This is longer than the {most:,} characters allowed.").format(most=MOST_CHARACTERS))
    text = re.sub(r"\r\n?", "\n", text)
    return rows(text, separator_of(text))


def separator_of(text: str) -> str:
    """That of the most lines. A comma comes last, since it may be a decimal one."""
    lines = text.splitlines()
    return max([each for each in "\t;|," if each in text] or ",", key=lambda each: sum(each in line for line in lines))
