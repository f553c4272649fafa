import io
from random import Random

import pytest
from openpyxl import load_workbook

from solver import examples
from solver.errors import InputError
from solver.files.problems import read_problem, read_unit
from solver.files.workbook import write_workbook
from tests.solver.small import RULES, random_problem, small_problem

AWKWARD = [
    "=1+1",
    "'=x",
    "007",
    "null",
    "[a]",
    "#N/A",
    "a;b",
    "two\nlines",
    "bell\x07",
    "_x000D_",
    "TRUE",
    "1e5",
    "Zoe\u0308",
    "۱۲",
]


@pytest.mark.parametrize("name", examples.names())
def test_an_example_comes_back_the_same(name):
    assert read_problem(write_workbook(examples.problem(name))) == examples.problem(name)


def test_random_problems_with_awkward_text_come_back_the_same_and_hold_no_formula():
    for seed in range(20):
        random = Random(seed)
        problem = random_problem(random, random.sample(list(RULES), 4), 3, 9, 2, 2)
        workers = [
            each.replace(name=random.choice(AWKWARD), skills=[*each.skills, random.choice(AWKWARD)])
            for each in problem.workers
        ]
        problem, kept = problem.replace(workers=workers, note=random.choice(AWKWARD)), {"long": "é_x0041_ " * 9000}
        assert read_unit(data := write_workbook(problem, kept)) == (problem, kept), seed
        assert "f" not in {cell.data_type for sheet in load_workbook(io.BytesIO(data)) for row in sheet for cell in row}


def edited(**cells):
    book = load_workbook(io.BytesIO(write_workbook(small_problem(workers="AB"))))
    for place, value in cells.items():
        book[place.split("_")[0]][place.split("_")[1]] = value
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_cells_may_be_typed_as_people_do():
    problem = read_problem(edited(workers_B2="۳۷,5", workers_C1="Skills", workers_C3="lifting; first aid"))
    assert (problem.workers[0].contract_hours, problem.workers[1].skills) == (37.5, ("lifting", "first aid"))


def test_faults_are_told_by_sheet_row_and_column_all_at_once():
    with pytest.raises(InputError) as error:
        read_problem(edited(workers_B3="lots", shifts_B2="soon"))
    assert [fault.partition(":")[0] for fault in error.value.faults] == [
        "sheet “workers”, row 3, column B (contract_hours)",
        "sheet “shifts”, row 2, column B (start)",
    ]
    with pytest.raises(InputError, match=r"sheet “demand”, row 2, column A \(job\): there is no job “wart”"):
        read_problem(edited(demand_A2="wart"))
