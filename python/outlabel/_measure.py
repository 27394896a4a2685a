"""The sizes of texts, as matplotlib would draw them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

# Latin, Greek and Cyrillic letters stand side by side, apart from the combining marks between them.
_PLAIN = frozenset(map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x250), *range(0x370, 0x483)])) - set("$\\\xad")


def sizes(probe: Any, texts: Sequence[str], renderer: Any) -> list[list[float]]:
    """The width and height of each in px, in the type of `probe`, which is a Text on the plot.

    matplotlib takes a millisecond for a text. So where names outnumber their letters, it measures the letters, and a
    plain name is as wide as its letters together. That leaves out kerning, which narrows a name a little.
    """

    def measured(text: str) -> list[float]:
        probe.set_text(text)
        return list(probe.get_window_extent(renderer).size)

    plain = {text for text in texts if _PLAIN.issuperset(text)}
    letters = sorted(set("".join(plain)))
    if len(plain) <= len(letters) or probe.get_usetex() or probe.get_rotation() or probe.get_wrap():
        return [measured(text) for text in texts]
    frame, height = measured("||")[0], measured("".join(letters))[1]
    advances = {letter: measured(f"|{letter}|")[0] - frame for letter in letters}
    return [[sum(map(advances.__getitem__, text)), height] if text in plain else measured(text) for text in texts]
