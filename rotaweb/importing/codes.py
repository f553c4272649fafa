"""What a roster's codes mean: as a legend says, as they did last time, or as they usually do."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from rotaweb.models import Unit
from rotaweb.reports.legend import cell_codes
from solver.files.figures import read_span
from solver.files.words import bare
from solver.unit import Span

OFF, LEAVE, ABSENT, NEW = "off", "leave", "absent", "new"
SHIFT, SEVERAL = "shift:", "several:"  # before a shift's id, and before posts as a grid's cell has them
_TIMES = re.compile(r"\d[\d:.h]* ?(?:[ap]m)? ?(?:[-–—]|to) ?\d[\d:.h]*(?: ?[ap]m)?", re.IGNORECASE)
_AWAY = {
    ABSENT: r"sick( leave)?|sl|absent|absence|abs\.?|krank|maladie|malattia|استعلاجی",
    LEAVE: r"a[/.]?l\.?|(annual |study )?leave|holidays?|hol|vac(ation)?|pto|urlaub|u"
    r"|ferie|conges?|vacaciones|مرخصی|有休|有給",
    OFF: r"off|day off|d/o|do|rdo|rest( day)?|free"
    r"|frei|riposo|repos|libre|[-–—/.x0or]|休|公休|休み|آف",
}
_USUAL = (
    (gettext_noop("Night"), "23:00-07:00", r"n|nights?|nacht|notte|nuit|noche|ش|شب|夜|夜勤"),
    (gettext_noop("Early"), "07:00-15:00", r"early|f|fruh|早|早番"),
    (gettext_noop("Morning"), "07:00-15:00", r"m|morning|am|mattin[ao]|matin|manana|ص|صبح"),
    (gettext_noop("Late"), "15:00-23:00", r"l|late|s|spat|遅|遅番"),
    (gettext_noop("Evening"), "15:00-23:00", r"e|evening|a|afternoon|pm|p|t|pomeriggio|soir|tarde|ع|عصر"),
    (gettext_noop("Long day"), "07:00-19:00", r"ld|long day"),
    (gettext_noop("Day"), "07:00-19:00", r"d|days?|tag|jour|日|日勤"),
)


@dataclass(frozen=True)
class Meaning:
    what: str = ""
    job: str = ""  # an id, NEW for one named after the code, or nothing for the worker's own
    name: str = ""  # of a new shift
    times: str = ""
    basis: Literal["", "legend", "remembered", "unit", "times", "guess"] = ""


def meanings(unit: Unit | None, codes: Collection[str], legend: Mapping[str, str]) -> dict[str, Meaning]:
    shifts, legend = list(unit.shifts.all()) if unit else [], {bare(code): words for code, words in legend.items()}
    jobs = {bare(text): each.code for each in (unit.jobs.all() if unit else ()) for text in (each.code, each.name)}
    by_span = {Span(start=each.start, end=each.end): each.code for each in reversed(shifts)}
    by_name = {bare(text): each.code for each in shifts for text in (each.code, each.name)}
    own = {bare(code): post for post, code in cell_codes(unit).items()} if unit else {}
    letters = {bare(code) for code in codes}

    def remembered(code: str) -> Meaning | None:
        kept = unit.roster_codes.get(code, {}) if unit else {}
        what, job = kept.get("what", ""), kept.get("job", "")
        known = what in (OFF, LEAVE, ABSENT, *(SHIFT + each.code for each in shifts)) and job in ("", *jobs.values())
        return Meaning(what, job, basis="remembered") if known else None

    def of_the_unit(text: str) -> Meaning | None:
        posts = [own.get(part.strip()) for part in text.split("+")]
        if len(posts) > 1 and all(posts):
            return Meaning(SEVERAL + "+".join(f"{post[1]}/{post[0]}" for post in posts if post), basis="unit")
        if post := posts[0] if len(posts) == 1 else None:
            return Meaning(SHIFT + post[1], post[0] if len(set(jobs.values())) > 1 else "", basis="unit")
        if text in jobs and text not in by_name and shifts:
            return Meaning(SHIFT + shifts[0].code, jobs[text], basis="guess")
        return Meaning(SHIFT + by_name[text], basis="unit") if text in by_name else None

    def timed(text: str) -> Meaning | None:
        if not (span := read_span(found[0]) if (found := _TIMES.search(text)) else None) or span.start == span.end:
            return None
        name = _TIMES.sub("", text).strip(" ,:;-–()")
        times = f"{span.start:%H:%M}-{span.end:%H:%M}"
        return Meaning(SHIFT + by_span[span] if span in by_span else NEW, "", name, times, "times")

    def usual(text: str) -> Meaning | None:
        if what := next((what for what, pattern in _AWAY.items() if re.fullmatch(pattern, text)), None):
            return Meaning(what, basis="guess")
        text = "early" if text == "e" and "l" in letters else re.sub(r" ?(shift|dienst|schicht)$", "", text)
        for name, times, pattern in _USUAL:
            if re.fullmatch(pattern, text):
                twelves = not letters & {"e", "l", "m", "s", "early", "late", "evening", "morning"} and letters & {
                    "d",
                    "day",
                    "ld",
                }
                times = "19:00-07:00" if twelves and name == "Night" else times
                known = by_name.get(bare(_(name))) or (by_span.get(span) if (span := read_span(times)) else None)
                return Meaning(SHIFT + known if known else NEW, "", _(name), times, "guess")
        return None

    def meaning(code: str) -> Meaning:
        text, words = bare(code), legend.get(bare(code), "")
        first, told = (
            remembered(code) or of_the_unit(text),
            timed(words) or of_the_unit(bare(words)) or usual(bare(words)),
        )
        if told and (not first or (told.what in _AWAY) != (first.what in _AWAY)):
            first = replace(told, basis="legend")
        elif told and first and told.basis == "times" and first.basis != "remembered" and told.what != first.what:
            first = replace(told, job=first.job, basis="legend")
        found = first or timed(code) or usual(text) or Meaning()
        return replace(found, name=found.name or (usual(text) or found).name or code)

    return {code: meaning(code) for code in codes}
