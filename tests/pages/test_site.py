"""The static site, from dropped files to print."""

import json
import zipfile

import pytest
from playwright.sync_api import expect
from test_preview import boxes, drag, handle, middle, rest


def visit(page, site):
    page.goto(site)
    page.wait_for_selector("rect.handle")
    rest(page)


def drop(page, *paths):
    page.locator("#files").set_input_files(paths)
    rest(page)


def export(page, kind, folder):
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.locator(f'[data-format="{kind}"]').click()
    download.value.save_as(folder / f"exported.{kind}")
    return folder / f"exported.{kind}"


def assert_build_gives_the_same(page, outlabel, folder):
    zipfile.ZipFile(export(page, "zip", folder)).extractall(folder / "again")
    text = (folder / "again/figure.toml").read_text()
    (folder / "again/figure.toml").write_text(text.replace('"labeled.pdf"', '["labeled.pdf", "labeled.png"]'))
    outlabel("build", "again/figure.toml")
    for kind in ("pdf", "png"):
        assert export(page, kind, folder).read_bytes() == (folder / f"again/labeled.{kind}").read_bytes(), kind


def test_a_photograph_is_labeled_by_clicks_and_survives_a_reload(page, site, folder, outlabel):
    visit(page, site)
    drop(page, folder / "cell-channels.tif")
    expect(page.locator("#hint")).to_contain_text("Click a part")
    x, y = middle(page.locator("#figure > svg"))
    for shift, name in ((0, "<b>Nucleus</b>"), (120, "Actin")):
        page.mouse.click(x + shift, y + shift)
        page.locator("#name").fill(name)
        page.keyboard.press("Enter")
        expect(handle(page, name)).to_be_visible()
    before = boxes(page)
    page.reload()
    expect(handle(page, "Actin")).to_be_visible()
    assert boxes(page) == before
    expect(page.locator("#figure b")).to_have_count(0)
    assert_build_gives_the_same(page, outlabel, folder)

    handle(page, "Actin").click()
    page.keyboard.press("Delete")
    expect(page.locator(".handle")).to_have_count(2)


def test_a_comparison_is_touched_up(page, site, folder, outlabel):
    visit(page, site)
    drop(page, folder / "plant-cell.svg", folder / "animal-cell.svg")
    expect(page.locator(".panel")).to_have_count(2)
    drag(page, handle(page, "chloroplast"), 0, 12)
    assert_build_gives_the_same(page, outlabel, folder)


def test_a_map_gets_its_data_its_size_and_another_placement(page, site, folder, outlabel):
    visit(page, site)
    drop(page, folder / "states.topojson", folder / "engineers.csv")
    page.get_by_label("Colour by").select_option("per_thousand")
    page.get_by_label("Size", exact=True).fill("200mm")
    page.keyboard.press("Enter")
    rest(page)
    assert_build_gives_the_same(page, outlabel, folder)
    page.get_by_text("Other placements").click()
    page.get_by_role("button", name="At the sides", exact=False).and_(page.locator('[value="boundary"]')).click()
    rest(page)
    assert {label["place"] for label in json.loads(export(page, "json", folder).read_text())["labels"]} <= {"left", "right", "top", "bottom"}


@pytest.mark.parametrize(("name", "content", "told"), [("bad.geojson", '{"type": "Feature', "bad.geojson"), ("notes.txt", "Dear all", "notes.txt")])
def test_a_bad_file_gets_the_message_of_the_command_and_the_work_stays(page, site, folder, name, content, told):
    visit(page, site)
    drag(page, handle(page, "nucleus"), 0, 9)
    before = boxes(page)
    (folder / name).write_text(content)
    drop(page, folder / name)
    expect(page.locator("#notices")).to_contain_text(told)
    expect(page.locator("#notices")).to_contain_text("help:")
    assert boxes(page) == before


def test_it_works_with_the_keyboard_alone(page, site):
    visit(page, site)
    page.locator("#stage").focus()
    width = page.locator("#figure > svg").bounding_box()["width"]
    page.keyboard.press("+")
    assert page.locator("#figure > svg").bounding_box()["width"] > width
    page.keyboard.press("Tab")
    expect(page.locator("rect.picked")).to_be_focused()
    page.keyboard.press("Tab")
    expect(page.locator("circle.picked")).to_be_focused()

    page.get_by_role("button", name="Add a label").press("Enter")
    page.keyboard.press("Shift+ArrowLeft")
    page.keyboard.press("Enter")
    page.keyboard.type("Cytosol")
    page.keyboard.press("Enter")
    expect(handle(page, "Cytosol")).to_be_attached()
    page.keyboard.press("Control+z")
    expect(handle(page, "Cytosol")).to_have_count(0)


def test_it_works_by_touch_on_a_phone(phone, site):
    visit(phone, site)
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390
    before = boxes(phone)["nucleus0"]
    x, y = middle(handle(phone, "nucleus"))
    touch = phone.context.new_cdp_session(phone)
    for kind, points in (("touchStart", [{"x": x, "y": y}]), ("touchMove", [{"x": x, "y": y + 20}]), ("touchEnd", [])):
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    rest(phone)
    assert boxes(phone)["nucleus0"][1] > before[1] + 10
    for _ in range(2):
        phone.touchscreen.tap(*middle(phone.locator("#figure > svg")))
    expect(phone.locator("#name")).to_be_focused()


def test_a_huge_file_is_refused_unread_and_the_work_stays(page, site, folder):
    visit(page, site)
    before = boxes(page)
    with (folder / "huge.csv").open("wb") as file:
        file.truncate(513 * 2**20)
    drop(page, folder / "huge.csv")
    expect(page.locator("#notices")).to_contain_text("simplify or split the file")
    assert boxes(page) == before


def test_data_that_comes_with_a_figure_file_replaces_its_namesake_only_with_the_figure(page, site, folder):
    def drop_figure(town, keys):
        (folder / "towns.csv").write_text(f"name,lon,lat\nOslo,10.75,59.91\n{town},5.32,60.39\n")
        (folder / "towns.toml").write_text(f'input = "towns.csv"\n{keys}\n')
        drop(page, folder / "towns.toml", folder / "towns.csv")

    visit(page, site)
    drop_figure("Bergen", "")
    drop_figure("Bjorgvin", 'label = "no such column"')
    expect(page.locator("#notices")).to_contain_text("Nothing was changed")
    page.reload()
    expect(handle(page, "Bergen")).to_be_attached()

    drop_figure("Bjorgvin", "")
    expect(handle(page, "Bjorgvin")).to_be_attached()
    page.get_by_role("button", name="Undo").click()
    expect(handle(page, "Bergen")).to_be_attached()
    page.get_by_role("button", name="Redo").click()
    expect(handle(page, "Bjorgvin")).to_be_attached()
