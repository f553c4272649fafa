"""Small problems: written out for exact cases, and drawn at random for property tests."""

from datetime import date, timedelta

from solver.calendar import WEEKDAYS
from solver.judge import judge
from solver.plan import Stint
from solver.problem import Problem

MONDAY = date(2027, 3, 1)
SHIFTS = [
    {"id": "M", "start": "07:00", "end": "15:00"},
    {"id": "E", "start": "15:00", "end": "23:00"},
    {"id": "N", "start": "23:00", "end": "07:00", "night": True},
]


def small_problem(days=7, workers="A", past=None, calendar=None, **fields):
    """One job, three shifts, every post open. `past` gives the previous plan's rows, such as {"A": "MN-"}."""
    data = {
        "calendar": {"start": MONDAY, "days": days, **(calendar or {})},
        "workers": [{"id": each} if isinstance(each, str) else each for each in workers],
        "jobs": [{"id": "ward"}],
        "shifts": SHIFTS,
    } | fields
    data.setdefault("demand", [{"job": j["id"], "shift": s["id"]} for j in data["jobs"] for s in data["shifts"]])
    problem = Problem.from_data(data)
    if past:
        length = len(next(iter(past.values())))
        stints = [as_data(stint) for stint in plan_of(problem, first=-length, **past)]
        problem = Problem.from_data(data | {"history": {"days": length, "stints": stints}})
    return problem


def as_data(stint):
    return {name: getattr(stint, name) for name in ("worker", "job", "shift", "start", "end")}


def plan_of(problem, first=0, **rows):
    """A letter a day: a shift in the first job, in lower case for the second job, or "-"."""
    return tuple(
        Stint.whole_shift(
            worker, problem.calendar.date(first + day), problem.jobs[code.islower()].id, problem.shift[code.upper()]
        )
        for worker, row in rows.items()
        for day, code in enumerate(row)
        if code != "-"
    )


def penalty(rule, rows, **fields):
    """The judge's penalty for these rows under one rule of weight 1."""
    rows = {"A": rows} if isinstance(rows, str) else rows
    fields.setdefault("workers", list(rows))
    problem = small_problem(len(rows["A"]), rules=[rule | {"weight": 1}, *fields.pop("also", [])], **fields)
    return sum(broken.penalty for broken in judge(problem, plan_of(problem, **rows)).broken)


SHIFT_POOL = [
    *SHIFTS,
    {"id": "L", "start": "06:30", "end": "19:15", "break_minutes": 45, "premium_percent": 10},
    {"id": "X", "start": "20:00", "end": "08:00", "night": True, "premium_percent": 35},
    {"id": "Z", "start": "00:30", "end": "06:30", "night": True},
]


def random_problem(random, kinds, workers, days, shifts, jobs=1, hard_share=0.4, **fields):
    """Any first weekday, often across a change of clocks, often with a previous plan."""
    start = random.choice([date(2027, 3, 28), date(2027, 10, 31)]) - timedelta(random.randint(-2, 9))
    weekend = random.choice([["sat", "sun"], ["thu", "fri"], ["sun"], ["sun", "mon"]])
    data = {
        "calendar": {
            "start": start,
            "days": days,
            "time_zone": "Europe/Berlin",
            "first_weekday": random.choice([WEEKDAYS[start.weekday()], *WEEKDAYS[::3]]),
            "weekend": weekend,
            "holidays": [start + timedelta(random.randrange(days))],
        },
        "skills": ["senior"],
        "workers": [
            {
                "id": f"W{index}",
                "skills": random.choice([[], ["senior"], ["senior"]]),
                "contract_hours": random.choice([20, 37.5, 40]),
                "hourly_rate": random.choice([0, 10, 12.35]),
                "starting_load": {"load": random.choice([0, 1.5, 4])},
            }
            for index in range(workers)
        ],
        "jobs": [{"id": "a"}, {"id": "b", "skills": random.choice([[], ["senior"]])}][:jobs],
        "shifts": random.sample(SHIFT_POOL, shifts),
        "hazards": [{"id": "load", "per": random.choice(["shift", "hour"])}],
    }
    posts = [{"job": job["id"], "shift": shift["id"]} for job in data["jobs"] for shift in data["shifts"]]
    data["measurements"] = [{"hazard": "load", "value": random.choice([-1, 0, 1, 2.5, 3, 7])} | post for post in posts]
    data["measurements"].append(
        {"hazard": "load", "job": "a", "worker": "W0", "value": 2, "first_day": start + timedelta(2)}
    )
    data["demand"] = [entry for post in posts for entry in random_demand(random, post, start, days)]
    data["rules"] = [
        RULES[kind](random, data) | ({} if random.random() < hard_share else {"weight": random.randint(1, 5)})
        for kind in kinds
    ]
    if random.random() < 0.25:
        data["rules"].append(
            {"kind": "request", "wish": "absent", "who": {"workers": ["W0"]}, **random_span(random, data)}
        )
    if random.random() < 0.3:
        data["rules"].append(
            {"kind": "request", "wish": "leave", "weight": 1, "who": {"workers": ["W0"]}, **random_span(random, data)}
        )
    problem = Problem.from_data(data | fields)
    if length := random.choice([0, 1, 3, 8]):
        stints = []
        for worker in problem.workers:
            for day in range(-length, 0):
                if random.random() < 0.65:
                    job, shift = random.choice(problem.jobs).id, random.choice(problem.shifts)
                    stint = Stint.whole_shift(worker.id, problem.calendar.date(day), job, shift)
                    if not stints or stints[-1].worker != worker.id or stints[-1].end <= stint.start:
                        stints.append(stint)
        problem = problem.replace(history={"days": length, "stints": [as_data(stint) for stint in stints]})
    return problem


