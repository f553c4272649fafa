"""Takes the docs' pictures from the real product: .venv/bin/python -m docs.screenshot"""

import tempfile
from pathlib import Path

from tests.browser.driving import follow, make_first_account, open_page, optimise
from tests.servers import serving

with (
    tempfile.TemporaryDirectory() as folder,
    serving(Path(folder), "--demo") as (_, link),
    open_page(height=820) as page,
):
    make_first_account(page, link)
    optimise(page, "Emergency ward")
    page.set_default_timeout(120_000)
    follow(page, "Compare with the manual roster")
    page.wait_for_selector("#gantt .point")
    page.mouse.move(0, 0)
    page.screenshot(path=Path(__file__).with_name("comparison.png"))
    follow(page, "Plans")
    follow(page, "Manual roster (invented)")
    follow(page, "Edit")
    page.wait_for_selector("#goals strong")
    page.screenshot(path=Path(__file__).with_name("editor.png"))
