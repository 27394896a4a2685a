"""Names on a matplotlib plot."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

from ._native import Error

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.text import Text
    from typing_extensions import Unpack

    from ._options import TextOptions


def annotate(
    ax: Axes,
    x: Iterable[Any],
    y: Iterable[Any] | None = None,
    names: Iterable[object] | None = None,
    *,
    priority: Iterable[float] | None = None,
    radius: float | Iterable[float] | None = None,
    sides: str | Iterable[str] | None = None,
    leaders: bool = True,
    leader: Literal["s", "po", "opo", "do"] | None = None,
    arrowprops: Mapping[str, Any] | None = None,
    transform: Any = None,
    **style: Unpack[TextOptions],
) -> list[Text | None]:
    """Sets names on a plot, clear of each other and of what is drawn, with leaders that do not cross.

    Call it last, once the plot has its data, its limits and its size.

    Args:
        ax: The axes. A 3D axes is refused.
        x: The x of each point. Or else geometries, such as a GeoSeries, with their names next.
        y: The y of each point.
        names: The text of each. Those that are None, NaN or empty are skipped.
        priority: A number for each name. Where room is short, the lowest go first.
        radius: That of the markers in points, for all or for each. By default it is read from the plot.
        sides: Sets the names in the margins, such as "right" or "left,right". The axes shrinks if they need room.
        leaders: Whether a name within the axes may stand at a leader.
        leader: The shape of the leaders: straight (s), with right angles (po, opo), or with a diagonal (do).
        arrowprops: The look of the leaders, as in `Axes.annotate`, such as {"color": "grey", "linewidth": 1}.
        transform: That of the positions, such as a Cartopy CRS. By default they are data.
        **style: The keywords of a `Text`. `color`, `fontsize`, `fontweight`, `fontstyle` and `alpha` may have a
            value for each name.

    Returns:
        A `Text` for each name. It is None where the name is missing, its point does not show, or it had no room.
        The last gives a warning.

    Raises:
        Error: The arguments do not fit each other or the axes. The plot is then as it was.
    """
    # Only this function needs matplotlib.
    from . import _plotting

    if ax.name == "3d":
        raise Error("a 3D axes cannot be labeled, since its points move with the view\n  help: plot two of the coordinates")
    if y is None and names is None:
        raise Error("there are no `names`\n  help: give x, y and names, or geometries and names")
    request = _plotting.Request(
        list(getattr(x, "geometry", x)),
        None if y is None or names is None else list(y),
        [_text(name) for name in (names if names is not None else y if y is not None else ())],
        None if priority is None else list(priority),
        radius,
        sides,
        leaders,
        leader,
        arrowprops or {},
        transform,
        dict(style),
    )
    texts, lacking = _plotting.annotate(ax, request)
    if lacking:
        wanted = lacking + len(texts) - texts.count(None)
        warnings.warn(f"no room for {lacking} of {wanted} names; use a larger figure or a smaller `fontsize`", stacklevel=2)
    return texts


def _text(name: object) -> str:
    is_missing = name is None or type(name).__name__ in ("NAType", "NaTType", "MaskedConstant")
    return "" if is_missing or (not isinstance(name, str) and str(name).lower() in ("nan", "nat")) else str(name)