def random_demand(random, post, start, days):
    weights = {"short_weight": random.randint(0, 6), "extra_weight": random.randint(0, 2)}
    yield post | {"wanted": random.randint(0, 1), **weights}
    if random.random() < 0.3:
        yield post | {"dates": [start + timedelta(random.randrange(days))], "least": 1, "wanted": random.randint(1, 2)}
    if random.random() < 0.3:
        yield post | {"on": [random.choice([*WEEKDAYS, "holiday"])], "most": random.randint(0, 1)}


def random_work(random, data):
    shift, job = random.choice(data["shifts"])["id"], random.choice(data["jobs"])["id"]
    return random.choice(
        [
            {},
            {},
            {"shifts": [shift]},
            {"jobs": [job]},
            {"night": True},
            {"night": False},
            {"shifts": [shift], "jobs": [job]},
        ]
    )


def random_who(random):
    return random.choice([{}, {}, {}, {"workers": ["W0"]}, {"skills": ["senior"]}])


def random_days(random):
    return random.choice([[], [], [], ["weekend"], ["workday"], ["holiday", "tue"]])


def random_span(random, data):
    first = data["calendar"]["start"] + timedelta(random.randint(-2, data["calendar"]["days"] - 1))
    return {"first_day": first, "last_day": first + timedelta(random.randint(0, 3))}


def random_limits(random, values, names=("least", "most")):
    low, high = sorted(random.choices(values, k=2))
    return random.choice([{names[0]: low}, {names[1]: high}, {names[0]: low, names[1]: high}])


def count(random, data):
    measure, per = (
        random.choice(["shifts", "hours", "weekends"]),
        random.choice(["day", "week", "week", "window", "window", "plan", "average_week"]),
    )
    limits = random_limits(
        random, {"shifts": [0, 1, 2, 3, 4], "hours": [0, 7.5, 8, 16, 24, 30.2], "weekends": [0, 1]}[measure]
    )
    return {
        "kind": "count",
        "who": random_who(random),
        "measure": measure,
        "per": per,
        "days": random.randint(2, 9) if per == "window" else None,
        "work": random_work(random, data),
        "each_job": random.random() < 0.3,
        "on": random_days(random),
        "unless": random_work(random, data) if random.random() < 0.3 else None,
    } | limits


def request(random, data):
    wish = random.choice(["leave", "off", "work"])
    rule = {"kind": "request", "who": random_who(random), "wish": wish, "on": random_days(random)}
    if wish == "leave":
        return rule | random_span(random, data)
    return (
        rule
        | {"work": random_work(random, data)}
        | random.choice([{}, random_span(random, data), random_span(random, data)])
    )


def balance(random, data):
    shared = {
        "measure": random.choice(["shifts", "hours", "weekends"]),
        "work": random_work(random, data),
        "on": random_days(random),
    }
    carried = random.choice([[], [{"worker": "W0", "amount": random.choice([-1.25, 0.4, 2])}]])
    return {
        "kind": "balance",
        "who": random_who(random),
        "carried": carried,
        "within": random.choice([0, 0.5, 1, 4]),
    } | random.choice([shared, shared, {"hazard": "load"}])


RULES = {
    "count": count,
    "request": request,
    "balance": balance,
    "cover": lambda random, data: (
        {"kind": "cover", "who": random_who(random), "work": random_work(random, data), "on": random_days(random)}
        | random_limits(random, [0, 1, 1, 2])
    ),
    "contract": lambda random, data: (
        {"kind": "contract", "who": random_who(random), "per": random.choice(["week", "plan"])}
        | random_limits(random, [0, 2.5, 8], ("under", "over"))
    ),
    "run": lambda random, data: (
        {
            "kind": "run",
            "who": random_who(random),
            "of": random.choice(["work", "rest"]),
            "work": random_work(random, data),
            "each_job": random.random() < 0.3,
        }
        | random_limits(random, [1, 2, 3, 4], ("shortest", "longest"))
    ),
    "sequence": lambda random, data: {
        "kind": "sequence",
        "who": random_who(random),
        "after": random_work(random, data),
        "then": random_work(random, data),
        "times": random.randint(1, 3),
        "days": random.randint(1, 3),
    },
    "forward": lambda random, data: {"kind": "forward", "who": random_who(random)},
    "rest": lambda random, data: (
        {"kind": "rest", "who": random_who(random)}
        | random.choice(
            [
                {"hours": random.choice([8, 11, 16, 16.01, 24, 41])},
                {"per": "week", "hours": random.choice([24, 35, 40, 64, 88])},
            ]
        )
    ),
    "pair": lambda random, data: {
        "kind": "pair",
        "worker": "W0",
        "partner": "W1",
        "keep": random.choice(["apart", "together", "accompanied"]),
    },
    "dose": lambda random, data: {
        "kind": "dose",
        "who": random_who(random),
        "hazard": "load",
        "per": random.choice(["day", "week", "plan"]),
        "limit": random.choice([2.5, 7, 10, 24, 60]),
    },
}
