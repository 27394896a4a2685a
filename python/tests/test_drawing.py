import json
import runpy
import threading
from pathlib import Path

import geopandas
import numpy as np
import outlabel
import pandas as pd
import pytest
import shapely

DATA = Path(__file__).resolve().parents[2] / "samples/data"
WEST = DATA / "west-states.geojson"


def texts(drawing):
    return sorted(label["text"] for label in drawing.layout["labels"])


def sites(drawing):
    layout = drawing.layout
    return {layout["labels"][own["label"]]["text"]: own["path"][0] for own in layout["leaders"]}


def test_a_path_is_drawn_saved_and_shown(tmp_path):
    drawing = outlabel.render(WEST, placement="near", title="<West>", size="170mm")
    assert "Utah" in texts(drawing)
    drawing.save(tmp_path / "a.pdf", str(tmp_path / "a.html"))
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert "data:image/svg+xml" in drawing._repr_html_()
    assert drawing._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:5070", "ESRI:102003", "EPSG:32611"])
def test_a_frame_brings_its_coordinate_system(crs):
    frame = geopandas.read_file(DATA / "west-states.geojson")
    frame = frame.set_geometry(frame.representative_point())
    options = {"projection": "EPSG:3857", "size": "800x600", "base": "none"}
    expected, found = (sites(outlabel.render(own, **options)) for own in (frame, frame.to_crs(crs)))
    assert found.keys() == expected.keys()
    assert all(found[name] == pytest.approx(at, abs=1) for name, at in expected.items())


def test_a_frame_may_have_dates_gaps_and_a_named_index():
    frame = geopandas.GeoDataFrame(
        {"since": pd.to_datetime(["2020-01-01", None, None]), "size": [1.5, np.nan, np.inf], "n": pd.array([1, None, 3])},
        geometry=[shapely.Point(10, 50), shapely.Point(12, 53), None],
        index=pd.Index(["Ä", "B", "C"], name="town"),
        crs=4326,
    )
    assert texts(outlabel.render(frame, label="town")) == ["B", "Ä"]


def test_tables_and_other_geo_objects_are_drawn():
    class Town:
        @property
        def __geo_interface__(self):
            return {"type": "Feature", "properties": {"name": "Oslo"}, "geometry": shapely.Point(10, 60).__geo_interface__}

    assert texts(outlabel.render(Town())) == ["Oslo"]
    table = pd.DataFrame({"name": ["Oslo", "Bergen"], "lon": [10.7, 5.3], "lat": [59.9, 60.4]})
    assert texts(outlabel.render(table)) == ["Bergen", "Oslo"]
    assert "Bergen" in texts(outlabel.render(Town(), layer={"input": table}))


@pytest.mark.parametrize("kind", ["u1", "u2", "i8", "f8"])
def test_a_label_image_is_named_from_a_table(kind):
    mask = np.zeros((101, 151), kind)
    mask[10:40, 10:50], mask[60:90, 90:140] = 3, 200
    names = pd.DataFrame({"id": [3, 200], "name": ["Upper", "Lower"]})
    at = sites(outlabel.render(mask, join=names, image=np.random.default_rng(1).random(mask.shape)))
    assert at["Upper"][0] < at["Lower"][0]
    assert at["Upper"][1] < at["Lower"][1]


def test_pictures_are_compared_and_a_drawing_is_kept():
    cells = DATA / "plant-cell.svg", DATA / "animal-cell.svg"
    first = outlabel.compare(*cells)
    second = outlabel.compare(*cells, keep=first, labels={"nucleus": {"hide": True}})
    assert second.layout["labels"] == [own for own in first.layout["labels"] if own["text"] != "nucleus"]


def test_draw_tells_its_choices_as_keywords():
    cells = DATA / "plant-cell.svg", DATA / "animal-cell.svg"
    for data, plain in [([WEST], outlabel.render), (cells, outlabel.compare)]:
        drawn = outlabel.draw(*data, size="120mm")
        assert drawn.layout["chosen"]
        assert plain(*data, size="120mm", **drawn.layout["chosen"]).encode("svg") == drawn.encode("svg")


