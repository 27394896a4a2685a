"""What shows on an axes: its pixels by their kind, its markers, and the boxes that must stay clear.

Artists are drawn as matplotlib would draw them, so whatever is invisible leaves nothing. Positions are px of the figure.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib import (
    collections,
    colors,
    container,
    image,
    lines,
    offsetbox,
    patches,
    table,
    text,
)
from matplotlib.backends.backend_agg import RendererAgg

# From so many markers in all, or in one artist, they are a cloud.
_CLOUD = 1500
_CLOUD_OF_ONE = 400
# From so many they are stamped as discs, which is far faster than drawing them.
_STAMPED = 1000
# Ink that differs less than this from the paper, out of 255, hides nothing.
_FAINT = 30


@dataclasses.dataclass
class Seen:
    """`pixels` has the marks, the cloud and the ground, for the whole figure and from its top."""

    pixels: list[Any]
    # Rows of x, y and the radius: of the markers that stand alone, and of those in clouds.
    markers: Any
    cloud: Any
    boxes: list[Any]
    # The ends of the bars, each with the direction away from its bar, and the vertices of each line.
    bar_ends: Any
    curves: list[Any]


def renderer_for(ax: Any, shape: tuple[int, int] = (1, 1)) -> Any:
    """One of so many rows and columns, whatever the figure's backend. The smallest serves to measure texts."""
    agg: Any = RendererAgg
    return agg(shape[1], shape[0], ax.figure.dpi)


def paper(ax: Any) -> tuple[float, float, float]:
    """The colour behind the plot."""
    layers = [ax.figure.figure.patch, *[other.patch for other in with_twins(ax) if other.axison and other.get_frame_on()]]
    colour = np.ones(3)
    for patch in layers:
        *layer, alpha = patch.get_facecolor()
        if patch.get_visible():
            colour += alpha * (np.array(layer) - colour)
    return colour[0], colour[1], colour[2]


def with_twins(ax: Any) -> list[Any]:
    """It, and its twins."""
    return [other for other in ax.figure.figure.axes if other is not ax and other.get_visible() and _is_twin(ax, other)] + [ax]


def _is_twin(ax: Any, other: Any) -> bool:
    return bool(np.allclose(other.bbox.extents, ax.bbox.extents, atol=2))


def look(ax: Any, renderer: Any) -> Seen:
    """`renderer` measures texts."""
    artists = [artist for axes in with_twins(ax) for artist in _data_artists(axes)]
    markers = {artist: found for artist in artists if len(found := _markers(artist))}
    is_crowded = sum(map(len, markers.values())) >= _CLOUD
    clouds = {artist for artist, found in markers.items() if len(found) >= (_CLOUD_OF_ONE / 4 if is_crowded else _CLOUD_OF_ONE)}
    bars = [(bar, group) for axes in with_twins(ax) for group in axes.containers if isinstance(group, container.BarContainer) for bar in group]
    are_bars = {bar for bar, _ in bars}

    # Sort the artists by what they are to a name.
    kinds: list[list[Any]] = [[], [], []]
    stamped, boxes = [], []
    for artist in artists:
        if isinstance(artist, (text.Text, offsetbox.OffsetBox, table.Table)):
            boxes.extend(_boxes(artist, renderer))
            kinds[0].extend(filter(None, [getattr(artist, "arrow_patch", None)]))
        elif artist in clouds and len(markers[artist]) >= _STAMPED and not _is_joined(artist):
            stamped.append(markers[artist])
        elif artist in clouds and not _is_joined(artist):
            kinds[1].append(artist)
        else:
            kinds[2 if artist not in markers and artist not in are_bars and _is_ground(artist) else 0].append(artist)
    boxes.extend(_furniture(ax, renderer))

    shape = _shape(ax)
    pixels = [_drawn(kind, ax, shape, least) for kind, least in zip(kinds, (_FAINT, _FAINT, 1))]
    if stamped:
        discs = _discs(np.vstack(stamped), shape)
        pixels[1] = discs if pixels[1] is None else pixels[1] | discs
    none = np.empty((0, 3))
    return Seen(
        pixels,
        np.vstack([none, *[found for artist, found in markers.items() if artist not in clouds]]),
        np.vstack([none, *[found for artist, found in markers.items() if artist in clouds]]),
        [box for box in boxes if box.width > 0 and box.height > 0 and np.isfinite(box.extents).all()],
        np.array([_bar_end(bar, group) for bar, group in bars]).reshape(-1, 4),
        [artist.get_transform().transform(artist.get_xydata()) for artist in artists if _is_joined(artist)],
    )


def _shape(ax: Any) -> tuple[int, int]:
    width, height = np.ceil(ax.figure.figure.bbox.size).astype(int)
    return height, width


def _data_artists(ax: Any) -> list[Any]:
    every = [*ax.collections, *ax.lines, *ax.patches, *ax.images, *ax.texts, *ax.tables, *ax.artists]
    legends = _legends(ax)
    return [artist for artist in every if artist.get_visible() and not np.all(np.equal(artist.get_alpha(), 0)) and artist not in legends]


def _legends(ax: Any) -> list[Any]:
    return [artist for artist in (*ax.artists, ax.get_legend(), *ax.figure.figure.legends) if hasattr(artist, "get_patches")]


