"""Labeled maps and plates, with leaders that do not cross.

Keywords are the keys of a figure file. Data is a path, bytes, a GeoDataFrame or anything else with
`__geo_interface__`, GeoJSON as a dict, a DataFrame with coordinates, or a NumPy label image.
"""

import base64
import dataclasses
import functools
import html
import json
from collections.abc import Mapping
from os import PathLike
from typing import Any

from . import _native
from ._annotate import annotate
from ._native import Error
from ._sources import as_json, source, sources

__all__ = ["Diagnostic", "Drawing", "Error", "annotate", "compare", "draw", "render", "solve"]

_DATA_KEYS = ("base", "obstacle", "image", "join", "keep")


@dataclasses.dataclass(frozen=True)
class Diagnostic:
    """A warning, in its parts. `kind` is a word such as "no-room" or "guess"."""

    kind: str
    cause: str
    remedy: str | None
    file: str | None
    message: str

    def __str__(self) -> str:
        return self.message


class Drawing:
    """A figure that is laid out. It shows itself in a notebook."""

    def __init__(self, native: _native.Drawing) -> None:
        self._native = native

    @functools.cached_property
    def layout(self) -> dict[str, Any]:
        """Where everything is, in px."""
        layout: dict[str, Any] = json.loads(self.encode("json"))
        return layout

    @property
    def warnings(self) -> list[str]:
        """What was guessed, left out or could not be had."""
        return self._native.warnings()

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings as data, with those that concern only some formats."""
        return [Diagnostic(*parts) for parts in self._native.diagnostics()]

    def encode(self, format: str) -> bytes:
        """The contents of a file: svg, png, pdf, tif, jpg, html or json."""
        return self._native.encode(format)

    def save(self, *paths: str | PathLike[str]) -> None:
        """Writes each path in the format that its ending names."""
        self._native.save(list(paths))

    def __repr__(self) -> str:
        width, height = self.layout["size"]
        return f"<outlabel.Drawing of {width:g} x {height:g} px with {len(self.layout['labels'])} labels>"

    def _repr_png_(self) -> bytes:
        return self.encode("png")

    def _repr_html_(self) -> str:
        # As an image, its fonts and ids cannot meet those of other figures in the notebook.
        data = base64.b64encode(self.encode("svg")).decode()
        notes = "".join(f"<br><small>warning: {html.escape(warning)}</small>" for warning in self.warnings)
        return f'<img alt="figure" style="max-width: 100%" src="data:image/svg+xml;base64,{data}">{notes}'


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


def solve(problem: Mapping[str, Any]) -> dict[str, Any]:
    """Answers a problem of geometry alone, as `outlabel solve` does."""
    answer: dict[str, Any] = json.loads(_native.solve_json(as_json(problem)))
    return answer


def _draw(inputs: list[Any], keywords: dict[str, Any]) -> Drawing:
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
    return Drawing(_native.draw(as_json(options), {"input": inputs, **data}, layers))
