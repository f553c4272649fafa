from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, press
from tests.servers import serving

ODD_NAME = "<b>Di</b> %{x}"
PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", text);
    cell.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def add(page, section, link, fields, tick=None):
    follow(page, section)
    follow(page, link)
    for label, value in fields.items():
        page.get_by_label(label, exact=True).fill(value)
    if tick:
        page.get_by_label(tick).check()
    press(page, "Save")


def test_a_unit_is_built_from_nothing_and_solved(page, tmp_path):
    with serving(tmp_path) as (_server, link):
        make_first_account(page, link)
        follow(page, "New unit")
        expect(page.get_by_label("Time zone")).to_have_value("Europe/Berlin")
        page.get_by_label("Name", exact=True).fill("Invented ward")
        page.get_by_label("Nothing yet").check()
        page.get_by_label("Workers").fill(f"Ann\nBo\nCy\n{ODD_NAME}")
        page.get_by_label("Fair shares").uncheck()
        press(page, "Make the unit")
        press(page, "Optimise")
        expect(page.get_by_role("alert")).to_contain_text("There is no job yet")

        add(page, "Jobs", "New job", {"Name": "Care"})
        add(page, "Shifts", "New shift", {"Name": "Day", "Starts": "08:00", "Ends": "16:00"})
        add(
            page,
            "Shifts",
            "New shift",
            {"Name": "Night", "Starts": "22:00", "Ends": "06:00"},
            "Counts as a night shift",
        )

        follow(page, "Demand")
        page.get_by_label("Care, Day, Monday, needed").evaluate(PASTE, "1\t1\t1\t1\t1\t1\t1\r\n-1\r\n")
        press(page, "Save")
        expect(page.get_by_role("alert")).to_contain_text("Care, Night, Monday, needed: must be 0 or more")
        expect(page.get_by_label("Care, Day, Sunday, needed")).to_have_value("1")
        page.get_by_label("Care, Night, Monday, needed").fill("1")
        page.get_by_role("button", name="Fill week").nth(1).click()
        press(page, "Save")

        add(page, "Hazards", "A score of your own", {"Name": "Lifting"})
        page.get_by_label("Care, any shift", exact=True).fill("3")
        page.get_by_label("Care, Night").fill("5")
        press(page, "Save")

        follow(page, "Rules")
        follow(page, "New rule")
        follow(page, "At most 3 shifts in a row on nights")
        page.get_by_label("Longest").fill("2")
        press(page, "Save")
        expect(page.get_by_role("link", name="At most 2 shifts in a row on nights")).to_be_visible()

        follow(page, "Leave and wishes")
        follow(page, "Add leave")
        page.get_by_text("choose…").click()
        page.get_by_label("Ann").check()
        page.keyboard.press("Escape")
        page.get_by_label("First day").fill("2027-03-01")
        page.get_by_label("Last day").fill("2027-03-02")
        press(page, "Save")

        follow(page, "Plans")
        follow(page, "Enter a manual plan")
        page.get_by_label("First day").fill("2027-03-01")
        page.get_by_label("Days").fill("7")
        press(page, "Save")
        page.get_by_label("Ann, Mon 1 Mar").dblclick()
        page.get_by_role("option", name="Night").click()
        expect(page.get_by_role("rowheader").nth(3)).to_have_text(ODD_NAME)
        expect(page.locator("#broken")).to_contain_text("Leave for Ann from Mon 1 Mar 2027 to Tue 2 Mar 2027")

        follow(page, "Invented ward")
        press(page, "Optimise")
        expect(page.get_by_role("heading", name="Best possible plan")).to_be_visible()
        # Seven 3s and seven 5s come to 56, but four 14s would take twelve 3s.
        expect(page.locator("[data-goal]")).to_have_text(["0", "15"])
        follow(page, "Compare with the manual roster")
        expect(page.locator(".side.after")).to_contain_text("Keeps every hard rule")
        expect(page.locator("#gantt .ytick").last).to_have_text(ODD_NAME)
        expect(page.locator("#worse-off")).to_contain_text(ODD_NAME)
