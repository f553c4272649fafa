"""Finds rosters in which every shift's team has a safe rotation.

The roster planner knows nothing of rotations, so they reach it as cover rules. The first roster is mended
until every team has one. After that each shift keeps the *lines* of a rotation, and needs someone able for each.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from random import Random

from solver.control import Control, TimeUpError
from solver.errors import ImpossibleError
from solver.goals import Goal
from solver.judge import judge
from solver.outcome import Outcome
from solver.plan import Plan
from solver.problem import Problem
from solver.roster.first import count_heads, first_roster, mended
from solver.roster.planner import plan_roster
from solver.roster.tables import Tables
from solver.rotation.board import PRICE, REST, WORKERS, Row
from solver.rotation.duties import DUTY, TeamCover, unions
from solver.rotation.search import Search
from solver.rotation.setting import Setting
from solver.rotation.teams import TRIAL_STEPS, Team, Trials
from solver.text import day_name
from solver.text import gettext as _

Lines = dict[Setting, list[Row]]
TURNS = 6  # the time is cut into about so many turns of the roster planner


class Staffing:
    def __init__(self, problem: Problem, duty: Problem, trials: Trials, random: Random) -> None:
        self._problem, self._duty, self._trials, self._random = problem, duty, trials, random
        self._goals: Sequence[Goal] = duty.goals

    def first(self, control: Control) -> Plan:
        duty, trials = self._duty, self._trials
        tables = Tables(duty)
        count_heads(tables)
        roster = first_roster(tables, self._goals, control, self._random)
        while failed := [team for team in trials.teams(tables.plan(roster)) if not trials.rows(team)]:
            try:
                covers = [self._help(team) for team in failed]
                tables = Tables(duty := duty.replace(rules=(*duty.rules, *covers)))
                days = [(team.setting.day - duty.calendar.start).days for team in failed]
                roster = mended(tables, roster, len(covers), control, self._random, days)
            except (TimeUpError, ImpossibleError):
                # These covers are guesses, so what they rule out proves nothing.
                words = _(
                    "The rosters that were tried left {day}, {shift} without a safe rotation that has work for "
                    "everyone on duty. More people or skills would help, or else fewer hours due."
                )
                setting = failed[0].setting
                if setting.has_windows:
                    words += _(
                        " A rule that limits a hazard is divided evenly among a worker’s shifts, "
                        "which may be too strict."
                    )
                raise TimeUpError(words.format(day=day_name(setting.day), shift=setting.shift.label)) from None
        return tables.plan(roster)

    def better(self, roster: Plan, control: Control) -> Iterator[Plan]:
        """Ever better rosters. Between turns, some shifts with more people than they might need get fewer lines."""
        turn, best, reach = control.left / TURNS, None, 1.0
        lines = {team.setting: self._fewest_lines(team, control) or [] for team in self._trials.teams(roster)}
        tried = lines
        while control.left:
            outcome = self._plan(roster, tried, control.part(turn))
            if outcome and outcome.plan and (not best or list(outcome.goals.values()) < list(best.goals.values())):
                best, roster, lines = outcome, outcome.plan, tried
                yield roster
            else:
                reach /= 2
            roomy = [
                team
                for team in self._trials.teams(roster)
                if len(lines[team.setting]) > self._duty.posts[team.setting.day][DUTY, team.setting.shift.id].least
            ]
            if not roomy and (not outcome or outcome.status == "optimal"):
                return
            chosen = self._random.sample(roomy, min(len(roomy), 1 + int(reach * len(roomy))))
            tried = lines | {
                team.setting: fewer
                for team in chosen
                if (fewer := self._fewest_lines(team, control, len(lines[team.setting]) - 1))
            }

    def _plan(self, roster: Plan, lines: Lines, control: Control) -> Outcome | None:
        problem = self._duty.replace(rules=(*self._duty.rules, *self._covers(lines, self._trials.teams(roster))))
        tables = Tables(problem)
        with suppress(TimeUpError, ImpossibleError):
            if unmet := [each for rule in judge(problem, roster).broken if rule.hard for each in rule.breaches]:
                days = [(each.first_day - problem.calendar.start).days for each in unmet]
                roster = tables.plan(mended(tables, tables.roster(roster), len(unmet), control, self._random, days))
            if self._trials.admits(roster):
                return plan_roster(
                    problem, self._goals, control, self._random, starts=[roster], admits=self._trials.admits
                )
        return None

    def _covers(self, lines: Lines, teams: list[Team]) -> Iterator[TeamCover]:
        """By Hall's theorem: any set of lines needs as many people who could work one of them."""
        dates: dict[tuple[frozenset[str], str, int], list[date]] = {}
        for team in teams:
            board = team.setting.layout(self._problem.workers, team.duties).board
            able = [
                frozenset(
                    id
                    for id, each in zip(self._problem.worker, board.profiles, strict=True)
                    if board.figures(each, line)
                )
                for line in lines[team.setting]
            ]
            for group in filter(None, unions(able)):
                key = group, team.setting.shift.id, sum(each <= group for each in able)
                dates.setdefault(key, []).append(team.setting.day)
        for (group, shift, least), days in dates.items():
            yield TeamCover.of(sorted(group), shift, days, least=least)

    def _fewest_lines(self, team: Team, control: Control, most: int | None = None) -> list[Row] | None:
        """For the team as it is or, with `most`, for that many people of whom as few as possible are new to it."""
        workers = team.workers if most is None else self._problem.workers
        board = team.setting.layout(workers, team.duties).board
        prices = (
            each._replace(price=int(worker not in team.workers))
            for worker, each in zip(workers, board.profiles, strict=True)
        )
        search = Search(
            board._replace(profiles=tuple(prices)), [WORKERS if most is None else PRICE], self._random, most
        )
        if most is None:
            search.offer(self._trials.rows(team))
        search.sketch(4 * TRIAL_STEPS, control)
        return [row for row in search.rows if max(row) != REST] if search.rows else None

    def _help(self, team: Team) -> TeamCover:
        """A rule that this team breaks, and that a team with a safe rotation is likely to keep."""
        setting, ids = team.setting, [each.id for each in team.workers]
        board = setting.layout(team.workers, team.duties).board
        if self._trials.rows_for(board):  # it has one, but with no work for some
            return TeamCover.of(ids, setting.shift.id, [setting.day], most=min(len(ids) - 1, board.spells))
        others = setting.layout([each for each in self._problem.workers if each.id not in ids])
        helps = {
            worker.id: self._trials.rows_for(board._replace(profiles=(*board.profiles, profile)))
            for worker, profile in zip(others.workers, others.board.profiles, strict=True)
        }
        if not helps:
            raise TimeUpError
        return TeamCover.of([id for id in helps if helps[id]] or helps, setting.shift.id, [setting.day], least=1)
