"""usage: plots.py FOLDER. Names everyday plots with outlabel, textalloc and adjustText, and prints a table.

Only the calls are timed. Names, overlaps and crossings are counted from what matplotlib draws, and the pictures go into FOLDER.
"""

import contextlib
import io
import itertools
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import outlabel
import textalloc
from adjustText import adjust_text
from matplotlib.text import Text

ROUNDS = 3
POINTS = 8

# Each draws on an axes. It gives the points to name, and all points that the peers are to keep off.
Plot = Callable[[Any, np.random.Generator], tuple[Any, Any]]


def volcano(count: int, choose: Callable[[Any, np.random.Generator], Any]) -> Plot:
    def draw(axes: Any, random: np.random.Generator) -> tuple[Any, Any]:
        x = random.standard_t(8, count).clip(-6, 6) * 0.8
        cloud = np.column_stack([x, (abs(x) ** 1.3 * random.gamma(3, 0.8, count) + random.exponential(0.3, count)).clip(0, 35)])
        named = choose(cloud, random)
        axes.scatter(*cloud.T, s=6, c="0.7", lw=0)
        axes.scatter(*named.T, s=8, c="firebrick", lw=0)
        return named, np.vstack([cloud, named])

    return draw


def clusters(axes: Any, random: np.random.Generator) -> tuple[Any, Any]:
    middles = np.array([(4 * (k % 4), 4 * (k // 4)) for k in range(12)]) + random.normal(0, 0.7, (12, 2))
    clouds = [middle + random.normal(0, random.uniform(0.3, 1), (2000, 2)) for middle in middles]
    for cloud in clouds:
        axes.scatter(*cloud.T, s=3, lw=0)
    return middles, np.vstack(clouds)


def bubbles(axes: Any, random: np.random.Generator) -> tuple[Any, Any]:
    points = random.random((25, 2))
    axes.scatter(*points.T, s=random.uniform(30, 900, 25), alpha=0.6)
    axes.margins(0.12)
    return points, points


def slopes(axes: Any, random: np.random.Generator) -> tuple[Any, Any]:
    values = random.normal(50, 8, 12) + random.normal(0, 4, (2, 12))
    axes.plot([0, 1], values, "o-", ms=4)
    axes.set_xlim(-0.5, 1.5)
    points = np.column_stack([np.repeat([0, 1], 12), values.ravel()])
    return points, points


PLOTS: dict[str, Plot] = {
    "a crowd in a volcano's corner": volcano(20_000, lambda _, random: random.normal((5, 56), (0.35, 2.2), (24, 2))),
    "genes within its cloud": volcano(20_000, lambda cloud, random: random.choice(cloud[(cloud[:, 1] > 2) & (cloud[:, 1] < 8)], 15, replace=False)),
    "clusters": clusters,
    "bubbles": bubbles,
    "slopes": slopes,
    "among 200,000 points": volcano(200_000, lambda cloud, random: random.choice(cloud[cloud[:, 1] > 10], 25, replace=False)),
}


def with_outlabel(axes: Any, named: Any, _: Any, names: list[str]) -> object:
    return outlabel.annotate(axes, named[:, 0], named[:, 1], names, fontsize=POINTS)


def with_textalloc(axes: Any, named: Any, every: Any, names: list[str]) -> object:
    lines: dict[str, Any] = {"x_lines": [line.get_xdata() for line in axes.lines], "y_lines": [line.get_ydata() for line in axes.lines]} if axes.lines else {}
    clean: dict[str, Any] = {"avoid_label_lines_overlap": True, "avoid_crossing_label_lines": True}
    return textalloc.allocate(axes, named[:, 0], named[:, 1], names, x_scatter=every[:, 0], y_scatter=every[:, 1], textsize=POINTS, **lines, **clean)


def with_adjust_text(axes: Any, named: Any, _: Any, names: list[str]) -> object:
    # Given a whole cloud, it would not end in minutes.
    texts = [axes.text(x, y, name, fontsize=POINTS) for (x, y), name in zip(named, names)]
    with contextlib.redirect_stdout(io.StringIO()):
        return adjust_text(texts, ax=axes, arrowprops={"arrowstyle": "-", "lw": 0.5})


def measure(plot: Plot, place: Callable[[Any, Any, Any, list[str]], object], picture: Path) -> tuple[float, str]:
    figure, axes = plt.subplots()
    named, every = plot(axes, np.random.default_rng(1))
    before = set(axes.get_children())
    start = time.perf_counter()
    place(axes, named, every, [f"GENE{k}" for k in range(len(named))])
    seconds = time.perf_counter() - start
    figure.savefig(picture)
    boxes = [Text.get_window_extent(text).padded(-1) for text in axes.texts if text.get_text()]
    added: list[Any] = [getattr(artist, "arrow_patch", artist) for artist in axes.get_children() if artist not in before]
    leaders = [artist.get_transform().transform_path(artist.get_path()) for artist in added if hasattr(artist, "get_path")]
    overlaps = sum(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    crossings = sum(a.intersects_path(b, filled=False) for a, b in itertools.combinations(leaders, 2))
    plt.close(figure)
    return seconds, f"{len(boxes)}, {overlaps}, {crossings}"


def main(folder: Path) -> None:
    plt.switch_backend("agg")
    warnings.simplefilter("ignore")
    folder.mkdir(parents=True, exist_ok=True)
    print("| plot | outlabel | textalloc | adjustText |\n|---|---|---|---|")
    for number, (name, plot) in enumerate(PLOTS.items()):
        cells = [name]
        for place in (with_outlabel, with_textalloc, with_adjust_text):
            runs = [measure(plot, place, folder / f"{number}-{place.__name__}.png") for _ in range(ROUNDS)]
            cells.append(f"{statistics.median(seconds for seconds, _ in runs) * 1e3:.0f} ms; {runs[0][1]}")
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
