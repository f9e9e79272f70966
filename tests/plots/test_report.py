from dataclasses import replace

from playwright.sync_api import expect

import rerail
from tests.pages import assert_resizes
from tests.scenarios import MARKUP, slow_ahead_of_fast


def opened(page, path):
    page.goto(path.as_uri())
    expect(page.locator("[data-figure].js-plotly-plot")).to_have_count(5)
    assert [url for url in page.requests if not url.startswith(("data:", "blob:"))] == [
        path.as_uri()
    ]
    return page


def test_the_report_works_offline_and_names_stay_text(page, tmp_path):
    scenario = replace(slow_ahead_of_fast(slow="</script><b>x", fast=MARKUP), name=MARKUP)
    rerail.write_report(tmp_path / "report.html", scenario, rerail.solve(scenario))
    opened(page, tmp_path / "report.html")
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(page.locator("td", has_text=f"let {MARKUP} pass first")).to_be_visible()
    for name in ("schematic", "time_distance", "occupation", "delays"):
        expect(page.locator(f"[data-figure={name}]")).to_contain_text(MARKUP)
    assert page.locator("img").count() == 0


def test_figures_follow_the_width_of_the_window_and_keep_their_height(page, tmp_path):
    scenario = slow_ahead_of_fast()
    rerail.write_report(tmp_path / "report.html", scenario, rerail.solve(scenario))
    assert_resizes(opened(page, tmp_path / "report.html"), "[data-figure=schematic]")


def test_the_slider_moves_the_trains(page, tmp_path, command):
    command("demo", "--json")
    schematic = opened(page, tmp_path / "rerail-demo.html").locator("[data-figure=schematic]")
    schematic.locator(".slider-rail-touch-rect").click(position={"x": 12, "y": 5}, force=True)
    expect(schematic).to_contain_text("47210")
    box = schematic.locator(".slider-rail-touch-rect").bounding_box()
    page.mouse.click(box["x"] + 0.9 * box["width"], box["y"] + 5)
    expect(schematic).not_to_contain_text("47210")


def test_a_displib_problem_gets_a_report_from_a_stored_solution(page, tmp_path, command, data):
    [problem] = (data / "displib" / "problems").glob("*nor1_critical_0.*")
    command("solve", problem, "-t", 1, "-o", "plan.json")
    command("report", problem, "plan.json", "-t", 1, "-o", "report.html")
    expect(opened(page, tmp_path / "report.html").locator(".facts")).to_contain_text("Cost")
