"""Times the editor in Chromium against a real server: python -m benchmarks.editor [--edits N].

It needs the development requirements, as the browser tests do.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from statistics import median, quantiles

from playwright.sync_api import Page, sync_playwright

from solver import examples
from solver.control import Control
from solver.files.plans import write_plan
from solver.planning import solve

UNITS = {"emergency-ward": "Emergency ward", "hospital": "Hospital"}
KEY_MS = 120  # between keys, as for a quick typist
PASSWORD = "a password for the benchmark"

# From the key that ends an edit, until the frame after the server's verdict is drawn.
WATCH = """() => {
    window.times = [];
    let began = null;
    addEventListener("keydown", (event) => (began = event.timeStamp), true);
    new MutationObserver(() => requestAnimationFrame(() => setTimeout(() => {
        times.push(performance.now() - began);
        window.wake?.();
    })))
        .observe(document.getElementById("goals"), { childList: true });
}"""
DRAWN = """() => new Promise((done) => {
    const look = () => requestAnimationFrame(() =>
        document.querySelector("#goals strong") ? setTimeout(() => done(performance.now())) : look());
    look();
})"""


@contextmanager
def server(folder: Path) -> Iterator[str]:
    command = [
        str(Path(sys.executable).with_name("rotaweb")),
        "serve",
        "--demo",
        "--port",
        "0",
        "--data-dir",
        str(folder),
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield next(line.split()[-1] for line in process.stdout or () if "http://" in line)
        finally:
            process.terminate()


def valid_plan(example: str, folder: Path) -> Path:
    problem, control, path = examples.problem(example), Control(300), folder / f"{example}.csv"
    outcome = solve(problem, control, on_progress=lambda _outcome: control.stop.set())
    path.write_text(write_plan(problem, outcome.plan or ()))
    return path


def upload(page: Page, unit: str, plan: Path) -> str:
    """Gives the editor's address."""
    page.get_by_role("link", name="All units").click()
    page.get_by_role("heading", name=unit).click()
    page.get_by_role("link", name="Enter a manual plan").click()
    page.get_by_label("Fill it from a CSV file").set_input_files(plan)
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Edit", exact=True).wait_for()
    return page.url + "edit/"


def opening_times(page: Page, address: str) -> list[float]:
    """The first has nothing in the server's memory."""
    times = []
    for _ in range(5):
        page.goto("about:blank")
        page.goto(address, wait_until="commit")
        times.append(page.evaluate(DRAWN) / 1000)
    return times


def sick_calls(page: Page, address: str, random: Random) -> Iterator[str]:
    """Each is accepted, so the later ones start from a plan that is tighter."""
    for days in (1, 1, 3, 3, 7):
        page.goto(address)
        page.locator(".workers [data-column]:has(.chip)").nth(random.randrange(200)).click()
        for _ in range(days - 1):
            page.keyboard.press("Shift+ArrowRight")
        page.get_by_role("link", name="Sick call or repair").click()
        button = page.get_by_role("button", name="Find the fewest changes")
        button.wait_for()
        began = time.monotonic()
        button.click()
        page.get_by_role("button", name="Accept the ticked changes").wait_for()
        yield f"{days} days: {time.monotonic() - began:.1f} s ({page.locator('#headline').inner_text()!r})"
        page.get_by_role("button", name="Accept the ticked changes").click()


def edit_times(page: Page, address: str, count: int, random: Random) -> list[float]:
    """Fills free cells and clears others, all over the plan."""
    page.goto(address)
    page.evaluate(DRAWN)
    page.evaluate(WATCH)
    rows = page.locator("[data-row]").count()
    for done in range(1, count + 1):
        cell = page.locator(f'[data-row="{random.randrange(rows)}"] [data-column="{random.randrange(28)}"]')
        cell.click()
        for key in ["Delete"] if cell.inner_html().count("chip") else [random.choice("men"), "Enter"]:
            page.wait_for_timeout(KEY_MS)
            page.keyboard.press(key)
        page.evaluate("(done) => times.length >= done || new Promise((wake) => (window.wake = wake))", done)
    return list(page.evaluate("times"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=200)
    parser.add_argument("--example", choices=UNITS, help="this one alone")
    options, random = parser.parse_args(), Random(0)
    with tempfile.TemporaryDirectory() as name, server(Path(name)) as link, sync_playwright() as playwright:
        plans = {
            unit: valid_plan(example, Path(name))
            for example, unit in UNITS.items()
            if options.example in (None, example)
        }
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.set_default_timeout(120_000)
        page.goto(link)
        for label, text in (("Username", "planner"), ("Password", PASSWORD), ("Password confirmation", PASSWORD)):
            page.get_by_label(label, exact=True).fill(text)
        page.get_by_role("button", name="Make the account").click()
        for unit, plan in plans.items():
            address = upload(page, unit, plan)
            first, *later = opening_times(page, address)
            print(f"{unit}: opens in {first:.2f} s, then {median(later):.2f} s", flush=True)
            for line in sick_calls(page, address, random) if unit == UNITS["emergency-ward"] else ():
                print(f"{unit}: sick call of {line}", flush=True)
            times = edit_times(page, address, options.edits, random)
            print(f"{unit}: edit median {median(times):.0f} ms, 95th percentile {quantiles(times, n=20)[-1]:.0f} ms")


if __name__ == "__main__":
    main()
