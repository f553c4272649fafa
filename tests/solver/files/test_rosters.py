"""One invented roster, drawn at random and laid out in the ways that people keep them."""

import csv
import io
from datetime import date, datetime, timedelta
from random import Random

import jdatetime
import pytest

from solver.errors import InputError
from solver.files.rosters.dating import MonthNeededError
from solver.files.rosters.found import Corrections
from solver.files.rosters.reader import read_roster
from tests.solver.files.books import ods, rewritten, xls, xlsx, zipped

NAMES = ["Ångström, Lé", "O'Neill, Pat", "Weiß, Jürgen", "Ito, Ken", "de la Peña, Zoé", "Singh, Dev", "Day, May"]
MARCH = (2027, 3)
PERSIAN = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


class Roster:
    def __init__(self, seed=0, first=date(2027, 3, 1), length=31, codes=("M", "E", "N", "AL", "", ""), names=NAMES):
        random, self.names = Random(seed), names
        self.days = [first + timedelta(day) for day in range(length)]
        self.cells = {(name, day): random.choice(codes) for name in names for day in self.days}
        self.entries = {(*key, code) for key, code in self.cells.items() if code}

    def rows(self, days=None):
        return [[name, *(self.cells[name, day] for day in days or self.days)] for name in self.names]

    def grid(self, title=date.isoformat, days=None, corner="Name"):
        return [[corner, *map(title, days or self.days)], *self.rows(days)]

    def weeks(self):
        return [self.days[first : first + 7] for first in range(0, len(self.days), 7)]

    def tally(self, label, code):
        return [label, *(sum(self.cells[name, day] == code for name in self.names) for day in self.days)]

    def by_shift(self, joint):
        codes = sorted({code for _name, _day, code in self.entries})
        names = (
            [joint.join(n for n in self.names if self.cells[n, day] == code) for code in codes] for day in self.days
        )
        return [["Date", *codes], *([day.isoformat(), *own] for day, own in zip(self.days, names, strict=True))]


def text(rows, separator=",", encoding="utf-8"):
    csv.writer(out := io.StringIO(), delimiter=separator).writerows(rows)
    return out.getvalue().encode(encoding)


def turned(rows):
    return list(map(list, zip(*rows, strict=True)))


def number(day):
    return day.day


def midnight(day):
    return datetime(day.year, day.month, day.day)


def read(data, month=None, **corrections):
    return set(read_roster(data, Corrections(month=month, **corrections)).entries)


def with_columns(r):
    extra = [
        ["No.", "Staff ID", "Grade"],
        *([place + 1, 45001 + place, f"Band {5 + place % 2}"] for place in range(len(r.names))),
    ]
    return [
        [a, b, row[0], c, *row[1:], total]
        for (a, b, c), row, total in zip(extra, r.grid(number), ["Total", *range(12, 30)], strict=False)
    ]


