"""The lowest worst dose for each size of team, whether or not it is within the limit."""

from fractions import Fraction
from random import Random

from solver.control import Control
from solver.goals import WORST_SHARE
from solver.judge import Verdict, judge
from solver.outcome import HeadCount
from solver.rotation import board
from solver.rotation.board import REST, Board, Rows
from solver.rotation.search import Search
from solver.rotation.setting import Setting

MOST_POINTS = 9
ROUNDS = 3


def by_team_size(
    setting: Setting, limited: Board, safe_rows: Rows | None, control: Control, random: Random
) -> tuple[HeadCount, ...]:
    problem = setting.problem
    if not any(profile.doses for profile in limited.profiles):
        return ()
    unlimited = limited._replace(safe=False)
    used = sum(max(row) != REST for row in safe_rows) if safe_rows else len(problem.workers)
    sizes = _sizes(max(map(sum, unlimited.need)), used, min(len(problem.workers), unlimited.spells))
    searches = {size: Search(unlimited, [board.WORST_SHARE], random, size) for size in sizes}
    for _round in range(ROUNDS):
        best = None
        for place, search in enumerate(searches.values()):
            for rows in (best, safe_rows):
                search.offer(rows)
            search.run(control.part(control.left / (len(sizes) - place + 1)), rounds=1)
            best = search.rows or best
    points, best = [], None
    for size, search in searches.items():
        search.offer(best)
        if best := search.rows:
            # With the worst dose as it is, put the periods in an order that people can work.
            tidy = Search(unlimited, [board.WORST_SHARE, board.CHANGEOVERS], random, size)
            tidy.offer(best)
            tidy.anneal(1, 20_000, control)
            verdict = judge(problem, plan := setting.stints(problem.workers, unlimited.in_order(tidy.rows or best)))
            points.append(
                HeadCount(size, verdict.value(WORST_SHARE) or Fraction(), _level(verdict, setting), search.done, plan)
            )
    return tuple(points)


def _sizes(fewest: int, used: int, most: int) -> list[int]:
    """The ends, the plan's own size and its neighbours, and others spread between."""
    near = {size for size in range(used - 2, used + 3) if fewest <= size <= most}
    top = min(most, max(used + 3, used + (used - fewest)))
    spaces = MOST_POINTS - len(near) - 2
    spread = {fewest + (top - fewest) * step // spaces for step in range(spaces + 1)} if top >= fewest else set()
    return sorted(near | spread | ({most} if most >= fewest else set()))


def _level(verdict: Verdict, setting: Setting) -> str:
    marked = [
        (each, mark)
        for each in verdict.exposures
        if (mark := each.hazard.binding) and each.hazard in setting.problem.shared_out
    ]
    worst, mark = max(marked, key=lambda pair: pair[0].share(pair[1]) or 0)
    dose = worst.doses[mark] or Fraction()
    level = worst.hazard.level_words(dose, mark, worst.shift_minutes, finer=1)
    return f"{level} ({worst.hazard.label})" if len(setting.problem.shared_out) > 1 else level
