import pytest

from solver.text import number


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [(350.25, 0, "350"), (100, 2, "100"), (2.5, 6, "2.5"), (0, 2, "0"), (-1e-9, 2, "0"), (0.0002, 2, "0.0002")],
)
def test_numbers_lose_only_the_zeros_that_say_nothing(value, places, text):
    assert number(value, places) == text
