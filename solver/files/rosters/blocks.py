"""Cuts a sheet into blocks, each with one header of days. A sheet whose days run down is turned first."""

from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise, zip_longest

from solver.files import words
from solver.files.rosters.heads import Header, continuation, header_in, lone_date
from solver.files.rosters.weeks import with_weeks_dated
from solver.files.sheets import Sheet, column_name
from solver.files.tables import Line
from solver.files.words import bare
from solver.text import gettext as _

MOST_TURNED = 3000  # rows


@dataclass
class Block:
    sheet: Sheet
    turned: bool
    header: Header
    top: Line
    above: list[Line]  # titles, since the block before
    body: list[Line] = field(default_factory=list)
    days: dict[int, date] = field(default_factory=dict)  # by column

    @property
    def has_left_margin(self) -> bool:
        """Where there is none, the sheet is written from right to left."""
        first = min(self.header.heads)
        return any(any(cells[:first]) for _number, cells in self.body)

    def where(self, line: int, column: int | None = None) -> str:
        if not self.turned:
            return self.sheet.where(line, column)
        if column is not None:
            return self.sheet.where(column + 1, line - 1)
        names = [_("sheet “{name}”").format(name=self.sheet.name)] * bool(self.sheet.name)
        return ", ".join([*names, _("column {column}").format(column=column_name(line - 1))])

    def column_label(self, column: int) -> str:
        return str(column + 1) if self.turned else column_name(column)


def cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def blocks_of(sheet: Sheet) -> list[Block]:
    blocks = _either_way(sheet) or _either_way(with_weeks_dated(sheet._replace(lines=sheet.lines[:MOST_TURNED])))
    return [panel for block in blocks for panel in _panels(block)]


def _panels(block: Block) -> list[Block]:
    """Weeks or teams that stand side by side, each with its own column of names."""
    heads, top = block.header.heads, block.top[1]
    names = {text for _number, cells in block.body for text in cells[: min(heads)] if not text.isdecimal()} - {""}
    cuts = [0]
    for column, following in pairwise(sorted(heads)):
        for gap in range(column + 1, following):
            known = sum(cell(cells, gap) in names for _number, cells in block.body)
            if words.NAME.fullmatch(bare(cell(top, gap))) or 2 * known > len(names):
                cuts.append(gap)
                break
    panels = []
    for start, stop in pairwise([*cuts, max(heads) + 100]) if len(cuts) > 1 else ():
        head, *body = ((number, [""] * start + cells[start:stop]) for number, cells in (block.top, *block.body))
        header = Header({column: each for column, each in heads.items() if start <= column < stop}, block.header.sure)
        panels.append(replace(block, header=header, top=head, body=[line for line in body if any(line[1])], days={}))
    return panels or [block]


def _either_way(sheet: Sheet) -> list[Block]:
    across = _cut(sheet, sheet.lines, False)
    if any(each.header.sure for each in across):
        return [each for each in across if each.header.sure]
    down = _cut(sheet, _turned(sheet.lines), True)
    if any(each.header.sure for each in down):
        return [each for each in down if each.header.sure]
    return across or down or _one_day(sheet)


def _turned(lines: list[Line]) -> list[Line]:
    by_number = {number: cells for number, cells in lines if number <= MOST_TURNED}
    rows = [by_number.get(number, []) for number in range(1, max(by_number, default=0) + 1)]
    return [(number, list(cells)) for number, cells in enumerate(zip_longest(*rows, fillvalue=""), 1) if any(cells)]


def _cut(sheet: Sheet, lines: list[Line], turned: bool) -> list[Block]:
    blocks: list[Block] = []
    loose: list[Line] = []
    for line in lines:
        header, last = header_in(line[1]), blocks[-1] if blocks else None
        if last and last.header.sure and header and not header.sure:
            header = None
        if last and not header and last.body and _is_labelled_alike(line[1], last):
            header = continuation(line[1], last.header)
        if last and header and not last.body and header.heads.keys() & last.header.heads.keys():
            # Two rows of days, such as dates over day numbers: the fuller one counts.
            if any(each.year for each in header.heads.values()) > any(each.year for each in last.header.heads.values()):
                last.header = header
            last.above, last.top = [*last.above, last.top], line
        elif header:
            blocks.append(Block(sheet, turned, header, line, _titles(last) if last else loose))
        else:
            (last.body if last else loose).append(line)
    return blocks


def _is_labelled_alike(cells: list[str], block: Block) -> bool:
    """Whether what stands before the days is nothing, or as in the header but for a number."""
    first, top = min(block.header.heads), block.top[1]
    pairs = zip_longest(cells[:first], top[:first], fillvalue="")
    return all(not one or one.strip("0123456789 ") == other.strip("0123456789 ") for one, other in pairs)


def _titles(before: Block) -> list[Line]:
    """Takes from the end of a block the lines that belong to the next: titles, and weekdays."""
    titles: list[Line] = []
    while before.body:
        cells = before.body[-1][1]
        labels = [(place, text) for place, column in enumerate(before.header.heads) if (text := cell(cells, column))]
        is_title = len(set(filter(None, cells))) == 1 or not any(cells[: min(before.header.heads)])
        if not (
            is_title
            or (len(labels) > 4 and words.weekday_shifts(labels) and words.OTHER_TITLE.fullmatch(bare(cells[0])))
        ):
            break
        titles.insert(0, before.body.pop())
    return titles


def _one_day(sheet: Sheet) -> list[Block]:
    for place, (number, cells) in enumerate(sheet.lines[:10]):
        heads = {column: head for column, text in enumerate(cells) if column and (head := lone_date(text))}
        if len(heads) == 1 and any(words.NAME.fullmatch(bare(text)) for text in cells):
            return [
                Block(sheet, False, Header(heads, True), (number, cells), sheet.lines[:place], sheet.lines[place + 1 :])
            ]
    return []
