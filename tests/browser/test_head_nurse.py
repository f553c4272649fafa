"""A head nurse's first hour, from last month's spreadsheet to a sick call, and then a nurse's swap on a phone."""

import re
from datetime import date, timedelta

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import (
    fits,
    follow,
    invite,
    join,
    log_in,
    make_first_account,
    press,
    printed_pages,
    stop_with_a_plan,
)
from tests.servers import serving
from tests.solver.files.books import xlsx

NAMES = [f"Nurse {letter}" for letter in "ABCDEFGHIJ"]
CYCLE = "E", "E", "L", "L", "N", "N", "", "", "", ""
FIRST = date.today() + timedelta(7 - date.today().weekday()) + timedelta(7)  # a Monday, a week or two ahead


def last_month(folder):
    days = [FIRST - timedelta(28 - day) for day in range(28)]
    rows = [[name, *(CYCLE[(day + place) % len(CYCLE)] for day in range(28))] for place, name in enumerate(NAMES)]
    legend = [[], ["E = Early 07:00-15:00"], ["L = Late 14:00-22:00"], ["N = Night 22:00-07:00"]]
    (file := folder / "Invented ward.xlsx").write_bytes(xlsx(Rota=[["Name", *map(str, days)], *rows, *legend]))
    return file


def test_from_last_months_spreadsheet_to_a_sick_call_and_a_swap(page, tmp_path):
    with serving(tmp_path) as (_process, link):
        make_first_account(page, link)
        follow(page, "Start from a roster")
        page.get_by_label("Spreadsheet").set_input_files(last_month(tmp_path))
        press(page, "Read it")
        follow(page, "This is right")
        press(page, "Bring it in")
        add_leave_and_rules(page)
        make_next_month(page)
        mend_publish_and_print(page)
        swap_on_a_phone(page, sick_call(page), link.partition("/welcome/")[0])


def add_leave_and_rules(page):
    follow(page, "Leave and wishes")
    follow(page, "Add leave")
    page.get_by_text("choose…").click()
    page.get_by_label("Nurse C").check()
    page.keyboard.press("Escape")
    page.get_by_label("First day").fill(str(FIRST + timedelta(7)))
    page.get_by_label("Last day").fill(str(FIRST + timedelta(11)))
    press(page, "Save")
    for sentence in ("At most 3 shifts in a row on nights", "At most 5 working days in a row"):
        follow(page, "Rules")
        follow(page, "New rule")
        follow(page, sentence)
        press(page, "Save")


def make_next_month(page):
    follow(page, "Plans")
    follow(page, "Manual roster")
    follow(page, "Plan the next period")
    expect(page.get_by_label("First day")).to_have_value(str(FIRST))
    page.get_by_label("Search for up to").select_option("20 minutes")
    press(page, "Optimise")
    stop_with_a_plan(page)
    follow(page, "Open the plan")
    expect(page.locator("main header").first).to_contain_text("follows on from Manual roster")
    expect(page.get_by_role("row", name="Nurse C").get_by_text("leave")).to_have_count(5)


def mend_publish_and_print(page):
    follow(page, "Edit")
    page.locator("#sheet .workers [data-column]:has(.chip)").last.click()
    page.keyboard.press("Delete")
    expect(page.locator("#saving")).to_have_text("Saved")
    press(page, "Why?")
    page.locator("#able button").first.click()
    expect(page.locator("#verdict")).to_contain_text("Keeps every hard rule")
    follow(page, "Publish")
    press(page, "Publish")
    follow(page, "Print")
    assert printed_pages(page) == [(842, 595)]
    follow(page, "← The plan")


def sick_call(page):
    absent = page.locator(".roster tbody tr:has(td:nth-of-type(5) .chip) th").first.inner_text()
    follow(page, "Sick call")
    page.get_by_label("Who is absent?").select_option(label=absent)
    page.get_by_label("From").fill(str(FIRST + timedelta(2)))
    press(page, "Find the fewest changes")
    press(page, "Accept the ticked changes")
    expect(page.locator("#verdict")).to_contain_text("Keeps every hard rule")
    follow(page, "Publish")
    press(page, "Publish")
    expect(page.locator("#published")).to_contain_text("by planner")
    return absent


def swap_on_a_phone(page, worker, root):
    link = invite(page, "nurse", worker=worker)
    page.set_viewport_size({"width": 375, "height": 740})
    join(page, link)
    expect(page.locator("#changed")).to_contain_text("Off")
    assert (fits(page), Axe().run(page).violations_count) == (True, 0)
    for address in page.get_by_role("link", name=re.compile("^Swap")).evaluate_all(
        "links => links.map(each => each.href)"
    ):
        page.goto(address)
        if page.get_by_text("could change places").count():
            break
    page.get_by_role("link", name=re.compile("^Choose")).first.click()
    page.get_by_text("Nothing more").wait_for()
    assert (fits(page), Axe().run(page).violations_count) == (True, 0)
    press(page, "Offer the swap")
    press(page, "Log out")
    log_in(page, root, "planner")
    page.get_by_role("heading", name="Invented ward").click()
    follow(page, "Approvals 1")
    expect(page.get_by_text("Breaks no hard rule")).to_be_visible()
    assert (fits(page), Axe().run(page).violations_count) == (True, 0)
    press(page, "Approve")
    expect(page.get_by_role("status")).to_contain_text("Approved, and published")
