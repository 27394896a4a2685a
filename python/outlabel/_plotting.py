"""From an axes to the layout, and from the layout to artists."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.transforms import Bbox

from . import _features, _lettering, _margins, _native, _seen
from ._features import Feature
from ._native import Error

# In points: the radius of markers that are not drawn yet.
_USUAL_RADIUS = 3.0
# In ems: what lies between the frame and the names at a side, for each shape of leader.
_TRACKS = {None: 1.2, "s": 1.2, "do": 1.2, "po": 1.2, "opo": 4.0}


@dataclasses.dataclass
class Request:
    """The arguments of `annotate`. Without `ys`, `xs` are geometries."""

    xs: list[Any]
    ys: list[Any] | None
    names: list[str]
    priorities: list[float] | None
    radius: Any
    sides: Any
    has_leaders: bool
    leader: str | None
    arrowprops: Mapping[str, Any]
    transform: Any
    style: dict[str, Any]


def annotate(ax: Any, request: Request) -> tuple[list[Any], int]:
    """A text or None for each name, and how many had no room."""
    lengths = {len(given) for given in (request.xs, request.ys, request.names, request.priorities) if given is not None}
    if len(lengths) > 1:
        raise Error("x, y, names and priority differ in length\n  help: give one of each for every point")
    if request.leader not in _TRACKS:
        raise Error(f"`leader`: {request.leader!r} is no shape of leader\n  help: use s, po, opo or do")
    if request.ys is None and not all(_features.is_geometry(given) or given is None for given in request.xs):
        raise Error("there are no `names`\n  help: give x, y and names, or geometries and names")
    before, position = set(ax.get_children()), ax.get_position(original=True).frozen()
    try:
        return _annotate(ax, request)
    except BaseException:
        for artist in set(ax.get_children()) - before:
            artist.remove()
        if not _margins.has_engine(ax) and not np.array_equal(position, ax.get_position(original=True)):
            ax.set_position(position)
        raise


def _annotate(ax: Any, request: Request) -> tuple[list[Any], int]:
    sides = _margins.parsed(request.sides)
    _margins.settle(ax)
    renderer = _seen.renderer_for(ax)
    transform = request.transform or ax.transData
    if hasattr(transform, "_as_mpl_transform"):
        transform = transform._as_mpl_transform(ax)

    # Measure the names that show.
    features = _shown(ax, request, transform)
    paper = _seen.paper(ax)
    styles = _lettering.styles(request.style, len(request.names), paper)
    wanted = {index: (request.names[index], bool(feature.polygons) and not sides) for index, feature in features.items()}
    measured = _lettering.measure(ax, wanted, styles, renderer)
    texts: list[Any] = [None] * len(request.names)
    if not features:
        return texts, 0
    em = float(np.median([name.em for name in measured.values()]))

    # Names at the sides stand outside the ticks.
    frame, lettering = ax.bbox.frozen(), []
    if sides:
        lettering = _margins.lettering(ax, renderer)
        width, height = np.max([name.sizes[0] for name in measured.values()], axis=0)
        reach = np.array([width, 2 * height + em / 2] * 2) + _TRACKS[request.leader] * em
        depths = np.abs(_margins.frame(ax, lettering, sides).extents - ax.bbox.extents) + reach * [side in sides for side in _margins.SIDES]
        if _margins.make_room(ax, depths, renderer):
            lettering, features = _margins.lettering(ax, renderer), _shown(ax, request, transform)
        frame = _margins.frame(ax, lettering, sides)

    plot, corner = _plot(ax, request, features, frame, lettering, renderer)
    for name, index in zip(plot["names"], features):
        name["sizes"] = measured[index].sizes
    places = _native.place(plot | {"em": em, "sides": sides, "leader": request.leader, "leaders": request.has_leaders})

    # Each text keeps its distance from its site in points, so that it holds at any resolution.
    points = 72 / ax.figure.dpi
    for (index, feature), place in zip(features.items(), places):
        if place is None:
            continue
        (left, top, width, height), angle, anchor, wrapping, site, path, is_on_ink = place
        site = corner + np.multiply(site, (1, -1)) if feature.point is None else feature.point
        anchor = 0.5 if angle else anchor
        padding = measured[index].padding
        at = corner + (left + padding + anchor * (width - 2 * padding), -top - height / 2)
        style = _lettering.with_halo(styles[index], paper) if is_on_ink else styles[index]
        line = None
        if path:
            corners = _from_the_rim(corner + np.multiply(path, (1, -1)) - site, feature.radius)
            line = _lettering.leader(ax, corners[::-1] * points, style, paper, request.arrowprops)
        style = {"zorder": 4, **style, "ha": ("left", "center", "right")[round(2 * anchor)], "va": "center"}
        if angle or wrapping:
            style |= {"rotation": -angle, "multialignment": "center"}
        if feature.point is None or request.ys is None:
            named, system = tuple(ax.transData.inverted().transform(site)), ax.transData
        else:
            named, system = tuple(_positions(ax, request, [index])[0]), transform
        style |= {"xycoords": system, "textcoords": "offset points", "arrowprops": line}
        text = ax.annotate(measured[index].texts[wrapping], named, tuple((at - site) * points), **style)
        # A layout engine has the spacer to go by, and must not move the axes again.
        text.set_in_layout(bool(sides) and not _margins.has_engine(ax))
        texts[index] = text
    return texts, places.count(None)


def _positions(ax: Any, request: Request, indices: Any) -> Any:
    columns = [[given[index] for index in indices] for given in (request.xs, request.ys or [])]
    if request.transform is None:
        columns = [ax.convert_xunits(columns[0]), ax.convert_yunits(columns[1])]
    try:
        return np.column_stack([[np.nan if value is np.ma.masked else value for value in column] for column in columns]).astype(float)
    except (TypeError, ValueError) as error:
        raise Error(f"`x` and `y` must be positions on the axes: {error}\n  help: plot the data first") from None


def _shown(ax: Any, request: Request, transform: Any) -> dict[int, Feature]:
    """The features that have a name and lie in the axes, by their indices."""
    named = [index for index, name in enumerate(request.names) if name.strip()]
    if request.ys is None:
        found = [_features.of_geometry(request.xs[index], transform) for index in named]
    else:
        found = [Feature(point) for point in transform.transform(_positions(ax, request, named))] if named else []
    low, high = ax.bbox.get_points()

    def shows(feature: Feature) -> bool:
        if feature.point is not None:
            return bool((feature.point >= low - 0.5).all() and (feature.point <= high + 0.5).all())
        paths = [*feature.lines, *[rings[0] for rings in feature.polygons]]
        return any(((path >= low) & (path <= high)).all(axis=1).any() for path in paths)

    return {index: feature for index, feature in zip(named, found) if feature is not None and shows(feature)}


def _plot(ax: Any, request: Request, features: dict[int, Feature], frame: Any, lettering: list[Any], renderer: Any) -> tuple[dict[str, Any], Any]:
    """What is drawn within a frame, in px down from its corner, and that corner."""
    seen = _seen.look(ax, renderer)
    px = ax.figure.dpi / 72
    markers = _features.match([feature for feature in features.values() if feature.point is not None], seen, _USUAL_RADIUS * px)
    if request.radius is not None:
        radii = _lettering.for_each(request.radius, "radius", len(request.names))
        for index, feature in features.items():
            feature.radius = px * float(radii[index])
    frame = Bbox([np.floor(frame.min), np.ceil(frame.max)])
    corner = np.array([frame.x0, frame.y1])

    def local(points: Any) -> Any:
        return (np.subtract(points, corner) * (1, -1)).tolist()

    priorities = np.nan_to_num(np.array(request.priorities or [0] * len(request.names), float), nan=-np.inf)
    names = [
        {
            "point": None if feature.point is None else local(feature.point.clip(frame.min + 0.01, frame.max - 0.01)),
            "lines": [local(line) for line in feature.lines],
            "polygons": [[local(ring) for ring in rings] for rings in feature.polygons],
            "radius": feature.radius,
            "priority": priorities[index],
            "toward": feature.toward and (feature.toward[0], -feature.toward[1]),
        }
        for index, feature in features.items()
    ]
    markers = markers[((markers[:, :2] >= ax.bbox.min) & (markers[:, :2] <= ax.bbox.max)).all(axis=1)]
    plot = {
        "size": frame.size.tolist(),
        "names": names,
        "markers": [[*at, radius] for at, radius in zip(local(markers[:, :2]), markers[:, 2])],
        "obstacles": [[*local((box.xmin, box.ymax)), abs(box.width), abs(box.height)] for box in (*seen.boxes, *lettering) if box.overlaps(frame)],
        "pixels": [None if pixels is None else _cut(pixels, frame) for pixels in seen.pixels],
    }
    return plot, corner


def _cut(pixels: Any, frame: Any) -> bytes:
    """The pixels in a frame, which may reach out of the figure."""
    left, bottom, right, top = frame.extents.astype(int)
    height, width = pixels.shape
    beyond = max(0, -left, -bottom, right - width, top - height)
    padded = np.pad(pixels, beyond) if beyond else pixels
    cut: bytes = padded[height - top + beyond : height - bottom + beyond, left + beyond : right + beyond].tobytes()
    return cut


def _from_the_rim(corners: Any, radius: float) -> Any:
    """A leader, in px from its site, without the part within its marker."""
    while len(corners) > 2 and np.hypot(*corners[1]) <= radius:
        corners = corners[1:]
    start, step = corners[0], corners[1] - corners[0]
    length = np.hypot(*step)
    if np.hypot(*start) < radius < np.hypot(*corners[1]):
        along = np.dot(start, step) / length
        corners[0] = start + step / length * (np.sqrt(along**2 + radius**2 - np.dot(start, start)) - along)
    return corners
