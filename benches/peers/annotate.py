"""usage: annotate.py AIRPORTS.csv. Names 200 airports at 11 px with outlabel and with textalloc, and prints a table row.

Only the two calls are timed. Names, overlaps and crossings are counted from what matplotlib draws.
"""

import csv
import itertools
import random
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import outlabel
import textalloc
from matplotlib.text import Text

COUNT = 200
POINTS = 11 * 72 / 100
ROUNDS = 5

Place = Callable[[Any, list[float], list[float], list[str]], object]


def ours(axes: Any, x: list[float], y: list[float], names: list[str]) -> object:
    return outlabel.annotate(axes, x, y, names, fontsize=POINTS, radius=1.5)


def theirs(axes: Any, x: list[float], y: list[float], names: list[str]) -> object:
    clean: dict[str, Any] = {"draw_all": False, "avoid_label_lines_overlap": True, "avoid_crossing_label_lines": True}
    return textalloc.allocate(axes, x, y, names, x_scatter=x, y_scatter=y, textsize=POINTS, **clean)


def measure(place: Place, rows: list[dict[str, str]]) -> tuple[float, str]:
    x, y = ([float(row[axis]) for row in rows] for axis in ("longitude", "latitude"))
    # Another resolution each time, or matplotlib would remember the sizes of the texts.
    figure, axes = plt.subplots(figsize=(12, 7.5), dpi=100 + random.random() / 1000)
    axes.scatter(x, y, s=8)
    start = time.perf_counter()
    place(axes, x, y, [row["name"] for row in rows])
    seconds = time.perf_counter() - start
    figure.canvas.draw()
    boxes = [Text.get_window_extent(text) for text in axes.texts]
    arrows = [arrow for text in axes.texts if (arrow := getattr(text, "arrow_patch", None))]
    leaders = [own.get_transform().transform_path(own.get_path()) for own in [*arrows, *axes.lines]]
    overlaps = sum(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    crossings = sum(a.intersects_path(b, filled=False) for a, b in itertools.combinations(leaders, 2))
    plt.close(figure)
    return seconds, f"{len(boxes)} names, {overlaps} overlaps, {crossings} crossings"


def main(path: Path) -> None:
    plt.switch_backend("agg")
    warnings.simplefilter("ignore")
    every = csv.DictReader(path.read_text().splitlines())
    rows = [row for row in every if -125 < float(row["longitude"]) < -66 and 24 < float(row["latitude"]) < 50]
    rows = random.Random(0).sample(rows, COUNT)
    runs = list(zip(*[(measure(ours, rows), measure(theirs, rows)) for _ in range(ROUNDS)]))
    own, other = (statistics.median(seconds for seconds, _ in each) for each in runs)
    print(f"{own * 1e3:.0f} ms, {runs[0][0][1]} | textalloc: {other * 1e3:.0f} ms, {runs[1][0][1]} | {other / own:.1f} times faster")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
