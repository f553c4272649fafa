import pytest

from tests.browser.driving import open_page


@pytest.fixture
def page():
    with open_page() as opened:
        yield opened
