"""`outlabel preview`, used with the mouse and the keyboard."""

import json
import shutil
import tomllib

import pytest
from conftest import ROOT
from playwright.sync_api import expect

CELLS = "['plant-cell.svg', 'animal-cell.svg']"


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def rest(page):
    """Until the page shows the answers to all its edits."""
    page.wait_for_timeout(350)
    expect(page.locator("body")).not_to_contain_class("busy")


def handle(page, name):
    return page.locator(f'rect[data-for="{name}"]')


def boxes(page):
    """The middle and the size of each label, in px of the figure."""
    read = "all => all.map(box => [box.dataset.for + box.dataset.panel, [box.x, box.y, box.width, box.height].map(v => v.baseVal.value)])"
    return dict(page.eval_on_selector_all("rect.handle", read))


def drag(page, locator, dx, dy):
    x, y = middle(locator)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + dx, y + dy, steps=4)
    page.mouse.up()
    rest(page)
    return x + dx, y + dy


def test_a_map_is_touched_up_and_rebuilt(preview, outlabel, folder, page):
    figure = folder / "west.toml"
    original = "# The West\ninput = 'west-states.geojson'\nplacement = 'near'\nsize = '800x700'\noutput = 'west.json'\n"
    figure.write_text(original)
    preview("west.toml")
    utah = page.locator('rect[data-for="Utah"]')
    dropped = drag(page, utah, 15, 30)
    assert middle(utah) == pytest.approx(dropped, abs=1)

    page.locator("#text").fill("<b>Deseret</b>")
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
    drag(page, handle(page, name), 0, 8)

    outlabel("build", "page.toml")
    after = json.loads((folder / "page.json").read_text())
    assert after["chosen"] == before["chosen"]
    built = {label["text"]: label["box"] for label in after["labels"]}
    assert float(handle(page, name).get_attribute("y")) == pytest.approx(built[name][1], abs=0.02)
    assert [old["text"] for old in before["labels"] if old["box"] != built[old["text"]]] == [name]


WEST = "input = 'west-states.geojson'\nplacement = 'near'\nsize = '800x700'\n"


@pytest.fixture
def west(preview, folder):
    (folder / "west.toml").write_text(WEST)
    preview("west.toml")
    return folder / "west.toml"


@pytest.fixture
def sample(preview, folder):
    def start(name):
        shutil.copy(ROOT / "samples" / name, folder.parent)
        preview(f"../{name}")

    return start


def test_edits_are_offered_back_after_an_older_text_with_a_typo(west, page):
    drag(page, handle(page, "Utah"), 9, 9)
    west.write_text(WEST + "title = 'West\n")
    expect(page.get_by_role("alert")).to_be_visible()
    west.write_text(WEST + "title = 'West'\n")
    page.get_by_role("button", name="Restore them").click()
    rest(page)
    assert {"title", "keep", "labels"} <= set(tomllib.loads(west.read_text()))


def test_an_edit_that_is_removed_on_purpose_is_not_offered_back(west, page):
    for name in ("Utah", "Idaho"):
        drag(page, handle(page, name), 9, 9)
    west.write_text("title = 'Later'\n" + west.read_text().replace("[labels.Utah]\nposition", "[labels.Utah]\n# position"))
    expect(page.locator(".title")).to_have_text("Later")
    expect(page.locator("#lost")).to_be_hidden()


def test_a_drag_that_starts_during_a_redraw_counts_and_the_page_goes_on_following(west, page):
    held = []
    page.route("**/edit", lambda route: held.append(route), times=1)
    for name in ("Utah", "Idaho"):
        x, y = middle(handle(page, name))
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + 8, y + 8, steps=2)
        if name == "Idaho":
            with page.expect_response("**/edit"):
                held[0].continue_()
            page.wait_for_timeout(300)
        page.mouse.up()
    rest(page)
    assert set(tomllib.loads(west.read_text())["labels"]) == {"Utah", "Idaho"}
    west.write_text("title = 'Later'\n" + west.read_text())
    expect(page.locator(".title")).to_have_text("Later")


