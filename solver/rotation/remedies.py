"""Why a team has no safe rotation, and what would give it one: more people, or more skills."""

from collections.abc import Iterator, Sequence
from random import Random

from solver.control import Control
from solver.errors import MOST_SHOWN
from solver.rotation.board import PENALTY, PRICE, REST, Aim, Board, Limit, Row, Rows
from solver.rotation.counting import fewest_workers
from solver.rotation.search import Search
from solver.rotation.setting import Layout, Setting
from solver.text import all_of
from solver.text import gettext as _

ROUNDS = 3
MOST_NAMED = 8


def remedies(setting: Setting, layout: Layout, proved: bool, control: Control, random: Random) -> Iterator[str]:
    count = len(layout.workers)
    if proved:
        yield _("These {count} workers can't fill every job within the limits and rules.").format(count=count)
    yield from list(scarce_jobs(setting, layout.board))[: MOST_SHOWN // 2]
    yield from _training(setting, layout, control.part(control.left / 3), random)
    yield from _hiring(setting, layout, proved, control, random)


def scarce_jobs(setting: Setting, board: Board) -> Iterator[str]:
    for job, id in enumerate(setting.jobs):
        able = sum(any(job in own for own in profile.jobs) for profile in board.profiles)
        if able < (needed := sharers(board, job)) and able < len(board.profiles):
            words = _("{job} must be shared among at least {needed}, and those who can do it are {able}.")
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


def _training(setting: Setting, layout: Layout, control: Control, random: Random) -> Iterator[str]:
    board, jobs = layout.board, range(len(setting.jobs))
    own = [{job for each in profile.jobs for job in each} for profile in board.profiles]
    if all(len(each) == len(jobs) for each in own):
        return
    columns = tuple((tuple(int(each == job) for each in (*jobs, REST)),) * len(board.need) for job in jobs)
    profiles = tuple(
        profile._replace(
            jobs=setting.safe_jobs(worker),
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
        yield _("It would do to train {lessons}.").format(lessons=_some(lessons))


def _hiring(setting: Setting, layout: Layout, lacking: bool, control: Control, random: Random) -> Iterator[str]:
    """A newcomer can do every job, and has the limits of the team's middle worker."""
    board, count = layout.board, len(layout.workers)
    middle = sorted(range(count), key=lambda each: [dose.most / dose.scale for dose in board.profiles[each].doses])[
        (count - 1) // 2
    ]
    everyones = set.intersection(*(set(profile.limits) for profile in board.profiles))
    model = board.profiles[middle]
    newcomer = model._replace(
        jobs=setting.safe_jobs(layout.workers[middle]),
        limits=tuple(each for each in model.limits if each in everyones),
        price=1,
    )
    present = tuple(profile._replace(price=0) for profile in board.profiles)
    most = sum(map(sum, board.need))
    needed = fewest_workers(board._replace(profiles=present + (newcomer,) * most))
    extra, stride, fewest = max(1, min(most, needed - count)), 1, int(lacking)
    while control.left:
        larger = board._replace(profiles=present + (newcomer,) * extra)
        rows, proved = _least(larger, PRICE, control.part(control.left / 2), random)
        if hired := [row for row in (rows or ())[count:] if max(row) != REST]:
            smaller = board._replace(profiles=present + (newcomer,) * (len(hired) - 1))
            certain = proved or len(hired) <= fewest or fewest_workers(smaller) > len(smaller.profiles)
            yield _more_workers(setting, hired, certain)
        if rows or extra == most:
            if not rows and proved:
                yield _("More workers would not help: check the rules.")
            return
        fewest = extra + 1 if proved else fewest
        extra, stride = min(most, extra + stride), 2 * stride


def _more_workers(setting: Setting, rows: list[Row], certain: bool) -> str:
    words = _("More workers needed: {count}") if certain else _("More workers that would do: {count}")
    jobs = [setting.problem.job[setting.jobs[job]] for job in sorted({job for row in rows for job in row} - {REST})]
    if skilled := [job.label for job in jobs if job.skills]:
        words += _(", able to do {jobs}") if len(skilled) <= MOST_NAMED else _(", able to do every job")
    return words.format(count=len(rows), jobs=all_of(skilled)) + "."


def _least(board: Board, aim: Aim, control: Control, random: Random) -> tuple[Rows | None, bool]:
    search = Search(board, [aim], random)
    search.run(control, ROUNDS)
    return search.rows, search.done


def _some(names: Sequence[str]) -> str:
    more = [_("{count} more").format(count=len(names) - MOST_NAMED)] if len(names) > MOST_NAMED else []
    return all_of([*names[:MOST_NAMED], *more])
