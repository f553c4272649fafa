"""An HR admin's first hour: accounts, two work patterns beside today's crews, and a week of part-timers."""

from random import Random

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import follow, invite, join, make_first_account, paste_into, press
from tests.servers import serving

NAMES = [f"Invented {number}" for number in range(1, 13)] + ["<img src=x onerror=alert(1)>"]


def test_accounts_then_crews_then_part_timers(page, tmp_path):
    with serving(tmp_path) as (_process, link):
        make_first_account(page, link)
        new_unit(page, "Control room", NAMES)
        join(page, invite(page, "hana", "HR admin"))
        page.get_by_role("heading", name="Control room").click()
        set_up_accounts(page)
        from_the_workers_to_a_chosen_points_plan(page, Random(1))
        follow(page, "All units")
        new_unit(page, "Packing", NAMES[:8])
        from_the_output_needed_to_flexible_shifts(page)


def new_unit(page, name, workers):
    follow(page, "New unit")
    page.get_by_label("Name", exact=True).fill(name)
    page.get_by_label("Workers").fill("\n".join(workers))
    press(page, "Make the unit")


def set_up_accounts(page):
    expect(page.get_by_role("link", name="Hazards")).to_have_count(0)
    invite(page, "pat", "Planner")
    press(page, "Invite them all")
    expect(page.locator(".slip")).to_have_count(len(NAMES))
    follow(page, "Done")
    assert not Axe().run(page).violations_count
    follow(page, "pat")
    assert not Axe().run(page).violations_count
    press(page, "Deactivate the account")
    follow(page, "Back to the accounts")
    expect(page.get_by_role("row", name="pat")).to_contain_text("Deactivated")
    follow(page, "Audit trail")
    expect(page.locator(".events tbody tr").first).to_contain_text("Deactivated the account “pat”")


def from_the_workers_to_a_chosen_points_plan(page, random):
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


def from_the_output_needed_to_flexible_shifts(page):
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
    paste_into(page, "Morning, Monday", [[1500, 900, *[1000] * 5], [1200, 9000, *[1100] * 5]])
    press(page, "Save")

    def optimise():
        follow(page, "Plan")
        page.get_by_label("First day").fill("2027-03-01")
        page.get_by_label("Days").fill("7")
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
    expect(page.locator("#output .barlayer .point")).to_have_count(14)
    expect(page.locator("#curve .js-line")).to_have_count(1)
    assert not Axe().run(page).violations_count
    follow(page, "Edit")
    page.locator("#sheet [data-column]:has(.chip)").first.click()
    page.keyboard.press("Delete")
    expect(page.locator("#broken")).to_contain_text("Shifts that make less than is needed")
    page.keyboard.type("m+e")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("Keeps every hard rule")
