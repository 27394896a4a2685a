"""The texts of a plot: the style and the size of each, and the artists that show them."""

from __future__ import annotations

import dataclasses
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib import colors, patheffects
from matplotlib.path import Path
from matplotlib.text import Text

from . import _measure
from ._native import Error

# Those of a Text that may have a value for each name. Only some of them change its size.
_PAINTS = ("color", "c", "alpha", "backgroundcolor")
_FONTS = ("fontsize", "size", "fontweight", "weight", "fontstyle", "style")
_ALIGNMENTS = ("ha", "va", "horizontalalignment", "verticalalignment")
# In points.
_LEADER_WIDTH = 0.5
_HALO_WIDTH = 2.2


def for_each(value: Any, keyword: str, count: int) -> list[Any]:
    """One value for all names, or one for each."""
    is_colour = keyword in _PAINTS and keyword != "alpha" and colors.is_color_like(value)
    if isinstance(value, str) or not np.iterable(value) or is_colour:
        return [value] * count
    values = list(value)
    if len(values) != count:
        raise Error(f"`{keyword}` has a length of {len(values)}, for {count} names\n  help: give one value, or one for each name")
    return values


def styles(keywords: Mapping[str, Any], count: int, paper: Sequence[float]) -> list[dict[str, Any]]:
    shared = {key: value for key, value in keywords.items() if key not in _ALIGNMENTS}
    is_dark = np.dot(paper, (0.3, 0.6, 0.1)) < 0.4
    if is_dark and not {"color", "c", "bbox", "backgroundcolor"} & set(shared) and max(colors.to_rgb(matplotlib.rcParams["text.color"])) < 0.4:
        shared["color"] = "white"
    each = {key: for_each(shared[key], key, count) for key in (*_PAINTS, *_FONTS) if key in shared}
    return [shared | {key: values[index] for key, values in each.items()} for index in range(count)]


@dataclasses.dataclass
class Measured:
    """A name in one line, and in more. Sizes are px, and include the `padding` of a frame on each side."""

    texts: list[str]
    sizes: list[list[float]]
    padding: float
    em: float


def measure(ax: Any, names: Mapping[int, tuple[str, bool]], each: list[dict[str, Any]], renderer: Any) -> dict[int, Measured]:
    """`names` has the text of each that shows, and whether that may wrap."""
    fonts: dict[str, list[int]] = {}
    for index in names:
        fonts.setdefault(repr([each[index].get(key) for key in _FONTS]), []).append(index)
    measured = {}
    for indices in fonts.values():
        try:
            probe: Any = Text(0, 0, "x", **each[indices[0]])
        except (AttributeError, TypeError, ValueError) as error:
            raise Error(f"{error}\n  help: further keywords are those of matplotlib's Text, such as `fontsize` and `color`") from None
        probe.set_figure(ax.figure)
        padding = np.zeros(2)
        if frame := probe.get_bbox_patch():
            probe.update_bbox_position_size(renderer)
            padding = frame.get_window_extent(renderer).size - probe.get_window_extent(renderer).size + frame.get_linewidth() * ax.figure.dpi / 72
        forms = [_wrappings(*names[index]) for index in indices]
        sizes = iter((np.array(_measure.sizes(probe, [text for texts in forms for text in texts], renderer)) + padding).tolist())
        for index, texts in zip(indices, forms):
            measured[index] = Measured(texts, [next(sizes) for _ in texts], padding[0] / 2, probe.get_fontsize() * ax.figure.dpi / 72)
    return measured


def _wrappings(name: str, may_wrap: bool) -> list[str]:
    forms = [name]
    for count in (2, 3) if may_wrap and not {"\n", "$"} & set(name) else ():
        wrappings = (textwrap.wrap(name, width, break_long_words=False) for width in range(len(name) // count, len(name)))
        rows = next((rows for rows in wrappings if len(rows) <= count), [])
        if len(rows) < count or min(map(len, rows)) < 3:
            break
        forms.append("\n".join(rows))
    return forms


@dataclasses.dataclass
class Course:
    """A connection style: the corners of a leader from its name on, in points from its site."""

    corners: Any
    figure: Any

    def __call__(self, _: Any, site: Any, *__: Any, **___: Any) -> Path:
        return Path(site + self.corners * self.figure.dpi / 72, [Path.MOVETO] + [Path.LINETO] * (len(self.corners) - 1))


def leader(ax: Any, corners: Any, style: Mapping[str, Any], paper: Sequence[float], asked: Mapping[str, Any]) -> dict[str, Any]:
    """The `arrowprops` of a leader. It has the colour of its name, unless that would not show."""
    colour = colors.to_rgb(style.get("color", style.get("c", matplotlib.rcParams["text.color"])))
    if np.abs(np.subtract(colour, paper)).max() < 0.25:
        colour = (0.2, 0.2, 0.2) if sum(paper) > 1.5 else (0.85, 0.85, 0.85)
    usual: dict[str, Any] = {"arrowstyle": "-"}
    if not {"color", "edgecolor", "ec"} & set(asked):
        usual["color"] = colour
    if not {"linewidth", "lw"} & set(asked):
        usual["linewidth"] = _LEADER_WIDTH
    return {**usual, **asked, "patchA": None, "connectionstyle": Course(corners, ax.figure)}


def with_halo(style: dict[str, Any], paper: Sequence[float]) -> dict[str, Any]:
    """A halo of the paper, or of black or white where the name is as light as that."""
    if {"bbox", "path_effects", "backgroundcolor"} & set(style):
        return style
    colour = colors.to_rgb(style.get("color", style.get("c", matplotlib.rcParams["text.color"])))
    halo = tuple(paper) if np.abs(np.subtract(colour, paper)).max() >= 0.25 else "black" if sum(paper) > 1.5 else "white"
    return style | {"path_effects": [patheffects.withStroke(linewidth=_HALO_WIDTH, foreground=halo)]}
