"""Golden tests of drawings, figure files and matplotlib figures."""

import dataclasses
import io
import os
from pathlib import Path
from typing import Any

from . import _native
from ._drawing import Drawing

_Box = tuple[float, float, float, float]

# A plot is checked at one resolution, whatever the screen or the settings are.
_PLOT_DPI = 100


@dataclasses.dataclass(frozen=True)
class Check:
    """The outcome of a check. `verdict` is "same", "updated", "missing" or "different"."""

    verdict: str
    message: str
    changes: list[str]
    report: Path | None

    @property
    def passed(self) -> bool:
        """Whether the figure is the same, or was accepted."""
        return self.verdict in ("same", "updated")

    def __str__(self) -> str:
        return self.message


class Mismatch(AssertionError):
    """A figure differs from its golden image, or has none. `check` tells how."""

    def __init__(self, check: Check) -> None:
        accept = "accept it with update=True, UPDATE_GOLDEN=1 or pytest --update-golden"
        super().__init__(f"{check}\n  help: see {check.report}, and {accept}")
        self.check = check


def check(
    figure: object,
    golden: str | os.PathLike[str],
    /,
    *,
    update: bool | None = None,
    tolerance: int | None = None,
    pixel_budget: int | None = None,
    failures: str | os.PathLike[str] | None = None,
) -> Check:
    """Compares a figure with a golden PNG, and raises `Mismatch` if it differs.

    `figure` is a `Drawing`, the path of a figure file, or a matplotlib figure or axes.
    `update` accepts the figure; by default it does so if the variable UPDATE_GOLDEN is set.
    `tolerance` is the most that a channel of a pixel may differ, of 255, and `pixel_budget` how many
    pixels may differ by more. Changed words fail whatever these are.
    A failure leaves its images and a report in the folder `failures`, by default beside the golden image.
    """
    __tracebackhide__ = True
    path = Path(golden)
    if path.suffix != ".png":
        raise _native.Error(f"{path}: a golden image is a PNG\n  help: end its name in .png")
    return check_named(figure, path.parent, path.stem, update, tolerance, pixel_budget, failures)


def check_named(
    figure: object,
    folder: Path,
    name: str,
    update: bool | None,
    tolerance: int | None,
    pixel_budget: int | None,
    failures: str | os.PathLike[str] | None,
) -> Check:
    __tracebackhide__ = True
    if update is None:
        update = os.environ.get("UPDATE_GOLDEN", "") not in ("", "0")
    if not 0 <= (tolerance or 0) <= 255 or (pixel_budget or 0) < 0:
        raise _native.Error("`tolerance` or `pixel_budget` is out of range\n  help: give 0 to 255, and 0 or more")

    golden = _native.Golden(folder, failures, update, tolerance, pixel_budget)
    if isinstance(figure, Drawing):
        outcome = golden.check_drawing(name, figure._native)
    elif isinstance(figure, (str, os.PathLike)):
        outcome = golden.check_file(name, figure)
    else:
        outcome = golden.check_plot(name, *_rendered(figure))

    verdict, message, changes, report = outcome
    result = Check(verdict, message, changes, Path(report) if report else None)
    if not result.passed:
        raise Mismatch(result)
    return result


def _rendered(plot: Any) -> tuple[bytes, list[tuple[str, _Box]]]:
    """A matplotlib figure as a PNG, and each text that shows in it with its box in pixels."""
    figure = plot
    while getattr(figure, "figure", figure) is not figure:
        figure = figure.figure
    if not hasattr(figure, "savefig"):
        raise _native.Error(
            f"a {type(plot).__name__} cannot be checked\n  help: give a drawing, a figure file or a matplotlib figure"
        )
    import matplotlib
    from matplotlib.text import Text

    # Only a text that is drawn counts, which the labels of spare ticks are not.
    texts: dict[int, tuple[str, _Box]] = {}
    height = figure.get_figheight() * _PLOT_DPI

    def watch(text: Any) -> None:
        draw = text.draw

        def draw_and_note(renderer: Any) -> None:
            draw(renderer)
            if text.get_visible() and text.get_text().strip():
                box = Text.get_window_extent(text, renderer)
                texts[id(text)] = text.get_text(), (box.x0, height - box.y1, box.width, box.height)

        text.draw = draw_and_note

    def render() -> bytes:
        file = io.BytesIO()
        with matplotlib.rc_context({"savefig.bbox": "standard"}):
            figure.savefig(file, format="png", dpi=_PLOT_DPI, backend="agg")
        return file.getvalue()

    # The first drawing makes the ticks.
    render()
    watched = list({id(text): text for text in figure.findobj(Text)}.values())
    for text in watched:
        watch(text)
    try:
        return render(), list(texts.values())
    finally:
        for text in watched:
            del text.draw
