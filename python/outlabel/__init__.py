"""Labeled maps and plates, with leaders that do not cross.

Keywords are the keys of a figure file. Data is a path, bytes, a GeoDataFrame or anything else with
`__geo_interface__`, GeoJSON as a dict, a DataFrame with coordinates, or a NumPy label image.
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from ._annotate import annotate
from ._drawing import Diagnostic, Drawing
from ._golden import Check, Mismatch, check
from ._native import Error
from ._sources import as_json, source, sources

__all__ = ["Check", "Diagnostic", "Drawing", "Error", "Mismatch", "annotate", "check", "compare", "draw", "page", "render", "solve"]

_DATA_KEYS = ("base", "obstacle", "image", "join", "keep")
_PAGE_KEYS = ("output", "size", "title", "subtitle", "note", "alt", "keep", "grid")
# A page needs these for its own texts and files too.
_SHARED_KEYS = ("style", "font", "text_size", "markup", "scale", "dpi", "outline_text", "no_system_fonts")


def draw(data: object, /, *more: object, **options: Any) -> Drawing:
    """Draws the best figure that the page can hold, of one picture or of several.

    It chooses all that the options leave open. `layout["chosen"]` has its choices, as keywords.
    """
    automatic = {**options, "auto": True}
    return compare(data, *more, **automatic) if more else render(data, **automatic)


def render(data: object, /, **options: Any) -> Drawing:
    """Draws one labeled figure."""
    return _draw([source(data, "data")], options)


def compare(first: object, second: object, /, *more: object, **options: Any) -> Drawing:
    """Draws several pictures that share their labels."""
    pictures = enumerate((first, second, *more), 1)
    return _draw([source(data, f"Picture {number}") for number, data in pictures], options)


def page(panels: Iterable[Mapping[str, Any]], /, **options: Any) -> Drawing:
    """Draws figures as the lettered panels of one page, in one size of type.

    Each panel has its data under `input`, and any keywords of `draw`. The page's keywords are their
    defaults, apart from those of the page itself, such as `grid`, `size` and `title`.
    """
    defaults = {key: value for key, value in options.items() if key not in _PAGE_KEYS}
    figures = []
    for panel in panels:
        keywords = {"auto": True, **defaults, **panel}
        if "input" not in keywords:
            raise Error("a panel has no `input`\n  help: give each panel as {'input': data}")
        figures.append(_figure(sources(keywords.pop("input"), "data"), keywords))
    of_the_page = {key: value for key, value in options.items() if key in _PAGE_KEYS + _SHARED_KEYS}
    return Drawing(_native.draw(_figure([], of_the_page), figures))


def solve(problem: Mapping[str, Any]) -> dict[str, Any]:
    """Answers a problem of geometry alone, as `outlabel solve` does."""
    answer: dict[str, Any] = json.loads(_native.solve_json(as_json(problem)))
    return answer


def _draw(inputs: list[Any], keywords: dict[str, Any]) -> Drawing:
    return Drawing(_native.draw(_figure(inputs, keywords), []))


def _figure(inputs: list[Any], keywords: dict[str, Any]) -> tuple[str, dict[str, Any], list[Any]]:
    options = {key: value for key, value in keywords.items() if value is not None}
    if isinstance(options.get("keep"), Drawing):
        options["keep"] = options["keep"].layout
    data = {key: sources(options.pop(key), key) for key in _DATA_KEYS if key in options}
    given = options.pop("layer", [])
    layers = []
    for layer in map(dict, [given] if isinstance(given, Mapping) else given):
        if "input" not in layer:
            raise Error("a layer has no `input`\n  help: give layer={'input': data}")
        tables = sources(layer.pop("join", []), "join")
        layers.append((as_json({**layer, "input": ""}), source(layer["input"], "layer"), tables))
    return as_json(options), {"input": inputs, **data}, layers
