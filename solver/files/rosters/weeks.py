"""A week that is headed by weekdays alone, with its date in a title such as “Week commencing 1 March 2027”."""

import re
from datetime import date, timedelta

from solver.files.dates import readings_of
from solver.files.sheets import Sheet
from solver.files.words import bare, is_weekday, weekday_shifts

FEWEST_DAYS = 5
_DATE = re.compile(
    r"\d{1,4}[-./]\d\d?[-./]\d{1,4}|\d\d?(?:st|nd|rd|th|\.)? [^\W\d]+,? \d{4}|[^\W\d]+ \d\d?(?:st|nd|rd|th)?,? \d{4}"
)


def with_weeks_dated(sheet: Sheet) -> Sheet:
    """The title's date must fall on the first weekday or, for a week ending, on the last."""
    lines, title = [], sheet.name
    for number, cells in sheet.lines:
        title = next((text for text in cells if len(text) > 7 and _DATE.search(bare(text))), title)
        words = [(column, text) for column, text in enumerate(cells) if text]
        spans = [
            (skip, stop) for skip in range(3) for stop in range(min(len(words), skip + 42), skip + FEWEST_DAYS - 1, -1)
        ]
        named = sum(is_weekday(bare(text).strip(".")) for _column, text in words[: FEWEST_DAYS + 3])
        for first, stop in spans if named >= FEWEST_DAYS else ():
            if found := _DATE.search(bare(title)):
                labels = [(place, text) for place, (_column, text) in enumerate(words[first:stop])]
                if start := _start(found[0], bare(title), labels):
                    dates = {words[first + place][0]: (start + timedelta(place)).isoformat() for place, _text in labels}
                    cells, title = [dates.get(column, text) for column, text in enumerate(cells)], ""
                    break
        lines.append((number, cells))
    return sheet._replace(lines=lines)


def _start(text: str, title: str, labels: list[tuple[int, str]]) -> date | None:
    if min(len(label) for _place, label in labels) < 2 or not (weekdays := weekday_shifts(labels)):
        return None
    back = timedelta(len(labels) - 1 if re.search(r"ending|w/e", title) else 0)
    starts = {day - back for day in readings_of(text) if (day - back).weekday() in weekdays}
    return starts.pop() if len(starts) == 1 else None
