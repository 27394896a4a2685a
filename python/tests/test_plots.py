"""`annotate` on the plots that people label most, judged from the pixels and the paths that matplotlib draws."""

import itertools

import geopandas
import numpy as np
import outlabel
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from test_annotate import axes
from test_drawing import WEST


def ink(ax):
    ax.figure.canvas.draw()
    return np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, :3].min(2) < 215


def box(text):
    return (text.get_bbox_patch() or text).get_window_extent() if text.get_bbox_patch() else Text.get_window_extent(text)


def leader(text):
    return shapely.LineString(text.arrow_patch.get_transform().transform(text.arrow_patch.get_path().vertices))


def assert_sound(ax, texts, before=None):
    """All are there, in the figure, clear of each other and of the ink that was there `before`."""
    ax.figure.canvas.draw()
    assert None not in texts
    boxes = [shapely.box(*box(text).padded(-1).extents) for text in texts]
    leaders = [leader(text) for text in texts if text.arrow_patch]
    assert not any(a.intersects(b) for a, b in itertools.combinations(boxes + leaders, 2))
    assert all(shapely.box(*ax.figure.figure.bbox.extents).contains(one) for one in boxes)
    for left, bottom, right, top in [np.round(one.bounds).astype(int) for one in boxes if before is not None]:
        assert not before[bottom + 1 : top, left + 1 : right].any()


def named(count):
    return [f"Name {k}" for k in range(count)]


def test_names_keep_off_lines_bubbles_arrows_legends_and_insets():
    random = np.random.default_rng(1)
    ax = axes()
    x, y = random.uniform(0.1, 0.6, (2, 14))
    ax.scatter(x, y, s=random.uniform(20, 500, 14), label="Bubbles")
    ax.plot([0, 1], [0.3, 0.4])
    ax.annotate("trend", (0.9, 0.6), (0.1, 0.05), arrowprops={"arrowstyle": "->"})
    ax.legend(loc="upper left")
    ax.inset_axes((0.65, 0.2, 0.3, 0.3)).plot([0, 1])
    before = ink(ax)
    assert_sound(ax, outlabel.annotate(ax, x, y, named(14), fontsize=8, bbox={"boxstyle": "round", "fc": "white"}), before)


def test_what_is_invisible_moves_no_name():
    def offset(hide):
        ax = axes(xlim=(0, 1), ylim=(0, 1))
        ax.plot(0.5, 0.5, "o")
        hide(ax)
        return outlabel.annotate(ax, [0.5], [0.5], ["Alone"])[0].xyann

    def line(**look):
        return lambda ax: ax.plot([0.52, 0.7], [0.51, 0.51], **look)

    free = offset(lambda ax: None)
    assert offset(line()) != free
    for hide in (line(visible=False), line(alpha=0), line(color="white"), lambda ax: ax.text(0.52, 0.5, "Gone", visible=False)):
        assert offset(hide) == free


def test_the_name_of_a_bar_stands_past_its_end():
    ax = axes(ylim=(-8, 8))
    heights = [5, -3, 6, 4]
    ax.bar(range(4), heights)
    before = ink(ax)
    texts = outlabel.annotate(ax, range(4), heights, map(str, heights))
    assert_sound(ax, texts, before)
    assert [np.sign(text.xyann[1]) for text in texts] == [1, -1, 1, 1]
    assert all(text.get_ha() == "center" and abs(text.xyann[0]) < 0.1 for text in texts)


def test_a_cluster_has_its_name_on_it_with_a_halo():
    ax = axes()
    for x in (0, 6):
        ax.scatter(*np.random.default_rng(x).normal((x, 0), 1, (3000, 2)).T, s=3)
    texts = outlabel.annotate(ax, [0, 6], [0, 0], ["Left", "Right"])
    assert all(np.hypot(*text.xyann) < 1 and text.get_path_effects() for text in texts)


