"""From an uploaded roster in an empty installation to its comparison with an optimised plan."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, press, stop_with_a_plan
from tests.servers import serving
from tests.solver.files.books import xlsx
from tests.solver.files.test_rosters import NAMES, Roster, number


def test_from_a_spreadsheet_to_its_comparison(page, tmp_path):
    roster = Roster(
        3, length=14, codes=("M", "E", "Q", "off", "", "", ""), names=[*NAMES, "<img src=x onerror=alert(1)>"]
    )
    (file := tmp_path / "Ward 4.xlsx").write_bytes(xlsx(Plan=[*roster.grid(number), [], roster.tally("On M", "M")]))
    with serving(tmp_path) as (_process, link):
        make_first_account(page, link)
        follow(page, "Start from a roster")
        page.get_by_label("Spreadsheet").set_input_files(file)
        press(page, "Read it")
        page.get_by_label("Month").fill("2027-03")
        press(page, "Read it again")
        expect(page.get_by_role("heading", name="8 people, Mon 1 Mar – Sun 14 Mar 2027")).to_be_visible()
        assert not Axe().run(page).violations_count
        follow(page, "This is right")
        page.get_by_label("What Q means").select_option("A new shift")
        press(page, "Bring it in")
        expect(page.get_by_text("Give its times")).to_be_visible()
        page.get_by_label("Times of Q").fill("23-7")
        press(page, "Bring it in")

        page.get_by_label("Search for up to").select_option("20 minutes")
        press(page, "Optimise")
        stop_with_a_plan(page)
        follow(page, "Compare with the manual roster")
        expect(page.locator(".side.before")).to_contain_text("Manual roster")
        expect(page.locator(".side.after")).to_contain_text("Keeps every hard rule")
        expect(page.locator("#gantt .ytick").last).to_contain_text("<img src=x")

        follow(page, "API")
        follow(page, "See the routes")
        expect(page.get_by_text("/api/v1/units/{unit_id}/judge")).to_be_visible()
