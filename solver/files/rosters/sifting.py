"""Tells a block's workers from its totals, legend and notes."""

import re
from collections import Counter
from collections.abc import Iterator

from solver.files import words
from solver.files.figures import read_span
from solver.files.rosters.blocks import Block
from solver.files.rosters.dating import is_named
from solver.files.rosters.found import Found
from solver.files.rosters.rows import Row, is_figure, is_shift
from solver.files.tables import Line
from solver.files.words import bare
from solver.text import gettext as _

_MEANING = re.compile(r"(\S{1,12}?)\s*(?:=|:(?!\d\d)| [-–] )\s*(\S.*)", re.DOTALL)
_BARE_MEANING = re.compile(r"([A-Z][A-Z\d/]{0,3}) +(\S.*)")  # as in “E 07:00-15:00, AL annual leave”
LONGEST_CODE = 12  # longer text in a lone cell is a note


def with_work(block: Block, rows: list[Row], found: Found) -> Iterator[Row]:
    lettered = [row for row in rows if row.label and not all(map(is_figure, row.codes.values()))]
    lettered = [row for row in lettered if not _is_heading(block, row)]
    usage = Counter(code for row in lettered for code in set(row.codes.values()))
    numbered = not lettered or 4 * sum(any(map(is_figure, row.codes.values())) for row in lettered) > len(lettered)
    kept: list[Row] = []
    in_legend = False
    for row in rows:
        label, figures = bare(row.label), row.codes and all(map(is_figure, row.codes.values()))
        first = bare(next(filter(None, row.cells)))
        in_legend = (in_legend and len(row.codes) < 5) or bool(
            kept and words.LEGEND.fullmatch(first) and ":" in first[-1:] + ":" * (len(first.split()) == 1)
        )
        if _is_heading(block, row):
            continue
        meanings = _meanings(row) if in_legend or _is_aside(row, usage, kept) else None
        if meanings is not None:
            found.legend |= meanings
            why = "" if meanings or in_legend else _("a note")
        elif not row.codes:
            found.idle += [row.label] * bool(row.label)
            continue
        elif (
            figures
            and (
                not (numbered or _is_among(row, lettered))
                or not row.label
                or words.TOTAL.fullmatch(label)
                or _counts(row, kept)
            )
        ) or (
            words.TOTAL.fullmatch(label)
            and all(usage[code] <= 1 for code in row.codes.values())
            and not is_shift(label)
        ):
            why = _("figures, not shifts")
        else:
            kept.append(row)
            yield row
            continue
        if why:
            found.notes.append(
                _("Left out as {why}: {where} (“{text}”).").format(
                    why=why, where=block.where(row.number), text=(row.label or next(filter(None, row.cells)))[:40]
                )
            )


def only_people(block: Block, rows: list[Row], found: Found) -> list[Row]:
    """Without rows of events, signatures, fractions of cover, or the names of those in charge."""
    names, usage = {row.label for row in rows}, Counter(code for row in rows for code in set(row.codes.values()))
    fractions = [row for row in rows if all(re.fullmatch(r"\d+ ?/ ?\d+", code) for code in row.codes.values())]

    def is_aside(row: Row) -> bool:
        codes = set(row.codes.values())
        strange = (
            len(rows) > 3
            and len(row.codes) < 4
            and all(usage[code] == 1 and len(code) > 4 and not is_shift(code) for code in codes)
        )
        titled = words.ASIDE.fullmatch(bare(row.label).rstrip(":")) and not any(usage[code] > 1 for code in codes)
        return bool(
            titled
            or codes <= names
            or (strange and row.after_gap)
            or (row in fractions and 2 * len(fractions) < len(rows))
        )

    for row in (asides := list(filter(is_aside, rows))):
        note = _("Left out as {why}: {where} (“{text}”).")
        found.notes.append(note.format(why=_("a note"), where=block.where(row.number), text=row.label[:40]))
    return [row for row in rows if all(row is not each for each in asides)]


