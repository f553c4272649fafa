"""Plans crews: one choice for a problem's goals, or the fronts of rival patterns."""

from collections.abc import Callable, Sequence
from random import Random

from solver.control import Control, TimeUpError
from solver.crews.points import Points
from solver.crews.search import CrewSearch
from solver.crews.seats import Seats
from solver.errors import ImpossibleError
from solver.fronts import Front
from solver.goals import Goal
from solver.judge import judge
from solver.outcome import Outcome, Status
from solver.problem import Problem
from solver.text import gettext as _

MOST_POINTS, FIRST_POINTS = 200, 12
TURN_SECONDS = 1.0
JUDGING_SHARE = 0.15  # of the time, at most, for the last fronts


def plan_crews(
    problem: Problem,
    goals: Sequence[Goal],
    control: Control,
    random: Random,
    on_progress: Callable[[Outcome], None] | None,
) -> Outcome:
    seats, blended = Seats(problem, goals, control), problem.combine == "global" and len(goals) > 1
    search, points = CrewSearch(seats, control, random), Points(seats)
    if blended:
        search.find_ends(control.part(control.left / 4))
    proved, told = not blended and search.in_order(goals, control.part(control.left / 2)), None
    while True:
        point = points.front(search.undominated() if blended else search.first_in_order(), 1, False).balanced
        bounds = {goal.name: goal.sign * bound * seats.steps[goal] for goal, bound in search.bounds.items()}
        values = {goal.name: value for goal, value in zip(goals, point.values, strict=True)}
        done, bounds = proved or search.proved, bounds if seats.is_exhaustive else {}
        status: Status = "optimal" if done and seats.is_exhaustive else "feasible"
        outcome = Outcome(status, point.plan, judge(problem, point.plan), values, bounds, seconds=control.elapsed)
        if done or (spare := control.left - 0.2 - 6 * points.seconds) < 0.1:
            return outcome
        if on_progress and values != told:
            on_progress(outcome)
        turn, told = control.part(min(TURN_SECONDS + 30 * points.seconds, spare)), values
        (search.explore if blended else search.climb)(turn)


def crew_fronts(
    problems: Sequence[Problem],
    goals: Sequence[Goal],
    control: Control,
    random: Random,
    on_progress: Callable[[list[Front]], None],
) -> list[Front]:
    """One for each problem. They take turns, so that all fill in together.

    Patterns that differ only in their paid hours share a search, so that chance makes none of them win.
    """
    found, searches = [Front(tuple(goals))] * len(problems), dict[CrewSearch, dict[int, Points]]()
    for place, problem in enumerate(problems):
        try:
            seats = Seats(problem, goals, control)
            if not (search := next((each for each in searches if each.seats.is_like(seats)), None)):
                search = CrewSearch(seats, control, random)
                search.find_ends(control.part(control.left / (3 * len(problems))))
            searches.setdefault(search, {})[place] = Points(seats)
        except ImpossibleError as proof:
            found[place] = Front(tuple(goals), proved=True, reasons=proof.args)
        except TimeUpError as stop:
            found[place] = Front(tuple(goals), reasons=stop.args or (_("No crews were found in the time."),))

    def show(most: float) -> float:
        """Gives the seconds that it takes to judge one point of each."""
        for search, rivals in searches.items():
            best = search.undominated()
            for place, points in rivals.items():
                found[place] = points.front(best, int(max(FIRST_POINTS, min(MOST_POINTS, most))), search.proved)
        return sum(points.seconds for rivals in searches.values() for points in rivals.values()) or 1

    judging, rounds = show(FIRST_POINTS), 0
    most = min(MOST_POINTS, JUDGING_SHARE * (control.left + control.elapsed) / judging)
    searching = control.part(control.left - most * judging - 0.3 * len(searches))
    while searching.left and (waiting := [each for each in searches if not each.proved]):
        on_progress(list(found))
        rounds += 1
        seconds = min(rounds * TURN_SECONDS, searching.left) / len(waiting)
        for search in waiting:
            search.explore(searching.part(seconds))
        if searching.left > TURN_SECONDS:
            show(min(most, FIRST_POINTS + 0.25 * rounds * TURN_SECONDS / judging))
    show(min(most, 2 / judging) if control.stop.is_set() else max(most, 0.5 * control.left / judging))
    return found
