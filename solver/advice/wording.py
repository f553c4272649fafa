"""Puts a conflict, and what would remove it, in the user's words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import TypeVar

from solver.advice.model import PlanModel
from solver.advice.terms import Source
from solver.advice.trials import Requirement, Result
from solver.demand import Post
from solver.grid import Slot
from solver.judge import judge
from solver.outcome import Conflict
from solver.rules.base import Breach
from solver.rules.request import Request, is_absence
from solver.rules.selection import Who
from solver.safety import cases
from solver.text import all_of, long_span_name, some_of, span_name
from solver.text import gettext as _
from solver.unit import Worker

Group = Sequence[Requirement]
Key = TypeVar("Key")
Value = TypeVar("Value")


def is_personal(source: Source) -> bool:
    return source.kind == "pin" or isinstance(source.rule, Request)


class Wording:
    def __init__(self, model: PlanModel) -> None:
        self._model, self._problem, self._grid = model, model.problem, model.problem.grid

    @staticmethod
    def may_ease(source: Source) -> bool:
        """Nobody is advised to pass an exposure limit, or to work while absent."""
        return source.kind in ("least", "most", "pin", "rule") and not is_absence(source.rule)

    def conflict(self, core: Group, best: Result | None, remedies: list[Result]) -> Conflict:
        """`best` fills as much of the demand as can be filled."""
        # A remedy may have to give up more of someone's pins or leave than it takes to show the conflict.
        named = {each.source for each in core if is_personal(each.source)}
        core = list(
            dict.fromkeys([*core, *(each for result in remedies for each in result.eased if each.source in named)])
        )
        core.sort(key=lambda each: (each.first, each.slot or Slot(each.first)))
        sources: dict[Source, list[Requirement]] = {}
        for each in sorted(core, key=lambda each: (each.source.kind != "least", not is_personal(each.source))):
            sources.setdefault(_for_anyone(each.source), []).append(each)
        exceptions = [self._exceptions(result) for result in remedies]
        away = {id for each in core if is_personal(each.source) for id in each.workers}
        causes = [line for source, group in sources.items() for line in self._causes(source, group, away)]
        causes += self._looking_back(breach for found in exceptions for _sentence, breach in found)
        ways = [self._remedy(result, found) for result, found in zip(remedies, exceptions, strict=True)]
        lacking = any(term.asks_for_people for each in core for term in each.terms)
        return Conflict(self._headline(core, best), tuple(causes), tuple(filter(None, ways)), lacking)

    def _headline(self, core: Group, best: Result | None) -> str:
        demand = [each for each in core if each.source.kind == "least"]
        when = long_span_name(*_span(demand or core))
        if not demand:
            workers = frozenset[str]().union(*(each.workers for each in core))
            who = f"{self._names(workers)}, " if 0 < len(workers) <= 3 else ""
            return f"{who}{when}: " + (_("these can't all be kept.") if core[1:] else _("this can't be kept."))
        needed = -sum(int(each.terms[0].limit) for each in demand)
        able, exact = needed - max(1, best.bound if best else 1), best and best.proved
        if len({each.slot for each in demand}) == 1 and (slot := demand[0].slot):
            if not self._problem.rotate_every and (period := self._grid.period(slot)):
                when += f", {period.name}"
            need = _("1 is needed") if needed == 1 else _("{needed} are needed")
            have = (
                _("nobody can work")
                if not able
                else _("only {able} can work")
                if exact
                else _("at most {able} can work")
            )
        else:
            need = (
                _("{needed} periods of work are needed") if self._problem.rotates else _("{needed} shifts are needed")
            )
            have = (
                _("none can be filled")
                if not able
                else _("only {able} can be filled")
                if exact
                else _("at most {able} can be filled")
            )
        return _("{when}, {posts}: {need} and {have}.").format(
            when=when, posts=self._kinds_of_post(demand), need=need.format(needed=needed), have=have.format(able=able)
        )

    def _kinds_of_post(self, group: Group) -> str:
        """By shift or by job, where that says the same more briefly."""
        problem, posts = self._problem, dict.fromkeys(each.post for each in group if each.post)
        needs = [self._grid.needs(slot) for slot in {each.slot for each in group} if slot]
        wanted = {post for each in needs for post, need in each.items() if need.least}
        if len(posts) > 3 and wanted <= posts.keys():
            return _("all posts")
        for place, sort in enumerate(("job", "shift")) if len(posts) > 1 and not problem.rotates else ():
            ids = dict.fromkeys(post[place] for post in posts)
            if len(ids) < len(posts) and all(post in posts for post in wanted if post[place] in ids):
                return some_of([problem.name_of(sort, id) for id in ids])
        names = list(dict.fromkeys(map(self._grid.post_name, posts)))
        return all_of(names) if len(names) <= 4 else _("{count} posts").format(count=len(names))

    def _causes(self, source: Source, group: Group, away: set[str]) -> Iterator[str]:
        problem = self._problem
        if source.kind == "least":
            for job, (slot, post) in {each.post[0]: (each.slot, each.post) for each in group if each.post}.items():
                yield from self._scarcity(job, slot, post, away)
        elif source.kind == "most":
            yield _("The most that there is room for: {posts}").format(posts=self._posts(group))
        elif source.kind == "pin":
            yield from self._pins(group)
        elif source.kind == "limit":
            hazard = problem.hazard[source.hazard]
            words = _("Each day's dose stays within the {mark} for {hazard}")
            yield words.format(mark=hazard.marks[hazard.binding or ""], hazard=hazard.label)
        elif source.kind == "overlap":
            yield _("Nobody works two shifts at once")
        elif source.rule:
            yield from self._rule(source, group)

    def _pins(self, group: Group) -> Iterator[str]:
        grid, cells, bars = self._grid, dict[str, list[str]](), []
        for each in group:
            assert each.slot
            worker = self._problem.worker[each.terms[0].worker]
            held = grid.held_name((each.post,) if each.post else ())
            cells.setdefault(worker.id, []).append(f"{held} ({grid.slot_name(each.slot)})")
            bars += [self._bar(worker, each.slot, each.post)] if each.post else []
        for own, ids in _alike({id: some_of(own) for id, own in cells.items()}).items():
            words = _("{workers} are pinned: {cells}") if ids[1:] else _("{workers} is pinned: {cells}")
            yield words.format(workers=self._names(ids), cells=own)
        yield from filter(None, bars)

    def _rule(self, source: Source, group: Group) -> Iterator[str]:
        problem, rule = self._problem, source.rule
        assert rule
        workers = frozenset[str]().union(*(each.workers for each in group))
        if is_personal(source):
            rule = rule.model_copy(update={"who": Who(workers=tuple(filter(workers.__contains__, problem.worker)))})
        sentence = rule.sentence(problem.name_of)
        bound = {each.id for each in problem.workers if rule.who.includes(each)}
        few = workers and not rule.links_workers and workers != bound and len(workers) <= 3
        yield _("{sentence} (here for {who})").format(sentence=sentence, who=self._names(workers)) if few else sentence
        if rule.links_workers and rule.who.skills:
            yield _("Those who count: {who}").format(who=self._names(bound) or _("nobody"))
        for _at, sort, id in rule.references() if not rule.links_workers and len(workers) == 1 else ():
            if sort == "job" and not (worker := problem.worker[min(workers)]).can_do(problem.job[id]):
                yield _("{worker} lacks the skills for {job}").format(worker=worker.label, job=problem.job[id].label)

    def _scarcity(self, id: str, slot: Slot | None, post: Post, away: set[str]) -> Iterator[str]:
        """Skills are no cause if those who lack them are ruled out anyway."""
        problem, job = self._problem, self._problem.job[id]
        skilled = [worker for worker in problem.workers if worker.can_do(job)]
        if not away.issuperset(problem.worker.keys() - {each.id for each in skilled}):
            words = _("Only {who} can do {job}") if skilled else _("Nobody has the skills for {job}")
            yield words.format(who=self._names([each.id for each in skilled]), job=job.label)
        barred = [bar for worker in skilled if slot and (bar := self._bar(worker, slot, post))]
        yield from barred[:3]
        if len(barred) > 3:
            yield _("The same goes for {count} more").format(count=len(barred) - 3)

    def _bar(self, worker: Worker, slot: Slot, post: Post) -> str:
        """Why this is no choice at all for them, if it isn't."""
        problem, names = self._problem, {"worker": worker.label, "post": self._grid.post_name(post)}
        if post in self._model.choices.get((worker.id, slot), [post]):
            return ""
        if post not in self._grid.needs(slot):
            return _("{post} is closed then").format(**names)
        if not worker.can_do(job := problem.job[post[0]]):
            return _("{worker} lacks the skills for {job}").format(worker=worker.label, job=job.label)
        shift = problem.shift[post[1]]
        spell = problem.spell(shift, slot.day, *shift.times(slot.day))
        if over := [
            each.hazard.label for each in cases(problem, worker, job.id, shift, slot.day, spell) if not each.is_safe
        ]:
            return _("{post} would take {worker} past the limit for {hazards}").format(hazards=all_of(over), **names)
        return _("{worker} may not hold {post} then").format(**names)

    def _looking_back(self, breaches: Iterable[Breach]) -> Iterator[str]:
        start, problem = self._problem.calendar.start, self._problem
        for id in dict.fromkeys(each.workers[0] for each in breaches if each.workers and each.first_day < start):
            if past := problem.past_of.get(id):
                last = max(past)
                yield _("The previous plan, in which {worker} last works {post} on {day}").format(
                    worker=self._names([id]),
                    post=problem.post_name(last.job, last.shift),
                    day=span_name(last.day, last.day),
                )

    def _exceptions(self, result: Result) -> list[tuple[str, Breach]]:
        """The judge's words for where the eased rules are broken."""
        eased = [each for each in result.eased if each.source.rule and not is_personal(each.source)]
        if not eased or result.cells is None:
            return []
        verdict = judge(self._problem, self._grid.plan({**self._model.fixed, **result.cells}))
        found = [
            (broken.sentence, breach)
            for broken in verdict.broken
            for breach in broken.breaches
            if any(each.source.rule == broken.rule and _meets(each, breach) for each in eased)
        ]
        return sorted(found, key=lambda each: -each[1].amount)

    def _remedy(self, result: Result, exceptions: list[tuple[str, Breach]]) -> str:
        eased, problem = list(result.eased), self._problem
        source = eased[0].source
        if source.kind in ("least", "most"):
            words = (
                _("Do with {count} fewer: {places}")
                if source.kind == "least"
                else _("Make room for {count} more: {places}")
            )
            return words.format(count=sum(result.eased.values()), places=self._posts(eased))
        if not is_personal(source):
            assert source.rule
            words = (
                _("Allow an exception to “{rule}”")
                if len(exceptions) < 2
                else _("Allow {count} exceptions to “{rule}”")
            )
            words = words.format(rule=source.rule.sentence(problem.name_of), count=len(exceptions))
            if len(exceptions) > 2:
                return _("{allow}, the largest being {breach}").format(allow=words, breach=exceptions[0][1].message)
            return words + f" ({'; '.join(breach.message for _sentence, breach in exceptions)})" * bool(exceptions)
        days: dict[tuple[str, str], list[str]] = {}
        for each in eased:
            leave = isinstance(each.source.rule, Request) and each.source.rule.wish == "leave"
            words = (
                _("take back the leave of {worker} on {when}")
                if leave
                else _("turn down the request of {worker} for {when}")
            )
            when = self._grid.slot_name(each.slot) if each.slot else span_name(each.first, each.last)
            step = _("unpin {worker} on {when}") if each.slot else words, min(each.workers)
            days.setdefault(step, []).append(when)
        steps = _alike({step: (step[0], some_of(own)) for step, own in days.items()})
        text = some_of(
            [
                words.format(worker=self._names(id for _words, id in own), when=when)
                for (words, when), own in steps.items()
            ]
        )
        return text[:1].upper() + text[1:]

    def _posts(self, group: Group) -> str:
        grid = self._grid
        if len(group) <= 3:
            return all_of(
                f"{grid.post_name(each.post)} ({grid.slot_name(each.slot)})"
                for each in group
                if each.post and each.slot
            )
        return f"{self._kinds_of_post(group)} ({span_name(*_span(group))})"

    def _names(self, ids: Iterable[str]) -> str:
        chosen = set(ids)
        return some_of([worker.label for worker in self._problem.workers if worker.id in chosen])


def _alike(values: Mapping[Key, Value]) -> dict[Value, list[Key]]:
    keys: dict[Value, list[Key]] = {}
    for key, value in values.items():
        keys.setdefault(value, []).append(key)
    return keys


def _for_anyone(source: Source) -> Source:
    """So that the same request from several people is told once."""
    return source._replace(rule=source.rule.replace(who=Who())) if isinstance(source.rule, Request) else source


def _span(group: Group) -> tuple[date, date]:
    return min(each.first for each in group), max(each.last for each in group)


def _meets(requirement: Requirement, breach: Breach) -> bool:
    same_people = not breach.workers or not requirement.workers.isdisjoint(breach.workers)
    return same_people and breach.first_day <= requirement.last and requirement.first <= breach.last_day
