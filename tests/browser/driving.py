"""Starts Chromium, and the steps that every journey begins with."""

import re
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.servers import PASSWORD, need

# Only a test cuts the connection, and the server ends while a page may still be polling it.
CUT_OFF = "ERR_(INTERNET_DISCONNECTED|CONNECTION_REFUSED|CONNECTION_RESET|EMPTY_RESPONSE)"
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def open_page(width=1440, height=900, **options):
    """Yields a page, and fails afterwards if any script on it failed or was blocked."""
    chromium, faults = need("chromium", "chromium-browser", "google-chrome"), []
    expect.set_options(timeout=120_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        context = browser.new_context(
            viewport={"width": width, "height": height},
            locale="en-GB",
            timezone_id="Europe/Berlin",
            permissions=["clipboard-read", "clipboard-write"],
            **options,
        )
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on(
            "console", lambda message: message.type == "error" and faults.append(f"{message.text} {message.location}")
        )
        yield context.new_page()
        browser.close()
    assert all(re.search(CUT_OFF, each) for each in faults), faults


def make_first_account(page, link):
    page.goto(link)
    page.get_by_label("Username").fill("planner")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    press(page, "Make the account")
    expect(page.get_by_role("heading", name="Units")).to_be_visible()


def log_in(page, root, name, password=PASSWORD):
    page.goto(f"{root}/login/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(password)
    press(page, "Log in")
    expect(page.get_by_role("button", name="Log out")).to_be_visible()


def invite(page, name, role=None, worker=None):
    """Gives the link."""
    follow(page, "Accounts")
    follow(page, "Invite someone")
    page.get_by_label("Username").fill(name)
    if role:
        page.get_by_label(role).check()
    if worker:
        page.get_by_label("Works here as").select_option(label=worker)
    press(page, "Invite")
    link = page.locator(".link-text").inner_text()
    follow(page, "Done")
    return link


def join(page, link):
    page.goto(link)
    page.get_by_label("New password", exact=True).fill(PASSWORD)
    page.get_by_label("New password confirmation").fill(PASSWORD)
    press(page, "Save and log in")


def stop_with_a_plan(page):
    expect(page.locator("[data-goal]").first).not_to_have_text("…")
    page.evaluate("document.querySelector('form[action$=\"stop/\"]')?.submit()")


def printed_pages(page):
    """Each page's width and height in points."""
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
    return [(round(float(width)), round(float(height))) for width, height in boxes]


def fits(page):
    """Nothing pushes the page wider than the screen."""
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()
    page.wait_for_load_state()


def optimise(page, unit):
    follow(page, "All units")
    page.get_by_role("heading", name=unit).click()
    page.get_by_label("Search for up to").select_option("20 minutes")
    press(page, "Optimise")


def paste_into(page, label, rows):
    """A block, as it is copied from a spreadsheet."""
    page.get_by_label(label, exact=True).click()
    page.evaluate("text => navigator.clipboard.writeText(text)", "\n".join("\t".join(map(str, row)) for row in rows))
    page.keyboard.press("Control+V")
