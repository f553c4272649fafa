"""The editor in a real browser. After the unit is made, only the tests of the mouse use one."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, press
from tests.servers import serving

ODD_NAME = "<img src=x onerror=alert(1)>"
FULL = "M\tM\tM\r\nE\tE\tE\r\nN\tN\tN\r\n"


@pytest.fixture
def editor(page, tmp_path):
    """A blank plan of three days for five invented workers, with one needed on each of three shifts."""
    with serving(tmp_path) as (_server, link):
        make_first_account(page, link)
        follow(page, "New unit")
        page.get_by_label("Name", exact=True).fill("Invented ward")
        page.get_by_label("Three 8-hour shifts").check()
        page.get_by_label("Workers").fill(f"Ann\nBo\nCy\nDi\n{ODD_NAME}")
        for box in page.locator("[name=presets]").all():
            box.uncheck()
        press(page, "Make the unit")
        page.goto(page.url + "rules/new/rest/daily/")
        press(page, "Save")
        follow(page, "Plans")
        follow(page, "Enter a manual plan")
        page.get_by_label("First day").fill("2127-03-03")
        page.get_by_label("Days").fill("3")
        press(page, "Save")
        expect(cell(page, "Ann", 3)).to_be_focused()
        yield page
        page.context.close()  # or it would ask a server that has gone for news


def cell(page, name, day):
    return page.get_by_role("gridcell", name=re.compile(rf"^{name}, \w+ {day} Mar"))


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def paste(page, text):
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    keys(page, "Control+v")


def shows(page, *rows):
    """The first rows, a letter a cell, once everything is saved."""
    codes = [code.strip("-") for code in "".join(rows).ljust(15, "-")]
    expect(page.locator(".workers [data-column]")).to_have_text(codes)
    expect(page.locator("#saving")).to_have_text("Saved")


def use(page, role, name):
    """Reaches a control with Tab alone, and presses Enter."""
    control = page.get_by_role(role, name=name).first
    expect(control).to_be_visible()
    for _stop in range(120):
        if control.evaluate("(control) => control === document.activeElement"):
            return keys(page, "Enter")
        keys(page, "Tab")
    pytest.fail(f"{name} can't be reached by keyboard")


def go(page, role, name):
    with page.expect_navigation(url=lambda address: "#" not in address):
        use(page, role, name)


def is_accessible(page):
    found = Axe().run(page).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert [(each["id"], [node["html"][:200] for node in each["nodes"][:3]]) for each in serious] == []


def test_typing_selecting_copying_pasting_and_undoing(editor):
    page = editor
    expect(page.locator("#verdict")).to_contain_text("Not valid: 9 breaches")
    keys(page, "e", "Tab", "m", "o", "ArrowRight", "Enter", "ArrowUp", "Enter")
    shows(page, "EMN")
    expect(cell(page, "Ann", 4)).to_have_accessible_name("Ann, Tue 4 Mar: Morning, breaks a hard rule")
    use(page, "button", "Ann, Mon 3 Mar – Tue 4 Mar: 8 hours of rest")
    expect(cell(page, "Ann", 3)).to_be_focused()
    is_accessible(page)

    keys(page, "Shift+End", "Control+c")
    assert page.evaluate("navigator.clipboard.readText()").split() == ["E", "M", "N"]
    keys(page, "ArrowDown", "Shift+ArrowDown", "Shift+End", "Control+v")
    shows(page, "EMN", "EMN", "EMN")
    keys(page, "Delete")
    shows(page, "EMN")
    keys(page, "Control+z")
    shows(page, "EMN", "EMN", "EMN")
    keys(page, "Control+z", "Control+z", "Control+y")
    shows(page, "EMN")

    keys(page, "Control+Home", "x")
    expect(page.locator("#picker")).to_contain_text("No post is called “x”.")
    keys(page, "Enter", "Backspace")
    is_accessible(page)
    keys(page, "Escape")
    paste(page, "M\tbrunch\r\n")
    expect(page.locator("#notices")).to_contain_text("Nothing was pasted.Ann, Tue 4 Mar: no post is called “brunch”.")
    paste(page, "M\tM\tM\tM\r\n")
    expect(page.locator("#notices")).to_contain_text("more columns")
    shows(page, "EMN")
    paste(page, 'Name\tM\tT\tW\r\n cy \tnight\t"N"\tｎ\r\nAnn\tm\toff\t-\r\n')
    shows(page, "M--", "---", "NNN")
    keys(page, "=", "ArrowDown", "ArrowRight", "=")
    page.wait_for_function("() => document.querySelector('#saving').textContent === 'Saved'")
    page.reload()
    shows(page, "---", "-M-", "NNN")
    expect(page.get_by_role("rowheader").nth(4)).to_have_text(ODD_NAME)


def test_spreadsheet_habits_lose_nothing(editor):
    page = editor
    keys(page, "m", "Tab", "Tab", "e", "ArrowDown", "n", "ArrowLeft", "e")
    cell(page, "Di", 3).click()
    shows(page, "M-E", "-EN")
    keys(page, "Enter")
    paste(page, "March\r\n#\tName\t4/3/2127\t5/3/2127\tHours\r\n1\tCy\tAL\tM\t8\r\n\tTotal\t0\t1\t8\r\n")
    shows(page, "M-E", "-EN", "--M")
    for note in ("plain day off", "Columns without a date", "“Total” was left out"):
        expect(page.locator("#notices")).to_contain_text(note)
    paste(page, "Name\t8\t9\r\nCy\tN\tN\r\n")
    expect(page.locator("#notices")).to_contain_text("not this plan’s")
    paste(page, "Zed\tN\tN\r\nCy\tN\tN\r\n")
    expect(page.locator("#notices")).to_contain_text("There is no worker “Zed”")
    shows(page, "M-E", "-EN", "--M")


def test_the_mouse_picks_moves_swaps_and_selects(editor):
    page = editor
    paste(page, "M\r\nE\r\n")
    cell(page, "Ann", 3).drag_to(cell(page, "Bo", 3))
    shows(page, "E--", "M--")
    cell(page, "Bo", 3).drag_to(cell(page, "Di", 5))
    shows(page, "E--", "---", "---", "--M")
    cell(page, "Cy", 3).drag_to(cell(page, "Cy", 5))
    press(page, "Change")
    page.get_by_role("option", name="Night").click()
    shows(page, "E--", "---", "NNN", "--M")
    page.get_by_role("rowheader", name="Cy").click()
    press(page, "Pin")
    expect(page.locator(".pinned")).to_have_count(3)
    press(page, "Undo")
    press(page, "Undo")
    shows(page, "E--", "---", "---", "--M")
    page.locator(".cover .short").first.click()
    expect(page.get_by_role("dialog")).to_contain_text("Who could take Morning, Mon 3 Mar?")
    press(page, "Choose Bo")
    shows(page, "E--", "M--", "---", "--M")


def test_pinning_and_optimising_the_rest_and_then_an_open_post(editor):
    page = editor
    paste(page, "N\tN\t\r\nE\tM\r\n")
    keys(page, "Shift+ArrowDown", "Shift+Space", "*")
    go(page, "link", "Optimise the rest")
    expect(page.locator("main")).to_contain_text("6 cells are pinned")
    is_accessible(page)
    use(page, "button", "Optimise")
    expect(page.locator(".conflict")).to_contain_text("Bo is pinned: Evening (Mon 3 Mar) and Morning (Tue 4 Mar)")
    is_accessible(page)
    go(page, "link", "Back to the editor")
    expect(cell(page, "Ann", 3)).to_be_focused()
    keys(page, "ArrowDown", "Shift+Space", "*")
    go(page, "link", "Optimise the rest")
    use(page, "button", re.compile("^Optimise$"))
    go(page, "link", "Open in the editor")
    expect(page.get_by_role("heading", level=1)).to_have_text("Manual roster, version 2")
    expect(page.locator("#verdict")).to_contain_text("Keeps every hard rule")
    expect(page.locator(".pinned")).to_have_text(["N", "N", ""])

    keys(page, "?")
    expect(page.get_by_role("dialog")).to_contain_text("Why Ann on Night, Mon 3 Mar?")
    is_accessible(page)
    keys(page, "Escape", "Delete")
    use(page, "button", "Who could take it?")
    expect(page.locator("#able")).to_contain_text("Ann")
    keys(page, "Enter")
    expect(page.locator("#verdict")).to_contain_text("Keeps every hard rule")


def test_publishing_and_a_sick_call(editor):
    page = editor
    paste(page, FULL.replace("N\r", "\r"))
    go(page, "link", "Publish")
    is_accessible(page)
    go(page, "button", "Publish")
    expect(page.locator(".errorlist")).to_contain_text("only be published with a reason")
    page.keyboard.type("An agency nurse has the last night.")
    go(page, "button", "Publish")
    expect(page.locator("#published")).to_contain_text("by planner")
    go(page, "link", "Open in the editor")
    expect(cell(page, "Ann", 3)).to_be_focused()
    keys(page, "ArrowRight", "Delete")
    expect(page.locator("#notices")).to_contain_text("A published version can’t be changed")

    go(page, "link", "Sick call")
    expect(page.get_by_label("Who is absent?")).to_have_value("ann")
    expect(page.get_by_label("From")).to_have_value("2127-03-04")
    is_accessible(page)
    use(page, "button", "Find the fewest changes")
    expect(page.get_by_role("button", name="Refuse all")).to_be_visible()
    expect(page.get_by_role("heading", level=1)).to_have_text("A repair with 1 change")
    is_accessible(page)
    use(page, "button", "Accept the ticked changes")
    expect(cell(page, "Ann", 4)).to_have_text("abs.")
    expect(page.locator("#verdict")).to_contain_text("1 breach")
    go(page, "link", "Publish")
    expect(page.locator("#count")).to_have_text("2 cells differ, for 2 workers.")
    page.get_by_label("Reason").fill("As before.")
    go(page, "button", "Publish")
    expect(page.locator("#published")).to_be_visible()
    page.goto(page.url + "history/")
    expect(page.locator("#versions .badge")).to_have_text(["Published", "Replaced"])
    expect(page.locator("#edits")).to_contain_text("Absence of Ann on Tue 4 Mar 2127")
    is_accessible(page)


def test_two_editors_and_a_dropped_connection_lose_nothing(editor):
    page, other = editor, editor.context.new_page()
    other.goto(page.url)
    expect(cell(other, "Ann", 3)).to_be_focused()
    page.bring_to_front()
    keys(page, "n")
    other.bring_to_front()
    keys(other, "m", "Tab", "m", "Tab")
    shows(other, "MM-")
    page.bring_to_front()
    keys(page, "Enter")
    expect(page.locator("#notices")).to_contain_text(
        re.compile("Ann, Mon 3 Mar: planner made it “Morning” .* Yours was “Night”")
    )
    shows(page, "MM-")
    is_accessible(page)
    use(page, "button", "Use mine")
    shows(other, "NM-")
    other.close()

    page.context.set_offline(True)
    keys(page, "Home", "e", "Tab", "e", "Tab")
    expect(page.locator("#saving")).to_contain_text("2 changes are not saved")
    expect(page.locator("#verdict")).to_have_text("Not checked yet")
    expect(page.locator(".stuck .unsaved")).to_have_count(2)
    page.context.set_offline(False)
    shows(page, "NM-", "EE-")

    page.route("**/cells/*", lambda route: route.abort("internetdisconnected"))
    keys(page, "n", "Tab")
    expect(page.locator("#saving")).to_contain_text("1 change is not saved")
    later = page.context.new_page()
    address = page.url
    page.close()
    later.goto(address)
    shows(later, "NM-", "EEN")
