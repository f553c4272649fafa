from random import Random

import pytest

from solver.errors import InputError
from solver.files.plans import read_plan, write_plan
from solver.plan import Stint
from tests.solver.small import plan_of, random_problem, small_problem

PROBLEM = small_problem(3, [{"id": "A", "name": "Zoë"}, "B"], calendar={"time_zone": "Europe/Berlin"})
PLAN = plan_of(PROBLEM, A="M-N", B="-E-")
ROWS, GRID = write_plan(PROBLEM, PLAN), write_plan(PROBLEM, PLAN, "grid")


def test_both_layouts_as_written():
    assert ROWS.splitlines()[:2] == ["worker,job,shift,start,end", "A,ward,M,2027-03-01T07:00:00,2027-03-01T15:00:00"]
    assert GRID == "worker,2027-03-01,2027-03-02,2027-03-03\nA,M,,N\nB,,E,\n"


@pytest.mark.parametrize("layout", ["rows", "grid"])
def test_any_plan_comes_back_the_same(layout):
    for seed in range(40):
        random = Random(seed)
        problem = random_problem(random, [], workers=3, days=random.randint(1, 9), shifts=3, jobs=random.randint(1, 2))
        plan = tuple(
            Stint.whole_shift(worker, day, random.choice(problem.jobs).id, random.choice(problem.shifts))
            for worker in problem.worker
            for day in problem.calendar.dates
            if random.random() < 0.5
        )
        assert read_plan(problem, write_plan(problem, plan, layout).encode()) == plan


def test_a_grid_keeps_two_shifts_in_a_day_and_a_worker_called_worker():
    problem = small_problem(2, ["Worker"])
    plan = plan_of(problem, Worker="M") + plan_of(problem, Worker="N")
    assert read_plan(problem, write_plan(problem, plan, "grid").encode()) == plan


AS_SAVED = {
    "marked": lambda text: text.encode("utf-8-sig"),
    "unicode text": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "semicolons": lambda text: ("sep=;\n" + text.replace(",", ";")).encode(),
    "spaces and case": lambda text: text.replace(",", " , ").swapcase().encode(),
    "title and gaps": lambda text: ("March roster,,,\n,,,\n" + text.replace("\n", "\n\n")).encode(),
    "margin": lambda text: "".join(f",{line},\n" for line in text.splitlines()).encode(),
    "names in a code page": lambda text: text.replace("\nA,", "\nZoë,").encode("cp1252"),
    "german dates": lambda text: text.replace("T", " ").replace("2027-03-01", "01.03.2027").encode(),
    "american dates": lambda text: text.replace("T", " ").replace("2027-03-01", "3/1/27").encode(),
    "month names": lambda text: (
        text.replace("T", " ")
        .replace("2027-03-01", "1-Mar-27")
        .replace("2027-03-02", '"March 2, 2027"' if "start" not in text else "2 March 2027")
        .encode()
    ),
    "accents apart": lambda text: text.replace("\nA,", "\nZoe\u0308,").encode(),
    "an offset": lambda text: text.replace("T07:00:00,", "T06:00:00Z,").encode(),
}


@pytest.mark.parametrize("text", [ROWS, GRID], ids=["rows", "grid"])
@pytest.mark.parametrize("saved", AS_SAVED)
def test_a_file_as_people_save_it_reads_like_the_clean_one(text, saved):
    assert read_plan(PROBLEM, AS_SAVED[saved](text)) == PLAN


@pytest.mark.parametrize(
    "text",
    [
        "x,Mon 1/3,Tuesday,3 Mar\nA,M,leave,N\nB,,E",
        "id,0,1,2\nA,M,OFF,N\nB,,E",
        ",2027-03-03,2027-03-01,2027-03-02\nA,N,M,\nB,,,E",
    ],
)
def test_grid_columns_go_by_their_dates_or_else_their_order(text):
    assert sorted(read_plan(PROBLEM, text.encode())) == sorted(PLAN)


@pytest.mark.parametrize(
    ("text", "messages"),
    [
        (
            ROWS.replace("B,ward,E", "C,ward,Q"),
            ["line 4, worker: there is no worker “C”", "line 4, shift: there is no shift “Q”"],
        ),
        (
            ROWS.replace("01T15", "01T06"),
            ["line 2, end: the end (2027-03-01 06:00) is not after the start (2027-03-01 07:00)"],
        ),
        (ROWS.replace("2027-03-01T07:00:00", "soon"), ["line 2, start: “soon” is not a date and time"]),
        (
            ROWS.replace("2027-03-01T07:00:00", "5/6/2027 07:00"),
            ["line 2, start: “5/6/2027 07:00” could be day or month first"],
        ),
        (ROWS.replace(",end", ",until"), ["line 1: the column “end” is missing"]),
        (GRID + "#REF!,E,,\n", ["line 4, worker: there is no worker “#REF!”"]),
        (GRID + "A,E,,\n", ["line 4, worker: A is on line 2 too"]),
        (GRID.replace(",E,", ",X,"), ["line 3, 2027-03-02: there is no shift “X”"]),
        (GRID.replace("-03-", "-04-"), ["line 1: the header has no column for 2027-03-01"]),
        ("worker,1,2\nA,M,M", ["line 1: the header has 2 days, and the plan has 3"]),
        ("A,M,,N\nB,,E,", ["has no header row"]),
        ("Zoey,M,M,N\nB,,E,", ["has no header row"]),
        ("who,1,2\nZoey,M,M\nB,,E", ["line 1: the header has 2 days"]),
        ("worker,8/3,9/3,10/3\nA,M,,N", ["line 1: the header has no column for 2027-03-01"]),
        ("worker,Thu 1 Apr,Fri 2 Apr,Sat 3 Apr\nA,M,,N", ["line 1: the header has no column for 2027-03-01"]),
        ("worker,Sun,Mon,Tue\nA,M,,N", ["line 1: the column “Sun” stands where the plan has Mon 1 Mar"]),
    ],
)
def test_faults_name_their_line_and_column(text, messages):
    with pytest.raises(InputError) as caught:
        read_plan(PROBLEM, text.encode())
    assert [fault[: len(message)] for fault, message in zip(caught.value.faults, messages, strict=True)] == messages
