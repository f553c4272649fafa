"""The teams that a roster puts on its shifts, and whether each has a safe rotation."""

from collections.abc import Mapping
from datetime import date
from random import Random
from typing import NamedTuple

from solver.control import Control
from solver.plan import Plan
from solver.problem import Problem
from solver.rotation.board import Board, Rows
from solver.rotation.search import Search
from solver.rotation.setting import Carried, Layout, Setting, Window
from solver.unit import Worker

TRIAL_STEPS = 600  # for each period of each job


class Team(NamedTuple):
    setting: Setting
    workers: list[Worker]
    days: Mapping[str, list[date]]  # all those on which each worker is on duty

    def layout(self, carried: Carried | None = None) -> Layout:
        """Everyone must hold a period: anyone else would not be in the plan, and the roster counts on their hours."""
        layout = self.setting.layout(self.workers, self.duties, carried)
        profiles = tuple(each._replace(must_work=True) for each in layout.board.profiles)
        return layout._replace(board=layout.board._replace(profiles=profiles))

    def duties(self, worker: Worker, window: Window) -> int:
        return sum(window[0] <= day <= window[1] for day in self.days.get(worker.id, ()))


class Trials:
    def __init__(self, problem: Problem, settings: list[Setting], control: Control, random: Random) -> None:
        self._problem, self._settings, self._control, self._random = problem, settings, control, random
        self._by_board: dict[Board, Rows | None] = {}
        self._by_team: dict[tuple[object, ...], Rows | None] = {}

    def teams(self, roster: Plan) -> list[Team]:
        days: dict[str, list[date]] = {}
        teams = {(each.day, each.shift.id): Team(each, [], days) for each in self._settings}
        for each in roster:
            teams[each.day, each.shift].workers.append(self._problem.worker[each.worker])
            days.setdefault(each.worker, []).append(each.day)
        return list(teams.values())

    def admits(self, roster: Plan) -> bool:
        return all(map(self.rows, self.teams(roster)))

    def rows(self, team: Team) -> Rows | None:
        key = team.setting, *((each.id, *team.days[each.id] * team.setting.has_windows) for each in team.workers)
        if key not in self._by_team:
            self._by_team[key] = self.rows_for(team.layout().board)
        return self._by_team[key]

    def rows_for(self, board: Board) -> Rows | None:
        """Any valid rows that a short search finds. Like teams share one search, in whatever order they come."""
        bare = [each._replace(loads=()) for each in board.profiles]
        order = sorted(range(len(bare)), key=bare.__getitem__)
        board = board._replace(profiles=tuple(bare[worker] for worker in order))
        if board not in self._by_board:
            search = Search(board, [], self._random)
            for _attempt in range(3):
                search.sketch(TRIAL_STEPS, self._control)
            self._by_board[board] = search.rows
        rows = self._by_board[board]
        return rows and tuple(row for _worker, row in sorted(zip(order, rows, strict=True)))