@pytest.mark.parametrize("seed", range(3))
def test_a_crowd_in_a_corner_keeps_every_name(seed):
    x, y = np.random.default_rng(seed).normal(0.92, 0.025, (2, 24))
    ax = axes(xlim=(0, 1), ylim=(0, 1))
    ax.scatter(x, y, s=6)
    assert_sound(ax, outlabel.annotate(ax, x, y, named(24), fontsize=8))


@pytest.mark.parametrize(("layout", "kind"), [(None, "s"), ("constrained", "po"), ("constrained", "do"), ("tight", "opo")])
def test_names_in_the_margins_get_room_and_keep_off_the_ticks(layout, kind):
    figure = Figure(figsize=(6, 4), layout=layout)
    FigureCanvasAgg(figure)
    ax = figure.subplots()
    x, y = np.random.default_rng(2).random((2, 12))
    ax.scatter(x, y, s=9)
    ax.set_ylabel("Height")
    texts = outlabel.annotate(ax, x, y, [f"A rather long name {k}" for k in range(12)], sides="left,right", leader=kind, fontsize=8)
    assert_sound(ax, texts)
    taken = shapely.box(*ax.yaxis.get_tightbbox().extents) | shapely.box(*ax.bbox.extents)
    assert not any(taken.intersects(shapely.box(*box(text).extents)) for text in texts)
    # Each leader joins its own point to its own name.
    for text, site in zip(texts, ax.transData.transform(np.column_stack([x, y]))):
        assert leader(text).distance(shapely.Point(site)) < 5
        assert leader(text).distance(shapely.box(*box(text).extents)) < 7


def test_areas_have_their_names_in_them():
    states = geopandas.read_file(WEST)
    ax = states.plot(ax=axes(), color="wheat", edgecolor="white")
    texts = outlabel.annotate(ax, states.geometry, states.name, fontsize=7)
    ax.figure.canvas.draw()
    middles = ax.transData.inverted().transform([box(text).get_points().mean(axis=0) for text in texts])
    assert all(state.contains(shapely.Point(middle)) for state, middle in zip(states.geometry, middles))


def test_each_name_may_have_its_own_look_and_missing_ones_are_skipped():
    ax = axes(facecolor="black", xlim=(0, 1), ylim=(0, 1))
    texts = outlabel.annotate(ax, [0.2, 0.5, 0.8, 0.9], [0.5] * 4, ["A", np.nan, "C", None], fontsize=[6, 7, 14, 9], color=["r", "g", "b", "k"])
    assert [text and (text.get_fontsize(), text.get_color()) for text in texts] == [(6, "r"), None, (14, "b"), None]
    [text] = outlabel.annotate(ax, [0.5], [0.2], ["Light"], sides="right")
    assert min(text.arrow_patch.get_edgecolor()[:3]) > 0.8


def test_a_subfigure_works():
    figure = Figure(figsize=(8, 4), layout="constrained")
    FigureCanvasAgg(figure)
    ax = figure.subfigures(1, 2)[1].subplots()
    x, y = np.random.default_rng(6).random((2, 20))
    ax.plot(x, y, "o")
    before = ink(ax)
    assert_sound(ax, outlabel.annotate(ax, x, y, named(20), fontsize=7), before)


@pytest.mark.parametrize("mistake", [{"fontsiz": 8}, {"color": ["r"]}, {"sides": "lft"}, {"leader": "z"}, {"sides": "left", "arrowprops": {"width2": 1}}])
def test_a_failure_leaves_the_plot_as_it_was(mistake):
    ax = axes()
    ax.scatter([1, 2], [1, 2])
    before = ax.get_children(), ax.get_position().bounds
    with pytest.raises((outlabel.Error, AttributeError)):
        outlabel.annotate(ax, [1, 2], [1, 2], ["A name that needs some room", "B"], **mistake)
    assert (ax.get_children(), ax.get_position().bounds) == before
    with pytest.raises(outlabel.Error, match="3D"):
        outlabel.annotate(axes(projection="3d"), [1], [1], ["A"])