def read_legend(lines: list[Line], found: Found) -> None:
    """From titles, or from a sheet with no days."""
    for number, cells in lines[:200]:
        for code, meaning in _meanings(Row(number, "", "", {}, cells, False)).items():
            found.legend.setdefault(code, meaning)


def _is_among(row: Row, lettered: list[Row]) -> bool:
    """Whether it stands with the workers and is named as they are, although its codes are all numbers."""
    near = {each.number - row.number for each in lettered} & {-1, 1}
    named_alike = " " in row.label and all(" " in each.label for each in lettered) and not is_shift(row.label)
    return len(set(row.codes.values())) <= 2 and (len(near) == 2 or (bool(near) and named_alike))


def _is_heading(block: Block, row: Row) -> bool:
    """Weekdays, the header again, or one title across the whole row."""
    if row.codes and row.label and set(row.codes.values()) == {row.label}:
        return True
    if is_named(block, row.cells):
        return False
    by_weekday = {(block.days[column].weekday(), code) for column, code in row.codes.items()}
    weekdays = len(by_weekday) == len(dict(by_weekday)) and len({code for _day, code in by_weekday}) >= min(
        4, len(block.days)
    )
    return bool(row.label) or (weekdays and len(row.codes) == len(block.days))


def _is_aside(row: Row, usage: Counter[str], kept: list[Row]) -> bool:
    """Whether it is a legend's line or a note, and no worker's."""
    texts = list(dict.fromkeys(filter(None, row.cells)))
    if all(_MEANING.fullmatch(text) for text in texts):
        return True
    own = [code for code in set(row.codes.values()) if usage[code] <= bool(row.label) and not is_figure(code)]
    if not row.codes or len(set(row.codes.values())) > 4 or (row.label and not (kept and own)):
        return False
    if not row.label:
        return bool(own) and len(row.codes) < 5 + 400 * (len(texts) == 1)
    explains = usage[row.label] > 0 and len(texts) <= 3
    return explains or (
        len(own) == len(set(row.codes.values()))
        and all(len(code) > LONGEST_CODE and not read_span(code) for code in own)
        and row.after_gap
    )


def _meanings(row: Row) -> dict[str, str]:
    texts = [
        text
        for text in dict.fromkeys(filter(None, row.cells))
        if not words.LEGEND.fullmatch(bare(text)) or _MEANING.search(text)
    ]
    parts = [
        part
        for text in texts
        for part in re.split(r"[;,]\s*(?=\S{1,6}\s*=)", re.sub(r"(?i)^(key|legend\w*):\s*", "", text))
    ]
    if found := {match[1]: match[2] for part in parts if (match := _MEANING.fullmatch(part))}:
        return found
    listed = [part for each in parts for part in re.split(r"[;,]\s*", each)]
    if len(listed) > len(parts) and all(pairs := [_BARE_MEANING.fullmatch(part) for part in listed]):
        return {each[1]: each[2] for each in pairs if each}
    return {texts[0]: " ".join(texts[1:])} if len(texts) > 1 and len(texts[0]) <= 6 else {}


def _counts(row: Row, above: list[Row]) -> bool:
    """Whether it is, on every day, the number of some code above it, or their sum."""
    if len(above) < 2 or len(row.codes) < 5:
        return False
    columns = {column: Counter(each.codes[column] for each in above if column in each.codes) for column in row.codes}
    tallies = [{column: own[code] for column, own in columns.items()} for code in set().union(*columns.values())]
    tallies.append({column: own.total() for column, own in columns.items()})
    tallies.append(
        {column: sum(count for code, count in own.items() if code.isdecimal()) for column, own in columns.items()}
    )
    tallies.append(
        {
            column: sum(int(code) * count for code, count in own.items() if code.isdecimal())
            for column, own in columns.items()
        }
    )
    return any({column: str(count) for column, count in each.items()} == row.codes for each in tallies)
