"""Checks that the report and the console have in common."""

from playwright.sync_api import expect


def assert_resizes(page, figure):
    drawing = page.locator(f"{figure} .main-svg").first
    width, height = (drawing.get_attribute(it) for it in ("width", "height"))
    page.set_viewport_size({"width": 700, "height": 600})
    expect(drawing).not_to_have_attribute("width", width)
    expect(drawing).to_have_attribute("height", height)
    assert page.locator(figure).bounding_box()["height"] == float(height)
