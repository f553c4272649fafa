"""What the pages say while Redis or the workers are down."""

from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, optimise, press
from tests.servers import BIN, Installation


def test_a_run_waits_for_a_worker_and_for_redis_and_the_page_says_which(page, tmp_path):
    with Installation(tmp_path, redis=True) as site:
        site.start_web("--demo")
        make_first_account(page, site.link)
        optimise(page, "Care home")
        expect(page.get_by_text("No background worker is running")).to_be_visible()
        site.start([BIN / "celery", "-A", "rotaweb.celery", "worker"], "worker", "Cannot connect")
        expect(page.get_by_text("can’t reach Redis")).to_be_visible()
        site.start_redis()
        expect(page.get_by_role("heading", name="Improving the plan")).to_be_visible()
        press(page, "Stop and keep the best")
        follow(page, "Open the plan")
        expect(page.get_by_text("Keeps every hard rule")).to_be_visible()
        assert site.sql("SELECT state, attempts FROM rotaweb_run") == [("finished", 1)]
