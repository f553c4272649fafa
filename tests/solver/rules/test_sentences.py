from random import Random

import pytest

from solver import examples
from solver.presets import PRESETS
from tests.solver.small import RULES, random_problem, small_problem


def test_the_wards_rules_read_as_plain_sentences():
    ward = examples.problem("emergency-ward")
    assert [rule.sentence(ward.name_of) for rule in ward.rules] == [
        "Between 32 and 48 hours in each week",
        "At least 1 shift in each job in the plan",
        "At most 3 shifts in the same job in each week",
        "At most 2 days in a row in the same job",
        "Between 2 and 4 shifts on Evening in each week, unless working nights",
        "After 2 shifts in a row on Evening, no work on Morning for 1 day",
        "The day after working nights is off",
    ]


@pytest.mark.parametrize("kind", RULES)
def test_rules_that_differ_read_differently(kind):
    read = {}
    for seed in range(150):
        problem = random_problem(Random(seed), [kind], workers=2, days=7, shifts=2, jobs=2)
        rule = problem.rules[0].replace(weight=None, **{"carried": ()} if kind == "balance" else {})
        sentence = rule.sentence(problem.name_of)
        assert sentence[0].isupper()
        assert not set(sentence) & set("{}<>[]|")
        assert read.setdefault(sentence, rule) == rule


@pytest.mark.parametrize(("key", "hard"), [("eu", True), ("hse", False), ("fair", False)])
def test_law_is_hard_and_advice_is_weighted(key, hard):
    assert {rule.weight is None for rule in small_problem(rules=PRESETS[key].rules).rules} == {hard}
