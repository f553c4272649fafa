"""What the page of a front shows: its points, which is balanced, and where each pattern wins."""

from collections.abc import Iterator
from hashlib import blake2b
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rotaweb.access.sight import Sight
from rotaweb.models import Run
from rotaweb.reports.front_chart import COLOURS, front_chart
from rotaweb.reports.front_points import Study
from rotaweb.templatetags.figures import figure
from solver import fronts
from solver.text import all_of, either
from solver.unit import Span


def front_page(run: Run, sight: Sight, sized: str, version: str) -> dict[str, Any]:
    """A page that has this `version` keeps its chart. Of three goals, the `sized` one is the points' size."""
    now = blake2b(repr(run.summary).encode(), digest_size=6).hexdigest()
    shown: dict[str, Any] = {"spent": min(run.seconds, int(run.seconds_spent)), "version": now, "same": version == now}
    if version == now:
        return shown
    study = Study(run)
    goals = study.problem.goals
    order = sorted(
        range(len(goals)),
        key=lambda place: (
            len(goals) > 2 and goals[place].name == (sized or goals[-1].name),
            goals[place].kind != "cost",
        ),
    )
    return shown | {
        "study": study,
        "reasons": [sight.words(each, study.problem) for each in run.summary.get("reasons", ())],
        "chart": front_chart(study, order) if study.spots else None,
        "sizes": [(goal.name, study.labels[place], place == order[-1]) for place, goal in enumerate(goals)]
        * (len(goals) > 2),
        "verdicts": list(_verdicts(study, sight)),
        "uneven": _uneven_cover(study),
        "present_words": _present_words(study),
        "rows": [(study.rivals[each.rival]["name"], each) for each in study.spots],
    }


def _verdicts(study: Study, sight: Sight) -> Iterator[dict[str, Any]]:
    for place, (rival, front) in enumerate(zip(study.rivals, study.run.summary.get("fronts", ()), strict=False)):
        if front["reasons"] or study.problem.crews:
            words = _where_it_wins(study, place) if front["points"] else ""
            colour = COLOURS[place % len(COLOURS)]
            yield {
                "name": rival["name"],
                "words": words,
                "reasons": [sight.words(each, study.problem) for each in front["reasons"]],
                "broken": rival.get("broken"),
                "colour": colour,
            }


def _where_it_wins(study: Study, rival: int) -> str:
    own, goals, names = study.own(rival), study.problem.goals, [each["name"] for each in study.rivals]
    wins = [each for each in own if each.key in study.unbeaten]
    twins = (
        other for other in range(rival) if [each.values for each in study.own(other)] == [each.values for each in own]
    )
    if (twin := next(twins, None)) is not None:
        return _("has the same figures as {other}, so choose between them by their days and nights.").format(
            other=names[twin]
        )
    if not wins:
        victors = {
            other.rival
            for other in study.spots
            if other.key in study.unbeaten and any(fronts.beats(other.lowered, each.lowered) for each in own)
        }
        if not study.rivals[rival].get("broken") and all(study.rivals[each].get("broken") for each in victors):
            words = _("keeps the hard rules. Its choices are beaten only by {others}, which can’t keep them.")
            return words.format(others=all_of(names[each] for each in sorted(victors)))
        return _("wins nowhere: each of its choices is beaten by one on {others}.").format(
            others=either(names[each] for each in sorted(victors))
        )
    bests = [
        _("{goal} ({value})").format(goal=study.labels[place].lower(), value=figure(goal.sign * best))
        for place, goal in enumerate(goals)
        if (best := min(each.lowered[place] for each in wins)) == min(each.lowered[place] for each in study.spots)
    ]
    lead = next((place for place, goal in enumerate(goals) if goal.kind == "cost"), 0)
    figures = {
        "bests": all_of(bests),
        "count": len(wins),
        "all": len(own),
        "goal": study.labels[lead].lower(),
        "low": figure(min(each.values[lead] for each in wins), 0),
        "high": figure(max(each.values[lead] for each in wins), 0),
    }
    if len({each.rival for each in study.spots}) == 1:
        return _("reaches at best {bests}.").format(**figures)
    span = _("{count} of its {all} choices are beaten by no other pattern, with {goal} from {low} to {high}.").format(
        **figures
    )
    return (_("wins on {bests}; {span}") if bests else _("wins only as a compromise: {span}")).format(
        span=span, **figures
    )


def _uneven_cover(study: Study) -> str:
    hours = {
        each["name"]: sum(Span.model_validate(span).clock_minutes for span in each["pattern"]["times"].values()) / 60
        for each in study.rivals
        if "pattern" in each
    }
    words = _("These patterns don’t cover the same hours a day, so their costs are not for the same work: {hours}.")
    listed = all_of(f"{name} {figure(own)}" for name, own in hours.items())
    return words.format(hours=listed) * (len(set(hours.values())) > 1)


def _present_words(study: Study) -> str:
    if not study.present or not study.spots:
        return ""
    if not (count := sum(fronts.beats(each.lowered, study.present.lowered) for each in study.spots)):
        return _("{name}: no point here is as good on every goal and better on one.").format(name=study.present_name)
    return ngettext(
        "{name}: {count} point here is as good on every goal, and better on at least one.",
        "{name}: {count} points here are as good on every goal, and better on at least one.",
        count,
    ).format(name=study.present_name, count=count)
