"""Matches the names in a roster to a unit's workers."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import NamedTuple

from rotaweb.models import Unit, Worker
from solver.files.tables import words_of

MOST_NEAR = 4


class Match(NamedTuple):
    sure: Worker | None
    near: list[Worker]


def _is_short_for(short: tuple[str, ...], full: tuple[str, ...]) -> bool:
    """Such as a first name alone, or an initial and a surname."""
    return bool(set(short) & set(full)) and all(any(each.startswith(word) for each in full) for word in short)


def match_names(unit: Unit | None, names: Iterable[str], ids: Mapping[str, str]) -> dict[str, Match]:
    everyone = list(unit.workers.all()) if unit else []
    by_code, by_words = {each.code.casefold(): each for each in everyone}, dict[tuple[str, ...], list[Worker]]()
    for each in everyone:
        by_words.setdefault(words_of(each.name), []).append(each)
    found, taken = dict[str, Worker | None](), set[Worker]()
    for name in names:
        alike, by_id = by_words.get(words_of(name), []), by_code.get(ids.get(name, "").casefold())
        exact = [each for each in alike if each.name == name] or alike
        remembered = by_code.get(unit.roster_names.get(name, "").casefold()) if unit else None
        # Another system's id may be someone else's here.
        trusted = by_id if by_id and set(words_of(by_id.name)) & set(words_of(name)) else None
        worker = trusted or remembered or (exact[0] if len(exact) == 1 else by_code.get(name.casefold()))
        found[name] = None if worker in taken else worker
        taken |= {worker} if worker else set()
    left = {
        " ".join(words): own
        for words, workers in by_words.items()
        if (own := [each for each in workers if each not in taken])
    }

    def near(name: str) -> list[Worker]:
        words = words_of(name)
        short = [key for key in left if _is_short_for(words, full := tuple(key.split())) or _is_short_for(full, words)]
        keys = dict.fromkeys([*short, *get_close_matches(" ".join(words), left, MOST_NEAR, 0.8)])
        return [each for key in keys for each in left[key]][:MOST_NEAR]

    return {name: Match(worker, [] if worker else near(name)) for name, worker in found.items()}
