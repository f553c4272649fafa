"""Why a team has no safe rotation, and what would give it one: more people, or more skills."""

from collections.abc import Iterator
from contextlib import suppress
from random import Random

from solver.control import Control, TimeUpError
from solver.errors import MOST_SHOWN
from solver.problem import Problem
from solver.rotation.board import PENALTY, PRICE, REST, Aim, Board, Limit, Profile, Row, Rows
from solver.rotation.counting import fewest_workers
from solver.rotation.search import Search
from solver.rotation.setting import Layout, Setting
from solver.text import MOST_NAMED, all_of, some_of
from solver.text import gettext as _

ROUNDS = 3


def remedies(setting: Setting, layout: Layout, proved: bool, control: Control, random: Random) -> Iterator[str]:
    count = len(layout.workers)
    if proved:
        yield _("This team of {count} can't fill every job within the limits and rules.").format(count=count)
    yield from list(scarce_jobs(setting, layout.board))[: MOST_SHOWN // 2]
    if setting.problem.is_one_rotation:
        yield from _blocking_rules(setting.problem, control.part(control.left / 4), random)
    yield from _training(setting, layout, control.part(control.left / 3), random)
    yield from _hiring(setting, layout, proved, control, random)


def scarce_jobs(setting: Setting, board: Board) -> Iterator[str]:
    for job, id in enumerate(setting.jobs):
        able = sum(any(job in own for own in profile.jobs) for profile in board.profiles)
        if able < (needed := sharers(board, job)) and able < len(board.profiles):
            words = _("{job} must be shared among at least {needed} people, and only {able} can do it.")
            yield words.format(job=setting.problem.name_of("job", id), needed=needed, able=able)


def sharers(board: Board, job: int) -> int:
    """The fewest people that one job takes, each holding it for as many periods as anyone safely could."""
    periods = [period for period in board.periods if board.need[period][job]]
    longest = 1
    for doses in {profile.doses for profile in board.profiles}:
        fits = [len(periods)]
        for each in doses:
            amounts = sorted(board.tables[each.table][period][job] for period in periods)
            fits.append(sum(each.scale * sum(amounts[: n + 1]) <= each.most for n in range(len(amounts))))
        longest = max(longest, min(fits))
    needs = [board.need[period][job] for period in periods]
    return max(*needs, -(-sum(needs) // longest))


def _blocking_rules(problem: Problem, control: Control, random: Random) -> Iterator[str]:
    hard = [rule for rule in problem.rules if not rule.weight][:MOST_NAMED]
    with suppress(TimeUpError):
        for place, rule in enumerate(hard):
            eased = problem.replace(rules=[each for each in problem.rules if each is not rule])
            board = Setting(eased, eased.open_rotations[0], (), control).layout(eased.workers).board
            if _least(board, PRICE, control.part(control.left / (len(hard) - place)), random)[0]:
                yield _("Without the rule “{rule}” there would be a rotation.").format(
                    rule=rule.sentence(problem.name_of)
                )


def _training(setting: Setting, layout: Layout, control: Control, random: Random) -> Iterator[str]:
    board, jobs = layout.board, range(len(setting.jobs))
    own = [{job for each in profile.jobs for job in each} for profile in board.profiles]
    if all(len(each) == len(jobs) for each in own):
        return
    columns = tuple((tuple(int(each == job) for each in (*jobs, REST)),) * len(board.need) for job in jobs)
    profiles = tuple(
        profile._replace(
            jobs=setting.eligibility.jobs(worker),
            limits=(
                *(each for each in profile.limits if not each.weight),
                *(Limit(len(board.tables) + job, 1, 0, len(board.need), 1) for job in jobs if job not in known),
            ),
        )
        for profile, worker, known in zip(board.profiles, layout.workers, own, strict=True)
    )
    rows, _proved = _least(board._replace(tables=board.tables + columns, profiles=profiles), PENALTY, control, random)
    lessons = [
        _("{worker} for {job}").format(worker=worker.label, job=setting.problem.name_of("job", setting.jobs[job]))
        for worker, row, known in zip(layout.workers, rows or (), own, strict=False)
        for job in sorted(set(row) - known - {REST})
    ]
    if lessons:
        yield _("Training would be enough: {lessons}.").format(lessons=some_of(lessons))


def _hiring(setting: Setting, layout: Layout, lacking: bool, control: Control, random: Random) -> Iterator[str]:
    """A newcomer can do every job, and has the limits of the team's middle worker or else of its fittest."""
    ranked = sorted(
        layout.workers, key=lambda worker: [dose.most / dose.scale for dose in setting.newcomer(worker).doses]
    )
    for worker in (middle := ranked[(len(ranked) - 1) // 2], ranked[-1]):
        newcomer = setting.newcomer(worker)._replace(price=1)
        rows, proved = _fewest_newcomers(layout.board, newcomer, lacking, control, random)
        if rows:
            words = _more_workers(setting, rows, proved)
            yield words + (
                ""
                if worker is middle
                else _(" Their limits must be as high as {worker}’s.").format(worker=worker.label)
            )
        if rows or not proved:
            return
    yield _("More workers like these would not help: check the rules, and that each job is measured for anyone.")


def _fewest_newcomers(
    board: Board, newcomer: Profile, lacking: bool, control: Control, random: Random
) -> tuple[list[Row], bool]:
    """Their rows, and whether it is proved that fewer would not do or, with no rows, that none would."""
    present, most = tuple(each._replace(price=0, loads=()) for each in board.profiles), board.spells

    def joined_by(count: int) -> Board:
        return board._replace(profiles=present + (newcomer,) * count)

    extra, stride, fewest = max(1, min(most, fewest_workers(joined_by(most)) - len(present))), 1, int(lacking)
    while control.left:
        rows, proved = _least(joined_by(extra), PRICE, control.part(control.left / 2), random)
        if rows:
            hired = [row for row in rows[len(present) :] if max(row) != REST]
            too_few = fewest_workers(joined_by(len(hired) - 1)) >= len(present) + len(hired)
            return hired, bool(hired) and (proved or len(hired) <= fewest or too_few)
        if extra == most:
            return [], proved
        fewest = extra + 1 if proved else fewest
        extra, stride = min(most, extra + stride), 2 * stride
    return [], False


def _more_workers(setting: Setting, rows: list[Row], certain: bool) -> str:
    words = _("More workers needed: {count}") if certain else _("More workers that would be enough: {count}")
    jobs = [setting.problem.job[setting.jobs[job]] for job in sorted({job for row in rows for job in row} - {REST})]
    if skilled := [job.label for job in jobs if job.skills]:
        words += _(", able to do {jobs}") if len(skilled) <= MOST_NAMED else _(", able to do every job")
    return words.format(count=len(rows), jobs=all_of(skilled)) + "."


def _least(board: Board, aim: Aim, control: Control, random: Random) -> tuple[Rows | None, bool]:
    search = Search(board, [aim], random)
    search.run(control, ROUNDS)
    return search.rows, search.done
