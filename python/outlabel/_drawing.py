"""A figure that is laid out."""

import base64
import dataclasses
import functools
import html
import json
from os import PathLike
from typing import Any

from . import _native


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