def test_a_nudged_name_keeps_its_size_and_the_others_stay(sample, page):
    sample("world.toml")
    before = boxes(page)
    handle(page, "Greece").focus()
    page.keyboard.press("ArrowRight")
    rest(page)
    after = boxes(page)
    assert after.pop("Greece0") == pytest.approx([before["Greece0"][0] + 1, *before.pop("Greece0")[1:]], abs=0.1)
    assert after == before


def test_quick_taps_all_count_and_move_one_numeral_of_one_picture(sample, page):
    sample("numbers.toml")
    before, key = boxes(page), page.locator(".key").all_text_contents()
    handle(page, "ribosomes").first.focus()
    for pause in (0, 0, 270, 0, 0):
        page.keyboard.press("ArrowRight")
        page.wait_for_timeout(pause)
    rest(page)
    after = boxes(page)
    assert after["ribosomes0"][0] - after["nucleus0"][0] == pytest.approx(before["ribosomes0"][0] - before["nucleus0"][0] + 5, abs=0.1)
    assert after["ribosomes1"][1] == pytest.approx(before["ribosomes1"][1], abs=0.1)
    drag(page, handle(page, "ribosomes").first, 0, -150)
    assert page.locator(".key").all_text_contents() == key


def test_a_layout_that_was_set_aside_is_stored_again(west, page):
    drag(page, handle(page, "Utah"), 5, 5)
    west.write_text(west.read_text().replace("800x700", "600x500"))
    expect(page.locator("#messages")).to_contain_text("placed anew")
    drag(page, handle(page, "Idaho"), 5, 5)
    expect(page.locator("#messages")).not_to_contain_text("placed anew")


def test_a_drop_past_the_edge_stays_on_the_canvas(west, page, outlabel):
    drag(page, handle(page, "Washington"), -900, -300)
    outlabel("build", "west.toml")
    assert min(boxes(page)["Washington0"]) >= 0


def test_focus_and_typed_text_are_not_lost_and_reset_clears_all(west, page):
    west.write_text(WEST + "# A remark\n")
    rest(page)
    handle(page, "Utah").focus()
    page.keyboard.press("Enter")
    page.keyboard.type("Deseret")
    page.keyboard.press("Enter")
    expect(handle(page, "Utah")).to_have_attribute("aria-label", "Deseret")
    expect(handle(page, "Utah")).to_be_focused()
    assert west.read_text().index("# A remark") < west.read_text().index("[labels")
    page.keyboard.press("Delete")
    expect(page.locator("#hidden li")).to_contain_text("Deseret")
    expect(page.locator("rect.handle:focus")).to_have_count(1)

    handle(page, "Idaho").click()
    page.locator("#text").fill("Gem State")
    drag(page, handle(page, "Oregon"), 5, 5)
    assert tomllib.loads(west.read_text())["labels"]["Idaho"] == {"text": "Gem State"}

    west.write_text("input = 'west-states.geojson'\n[labels.Idaho]\nside = 'left'\npin = 'left:0.2'\nleaders = 1\n")
    rest(page)
    handle(page, "Idaho").click()
    page.get_by_role("button", name="Reset").click()
    rest(page)
    assert tomllib.loads(west.read_text())["labels"]["Idaho"] == {}


def test_options_are_set_undone_and_redone_and_a_dropped_table_is_joined(west, page, tmp_path):
    page.get_by_label("Title", exact=True).fill("<The West>")
    page.keyboard.press("Enter")
    expect(page.locator(".title")).to_have_text("<The West>")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".title")).to_have_count(0)
    page.get_by_role("button", name="Redo").click()
    expect(page.locator(".title")).to_have_count(1)

    (tmp_path / "rates 1.csv").write_text("name,rate\nUtah,1\nIdaho,2\n")
    page.locator("#files").set_input_files(tmp_path / "rates 1.csv")
    page.get_by_label("Colour by").select_option("rate")
    expect(page.locator(".legend")).to_be_visible()
    assert tomllib.loads(west.read_text())["join"] == "rates 1.csv"
