"""usage: make_outlines.py TOPOLOGY.json OUTLINES.bin OBJECT...

Packs some objects of a quantised TopoJSON file of polygons, for outlines.rs, which describes the format.
"""

import json
import pathlib
import struct
import sys
from typing import Any


def number(value: int) -> bytes:
    rest = 2 * value if value >= 0 else -2 * value - 1
    packed = bytearray()
    while rest >= 0x80:
        packed.append(rest & 0x7F | 0x80)
        rest >>= 7
    return bytes(packed) + bytes([rest])


def nested(value: Any) -> bytes:
    """A number, or bytes or a list, which start with their length."""
    if isinstance(value, int):
        return number(value)
    return number(len(value)) + (value if isinstance(value, bytes) else b"".join(map(nested, value)))


def polygons(geometry: dict[str, Any]) -> Any:
    return [geometry["arcs"]] if geometry["type"] == "Polygon" else geometry["arcs"]


def main(source: pathlib.Path, target: pathlib.Path, names: list[str]) -> None:
    topology = json.loads(source.read_text())
    transform = struct.pack("<4d", *topology["transform"]["scale"], *topology["transform"]["translate"])
    arcs = [b"".join(number(x) + number(y) for x, y in arc) for arc in topology["arcs"]]
    objects = [[polygons(geometry) for geometry in topology["objects"][name]["geometries"]] for name in names]
    target.write_bytes(transform + nested(arcs) + nested(objects))


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2]), sys.argv[3:])
