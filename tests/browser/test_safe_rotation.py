"""A safety engineer's journey, from pasted readings to printed pages."""

import re

from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, press
from tests.servers import serving

READINGS = "Job\tNoise\tDate\tSource\nMC1\t85 dBA\t2026-11-16\tSurvey\nMC2\t95\nMC3\t89\nMC4 <b>\t92,0"
TEAM = "Ann\nBo\nCy\nDi\nEd\nFay: MC1, MC3"


def printed_pages(page):
    """Each page's width and height in points."""
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
    return [(round(float(width)), round(float(height))) for width, height in boxes]


def test_from_pasted_readings_to_the_report(page, tmp_path):
    with serving(tmp_path) as (_, link):
        make_first_account(page, link)
        follow(page, "Plan a safe rotation")
        page.get_by_label("Jobs and their noise levels").fill(READINGS.replace("95", "950"))
        page.get_by_label("Who can do what").fill(TEAM)
        press(page, "Find the rotation")
        expect(page.locator(".errorlist")).to_contain_text("Line 3 (MC2): noise: 950 is outside the range")
        page.get_by_label("Jobs and their noise levels").fill(READINGS)
        press(page, "Find the rotation")

        expect(page.get_by_role("link", name="Open the plan")).to_be_visible()
        expect(page.locator("[data-goal]").first).to_have_text("5")
        expect(page.locator("#head-counts tbody tr").first).to_contain_text("91.15 dBA")
        expect(page.locator("#head-counts .point")).to_have_count(3)
        follow(page, "Open the plan")
        expect(page.locator("#walls .job:not(.resting)")).to_have_count(16)
        expect(page.locator("#walls .job", has_text="MC4 <b>")).to_have_count(4)
        expect(page.locator(".counts")).to_contain_text("Past the limit: 0 (without rotation: 2)")

        follow(page, "Exposure report")
        report = page.locator(".sheet")
        for words in (
            "keeps everyone within",
            "29 CFR 1910.95",
            "D = Σ t/8 × 2^((L − 90)/5)",
            "16 Nov 2026",
            "89.7 dBA",
        ):
            expect(report).to_contain_text(words)
        assert set(printed_pages(page)) == {(595, 842)}
        follow(page, "Wall chart")
        assert printed_pages(page) == [(842, 595)]
        follow(page, "Workers’ cards")
        expect(page.locator(".worker-cards section")).to_have_count(5)
        assert printed_pages(page) == [(595, 842)]

        follow(page, "Hazards")
        follow(page, "4 measurements")
        page.get_by_label("MC2, any shift", exact=True).fill("97")
        press(page, "Save")
        follow(page, "Plans")
        follow(page, "Optimised rotation")
        expect(page.locator("#changed")).to_contain_text("Noise, MC2: was 95, is now 97")
        expect(page.get_by_role("link", name="Not valid")).to_be_visible()
