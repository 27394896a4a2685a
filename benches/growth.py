"""usage: growth.py [WORD...]. How time and memory grow with the work, as whole processes of the release build.

Words choose rows by their names. The seeded inputs and the figures go into target/growth.
"""

import itertools
import json
import math
import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from peers.run import OUTLABEL, ROOT, WORK, Command, race

FOLDER = ROOT / "target" / "growth"
COUNTS = (200, 2_000, 20_000)
SYLLABLES = ("al", "ber", "cas", "dor", "en", "fal", "gra", "hol", "is", "kir", "lan", "mor", "nes", "ost", "ri", "sten", "tor", "wick")
WAYS: dict[str, Command] = {
    **{placement: ["render", "--placement", placement] for placement in ("boundary", "contour", "mixed", "inside", "near")},
    "draw": ["draw", "--size", "170mm"],
}

# Each gives so many geometries within 15 by 10 degrees.
Geometries = Callable[[random.Random, int], Iterator[dict[str, Any]]]


def position(x: float, y: float) -> list[float]:
    return [round(5 + 15 * x, 5), round(44 + 10 * y, 5)]


def points(chance: random.Random, count: int) -> Iterator[dict[str, Any]]:
    for _ in range(count):
        yield {"type": "Point", "coordinates": position(chance.random(), chance.random())}


def lines(chance: random.Random, count: int) -> Iterator[dict[str, Any]]:
    """Winding lines, each twice as long as the space between two."""
    step = 0.1 / math.sqrt(count)
    for _ in range(count):
        x = chance.random()
        y = chance.random()
        heading = chance.uniform(0, math.tau)
        line = []
        for _ in range(20):
            line.append(position(x, y))
            heading += chance.gauss(0, 0.2)
            x += step * math.cos(heading)
            y += step * math.sin(heading)
        yield {"type": "LineString", "coordinates": line}


def areas(chance: random.Random, count: int) -> Iterator[dict[str, Any]]:
    """The cells of a grid whose corners are pushed about."""
    side = math.ceil(math.sqrt(count))
    corners = {
        (column, row): position((column + 0.6 * chance.random()) / side, (row + 0.6 * chance.random()) / side)
        for column, row in itertools.product(range(side + 1), repeat=2)
    }
    for cell in range(count):
        row, column = divmod(cell, side)
        ring = [corners[column + right, row + up] for right, up in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]
        yield {"type": "Polygon", "coordinates": [ring]}


def name(chance: random.Random) -> str:
    return "".join(chance.choices(SYLLABLES, k=chance.randint(2, 4))).title()


def write_features(geometries: Geometries, count: int) -> Path:
    """Written piece by piece, since a child's peak memory starts from that of this process."""
    chance = random.Random(count)
    path = FOLDER / f"{geometries.__name__}-{count}.geojson"
    with open(path, "w") as file:
        file.write('{"type":"FeatureCollection","features":[')
        for index, geometry in enumerate(geometries(chance, count)):
            feature = {"type": "Feature", "properties": {"name": name(chance)}, "geometry": geometry}
            file.write("," * (index > 0) + json.dumps(feature))
        file.write("]}")
    return path


def write_parts(count: int, picture: int) -> Path:
    """Sites in about the same places in each picture, which lacks one in eight."""
    chance = random.Random(picture)
    rows = ["name,x,y"]
    for index in range(count):
        if chance.randrange(8):
            rows.append(f"Part {index},{index * 37 % count / 2 + 4 * chance.random()},{index + 4 * chance.random()}")
    path = FOLDER / f"parts-{count}-{picture}.csv"
    path.write_text("\n".join(rows))
    return path


def rows() -> Iterator[tuple[str, list[Command]]]:
    """Commands of which each has more to do than the one before."""
    ten = write_features(points, 10)
    yield "ten points, without and with the base", [["render", ten, "--base", "none"], ["render", ten]]
    pairs = [[write_parts(count, picture) for picture in (0, 1)] for count in (9, 90)]
    yield "a comparison of 9 and of 90 labels", [["compare", *pair, "--coords", "plane"] for pair in pairs]
    for geometries in (points, lines, areas):
        paths = [write_features(geometries, count) for count in COUNTS]
        for way, command in WAYS.items():
            yield f"{geometries.__name__}, {way}", [[*command, path, "--base", "none"] for path in paths]


def main(words: list[str]) -> None:
    for folder in (FOLDER, WORK):
        folder.mkdir(parents=True, exist_ok=True)
    print("| work | each run | times the time | times the memory |\n|---|---|---|---|")
    for title, commands in rows():
        if not all(word in title for word in words):
            continue
        runs = race(*([OUTLABEL, *command, "-o", FOLDER / "figure.png"] for command in commands), rounds=3)
        steps = list(itertools.pairwise(runs))
        times = ", ".join(f"{after.seconds / before.seconds:.1f}" for before, after in steps)
        memories = ", ".join(f"{after.megabytes / before.megabytes:.1f}" for before, after in steps)
        print(f"| {title} | {'; '.join(map(str, runs))} | {times} | {memories} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
