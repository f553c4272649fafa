import json
from random import Random

import pytest

from solver import examples
from solver.control import Control
from solver.errors import InputError
from solver.files.decoding import MOST_BYTES
from solver.files.problems import read_problem
from solver.judge import judge
from solver.planning import solve
from tests.solver.small import RULES, plan_of, random_problem


def faults(data):
    with pytest.raises(InputError) as caught:
        read_problem(data if isinstance(data, bytes) else json.dumps(data).encode())
    return caught.value.faults


def test_any_problem_comes_back_from_json_the_same():
    for seed in range(40):
        problem = random_problem(Random(seed), RULES, workers=3, days=9, shifts=3, jobs=2)
        assert read_problem(json.dumps(problem.to_data()).encode()) == problem


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings(encoding):
    problem = examples.problem("care-home").replace(name="Süd 病棟")
    assert (
        read_problem(json.dumps(problem.to_data(), ensure_ascii=False, indent=1).replace("\n", "\r\n").encode(encoding))
        == problem
    )


def test_ids_may_be_in_any_script_and_accents_need_not_be_composed():
    text = json.dumps(examples.problem("emergency-ward").to_data()).replace("N01", "Zoe\u0308").replace("N02", "प्रिया")
    assert list(read_problem(text.encode()).worker)[:2] == ["Zoë", "प्रिया"]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("calendar", "start"), "2.1.2027", "calendar.start: must be a date like 2027-01-31 (it is 2.1.2027)"),
        (("demand", 0, "job"), "TRIAGE", "demand[0].job: there is no job “TRIAGE”; did you mean “triage”?"),
        (("demand", 2, "least"), -1, "demand[2].least: must be 0 or more (it is -1)"),
        (("demand", 2, "least"), True, "demand[2].least: must be a number, not true or false"),
        (("demand", 0, "job"), "triag", "demand[0].job: there is no job “triag”; did you mean “triage”?"),
        (("demand", 0, "most"), 1, "demand[0]: the most (1) is below the least (2)"),
        (("demand", 1, "on"), ["sat"], "demand[1]: has the same job, shift and day as demand[0]"),
        (("workers", 1, "id"), "N01", "workers[1]: has the same id as workers[0]"),
        (("workers", 1, "id"), "=1+1", "workers[1].id: “=1+1” can't be an id"),
        (("workers", 1, "skils"), [], "workers[1].skils: is not a known field"),
        (("workers", 0, "starting_load"), {"back": 1}, "workers[0].starting_load: there is no hazard “back”"),
        (("rules", 0, "who"), {"workers": ["Z"]}, "rules[0].who.workers[0]: there is no worker “Z”"),
        (("rules", 0, "who"), {"skills": ["x"]}, "rules[0].who.skills: there is no skill “x”"),
        (("rules", 0, "kind"), "nap", "rules[0]: the kind “nap” is none of"),
        (("rules", 0, "weight"), 0, "rules[0].weight: must be 1 or more (it is 0)"),
        (
            ("rules", 0),
            {"kind": "request", "first_day": "2027-01-09", "last_day": "2027-01-02"},
            "rules[0]: the last day (2027-01-02) is before the first (2027-01-09)",
        ),
        (("measurements", 0, "value"), float("nan"), "measurements[0].value: must be a finite number"),
        (("measurements", 1, "shift"), "morning", "measurements[1]: covers the same work and days as measurements[0]"),
        (("shifts", 0, "start"), 7, "shifts[0].start: must be a time such as 07:00"),
        (("calendar", "days"), 5000, "calendar.days: must be 731 or less (it is 5000)"),
        (("calendar", "time_zone"), "Mars", "calendar.time_zone: “Mars” is not a time zone"),
        (("goals", 0, "hazard"), None, "goals[0]: a load goal needs a hazard"),
        (("format",), 2, "format: version 2 needs a newer Rotaweb"),
    ],
)
def test_a_fault_names_its_field_and_cause(path, value, message):
    data = holder = examples.problem("emergency-ward").to_data()
    for step in path[:-1]:
        holder = holder[step]
    holder[path[-1]] = value
    (fault,) = faults(data)
    assert fault.startswith(message)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'{\n"name": }', "line 2, column 9: this is not valid JSON"),
        (b'{"name": "a", "name": "b"}', "“name” is given twice"),
        (b"[" * 100_000, "nested too deeply"),
        (b"[]", "must be an object"),
        (b" \n", "is empty"),
        (b'{"name": "S\xfcd"}', "line 1: the text is not in UTF-8"),
        (b"PK\x03\x04", "is damaged"),
        (b" " * (MOST_BYTES + 1), "larger than the 20 MB"),
        (b"SECTION_HORIZON\nseven", "line 2: “seven” does not have the fields"),
    ],
    ids=range(9),
)
def test_files_that_are_no_problem(data, message):
    assert message in faults(data)[0]


INVENTED_INSTANCE = b"""# Invented for this test
SECTION_HORIZON
7
SECTION_SHIFTS
E,480,
L,500,E
SECTION_STAFF
A,E=7|L=1,2420,480,4,2,2,1
SECTION_DAYS_OFF
A,6
SECTION_SHIFT_ON_REQUESTS
A,0,L,3
SECTION_SHIFT_OFF_REQUESTS
A,1,E,2
SECTION_COVER
""" + b"".join(b"%d,E,1,100,1\r\n%d,L,-0,100,1\r\n" % (day, day) for day in range(7))


def test_a_benchmark_instance_becomes_ordinary_rules():
    problem = read_problem(INVENTED_INSTANCE)
    verdicts = {
        row: judge(problem, plan_of(problem, A=row)) for row in ("EEEE---", "LE-----", "EEEEE--", "--E----", "------E")
    }
    assert [verdict.valid for verdict in verdicts.values()] == [True, False, False, False, False]
    assert verdicts["EEEE---"].value(problem.find_goal("penalty")) == 305
    assert solve(problem, Control(600)).goals == {"penalty": 303}
