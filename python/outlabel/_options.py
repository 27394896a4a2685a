"""The keywords of figures and of texts, for type checkers and editors."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, TypedDict

_Texts = str | Sequence[str]
_Paths = str | PathLike[str] | Sequence[str | PathLike[str]]
# As on the command line, or as a number or a list.
_Spelled = str | float | Iterable[float] | Iterable[str]


class Options(TypedDict, total=False):
    """The keys of a figure file. None is the same as leaving one out, and `object` stands for data of any kind."""

    across: int | None
    add: str | Mapping[str, Any] | Sequence[str | Mapping[str, Any]] | None
    alt: str | None
    auto: bool | None
    base: object
    bbox: _Spelled | None
    blanks: bool | None
    brackets: bool | None
    caption: _Texts | None
    categories: _Spelled | None
    classes: _Spelled | None
    columns: _Spelled | None
    context: bool | None
    coords: str | None
    count: bool | None
    detail: str | None
    dpi: float | None
    ends: str | None
    facet: str | None
    fill: _Texts | None
    fit: str | None
    font: _Paths | None
    geodesic: bool | None
    graticule: bool | None
    grid: str | None
    group: str | None
    hide: _Texts | None
    hold: _Texts | None
    hold_by: str | None
    image: object
    inset: str | Sequence[Any] | None
    join: object
    keep: object
    key: str | None
    key_layout: str | None
    label: str | None
    labels: Mapping[str, Mapping[str, Any]] | None
    lang: str | None
    layer: object
    layout: str | None
    leader: str | None
    legend: str | None
    legend_format: str | None
    legend_position: str | None
    legend_words: _Spelled | None
    locator: bool | None
    mark: str | None
    markup: bool | None
    merge: bool | None
    no_system_fonts: bool | None
    north: bool | None
    note: str | None
    numbers: bool | None
    numerals: str | None
    obstacle: object
    on: _Texts | None
    order: str | None
    outline_text: bool | None
    output: _Paths | None
    overlay: str | None
    parts: _Texts | None
    pixel_budget: int | None
    pixel_size: _Texts | None
    placement: str | None
    priority: str | None
    projection: str | None
    radius: str | None
    ramp: _Spelled | None
    rule: Sequence[Mapping[str, Any]] | None
    scale: float | None
    scale_bar: bool | None
    short: str | None
    sides: _Spelled | None
    sites: str | None
    size: _Spelled | None
    spacing: str | None
    stack: bool | None
    strict: bool | None
    style: str | PathLike[str] | None
    subtitle: str | None
    table: str | None
    text_size: _Spelled | None
    tidy: bool | None
    tint: str | None
    title: str | None
    tolerance: int | None
    top: int | None
    units: str | None
    unshared: str | None
    version: int | None
    where: _Texts | None
    window: object
    wrap: _Spelled | None


class TextOptions(TypedDict, total=False):
    """The keywords of matplotlib's Text that make sense for a name."""

    alpha: Any
    antialiased: Any
    backgroundcolor: Any
    bbox: Any
    c: Any
    clip_on: Any
    color: Any
    family: Any
    font: Any
    fontfamily: Any
    fontname: Any
    fontproperties: Any
    fontsize: Any
    fontstretch: Any
    fontstyle: Any
    fontvariant: Any
    fontweight: Any
    gid: Any
    ha: Any
    horizontalalignment: Any
    label: Any
    linespacing: Any
    math_fontfamily: Any
    multialignment: Any
    parse_math: Any
    path_effects: Any
    picker: Any
    rasterized: Any
    rotation: Any
    size: Any
    stretch: Any
    style: Any
    url: Any
    usetex: Any
    va: Any
    variant: Any
    verticalalignment: Any
    visible: Any
    weight: Any
    wrap: Any
    zorder: Any
