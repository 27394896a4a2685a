"""The report of `check`."""

import io

import pytest
from PIL import Image
from playwright.sync_api import expect

RED, BLUE = (255, 0, 0), (0, 0, 255)


@pytest.fixture
def report(outlabel, folder, page):
    """A red figure became a smaller blue one, with one label reworded."""
    for colour, keys, flags in [("red", "size = '900x700'", ["--update"]), ("blue", "size = '800x500'\nlabels.Utah.text = '<b>'", [])]:
        (folder / "paper.toml").write_text(f"page.background = '{colour}'")
        (folder / "west.toml").write_text(f"input = 'west-states.geojson'\nstyle = 'paper.toml'\n{keys}")
        outlabel("check", "west.toml", "--golden", "golden", *flags, code=0 if flags else 1)
    page.goto((folder / "golden/failures/report.html").as_uri())
    return page


def test_the_slider_has_the_old_image_at_its_left_and_nothing_of_it_at_its_right(report):
    def corners():
        image = Image.open(io.BytesIO(report.locator(".wipe").screenshot())).convert("RGB")
        return [image.getpixel(at) for at in [(5, 5), (795, 5), (890, 690)]]

    left, right, outside = corners()
    assert (left, right) == (RED, BLUE) and outside not in (RED, BLUE)
    report.get_by_role("slider").fill("100")
    assert corners() == [RED] * 3


def test_changed_labels_are_marked_and_stay_text(report):
    expect(report.locator("li").first).to_have_text("reworded: Utah to <b>")
    expect(report.locator(".evidence .actual rect.words")).to_have_count(1)


def test_escape_closes_an_enlarged_image(report):
    report.get_by_label("Enlarge the actual image").click()
    expect(report.get_by_role("dialog")).to_be_visible()
    report.keyboard.press("Escape")
    expect(report.get_by_role("dialog")).to_be_hidden()


def test_it_fits_a_phone(report):
    report.set_viewport_size({"width": 360, "height": 700})
    assert report.evaluate("document.documentElement.scrollWidth") <= 360
    assert report.locator(".evidence svg").first.bounding_box()["width"] > 300