def _furniture(ax: Any, renderer: Any) -> Iterator[Any]:
    """The boxes of legends, and of other axes that lie on this one."""
    figure = ax.figure.figure
    for axes in with_twins(ax):
        yield from (legend.get_window_extent(renderer) for legend in _legends(axes) if legend.get_visible())
    others = [other for other in figure.axes if not _is_twin(ax, other) and other.bbox.overlaps(ax.bbox.padded(-2))]
    insets = [other for other in others if other.bbox.width * other.bbox.height < ax.bbox.width * ax.bbox.height]
    for inset in (*insets, *[child for axes in with_twins(ax) for child in axes.child_axes]):
        if inset.get_visible():
            yield inset.get_tightbbox(renderer)
    for words in figure.texts:
        yield from _boxes(words, renderer)


def _boxes(artist: Any, renderer: Any) -> list[Any]:
    """Those of a text and its frame, without any arrow."""
    if not isinstance(artist, text.Text):
        return [artist.get_window_extent(renderer)]
    if isinstance(artist, text.Annotation):
        artist.update_positions(renderer)
    if not artist.get_visible() or not artist.get_text().strip():
        return []
    artist.update_bbox_position_size(renderer)
    frame = artist.get_bbox_patch()
    return [frame.get_window_extent(renderer) if frame else text.Text.get_window_extent(artist, renderer)]


def _is_joined(artist: Any) -> bool:
    return isinstance(artist, lines.Line2D) and artist.get_linestyle() != "None" and artist.get_linewidth() > 0


def _is_ground(artist: Any) -> bool:
    if isinstance(artist, (lines.Line2D, collections.LineCollection, patches.FancyArrowPatch, patches.FancyArrow)):
        return False
    if isinstance(artist, patches.Patch):
        return bool(artist.get_fill())
    # Cartopy's features are a ground even where they are lines.
    is_feature = type(artist).__name__ == "FeatureArtist"
    return is_feature or isinstance(artist, image.AxesImage) or not isinstance(artist, collections.Collection) or bool(np.size(artist.get_facecolor()))


def _markers(artist: Any) -> Any:
    """Rows of x, y and the radius, for those of an artist's markers that show."""
    px = artist.figure.dpi / 72
    if isinstance(artist, lines.Line2D) and artist.get_marker() not in ("None", "none", "", " ", None) and artist.get_markevery() is None:
        middles = artist.get_transform().transform(artist.get_xydata())
        radii = np.full(len(middles), (artist.get_markersize() + artist.get_markeredgewidth()) / 2)
        radii *= 0.6 if artist.get_marker() == "." else 1
    elif isinstance(artist, collections.PathCollection) and len(artist.get_sizes()) and len(artist.get_paths()):
        offsets: Any = np.ma.filled(np.ma.asarray(artist.get_offsets(), float), np.nan)
        middles = artist.get_offset_transform().transform(offsets)
        reach = np.abs(np.asarray(artist.get_paths()[0].vertices)).max(initial=0)
        radii = np.resize(reach * np.sqrt(artist.get_sizes()) + np.max(artist.get_linewidth(), initial=0) / 2, len(middles))
        paints = [colors.to_rgba_array(paint)[:, 3] for paint in (artist.get_facecolor(), artist.get_edgecolor())]
        radii[sum(np.resize(opacity, len(middles)) for opacity in paints) == 0] = np.nan
    else:
        return np.empty((0, 3))
    found = np.column_stack([middles, px * radii])
    return found[np.isfinite(found).all(axis=1)]


def _bar_end(bar: Any, group: Any) -> list[float]:
    is_level = group.orientation == "horizontal"
    base, end = bar.get_transform().transform([(0, 0.5), (1, 0.5)] if is_level else [(0.5, 0), (0.5, 1)])
    sign = -1.0 if end[1 - is_level] < base[1 - is_level] else 1.0
    return [*end, *((sign, 0) if is_level else (0, sign))]


def _drawn(artists: list[Any], ax: Any, shape: tuple[int, int], least: int) -> Any:
    """How far each pixel differs from the paper, or 0 where that is below `least`."""
    if not artists:
        return None
    renderer = renderer_for(ax, shape)
    for artist in sorted(artists, key=lambda artist: artist.get_zorder()):
        artist.draw(renderer)
    rgba = np.asarray(renderer.buffer_rgba())
    inked = np.nonzero(rgba[..., 3])
    shown = rgba[inked].astype(np.int32)
    contrast = np.abs(shown[:, :3] - np.round(255 * np.array(paper(ax))).astype(np.int32)).max(axis=1) * shown[:, 3] // 255
    pixels = np.zeros(shape, np.uint8)
    pixels[inked] = np.where(contrast >= least, contrast, 0)
    return pixels


def _discs(markers: Any, shape: tuple[int, int]) -> Any:
    """Pixels with a disc for each marker."""
    height, width = shape
    columns, rows = np.floor(markers[:, 0]), np.floor(height - markers[:, 1])
    is_inside = (columns >= 0) & (columns < width) & (rows >= 0) & (rows < height)
    columns, rows, radii = columns[is_inside].astype(int), rows[is_inside].astype(int), np.ceil(markers[is_inside, 2].clip(max=40))
    pixels = np.zeros(shape, bool)
    for radius in np.flatnonzero(np.bincount(radii.astype(int))):
        middles = np.zeros((height + 2 * radius, width + 2 * radius), bool)
        middles[rows[radii == radius] + radius, columns[radii == radius] + radius] = True
        # Each row of a disc is the middles, widened as far as that row reaches.
        widened, reach = middles[:, radius : radius + width].copy(), 0
        for rise in range(radius, -1, -1):
            while (reach + 1) ** 2 + rise**2 <= (radius + 0.5) ** 2:
                reach += 1
                widened |= middles[:, radius - reach :][:, :width] | middles[:, radius + reach :][:, :width]
            pixels |= widened[radius - rise :][:height] | widened[radius + rise :][:height]
    return pixels.view(np.uint8)
