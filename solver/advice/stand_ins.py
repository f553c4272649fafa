"""Who could take a post, and what each choice would do. The judge tries every one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import sqrt

from solver.demand import Post
from solver.goals import PENALTY
from solver.grid import Change, Held, Slot
from solver.judge import Judgement, Verdict
from solver.problem import Problem
from solver.rules.base import Breach

Rows = Mapping[str, Mapping[Slot, Held]]
Broken = tuple[str, Breach]  # a rule's sentence, and where


@dataclass(frozen=True)
class Burdens:
    """Loads or, where the main hazard has a daily limit, worst shares of it; with no hazard, hours."""

    own: Fraction | None
    worst: float | None
    spread: float | None  # the standard deviation over everyone


@dataclass(frozen=True)
class StandIn:
    worker: str
    changes: tuple[Change, ...]
    breaks: tuple[Broken, ...]  # hard rules, newly or further
    costs: tuple[Broken, ...]  # weighted ones
    penalty: int  # the change in points
    before: Burdens
    after: Burdens

    @property
    def rank(self) -> tuple[object, ...]:
        return len(self.breaks), self.penalty, self.after.worst or 0, self.after.spread or 0, self.after.own or 0

    @property
    def is_better(self) -> bool:
        """Than the plan as it is: in points, or else in the worst load, or else in the spread."""
        before, after = ((each.worst or 0, each.spread or 0) for each in (self.before, self.after))
        return (self.penalty, *after) < (0, *before)


def stand_ins(judgement: Judgement, rows: Rows, slot: Slot, post: Post, holder: str | None = None) -> list[StandIn]:
    """Best first. With a `holder`, each takes the post from them and gives them what they had themselves."""

    def taken(had: Held) -> Held:
        """A flexible shift is added to someone's day, and a day of them changes hands whole."""
        if not judgement.problem.flexible:
            return (post,)
        return rows[holder][slot] if holder else tuple(sorted([*had, post]))

    ways = (
        [Change(worker, slot, had, taken(had)), *([Change(holder, slot, rows[holder][slot], had)] if holder else ())]
        for worker in judgement.problem.worker
        if post not in (had := rows[worker].get(slot, ()))
    )
    return tried(judgement, rows, ways)


def other_posts(judgement: Judgement, rows: Rows, worker: str, slot: Slot) -> list[StandIn]:
    """Each post that is open then, with the worker added to it."""
    had = rows[worker].get(slot, ())
    return tried(judgement, rows, ([Change(worker, slot, had, (post,))] for post in judgement.problem.grid.needs(slot)))


def tried(judgement: Judgement, rows: Rows, ways: Iterable[list[Change]]) -> list[StandIn]:
    known, burdens, found = _amounts(judgement.verdict), _burdens(judgement), []
    penalty = judgement.verdict.value(PENALTY) or 0
    for way in ways:
        workers = list(dict.fromkeys(each.worker for each in way))
        cells = {(id, slot): held for id in workers for slot, held in rows[id].items()}
        cells |= {each[:2]: each.now for each in way}
        after = judgement.after(workers, judgement.problem.grid.plan(cells))
        new = list(_new(known, after.verdict))
        found.append(
            StandIn(
                workers[0],
                tuple(way),
                tuple(broken for hard, broken in new if hard),
                tuple(broken for hard, broken in new if not hard),
                int((after.verdict.value(PENALTY) or 0) - penalty),
                _summed_up(burdens, workers[0]),
                _summed_up(burdens | _burdens(after, workers), workers[0]),
            )
        )
    return sorted(found, key=lambda each: each.rank)


def daily_hazard(problem: Problem) -> bool:
    return bool(problem.shared_out) and not problem.rotate_every and not any(goal.hazard for goal in problem.goals)


def _burdens(judgement: Judgement, workers: list[str] | None = None) -> dict[str, Fraction | None]:
    hazard, daily, found = judgement.problem.main_hazard, daily_hazard(judgement.problem), {}
    for id in workers or judgement.accounts:
        own = judgement.accounts[id]
        if daily:
            found[id] = None if None in own.shares else 100 * max(filter(None, own.shares), default=Fraction())
        else:
            found[id] = own.figures.loads[hazard] if hazard else own.figures.hours
    return found


def _summed_up(burdens: Mapping[str, Fraction | None], worker: str) -> Burdens:
    known = [float(each) for each in burdens.values() if each is not None]
    if len(known) < len(burdens):
        return Burdens(burdens[worker], None, None)
    mean = sum(known) / len(known)
    return Burdens(burdens[worker], max(known), round(sqrt(sum((each - mean) ** 2 for each in known) / len(known)), 9))


def newly_broken(before: Verdict, after: Verdict) -> list[Broken]:
    """The hard rules that are broken anew, or further."""
    return [broken for hard, broken in _new(_amounts(before), after) if hard]


def _key(sentence: str, breach: Breach) -> tuple[object, ...]:
    return sentence, breach.workers, breach.first_day, breach.last_day, breach.at, breach.post


def _amounts(verdict: Verdict) -> dict[tuple[object, ...], list[Breach]]:
    found: dict[tuple[object, ...], list[Breach]] = {}
    for broken in verdict.broken:
        for each in broken.breaches:
            found.setdefault(_key(broken.sentence, each), []).append(each)
    return found


def _new(known: Mapping[tuple[object, ...], list[Breach]], verdict: Verdict) -> Iterator[tuple[bool, Broken]]:
    for broken in verdict.broken:
        for each in broken.breaches:
            olds = known.get(_key(broken.sentence, each), ())
            if not any((each.amount, each.share) <= (old.amount, old.share) for old in olds):
                yield broken.hard, (broken.sentence, each)
