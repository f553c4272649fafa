from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, optimise, press
from tests.servers import serving


def test_from_the_first_account_to_the_comparison(page, tmp_path):
    with serving(tmp_path, "--demo") as (_server, link):
        make_first_account(page, link)
        optimise(page, "Emergency ward")
        expect(page.get_by_role("heading", name="Best possible plan")).to_be_visible(timeout=600_000)
        follow(page, "Compare with the manual roster")

        expect(page.locator("#goals")).to_contain_text("406 → 317")
        expect(page.locator("#goals")).to_contain_text("−21.9%")
        expect(page.locator("#goals")).to_contain_text("5,321 → 5,298")
        expect(page.locator(".side.before")).to_contain_text("Not valid")
        expect(page.locator(".side.after")).to_contain_text("Proved best")
        expect(page.locator("#better-off")).to_contain_text("N03")
        expect(page.locator("#worse-off")).to_contain_text("N07")
        expect(page.locator("#broken")).to_contain_text("The day after working nights is off")
        expect(page.locator("#gantt .subplot.x2y .point")).to_have_count(137)
        assert page.locator("[data-title*='loud']").count() == 0

        page.get_by_role("link", name="Week 3").click()
        expect(page.locator("#gantt .x2tick").first).to_have_text("Sat 16")
        page.locator("#gantt .nsewdrag").first.scroll_into_view_if_needed()
        box = page.locator("#gantt .nsewdrag").first.bounding_box()
        page.mouse.move(box["x"] + 150, box["y"] + 200)
        page.mouse.down()
        page.mouse.move(box["x"] + 300, box["y"] + 300, steps=5)
        page.mouse.up()
        expect(page.locator("#gantt .x2tick").first).not_to_have_text("Sat 16")
        assert page.locator("#gantt .xtick").all_text_contents() == page.locator("#gantt .x2tick").all_text_contents()

        page.get_by_role("link", name="Mental load").click()
        expect(page.locator("#burdens .ytitle")).to_have_text("Mental load")


def test_a_run_shows_live_leaves_pages_usable_and_stops_with_its_best(page, tmp_path):
    with serving(tmp_path, "--demo") as (_server, link):
        make_first_account(page, link)
        optimise(page, "Care home")
        expect(page.get_by_role("heading", name="Improving the plan")).to_be_visible()
        expect(page.get_by_role("progressbar")).to_be_visible()
        # It may be as good as it gets by now, so only the clock is sure to move on.
        expect(page.locator("[data-goal]").first).not_to_have_text("…")
        expect(page.locator("#clock")).not_to_have_text(page.locator("#clock").text_content())

        follow(page, "Workers")
        follow(page, "Nurse 01")
        page.get_by_label("Name").fill("Nurse One")
        press(page, "Save")
        follow(page, "Optimising…")

        press(page, "Stop and keep the best")
        expect(page.get_by_role("heading", name="Stopped, with the best plan kept")).to_be_visible()
        follow(page, "Open the plan")
        expect(page.get_by_text("Keeps every hard rule")).to_be_visible()
        expect(page.get_by_role("rowheader", name="Nurse One")).to_be_visible()
        assert page.get_by_text("Proved best").count() == 0
