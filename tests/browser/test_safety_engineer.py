"""A safety engineer's journey, from pasted readings to printed pages."""

from playwright.sync_api import expect

from tests.browser.driving import follow, make_first_account, press, printed_pages, stop_with_a_plan
from tests.servers import serving

READINGS = "Job\tNoise\tDate\tSource\nMC1\t85 dBA\t2026-11-16\tSurvey\nMC2\t95\nMC3\t89\nMC4 <b>\t92,0"
TEAM = "Ann\nBo\nCy\nDi\nEd\nFay: MC1, MC3"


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


def test_a_dozen_jobs_one_of_which_rotation_cannot_fix(page, tmp_path):
    levels = zip(
        "ABCDEFGHIJK", (78, 80, 82, 83, 84, 85, 86, 87, 88, 89, 90), (0, 2, 6, 1, 0, 3, 5.5, 0, 1, 2, 0), strict=True
    )
    rows = ["Job\tNoise\tVibration", *(f"Station {name}\t{noise}\t{shaking}" for name, noise, shaking in levels)]
    with serving(tmp_path) as (_, link):
        make_first_account(page, link)
        follow(page, "Plan a safe rotation")
        page.get_by_label("Jobs and their noise levels").fill("\n".join([*rows, "Chipping\t86\t14"]))
        press(page, "Find the rotation")
        expect(page.get_by_role("heading", name="No safe rotation exists")).to_be_visible()
        # Two hours at 10 m/s² are 10 × √(2/8) = 5, the limit.
        expect(page.get_by_role("alert").first).to_contain_text("rotation can't make Chipping safe")
        expect(page.get_by_role("alert").first).to_contain_text("to 10 m/s²")

        follow(page, "Hazards")
        page.get_by_role("row", name="Hand-arm vibration").get_by_role("link", name="12 measurements").click()
        page.get_by_label("Chipping, any shift", exact=True).fill("8")
        press(page, "Save")
        follow(page, "Overview")
        page.get_by_label("Search for up to").select_option("20 minutes")
        press(page, "Optimise")
        stop_with_a_plan(page)
        follow(page, "Exposure report")
        expect(page.locator(".sheet .notice.good")).to_contain_text("Hand-arm vibration")
        expect(page.locator(".sheet .doses .badge.bad")).to_have_count(0)
        assert set(printed_pages(page)) == {(595, 842)}
