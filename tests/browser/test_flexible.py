"""From the output needed to flexible shifts."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, paste_into, press
from tests.servers import serving


def test_from_the_output_needed_to_flexible_shifts(page, tmp_path):
    with serving(tmp_path) as (_process, link):
        make_first_account(page, link)
        follow(page, "New unit")
        page.get_by_label("Name", exact=True).fill("Packing")
        page.get_by_label("Workers").fill("\n".join(f"Invented {number}" for number in range(1, 9)))
        page.locator("main button.primary").click()

        follow(page, "Flexible shifts")
        page.get_by_label("Night (23:00–07:00)").uncheck()
        for label, value in {
            "when fresh": 150,
            "after 18 hours": 50,
            "In steps of": 30,
            "Fixed cost": 60,
            "Hourly rate": 20,
        }.items():
            page.get_by_label(label).fill(str(value))
        press(page, "Save")
        paste_into(page, "Morning, Monday", [[1500, 900], [1200, 9000]])
        press(page, "Save")

        def optimise():
            follow(page, "Plan")
            page.get_by_label("First day").fill("2027-03-01")
            page.get_by_label("Days").fill("2")
            page.get_by_label("Search for up to").select_option("20 minutes")
            press(page, "Optimise")

        optimise()
        expect(page.get_by_role("alert").first).to_contain_text("Tue 2 Mar, Evening")
        follow(page, "Output needed")
        page.get_by_label("Evening, Tuesday").fill("1700")
        press(page, "Save")
        optimise()
        expect(page.get_by_role("heading", name="Best possible plan")).to_be_visible()
        expect(page.locator("#study")).to_contain_text("Output missing if fatigue is ignored")
        expect(page.locator("#sensitivity .point")).to_have_count(10)

        follow(page, "Open the plan")
        expect(page.locator("#output .barlayer .point")).to_have_count(4)
        expect(page.locator("#curve .js-line")).to_have_count(1)
        assert not Axe().run(page).violations_count
        follow(page, "Edit")
        page.locator("#sheet [data-column]:has(.chip)").first.click()
        page.keyboard.press("Delete")
        expect(page.locator("#broken")).to_contain_text("Shifts that make less than is needed")
        page.keyboard.type("m+e")
        page.keyboard.press("Enter")
        expect(page.locator("#verdict")).to_contain_text("Keeps every hard rule")