LAYOUTS = {
    "plain": lambda r: text(r.grid()),
    "xlsx": lambda r: xlsx(Plan=r.grid(midnight)),
    "xls": lambda r: xls(r.grid()),
    "ods": lambda r: ods(r.grid()),
    "semicolons in a code page": lambda r: text(r.grid(lambda day: f"{day:%d.%m.%Y}"), ";", "cp1252"),
    "UTF-16 with tabs": lambda r: text(r.grid(), "\t", "utf-16"),
    "day first": lambda r: text(r.grid(lambda day: f"{day:%d/%m/%y}")),
    "month first": lambda r: text(r.grid(lambda day: f"{day.month}/{day.day}/{day.year}")),
    "serial numbers": lambda r: xlsx(Plan=r.grid(lambda day: (day - date(1899, 12, 30)).days)),
    "in words": lambda r: text(r.grid(lambda day: f"{day:%a} {day.day} {day:%b %Y}")),
    "Jalali": lambda r: text(
        r.grid(lambda day: jdatetime.date.fromgregorian(date=day).strftime("%Y/%m/%d").translate(PERSIAN))
    ),
    "days down": lambda r: text(turned(r.grid())),
    "days down under a title": lambda r: xlsx(
        Plan=[["Duty roster, March 2027"], [], *turned(r.grid(number, corner="Day"))]
    ),
    "right to left": lambda r: text([row[::-1] for row in r.grid()]),
    "year in the title": lambda r: text([["Ward 4, 2027"], *r.grid(lambda day: f"{day.day}-{day:%b}")]),
    "month in the sheet's name": lambda r: xlsx(**{"März 2027": r.grid(number)}),
    "id and grade columns": lambda r: xlsx(Plan=[["March 2027"], *with_columns(r)]),
    "a margin": lambda r: xlsx(Plan=[[], [], *(["", "", *row] for row in r.grid(midnight))]),
    "weekdays above": lambda r: text(
        [["March 2027"], ["", *(f"{day:%a}"[0] for day in r.days)], *r.grid(number, corner="")]
    ),
    "weekdays below": lambda r: text([r.grid(corner="")[0], ["", *(f"{day:%a}"[0] for day in r.days)], *r.rows()]),
    "totals and a legend": lambda r: text(
        [
            *r.grid(),
            [],
            r.tally("Mornings", "M"),
            r.tally("Total", "N"),
            [],
            ["Key"],
            ["M", "07:00-15:00"],
            ["AL = annual leave"],
        ]
    ),
    "headings between": lambda r: text(
        [r.grid()[0], ["Nurses"], *r.rows()[:3], [], ["Assistants"], r.grid()[0], *r.rows()[3:]]
    ),
    "weeks stacked": lambda r: text(
        [row for n, week in enumerate(r.weeks(), 1) for row in ([f"Week {n}"], *r.grid(days=week), [])]
    ),
    "weeks stacked, month first": lambda r: text(
        [row for week in r.weeks() for row in r.grid(lambda day: f"{day:%m/%d/%Y}", week)]
    ),
    "weeks stacked by number": lambda r: text(
        [["March 2027"], *(row for week in r.weeks() for row in (*r.grid(number, week), []))]
    ),
    "a sheet a week": lambda r: xlsx(**{f"Week {n}": r.grid(midnight, week) for n, week in enumerate(r.weeks(), 1)}),
    "a hidden draft": lambda r: xlsx(hidden=["Old"], Old=Roster(99).grid(), Notes=[["Ring the office"]], Plan=r.grid()),
    "a million rows declared": lambda r: rewritten(
        xlsx(Plan=r.grid()),
        "xl/worksheets/sheet1.xml",
        lambda xml: xml.replace(b"</sheetData>", b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'),
    ),
    "failed formulas": lambda r: xlsx(
        Plan=[*([*row, "#VALUE!"] for row in r.grid()), ["Cover", *["#REF!"] * len(r.days)]]
    ),
    "weeks side by side": lambda r: text(
        [
            [*a, "", *b]
            for a, b in zip(
                r.grid(days=r.days[:14]), [r.grid(days=r.days[14:])[0], *r.rows(r.days[14:])[::-1]], strict=True
            )
        ]
    ),
    "rows that are nobody": lambda r: text(
        [
            r.grid()[0],
            ["", "", "Open day"],
            *r.rows(),
            ["In charge", *NAMES * 4],
            ["Early", *["2/3"] * 31],
            [],
            ["Approved by", "J. Smith"],
        ]
    ),
    "stray spaces": lambda r: text([[f" {cell}\u00a0" for cell in row] for row in r.grid()], ";"),
    "a list": lambda r: text(
        [["Worker", "Date", "Code"], *((name, f"{day:%m/%d/%Y}", code) for name, day, code in sorted(r.entries))]
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_reads_as_the_plain_one(layout):
    for seed, codes in enumerate([("M", "E", "N", "AL", "", ""), ("M", "N", "1430-0000", "07:00-15:00", "off")]):
        roster = Roster(seed, codes=codes)
        assert read(LAYOUTS[layout](roster)) == roster.entries


@pytest.mark.parametrize(
    "layout", ["plain", "days down", "weeks stacked by number", "id and grade columns", "weekdays below"]
)
def test_numbers_may_be_codes(layout):
    for seed in range(8):
        roster = Roster(seed, codes=("1", "2", "3", "休" if seed % 2 else "0"))
        assert read(LAYOUTS[layout](roster)) == roster.entries


def test_a_count_under_numbered_codes_is_no_worker():
    roster = Roster(codes=("1", "2", "3"))
    assert read(text([*roster.grid(), roster.tally("First", "1")])) == roster.entries


@pytest.mark.parametrize("joint", [" / ", ", ", "\n", "; ", " & "])
def test_names_may_be_in_the_cells(joint):
    for codes in (("Early", "Late", "Night", ""), ("A", "B", "C", "")):
        roster = Roster(codes=codes, names=["Ann", "Bo Li", "Cyrus", "Dina", "Edda"])
        assert read(xlsx(Plan=roster.by_shift(joint))) == read(text(turned(roster.by_shift(joint)))) == roster.entries


@pytest.mark.parametrize("first", [date(2027, 2, 21), date(2027, 2, 24), date(2027, 3, 1), date(2027, 3, 8)])
def test_the_month_is_that_whose_first_it_holds(first):
    roster = Roster(first=first, length=20)
    italian = ["lun", "mar", "mer", "gio", "ven", "sab", "dom"]
    for title in (number, lambda day: f"{italian[day.weekday()]} {day.day}", lambda day: f"{day.day}/{day.month}"):
        data = text(roster.grid(title, corner=""))
        assert read(data, MARCH) == roster.entries
        with pytest.raises(MonthNeededError):
            read(data)
    assert read(text([["March 2027"], *roster.grid(number)]), (2030, 7)) == roster.entries


def test_a_roster_may_run_over_the_new_year_or_skip_weekends():
    roster = Roster(first=date(2026, 12, 21))
    assert (
        read(text(roster.grid(number)), (2027, 1))
        == read(text([["Dec 2026 – Jan 2027"], *roster.grid(number)]))
        == roster.entries
    )
    weekdays = [day for day in roster.days if day.weekday() < 5]
    assert read(text(roster.grid(number, weekdays)), (2027, 1)) == {
        each for each in roster.entries if each[1] in weekdays
    }


def test_weekdays_take_their_dates_from_a_title():
    roster = Roster(length=14)
    for title in (lambda week: f"Week commencing {week[0]:%d %B %Y}", lambda week: f"Week ending {week[-1]:%d/%m/%Y}"):
        weeks = {
            f"W{n}": [[title(week)], *roster.grid(lambda day: f"{day:%A}", week)]
            for n, week in enumerate(roster.weeks())
        }
        assert read(xlsx(**weeks)) == roster.entries


def test_a_word_that_is_only_like_a_month_or_a_day_is_none():
    roster = Roster()
    assert read(text([["May Ward"], ["Form revised January 2024"], *roster.grid(number)]), MARCH) == roster.entries
    rota = [
        ["Date", "1st on call", "2nd on call"],
        ["2027-03-01", "Ann", "Bob Li, Cy Wu"],
        ["2027-03-02", "Cy Wu", "Ann"],
    ]
    assert {each[0] for each in read(text(rota))} == {"Ann", "Bob Li", "Cy Wu"}


def test_a_date_may_stand_over_a_start_and_an_end():
    rows = [
        ["Name", "2027-03-01", "", "2027-03-02", ""],
        ["", *["Start", "End"] * 2],
        ["Ann", "07:00", "15:00", "", ""],
    ]
    assert read(xlsx(merged=["B1:C1", "D1:E1"], Plan=rows)) == {("Ann", date(2027, 3, 1), "07:00-15:00")}


def test_a_jalali_month_in_the_title():
    roster = Roster(first=date(2027, 2, 20), length=29, names=["پرستار یک", "پرستار دو"], codes=("ص", "ع", "ش"))
    rows = [["برنامه اسفند ۱۴۰۵"], ["نام", *(str(day).translate(PERSIAN) for day in range(1, 30))], *roster.rows()]
    assert read(text(rows)) == roster.entries


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Łukasz Wójcik", "Małgorzata Dąbrowska", "Paweł Żak"]),
        ("mac_roman", NAMES),
        ("cp1251", ["Иванова Мария", "Петров Сергей", "Смирнова Ольга"]),
        ("cp1256", ["مريم احمدي", "زهرا محمدي", "علي رضايي"]),
        ("cp932", ["佐藤 花子", "鈴木 一郎", "高橋 さくら"]),
    ],
)
def test_a_code_page_is_found_and_said(encoding, names):
    roster = Roster(names=names)
    found = read_roster(text(roster.grid(), ";", encoding), Corrections())
    assert (set(found.entries), "does not say its encoding" in found.notes[0]) == (roster.entries, True)


def test_merged_cells_count_for_each_day_and_what_is_left_out_is_said():
    rows = [
        ["Name", *(f"2027-03-0{day}" for day in range(1, 6))],
        ["Ann", "AL", "", "", "N", "#VALUE!"],
        ["Beds", 9, 9, 8, 9, 7],
        ["N = 22:00-06:00"],
    ]
    found = read_roster(xlsx(merged=["B2:D2"], Plan=rows), Corrections())
    assert ([each.code for each in found.entries], found.legend) == (["AL", "AL", "AL", "N"], {"N": "22:00-06:00"})
    assert ["row 3" in found.notes[0], "row 2, column F" in found.notes[1]] == [True, True]


def test_corrections():
    roster, other = Roster(), Roster(5)
    data = xlsx(Draft=other.grid(), Final=[[row[0], f"Id {n}", *row[1:]] for n, row in enumerate(roster.grid())])
    with pytest.raises(InputError, match="“Draft” and “Final” differ"):
        read(data)
    assert read(data, sheet="final") == roster.entries
    assert {each[0] for each in read(data, sheet="Final", name_column="B")} == {f"Id {n}" for n in range(1, 8)}
    assert read(data, sheet="Final", first_day=date(2027, 3, 2)) == {
        (n, day + timedelta(1), code) for n, day, code in roster.entries
    }


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda r: text([["April 2027"], *r.grid(number)]), "column AF: 2027-04 has no day 31"),
        (lambda r: text([["May 2027"], *r.grid(lambda day: f"{day:%a} {day.day}")]), "the month or year is wrong"),
        (lambda r: text([*r.grid(), [NAMES[0], *r.rows()[1][1:]]]), "row 9: “Ångström, Lé” is also at row 2"),
        (lambda r: text([*r.grid(), ["", *r.rows()[1][1:]]]), "row 9: has shifts, but no name"),
        (lambda r: text(r.grid()).replace(b"2027-03-09", b"2026-03-09"), "column J: 2026-03-09 follows 2027-03-08"),
        (lambda r: text(r.grid()).replace(b"Ito", b"It\xff"), "line 5: the text is not in UTF-8"),
        (lambda r: text(r.rows()), "shows no roster"),
        (lambda r: xlsx(Plan=r.grid())[:900], "is damaged"),
        (lambda r: b"%PDF-1.7 and so on", "is a page or a document"),
        (lambda r: zipped({"xl/sharedStrings.xml": b"0" * 201 * 2**20}), "unpacks to more than the 200 MB"),
        (lambda r: b"a," * 3000, "2,000 columns allowed"),
        (
            lambda r: rewritten(
                xlsx(Plan=r.grid()),
                "xl/worksheets/sheet1.xml",
                lambda xml: xml.replace(
                    b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
                ),
            ),
            "a stray one very far out",
        ),
    ],
)
def test_what_is_ambiguous_or_too_large_is_refused_with_its_cause(make, words):
    with pytest.raises(InputError, match=words):
        read(make(Roster()))
