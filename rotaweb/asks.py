"""A worker's requests and swaps, from asking to answering. Each call needs a transaction that holds the unit."""

from datetime import date

from django.utils.translation import gettext as _

from rotaweb.editing.edits import to_cells
from rotaweb.editing.swaps import Swap, describe
from rotaweb.models import Ask, Plan, Shift, User, Worker
from solver.advice.stand_ins import Broken
from solver.errors import InputError
from solver.problem import Problem
from solver.rules.request import Request
from solver.text import long_span_name

MOST_OPEN = 30
WISH_POINTS = 10


def ask_for(worker: Worker, kind: str, first_day: date, last_day: date, shift: Shift | None, note: str) -> Ask:
    words = {
        "leave": _("{worker} on leave, {when}"),
        "off": _("{worker} not on {shift}, {when}") if shift else _("{worker} off, {when}"),
        "work": _("{worker} on {shift}, {when}") if shift else _("{worker} at work, {when}"),
    }[kind].format(worker=worker, shift=shift, when=long_span_name(first_day, last_day))
    ask = Ask(worker=worker, kind=kind, first_day=first_day, last_day=last_day, shift=shift, words=words, note=note)
    return _add(ask)


def offer(swap: Swap, worker: Worker, colleague: Worker, note: str) -> Ask:
    """A colleague who has no account can't agree here, so the planner is told to ask them."""
    if swap.obstacle:
        raise InputError(swap.obstacle)
    if swap.breaks:
        raise InputError(*reasons_for(worker, swap.breaks, swap.known.problem))
    days = [each.slot.day for each in swap.changes]
    ask = Ask(worker=worker, colleague=colleague, kind=Ask.Kind.SWAP, first_day=min(days), last_day=max(days))
    ask.plan, ask.cells, ask.words = swap.plan, to_cells(swap.changes), describe(swap.known, swap.changes)
    ask.note, ask.state = note, Ask.State.OFFERED if has_account(colleague) else Ask.State.WAITING
    return _add(ask)


def has_account(worker: Worker) -> bool:
    return User.objects.filter(memberships__worker=worker, is_active=True).exclude(last_login=None).exists()


def reasons_for(worker: Worker, breaks: list[Broken] | tuple[Broken, ...], problem: Problem) -> list[str]:
    """A colleague's leave, health and rules are not theirs to know, nor is a rule that names others."""
    naming = {
        rule.sentence(problem.name_of)
        for rule in problem.rules
        if any(sort == "worker" and id != worker.code for _where, sort, id in rule.references())
    }
    reasons = (
        _("For you it would break the rule “{rule}”.").format(rule=sentence)
        if breach.workers == (worker.code,) and sentence not in naming
        else _("It would break one of the unit’s rules.")
        for sentence, breach in breaks
    )
    return sorted(set(reasons))


def _add(ask: Ask) -> Ask:
    waiting = ask.worker.asks.filter(state__in=Ask.OPEN)
    if same := waiting.filter(words=ask.words, first_day=ask.first_day).first():
        return same
    if waiting.count() >= MOST_OPEN:
        raise InputError(_("You have {count} requests waiting. Withdraw one first.").format(count=MOST_OPEN))
    ask.unit = ask.worker.unit
    ask.save()
    return ask


def answer_own(ask: Ask, worker: Worker, wish: str) -> None:
    if wish == "withdraw" and ask.is_open and worker in (ask.worker, ask.colleague):
        ask.state = Ask.State.WITHDRAWN if worker == ask.worker else Ask.State.DECLINED
    elif wish == "agree" and ask.state == Ask.State.OFFERED and worker == ask.colleague:
        ask.state, ask.agreed = Ask.State.WAITING, True
    else:
        raise InputError(_("That request has been answered already."))
    ask.save()


def decide(ask: Ask, approve: bool, answer: str, user: User) -> Plan | None:
    """Gives the version that an approved swap publishes."""
    if not (ask.state == Ask.State.WAITING if approve else ask.is_open):
        raise InputError(_("That request is not waiting for a planner."))
    published = None
    if approve and ask.kind == Ask.Kind.SWAP:
        published = Swap.of(ask).carry_out(ask, user)
    elif approve:
        ask.unit.rules.create(definition=_rule(ask).model_dump(mode="json"))
    ask.state = Ask.State.APPROVED if approve else Ask.State.REFUSED
    ask.answer, ask.decided_by = answer, user
    ask.save()
    return published


def _rule(ask: Ask) -> Request:
    return Request.model_validate(
        {
            "wish": ask.kind,
            "who": {"workers": [ask.worker.code]},
            "work": {"shifts": [ask.shift.code] if ask.shift else []},
            "first_day": ask.first_day,
            "last_day": ask.last_day,
            "weight": None if ask.kind == Ask.Kind.LEAVE else WISH_POINTS,
        }
    )
