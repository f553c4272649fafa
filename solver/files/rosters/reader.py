"""From a file to who has which code on which day."""

from dataclasses import replace

from solver.calendar import MOST_DAYS
from solver.errors import InputError
from solver.files.dates import dated
from solver.files.rosters.blocks import Block, blocks_of
from solver.files.rosters.cells import read_block
from solver.files.rosters.dating import date_blocks
from solver.files.rosters.found import Corrections, Entry, Found
from solver.files.rosters.lists import read_list
from solver.files.rosters.sifting import read_legend
from solver.files.sheets import Sheet, encoding_doubts, read_sheets
from solver.files.tables import folded
from solver.problem import MOST_WORKERS
from solver.text import all_of, either
from solver.text import gettext as _

LONGEST_TEXT = 200


def read_roster(data: bytes, corrections: Corrections) -> Found:
    found = roster_in(read_sheets(data, corrections.encoding or None), corrections)
    found.notes[:0] = [] if corrections.encoding else encoding_doubts(data)
    return found


def roster_in(sheets: list[Sheet], corrections: Corrections) -> Found:
    found, by_sheet, blocks = Found(), dict[str, list[Entry]](), list[Block]()
    for sheet in _chosen(sheets, corrections.sheet, found):
        if (entries := read_list(sheet, found)) is not None:
            by_sheet[sheet.name] = entries
        elif own := [each for each in blocks_of(sheet) if each.body]:
            blocks += own
        else:
            read_legend(sheet.lines, found)
            found.notes += [_("The sheet “{name}” has no days, and is left out.").format(name=sheet.name)] * bool(
                sheet.lines
            )
    date_blocks(blocks, corrections.month)
    for block in blocks:
        read_legend(block.above, found)
        if entries := read_block(block, corrections, found):
            by_sheet.setdefault(block.sheet.name, []).extend(entries)
            found.days.update(block.days.values())
    found.sheets, found.entries = list(by_sheet), _joined(by_sheet)
    if found.faults:
        raise InputError(*found.faults)
    _check(found)
    if corrections.month and not corrections.first_day:
        first = dated(*corrections.month, 1)
        if not any(0 <= (day - first).days < 31 for day in found.days):
            found.notes.append(
                _("The file gives its own dates, from {first}, so the month given is not used.").format(
                    first=min(found.days)
                )
            )
    if corrections.first_day and (shift := corrections.first_day - min(found.days)):
        entries = [each._replace(day=each.day + shift) for each in found.entries]
        return replace(found, entries=entries, days={day + shift for day in found.days})
    return found


def _chosen(sheets: list[Sheet], name: str, found: Found) -> list[Sheet]:
    if name:
        if not (named := [each for each in sheets if folded(each.name) == folded(name)]):
            words = _("has no sheet “{name}”; use {known}")
            raise InputError(words.format(name=name[:60], known=either(f"“{each.name}”" for each in sheets)))
        return named
    if hidden := [f"“{each.name}”" for each in sheets if each.hidden and each.lines]:
        found.notes.append(_("Hidden sheets are left out: {names}.").format(names=all_of(hidden)))
    return [each for each in sheets if not each.hidden]


def _joined(by_sheet: dict[str, list[Entry]]) -> list[Entry]:
    """Sheets may overlap where they agree."""
    known: dict[tuple[str, object], tuple[str, str]] = {}
    for sheet, entries in by_sheet.items() if len(by_sheet) > 1 else ():
        for each in entries:
            other, code = known.setdefault(each[:2], (sheet, each.code))
            if other != sheet and code.casefold() != each.code.casefold():
                words = _("the sheets “{one}” and “{other}” differ on {worker}, {day}; choose one sheet")
                raise InputError(words.format(one=other, other=sheet, worker=each.worker, day=each.day))
    return list(dict.fromkeys(each for entries in by_sheet.values() for each in entries))


def _check(found: Found) -> None:
    if not found.entries:
        raise InputError(
            _("shows no roster: that needs a row or column of dates or day numbers, and names with shifts")
        )
    if (count := len({each.worker for each in found.entries})) > MOST_WORKERS:
        raise InputError(_("has {count} names, and a unit has room for {most}").format(count=count, most=MOST_WORKERS))
    if (max(found.days) - min(found.days)).days >= MOST_DAYS:
        words = _("runs from {first} to {last}, and a plan lasts {most} days at most")
        raise InputError(words.format(first=min(found.days), last=max(found.days), most=MOST_DAYS))
    if long := next(
        (text for each in found.entries for text in (each.worker, each.code) if len(text) > LONGEST_TEXT), None
    ):
        raise InputError(_("“{start}…” is too long for a name or a code").format(start=long[:40]))
