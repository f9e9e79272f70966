import pytest
from playwright.sync_api import expect

from benchmarks.served import Served
from rerail import Late
from tests.pages import assert_resizes
from tests.scenarios import MARKUP, slow_ahead_of_fast


@pytest.fixture(autouse=True)
def _patience():
    expect.set_options(timeout=30_000)


def enter(page, kind, button="#send", **fields):
    page.select_option("#kind", kind)
    for name, value in fields.items():
        page.fill(f"#fields [name={name}]", str(value))
    page.click(button)


def test_a_dispatchers_shift(page, scenario_file, tmp_path):
    scenario = slow_ahead_of_fast(slow=MARKUP, disruptions=[Late("fast", 900)])
    arguments = scenario_file(scenario), "--paused", "--db", tmp_path / "live.db"
    with Served(*arguments) as served:
        page.goto(served.url)
        expect(page.locator("#link")).to_have_text("Live")
        expect(page.locator("#saving")).to_contain_text("Nothing to change")

        enter(page, "delay", train="fast", minutes=0)
        expect(page.locator("#actions")).to_contain_text(f"Hold {MARKUP} ")
        expect(page.locator("#actions")).to_contain_text("saves 6 min 34 s")
        page.click("#accept")
        expect(page.locator("#summary")).to_have_text("Total delay: 0 s")

        enter(page, "closure", "#try", at="A-line", minutes=20)
        expect(page.locator("#answer")).to_contain_text("with the best plan found")
        expect(page.locator("#summary")).to_have_text("Total delay: 0 s")

        enter(page, "route", train=MARKUP, via="B2")
        page.reload()
        expect(page.locator("#pins")).to_contain_text(f"{MARKUP} runs via B2")

        served.api.patch("clock", json={"time": 1200})
        expect(page.locator("#schematic")).to_contain_text(MARKUP)
        for tab, shown in (("time_distance", "planned"), ("occupation", "reserved")):
            page.click(f"[data-tab={tab}]")
            expect(page.locator("#diagram")).to_contain_text(shown)
            expect(page.locator("#diagram")).to_contain_text(MARKUP)
        page.click("[data-tab=delays]")
        expect(page.locator("#diagram")).to_contain_text("minutes of delay")
        expect(page.locator("#diagram")).to_contain_text(MARKUP)
        page.click("[data-tab=trains]")
        expect(page.locator("#trains")).to_contain_text(MARKUP)
        assert (page.locator("img").count(), page.troubles) == (0, [])

        served.kill()
        expect(page.locator("#stale")).to_contain_text("may be out of date")
    with Served(*arguments, port=served.port) as again:
        expect(page.locator("#stale")).to_be_hidden()
        page.click("#pins button")
        expect(page.locator("#pins")).to_be_empty()
        assert [it["type"] for it in again.get("decisions")] == ["accept", "pin", "unpin"]
        page.goto("about:blank")
    assert [url for url in page.requests if not url.startswith((served.url, "data:"))] == []
    # The browser itself reports each request that finds no server.
    page.troubles[:] = [it for it in page.troubles if "net::ERR_" not in it]


def test_the_example_runs_by_itself_and_can_be_paused(page):
    with Served("--speed", 60) as served:
        page.goto(served.url)
        expect(page.locator("#log")).to_contain_text("late")
        page.click("#pause")
        expect(page.locator("#pause")).to_have_text("Resume")
        page.select_option("#speed", "2")
        expect(page.locator("#speed option")).to_have_count(6)
        assert served.get("clock")["paused"]
        assert_resizes(page, "#schematic")
        page.goto("about:blank")


def test_the_console_asks_for_the_token(page, scenario_file):
    with Served(scenario_file(), "--token", "secret") as served:
        page.goto(served.url)
        page.fill("#login input", "secret")
        page.click("#login button")
        expect(page.locator("#link")).to_have_text("Live")
        page.goto("about:blank")
    assert ["401" in it for it in page.troubles] == [True]
    page.troubles.clear()
