"""`-o figure.html`."""

from playwright.sync_api import expect
from test_preview import middle

HOSTILE = '</script><img src=x onerror="document.title=1"> & <b>'


def test_a_label_and_its_parts_light_each_other_up(outlabel, folder, page):
    outlabel("compare", "plant-cell.svg", "animal-cell.svg", "-o", "cells.html")
    page.goto((folder / "cells.html").as_uri())
    name = page.locator('.name[data-name="nucleus"]')
    page.mouse.move(*middle(name))
    for panel in ("#panel-1", "#panel-2"):
        expect(page.locator(f"{panel} .parts .lit").first).to_have_attribute("data-name", "nucleus")
    expect(page.locator(".leaders .lit")).to_have_count(2)
    expect(page.locator('.lit:not([data-name="nucleus"])')).to_have_count(0)

    page.mouse.move(1, 1)
    expect(page.locator(".lit")).to_have_count(0)
    page.locator('#panel-2 .parts [data-name="nucleus"]').first.hover(force=True)
    expect(name).to_contain_class("lit")


def test_names_are_hidden_for_learning_and_shown_one_by_one_with_the_keyboard(outlabel, folder, page):
    outlabel("render", "animal-cell.svg", "--placement", "contour", "-o", "cell.html")
    page.goto((folder / "cell.html").as_uri())
    shown = page.locator(".name:has(text:visible)")
    assert shown.count() > 5
    page.get_by_label("Hide the names").check()
    expect(shown).to_have_count(0)
    page.keyboard.press("Tab")
    expect(shown).to_have_count(1)
    expect(page.locator(".leaders .lit").first).to_have_attribute("data-name", shown.get_attribute("data-name"))


def test_text_stays_text(outlabel, folder, page):
    (folder / "odd.csv").write_text('name,lon,lat\n"{}",10,50\nOther,12,52\n'.format(HOSTILE.replace('"', '""')))
    outlabel("render", "odd.csv", "--title", HOSTILE, "-o", "odd.html")
    page.goto((folder / "odd.html").as_uri())
    assert page.title() == HOSTILE
    expect(page.get_by_label(HOSTILE, exact=True).last).to_contain_text("</script>")
    expect(page.locator("img, b")).to_have_count(0)


def part(page, name):
    return page.locator(f'.parts > [data-name="{name}"]').first


def test_the_part_under_the_pointer_is_lit_whatever_lies_over_it(outlabel, folder, page):
    outlabel("render", "countries.geojson", "--placement", "near", "--size", "170mm", "-o", "world.html")
    page.goto((folder / "world.html").as_uri())
    assert page.title() == "countries"
    page.get_by_label("Hide the names").check()
    # Some of these have no label on so small a page.
    for name in ("Germany", "Turkey", "Poland", "Hungary", "Chad"):
        page.mouse.move(*middle(part(page, name)))
        expect(page.locator("#lit")).to_have_text(name)

    # A mouse at rest leaves the light to the keyboard, whose focus has a mark.
    page.keyboard.press("Tab")
    page.wait_for_timeout(300)
    expect(page.locator("#lit")).to_have_text(page.locator(".name:focus").get_attribute("data-name"))
    expect(page.locator(".name:focus > .plate")).not_to_have_css("stroke", "none")


def test_on_a_phone_each_tap_shows_its_name_and_the_figure_zooms(outlabel, folder, phone):
    outlabel("render", "west-states.geojson", "--numbers", "--style", "dark", "-o", "west.html")
    phone.goto((folder / "west.html").as_uri())
    expect(phone.locator("body")).not_to_have_css("background-color", "rgb(255, 255, 255)")
    phone.get_by_label("Hide the names").tap()
    for name in ("Utah", "Oregon"):
        phone.touchscreen.tap(*middle(part(phone, name)))
        expect(phone.locator("#lit")).to_have_text(name)
    expect(phone.locator("#lit")).to_be_in_viewport()
    width = part(phone, "Utah").bounding_box()["width"]
    phone.get_by_label("Zoom in").tap()
    assert part(phone, "Utah").bounding_box()["width"] > 1.4 * width


def test_a_quiz_asks_both_ways_and_counts(outlabel, folder, page):
    outlabel("render", "west-states.geojson", "--where", "name=Utah|Colorado|Wyoming", "-o", "quiz.html")
    page.goto((folder / "quiz.html").as_uri())
    page.get_by_label("What to do").select_option("find")
    expect(page.locator(".name:has(text:visible)")).to_have_count(0)
    page.mouse.click(*middle(part(page, page.locator("#lit").text_content().removeprefix("Find: "))))
    expect(page.locator("#hint")).to_have_text("1 of 1 right")

    page.get_by_label("What to do").select_option("name")
    expect(page.locator(".name:has(text:visible)")).to_have_count(0)
    asked = page.locator(".parts > .lit").get_attribute("data-name")
    page.locator("#answers button").filter(has_not_text=asked).first.click()
    expect(page.locator("#lit")).to_contain_text(f"This is {asked}")
    expect(page.locator("#hint")).to_have_text("0 of 1 right")


def test_a_detail_without_a_name_and_a_part_in_an_insets_box_respond(outlabel, folder, page):
    shapes = '<g id="Body"><rect width="200" height="200" fill="teal"/></g><circle cx="100" cy="100" r="30"/>'
    (folder / "detail.svg").write_text(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 200">{shapes}</svg>')
    outlabel("render", "detail.svg", "-o", "detail.html")
    outlabel("render", "west-states.geojson", "--inset=-115,36,-108,43", "-o", "inset.html")
    for file, name in (("detail.html", "Body"), ("inset.html", "Utah")):
        page.goto((folder / file).as_uri())
        page.mouse.move(*middle(part(page, name)))
        expect(page.locator("#lit")).to_have_text(name)
