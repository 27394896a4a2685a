"""`outlabel preview`, used with the mouse and the keyboard."""

import json
import tomllib

import pytest
from playwright.sync_api import expect

CELLS = "['plant-cell.svg', 'animal-cell.svg']"


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, locator, dx, dy):
    x, y = middle(locator)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + dx, y + dy, steps=4)
    with page.expect_response("**/edit"):
        page.mouse.up()
    expect(page.locator("body")).not_to_contain_class("busy")
    return x + dx, y + dy


def test_a_map_is_touched_up_and_rebuilt(preview, outlabel, folder, page):
    figure = folder / "west.toml"
    original = "# The West\ninput = 'west-states.geojson'\nplacement = 'near'\nsize = '800x700'\noutput = 'west.json'\n"
    figure.write_text(original)
    preview("west.toml")
    utah = page.locator('rect[data-for="Utah"]')
    dropped = drag(page, utah, 15, 30)
    assert middle(utah) == pytest.approx(dropped, abs=1)

    page.get_by_label("Text").fill("<b>Deseret</b>")
    page.keyboard.press("Enter")
    expect(page.locator('.label[data-name="<b>Deseret</b>"]')).to_have_text("<b>Deseret</b>")
    page.locator('rect[data-for="Idaho"]').click()
    page.get_by_role("button", name="Hide").click()
    expect(page.locator("#hidden li")).to_contain_text("Idaho")

    outlabel("build", "west.toml")
    built = {label["text"]: label["box"] for label in json.loads((folder / "west.json").read_text())["labels"]}
    assert "Idaho" not in built
    assert float(utah.get_attribute("x")) == pytest.approx(built["<b>Deseret</b>"][0], abs=0.02)

    for _ in range(3):
        page.get_by_role("button", name="Undo").click()
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    assert figure.read_text() == original


def test_a_site_is_dragged_on_a_plate_that_starts_from_its_drawing(preview, folder, page):
    preview("animal-cell.svg")
    site = page.locator('circle[data-for="nucleus"]')
    dropped = drag(page, site, -6, 9)
    assert middle(site) == pytest.approx(dropped, abs=1)
    assert len(tomllib.loads((folder / "animal-cell.toml").read_text())["labels"]["nucleus"]["at"]) == 2


def test_it_follows_the_file_and_shows_errors_and_warnings(preview, folder, page):
    figure = folder / "west.toml"
    figure.write_text("input = 'west-states.geojson'\n")
    preview("west.toml")
    figure.write_text("input = 'west-states.geojson'\ntitel = 'West'\n")
    expect(page.get_by_role("alert")).to_contain_text("did you mean `title`")
    figure.write_text("input = 'states.geojson'\ntitle = 'All states'\nsize = '400x200'\n")
    expect(page.locator(".title")).to_have_text("All states")
    expect(page.get_by_role("alert")).to_be_hidden()
    expect(page.locator("#messages")).to_contain_text("room")


@pytest.mark.parametrize(
    ("data", "name"), [("'states.geojson'", "Texas"), (CELLS, "chloroplast"), (CELLS, "lysosome"), (CELLS, "mitochondrion")]
)
def test_a_chosen_page_is_touched_up_and_rebuilt(preview, outlabel, folder, page, data, name):
    (folder / "page.toml").write_text(f"input = {data}\nauto = true\nsize = '170mm'\noutput = 'page.json'\n")
    outlabel("build", "page.toml")
    before = json.loads((folder / "page.json").read_text())
    preview("page.toml")
    handle = page.locator(f'rect[data-for="{name}"]')
    drag(page, handle, 0, 8)

    outlabel("build", "page.toml")
    after = json.loads((folder / "page.json").read_text())
    assert after["chosen"] == before["chosen"]
    boxes = {label["text"]: label["box"] for label in after["labels"]}
    assert float(handle.get_attribute("y")) == pytest.approx(boxes[name][1], abs=0.02)
    assert [old["text"] for old in before["labels"] if old["box"] != boxes[old["text"]]] == [name]
