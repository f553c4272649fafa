"""Small rotations: written out for exact cases, and drawn at random for property tests."""

from datetime import date, timedelta

from solver.plan import Stint
from solver.problem import Problem

DAY = date(2027, 3, 1)
OSHA = {"id": "noise", "kind": "noise", "standard": "osha", "threshold": 80}


def periods(*hours, start=8):
    cuts = [start * 60]
    for each in hours:
        cuts.append(cuts[-1] + round(each * 60))
    clock = [f"{minute // 60 % 24:02}:{minute % 60:02}" for minute in cuts]
    return {
        "id": "day",
        "start": clock[0],
        "end": clock[-1],
        "periods": [{"start": clock[index], "end": clock[index + 1]} for index in range(len(hours))],
    }


def shop(readings, workers=1, hours=(2, 2, 2, 2), hazard=OSHA, least=1, **fields):
    """Jobs a, b, c… with these readings of one hazard, on one shift."""
    jobs = [chr(ord("a") + index) for index in range(len(readings))]
    data = {
        "calendar": {"start": DAY, "days": 1},
        "workers": [{"id": f"W{index}"} for index in range(workers)] if isinstance(workers, int) else workers,
        "jobs": [{"id": job} for job in jobs],
        "shifts": [periods(*hours)],
        "demand": [{"job": job, "shift": "day", "least": least} for job in jobs],
        "hazards": [hazard],
        "measurements": [
            {"hazard": hazard["id"], "job": job, "value": value} for job, value in zip(jobs, readings, strict=True)
        ],
    }
    return Problem.from_data(data | fields)


def plan_of(problem, *lines):
    """For each worker in turn, a letter a period: a job, or "-"."""
    rotation = problem.open_rotations[0]
    return tuple(
        Stint.during(worker.id, period.start, period.end, job, rotation.shift)
        for worker, line in zip(problem.workers, lines, strict=False)
        for period, job in zip(rotation.periods, line, strict=True)
        if job != "-"
    )


def some_work(random):
    return random.choice([{}, {}, {"jobs": ["a"]}, {"jobs": ["a", "b"]}])


RULES = {
    "periods": lambda random: (
        random.choice([{"most": 1, "each_job": True}, {"most": 2}, {"most": 1}, {"rest": 1}])
        | {"work": some_work(random)}
    ),
    "heavy": lambda random: {"work": some_work(random)},
    "dose": lambda random: {
        "hazard": "load",
        "limit": random.choice([3, 7.5, 20, 100]),
        "per": random.choice(["day", "week", "plan"]),
    },
    "request": lambda random: {"wish": "off", "work": some_work(random), "who": {"workers": ["W0"]}},
}


def random_shop(random, kinds, workers, count, long=False, hard_share=0.5):
    """Two jobs. Periods are often unequal, or in a night when the clocks change."""
    hours = random.choice([[8 / count] * count, [random.choice([1, 1.5, 3]) for _ in range(count)]])
    shift = periods(*hours, start=random.choice([8, 22]))
    shift["break_minutes"] = random.choice([0, 0, 30])
    start = random.choice([DAY, date(2027, 3, 27), date(2027, 10, 30)])
    limited = {
        "noise": (OSHA | {"standard": random.choice(["osha", "osha_action", "eu_limit"])}, [79, 84, 85, 88.3, 90, 92]),
        "shaking": ({"id": "shaking", "kind": "vibration"}, [0, 2.5, 5, 6.1]),
        "energy": ({"id": "energy", "kind": "energy"}, [200, 275.5, 400]),
        "solvent": (
            {"id": "solvent", "kind": "chemical", "limit": 30, "no_rotation": random.random() < 0.3},
            [5, 30, 40],
        ),
    }
    chosen = [limited[id] for id in random.sample(list(limited), random.randint(1 - long, 2 - long))]
    chosen.append(({"id": "load", "per": random.choice(["shift", "hour", "period"])}, [-1, 0, 1, 2.5, 4]))
    measurements = [
        {"hazard": each["id"], "job": job, "value": random.choice(values)} for each, values in chosen for job in "ab"
    ]
    hazard, values = random.choice(chosen)
    measurements.append({"hazard": hazard["id"], "job": "a", "worker": "W1", "value": random.choice(values)})
    data = {
        "calendar": {"start": start, "days": 1, "time_zone": "Europe/Berlin"},
        "workers": [
            {
                "id": f"W{index}",
                "skills": random.choice([[], ["b"], ["b"], ["b"]]),
                "vo2max": random.choice([2.78, 3.54, 3.54]),
                "hourly_rate": random.choice([10, 12.5]),
                "starting_load": {"load": random.choice([0, 0, 1.5])},
            }
            for index in range(workers)
        ],
        "jobs": [{"id": "a"}, {"id": "b", "skills": ["b"]}],
        "shifts": [shift],
        "demand": [
            {"job": "a", "shift": "day", "least": random.choice([1, 1, 1, 2])},
            {"job": "b", "shift": "day", "least": 1},
        ],
        "hazards": [each for each, _values in chosen],
        "measurements": measurements,
        "rules": [
            {"kind": kind, **RULES[kind](random)}
            | ({} if random.random() < hard_share else {"weight": random.randint(1, 4)})
            for kind in kinds
        ],
    }
    if long:
        data["calendar"]["days"] = 7 * count - random.randint(0, 2)
        data["demand"][1]["on"] = random.choice([[], ["mon", "tue", "sat"]])
        dated = {
            "hazard": "load",
            "job": "b",
            "value": 3,
            "first_day": start + timedelta(4),
            "last_day": start + timedelta(9),
        }
        data |= {"rotate_every": "week", "shifts": [shift | {"periods": []}], "measurements": [*measurements, dated]}
    return Problem.from_data(data)
