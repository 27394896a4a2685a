"""`-o figure.html`."""

from playwright.sync_api import expect

HOSTILE = '</script><img src=x onerror="document.title=1"> & <b>'


def test_a_label_and_its_parts_light_each_other_up(outlabel, folder, page):
    outlabel("compare", "plant-cell.svg", "animal-cell.svg", "-o", "cells.html")
    page.goto((folder / "cells.html").as_uri())
    name = page.locator('.name[data-name="nucleus"]')
    name.hover()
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
