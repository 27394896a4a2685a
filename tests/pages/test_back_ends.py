"""The SVG as Chromium draws it, and the PDF as PDFium does, against the PNG."""

import io

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageFilter

SCALE = 3
FIGURES = {
    "legend": "render west-states.geojson --placement near --fill name --scale-bar --size 480x480",
    "curved": "render rivers.geojson --placement near --size 450x600",
    "plate": "compare plant-cell.svg animal-cell.svg --ends arrow --size 780x450",
    "markup": "render west-capitals.csv --markup --label <i>{name}</i>H<sub>2</sub> --title A<b>b</b> --size 510x420",
}


def worst_difference(ours, theirs):
    """Renderers smooth edges differently, and blurring hides that. It does not hide a missing or moved letter."""
    assert theirs.size == ours.size
    blurred = [np.asarray(image.convert("RGB").filter(ImageFilter.GaussianBlur(SCALE)), int) for image in (ours, theirs)]
    return np.abs(blurred[0] - blurred[1]).max()


@pytest.mark.parametrize("command", FIGURES.values(), ids=FIGURES)
def test_the_three_back_ends_agree(outlabel, folder, browser, command):
    outlabel(*command.split(), "--scale", str(SCALE), "-o", "f.png", "-o", "f.svg", "-o", "f.pdf")
    png = Image.open(folder / "f.png")

    size = {"width": png.width // SCALE, "height": png.height // SCALE}
    page = browser.new_page(viewport=size, device_scale_factor=SCALE)
    page.goto((folder / "f.svg").as_uri())
    page.evaluate("document.fonts.ready")
    svg = Image.open(io.BytesIO(page.screenshot()))
    page.close()
    pdf = pypdfium2.PdfDocument(folder / "f.pdf")[0].render(scale=SCALE * 96 / 72).to_pil()

    assert worst_difference(png, svg) < 40
    assert worst_difference(png, pdf) < 40
    moved_by_a_px = Image.fromarray(np.roll(np.asarray(png), SCALE, axis=0))
    assert worst_difference(png, moved_by_a_px) > 40
