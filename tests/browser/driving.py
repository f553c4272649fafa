"""Starts Chromium, and the steps that every journey begins with."""

from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.servers import need

PASSWORD = "a long night shift"
CUT_OFF = "ERR_INTERNET_DISCONNECTED"  # only a test cuts the connection
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def open_page(width=1440, height=900):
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
        )
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("console", lambda message: message.type == "error" and faults.append(message.text))
        yield context.new_page()
        browser.close()
    assert all(CUT_OFF in each for each in faults), faults


def make_first_account(page, link):
    page.goto(link)
    page.get_by_label("Username").fill("planner")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    press(page, "Make the account")
    expect(page.get_by_role("heading", name="Units")).to_be_visible()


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
