"""From the workers to a chosen point's plan."""

from random import Random

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, paste_into, press
from tests.servers import serving

NAMES = [f"Invented {number}" for number in range(1, 13)] + ["<img src=x onerror=alert(1)>"]


def test_from_the_workers_to_a_chosen_points_plan(page, tmp_path):
    random = Random(1)
    with serving(tmp_path) as (_process, link):
        make_first_account(page, link)
        follow(page, "New unit")
        page.get_by_label("Name", exact=True).fill("Control room")
        page.get_by_label("Workers").fill("\n".join(NAMES))
        page.locator("main button.primary").click()

        follow(page, "Patterns and crews")
        press(page, "Add 14-7")
        follow(page, "Type your own")
        page.get_by_label("Name", exact=True).fill("<b>Short</b>")
        page.get_by_label("Cycle", exact=True).fill("DDNN----")
        page.get_by_label("Crews", exact=True).fill("3")
        page.get_by_label("This is the pattern that we work now").check()
        press(page, "Save")
        expect(page.get_by_role("alert")).to_contain_text("On day 2 of the cycle no crew works shift N")
        page.get_by_label("Crews", exact=True).fill("")
        press(page, "Save")
        expect(page.locator("#facts tbody tr").first).to_contain_text("307.6")
        expect(page.locator("#facts tbody tr").first).to_contain_text("Breaks 2 hard rules")

        follow(page, "Set the crews’ mix")
        page.get_by_label("General duty, at least").fill("2")
        page.get_by_label("General duty, at most").fill("3")
        press(page, "Save")
        follow(page, "Rates and evaluations")
        rows = [
            [random.randint(20, 40), random.randint(1, 9), "AABBCCDD"[place : place + 1]] for place in range(len(NAMES))
        ]
        paste_into(page, "Invented 1, Hourly rate", rows)
        press(page, "Save")
        follow(page, "Preferences")
        page.get_by_text("Paste a whole matrix").click()
        matrix = [["", *NAMES], *([name, *(str(random.randint(1, 10)) for _other in NAMES)] for name in NAMES)]
        page.get_by_label("Matrix").fill("\n".join(map("\t".join, matrix)))
        press(page, "Read the matrix")
        expect(page.get_by_label("Invented 1, Invented 2", exact=True)).to_have_value(matrix[1][2])

        follow(page, "Patterns")
        assert not Axe().run(page).violations_count
        page.get_by_label("Search for up to").select_option("20 minutes")
        press(page, "Compare the patterns")
        expect(page.locator(".chart .point").nth(30)).to_be_visible()
        expect(page.get_by_role("heading", name="Finding the trade-offs")).to_be_visible()
        press(page, "Stop and keep these")
        expect(page.locator("#point")).to_contain_text("Balanced choice")
        expect(page.locator("#wins")).to_contain_text("<b>Short</b> wins on")
        expect(page.locator(".legendtext")).to_have_text(["14-7", "<b>Short</b>", "Present crews", "Balanced choice"])

        page.locator(".chart .scatterlayer .trace").nth(1).locator(".point").first.click(force=True)
        expect(page.locator("#point")).to_contain_text("Your choice · <b>Short</b>")
        expect(page.locator("#point .crews h3")).to_have_count(4)
        values = page.locator("#point dd > strong").all_inner_texts()
        press(page, "Make it a plan")
        expect(page.get_by_role("heading", name="Chosen crews on <b>Short</b>")).to_be_visible()
        expect(page.locator(".tiles .figure")).to_have_text(values)
        expect(page.get_by_text("Keeps every hard rule")).to_be_visible()
        follow(page, "Edit")
        expect(page.locator("#goals")).to_contain_text(values[0])
