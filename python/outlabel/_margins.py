"""Room for names outside an axes."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.transforms import Bbox

from ._native import Error
from ._seen import with_twins

SIDES = ("left", "bottom", "right", "top")
# An axes gives up no more than this share of its width or height.
_MOST_GIVEN = 0.7


def parsed(sides: Any) -> list[str]:
    words = [word.strip().lower() for word in (sides.split(",") if isinstance(sides, str) else map(str, sides or ()))]
    if unknown := [word for word in words if word not in (*SIDES, "all")]:
        raise Error(f"`sides`: {unknown[0]!r} is no side\n  help: use left, right, top, bottom or all, as in sides='left,right'")
    return [side for side in SIDES if side in words or "all" in words]


def lettering(ax: Any, renderer: Any) -> list[Any]:
    """The boxes of the tick labels, axis labels and titles of an axes and of its twins."""
    texts = []
    for axes in with_twins(ax):
        texts.append(axes.title)
        for axis, along in ((axes.xaxis, 0), (axes.yaxis, 1)) if axes.axison else ():
            if not axis.get_visible():
                continue
            if axis.label.get_text():
                # This puts the label in its place.
                axis.get_tightbbox(renderer)
            low, high = axes.bbox.get_points()[:, along] + (-1, 1)
            ticks = axis.get_majorticklabels()
            texts += [tick for tick in ticks if low <= tick.get_transform().transform(tick.get_position())[along] <= high]
            texts.append(axis.label)
    return [text.get_window_extent(renderer) for text in texts if text.get_visible() and text.get_text()]


def frame(ax: Any, boxes: list[Any], sides: list[str]) -> Any:
    """The axes, with its lettering on the sides that take names."""
    whole = Bbox.union([ax.bbox, *boxes]).extents
    return Bbox.from_extents(*np.where([side in sides for side in SIDES], whole, ax.bbox.extents))


class Spacer(Artist):
    """Draws nothing, and has a layout engine keep so many points free at each side of its axes."""

    def __init__(self, depths: Any) -> None:
        super().__init__()
        self.depths = depths
        self.set_clip_on(False)

    def get_window_extent(self, renderer: Any = None) -> Any:
        ax: Any = self.axes
        return Bbox.from_extents(*(ax.bbox.extents + self.depths * (-1, -1, 1, 1) * ax.figure.dpi / 72))


def has_engine(ax: Any) -> bool:
    engine = ax.figure.figure.get_layout_engine()
    return engine is not None and type(engine).__name__ != "PlaceHolderLayoutEngine"


def settle(ax: Any) -> None:
    """Has the axes take the size and the limits that it will be drawn with."""
    if has_engine(ax):
        figure = ax.figure.figure
        # A layout comes to rest in its second pass.
        for _ in range(2):
            figure.get_layout_engine().execute(figure)
    # Reading the limits applies any autoscaling that is pending.
    ax.get_xlim()
    locator = ax.get_axes_locator()
    ax.apply_aspect(locator(ax, None) if locator else None)


def make_room(ax: Any, depths: Any, renderer: Any) -> bool:
    """Shrinks an axes until so many px are free at its sides. Tells whether it may have changed."""
    if has_engine(ax):
        ax.add_artist(Spacer(depths * 72 / ax.figure.dpi))
        settle(ax)
        return True

    # The room ends at the edge of the figure, or at a neighbour.
    box, limits = ax.bbox.extents, ax.figure.bbox.extents.copy()
    for other in ax.figure.axes:
        if other.get_visible() and not other.bbox.overlaps(ax.bbox.padded(-2)):
            left, bottom, right, top = other.get_tightbbox(renderer).extents
            is_level, is_plumb = other.bbox.overlaps(Bbox([[-np.inf, box[1]], [np.inf, box[3]]])), other.bbox.overlaps(Bbox([[box[0], -np.inf], [box[2], np.inf]]))
            if is_level and other.bbox.x0 < box[0]:
                limits[0] = max(limits[0], right)
            elif is_level:
                limits[2] = min(limits[2], left)
            elif is_plumb and other.bbox.y0 < box[1]:
                limits[1] = max(limits[1], top)
            elif is_plumb:
                limits[3] = min(limits[3], bottom)
    outward = np.array([-1, -1, 1, 1])
    lacking = np.where(depths > 0, depths - outward * (limits - box), 0).clip(min=0)
    if (lacking[:2] + lacking[2:] > _MOST_GIVEN * ax.bbox.size).any():
        raise Error("the names leave no room for the plot\n  help: use a larger figure, a smaller `fontsize` or fewer `sides`")
    if lacking.any():
        ax.set_position(Bbox.from_extents(*(box - outward * lacking)).transformed(ax.figure.transSubfigure.inverted()))
        settle(ax)
    return bool(lacking.any())
