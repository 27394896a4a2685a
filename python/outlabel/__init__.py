"""Labeled maps and plates, with leaders that do not cross.

Keywords are the keys of a figure file. Data is a path, bytes, a GeoDataFrame or anything else with
`__geo_interface__`, GeoJSON as a dict, a DataFrame with coordinates, or a NumPy label image.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

from . import _native
from ._annotate import annotate
from ._drawing import Diagnostic, Drawing
from ._golden import Check, Mismatch, check
from ._native import Error
from ._options import Options
from ._sources import as_json, source, sources

if TYPE_CHECKING:
    from typing_extensions import Unpack

__version__: str = _native.VERSION

__all__ = ["Check", "Diagnostic", "Drawing", "Error", "Mismatch", "Options", "annotate", "check", "compare", "draw", "page", "render", "solve"]

_DATA_KEYS = ("base", "obstacle", "image", "join", "keep")
_PAGE_KEYS = ("output", "size", "title", "subtitle", "note", "alt", "keep", "grid")
# A page needs these for its own texts and files too.
_SHARED_KEYS = ("style", "font", "text_size", "markup", "scale", "dpi", "outline_text", "no_system_fonts")


def draw(data: object, /, *more: object, **options: Unpack[Options]) -> Drawing:
    """Draws the best figure that the page can hold, of one picture or of several.

    Args:
        data: A path, bytes, a GeoDataFrame, GeoJSON, a pandas or polars table with coordinates, or a label image.
        *more: Further pictures, which share their labels with the first.
        **options: The keys of a figure file, such as `label`, `size="170mm"`, `fill` and `title`. All that they leave
            open is chosen, and `layout["chosen"]` has those choices as keywords.

    Returns:
        The drawing, which `save` writes as SVG, PDF, PNG, TIFF, JPEG or HTML.

    Raises:
        Error: The data cannot be read, or an option does not fit it.
    """
    automatic: Options = {**options, "auto": True}
    return compare(data, *more, **automatic) if more else render(data, **automatic)


def render(data: object, /, **options: Unpack[Options]) -> Drawing:
    """Draws one labeled figure, with a default for each option that is left open.

    The arguments, the result and the errors are those of `draw`.
    """
    return _draw([source(data, "data")], options)


def compare(first: object, second: object, /, *more: object, **options: Unpack[Options]) -> Drawing:
    """Draws several pictures that share their labels, with a default for each option that is left open.

    Two pictures get one column of labels between them. The arguments, the result and the errors are those of `draw`.
    """
    pictures = enumerate((first, second, *more), 1)
    return _draw([source(data, f"Picture {number}") for number, data in pictures], options)


def page(panels: Iterable[Mapping[str, Any]], /, **options: Unpack[Options]) -> Drawing:
    """Draws figures as the lettered panels of one page, in one size of type.

    Each panel has its data under `input`, and any keywords of `draw`. The page's keywords are their
    defaults, apart from those of the page itself, such as `grid`, `size` and `title`.
    """
    defaults = {key: value for key, value in options.items() if key not in _PAGE_KEYS}
    figures = []
    for panel in panels:
        keywords: dict[str, Any] = {"auto": True, **defaults, **panel}
        if "input" not in keywords:
            raise Error("a panel has no `input`\n  help: give each panel as {'input': data}")
        figures.append(_figure(sources(keywords.pop("input"), "data"), keywords))
    of_the_page = {key: value for key, value in options.items() if key in _PAGE_KEYS + _SHARED_KEYS}
    return Drawing(_native.draw(_figure([], of_the_page), figures))


def solve(problem: Mapping[str, Any]) -> dict[str, Any]:
    """Answers a problem of geometry alone, as `outlabel solve` does.

    The answer's `status` is "optimal" or "infeasible" only with a proof. A malformed problem raises `Error`.
    """
    answer: dict[str, Any] = json.loads(_native.solve_json(as_json(problem)))
    return answer


def _draw(inputs: list[Any], keywords: Mapping[str, Any]) -> Drawing:
    return Drawing(_native.draw(_figure(inputs, keywords), []))


def _figure(inputs: list[Any], keywords: Mapping[str, Any]) -> tuple[str, dict[str, Any], list[Any]]:
    options = {key: value for key, value in keywords.items() if value is not None}
    if isinstance(options.get("keep"), Drawing):
        options["keep"] = options["keep"].layout
    data = {key: sources(options.pop(key), key) for key in _DATA_KEYS if key in options}
    given = options.pop("layer", [])
    layers = []
    is_one = isinstance(given, (Mapping, str, PathLike)) or hasattr(given, "columns")
    for one in [given] if is_one else given:
        layer = dict(one) if isinstance(one, Mapping) else {"input": one}
        if "input" not in layer:
            raise Error("a layer has no `input`\n  help: give layer={'input': data}")
        tables = sources(layer.pop("join", []), "join")
        layers.append((as_json({**layer, "input": ""}), source(layer["input"], "layer"), tables))
    if isinstance(options.get("add"), (str, Mapping)):
        options["add"] = [options["add"]]
    return as_json(options), {"input": inputs, **data}, layers