def test_a_problem_is_solved():
    problem = {"frame": (9, 9), "sites": [{"at": np.array([4, 4])}], "slots": [{"side": "left", "at": 2}]}
    answer = outlabel.solve(problem)
    assert (answer["status"], answer["length"]) == ("optimal", 6)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: outlabel.render("absent.csv"), "absent.csv"),
        (lambda: outlabel.render(WEST, placment="near"), "did you mean `placement`"),
        (lambda: outlabel.render(WEST, placement="close"), "contour"),
        (lambda: outlabel.render(WEST, label="nmae"), "nmae"),
        (lambda: outlabel.render(WEST).save("a.gif"), ".png"),
        (lambda: outlabel.render(np.full((4, 4), 0.5)), "whole numbers"),
        (lambda: outlabel.render(42), "cannot be drawn"),
        (lambda: outlabel.solve({"frame": [9, 9], "sites": [{"at": [40, 4]}], "slots": []}), "frame"),
    ],
)
def test_bad_input_raises(call, words):
    with pytest.raises(outlabel.Error, match=words):
        call()


def test_errors_and_warnings_have_parts_and_name_keywords():
    with pytest.raises(outlabel.Error) as raised:
        outlabel.render(WEST, bbox=[0, 0, 10, 10])
    assert raised.value.kind == "setting"
    assert "`bbox`" in raised.value.remedy and "--" not in str(raised.value)

    drawing = outlabel.render(WEST, size="260x90")
    [left_out] = [warning for warning in drawing.diagnostics if warning.kind == "no-room"]
    assert "`size`" in left_out.remedy
    assert str(left_out) in drawing.warnings


def test_other_threads_run_while_a_figure_is_read(tmp_path):
    """The reader waits on a pipe that this thread fills, which it could not if the interpreter were held."""
    os = pytest.importorskip("posix")
    os.mkfifo(pipe := tmp_path / "towns.csv")
    drawn = []
    reader = threading.Thread(target=lambda: drawn.append(outlabel.render(pipe)))
    reader.start()
    pipe.write_text("name,lon,lat\nOslo,10.7,59.9\n")
    reader.join()
    assert texts(drawn[0]) == ["Oslo"]


def test_the_examples_of_the_manual_run(tmp_path, monkeypatch):
    root = DATA.parents[1]
    (tmp_path / "samples").symlink_to(root / "samples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    blocks = [rest.split("```")[0] for rest in (root / "docs/python.md").read_text().split("```python")[1:]]
    Path("manual.py").write_text("".join(blocks))
    runpy.run_path("manual.py")
    assert all((tmp_path / name).exists() for name in ("states.pdf", "mask.svg", "volcano.png"))


def test_a_page_gives_its_keywords_to_its_panels():
    tables = [{"input": f"name,x,y\n{name},0,0\nB,5,5".encode(), "title": name} for name in ("First", "Second")]
    layout = outlabel.page(tables, grid="a;b", coords="plane", placement="boundary", size="85mm").layout
    assert [cell["letter"] for cell in layout["cells"]] == ["a", "b"]
    assert len(layout["leaders"]) == 4
    with pytest.raises(outlabel.Error, match="input"):
        outlabel.page([{"title": "Nothing"}])


def test_tables_and_arrays_are_read_as_they_are_meant():
    polars = pytest.importorskip("polars")
    assert texts(outlabel.render(polars.DataFrame({"name": ["A", "B"], "lon": [1, 5], "lat": [50, 52]}))) == ["A", "B"]

    mask = np.zeros((60, 90), int)
    mask[5:25, 5:25], mask[35:55, 60:85] = 1, 2
    at = sites(outlabel.render(mask, join=pd.Series({2: "Right", 1: "Left"})))
    assert at["Left"][0] < at["Right"][0]
    assert len(texts(outlabel.render(np.ma.masked_equal(mask, 2)))) == 1

    points = geopandas.GeoDataFrame({"share": np.array([0.1, 0.7], "f4")}, geometry=geopandas.points_from_xy([1, 5], [50, 52]))
    assert texts(outlabel.render(points, label="share")) == ["0.1", "0.7"]


def test_columns_of_any_name_get_the_warning_that_x_and_y_get():
    genes = pd.DataFrame({"name": list("ABC"), "lfc": [1.2, -2, 3], "p": [3, 8, 5]})
    expected = outlabel.render(genes.rename(columns={"lfc": "x", "p": "y"})).warnings
    assert expected
    assert outlabel.render(genes, columns="lfc,p").warnings == expected


def test_the_typed_keywords_are_those_of_a_figure_and_errors_name_them():
    keys = json.loads((DATA.parents[1] / "docs/figure.schema.json").read_text())["properties"]
    assert set(outlabel.Options.__annotations__) == set(keys) - {"input", "panel", "figure"}
    assert outlabel.__version__.count(".") == 2
    with pytest.raises(outlabel.Error, match="`top`: got .* a whole number"):
        outlabel.render(WEST, top="five")
