"""What the names of a plot stand for: points with or without markers, the ends of bars, lines and areas."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from ._seen import Seen

# In px: a marker or the end of a bar this near to a point is that point's.
_SAME = 0.002
# A point this near to a line's vertex is on it, and is a peak if it is the highest within so many px.
_ON_A_LINE = 1.0
_PEAK = 4.0


@dataclasses.dataclass
class Feature:
    """In px of the figure. It has a point, or lines, or polygons."""

    point: Any = None
    lines: list[Any] = dataclasses.field(default_factory=list)
    polygons: list[list[Any]] = dataclasses.field(default_factory=list)
    radius: float = 0.0
    toward: tuple[float, float] | None = None


def is_geometry(value: object) -> bool:
    return hasattr(value, "__geo_interface__")


def of_geometry(geometry: Any, transform: Any) -> Feature | None:
    def placed(path: Any) -> Any:
        found = transform.transform(np.asarray(path, float)[:, :2])
        return found[np.isfinite(found).all(axis=1)].clip(-1e8, 1e8)

    feature = Feature()
    for kind, coordinates in _parts(geometry.__geo_interface__ if is_geometry(geometry) else {}):
        if kind == "Polygon":
            feature.polygons.append([placed(ring) for ring in coordinates])
        elif kind == "LineString":
            feature.lines.append(placed(coordinates))
        elif feature.point is None:
            feature.point = next(iter(placed([coordinates])), None)
    if feature.polygons or feature.lines:
        feature.point = None
    return feature if feature.polygons or feature.lines or feature.point is not None else None


def _parts(geometry: Any) -> Iterator[tuple[str, Any]]:
    kind = geometry.get("type", "")
    for member in geometry.get("geometries", ()):
        yield from _parts(member)
    coordinates = geometry.get("coordinates", ())
    for part in coordinates if kind.startswith("Multi") else [coordinates]:
        if len(part):
            yield kind.removeprefix("Multi"), part


def match(points: list[Feature], seen: Seen, usual_radius: float) -> Any:
    """Gives each point the radius of its marker, and the side that suits it. Returns the single markers of none."""
    sites = np.array([feature.point for feature in points]).reshape(-1, 2)
    markers = np.vstack([seen.markers, seen.cloud])
    is_named = np.zeros(len(markers), bool)
    is_bare = not len(markers) and all(pixels is None for pixels in seen.pixels)
    for feature, found, bars in zip(points, _at(sites, markers), _at(sites, seen.bar_ends)):
        is_named[found] = True
        if len(found):
            feature.radius = float(markers[found, 2].max())
        elif len(bars):
            feature.toward = tuple(seen.bar_ends[bars[0], 2:])
        elif is_bare:
            # Its markers are still to be drawn.
            feature.radius = usual_radius
    for curve in seen.curves:
        for feature, found in zip(points, _at(sites, curve, _ON_A_LINE)):
            if len(found) and not feature.toward:
                feature.radius = feature.radius or _ON_A_LINE
                feature.toward = _away_from(curve, feature.point)
    return seen.markers[~is_named[: len(seen.markers)]]


def _at(sites: Any, rows: Any, reach: float = _SAME) -> list[Any]:
    """For each site, the indices of the rows that start with its position."""
    if not len(sites) or not len(rows):
        return [np.empty(0, int)] * len(sites)
    # Few rows of a cloud are even level with a site.
    levels = np.sort(sites[:, 0])
    near = np.flatnonzero(np.searchsorted(levels, rows[:, 0] - reach) < np.searchsorted(levels, rows[:, 0] + reach))
    order = near[np.argsort(rows[near, 0])]
    starts, ends = (np.searchsorted(rows[order, 0], sites[:, 0] + shift) for shift in (-reach, reach))
    level = (order[start:end] for start, end in zip(starts, ends))
    return [found[np.abs(rows[found, 1] - site[1]) <= reach] for site, found in zip(sites, level)]


def _away_from(curve: Any, point: Any) -> tuple[float, float] | None:
    """Past the ends of a line, above a peak and below a trough."""
    for end, other in (curve[[-1, 0]], curve[[0, -1]]):
        if np.abs(end - point).max() <= _ON_A_LINE:
            return (1.0 if end[0] >= other[0] else -1.0, 0.0)
    rises = curve[np.abs(curve[:, 0] - point[0]) <= _PEAK, 1] - point[1]
    if len(rises) < 3 or (rises.max() <= _ON_A_LINE) == (rises.min() >= -_ON_A_LINE):
        return None
    return (0.0, 1.0 if rises.max() <= _ON_A_LINE else -1.0)
