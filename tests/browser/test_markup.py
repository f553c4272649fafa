"""Names that look like markup stay text, on every page and in every chart."""

import json
import sys

from tests.browser.driving import log_in
from tests.servers import ROOT, installed

MARK = "<img src=x onerror=alert(1)>"
FILES = ".json", ".csv", ".xlsx", ".ics", ".js", ".ico", "/cells/", "/healthz"
SAME_FOR_ALL = ["plan-history", "plan-details", "plan-delete", "plan-optimise", "plan-repair", "run-delete", "table"]


def test_no_name_becomes_an_element(page, tmp_path):
    with installed(tmp_path) as site:
        extra = {"PYTHONPATH": str(ROOT), "DJANGO_SETTINGS_MODULE": "rotaweb.settings", "REDIS_URL": ""}
        filled = site.run(sys.executable, "-m", "tests.furnished", MARK, **extra)
        assert filled.returncode == 0, filled.stderr
        root, showing, charts, dialogs, is_page = f"http://127.0.0.1:{site.port}", 0, 0, [], {}
        seen = set()
        page.on("dialog", lambda dialog: (dialogs.append(dialog.message), dialog.dismiss()))
        for name in ("admin", "worker"):
            page.context.clear_cookies()
            log_in(page, root, name)
            for route, address, who in json.loads(filled.stdout):
                if (who == "W") != (name == "worker") or address.partition("?")[0].endswith(FILES):
                    continue
                if route not in is_page:
                    is_page[route] = page.request.head(root + address).status != 405
                if not is_page[route] or (route in seen and route in SAME_FOR_ALL):
                    continue
                seen.add(route)
                assert page.goto(root + address).ok, address
                for chart in page.locator("[data-chart]").all():
                    chart.locator(".main-svg").first.wait_for()
                    charts += 1
                    if (marks := chart.locator(".point")).count():
                        marks.first.hover(force=True)
                assert not page.locator("img[src='x'], [onerror], svg a:not(.modebar-btn)").count(), address
                showing += MARK in page.locator("body").inner_text()
        assert (dialogs, showing > 100, charts > 10) == ([], True, True)
