"""A program against the released package. It may gain no name that the release lacks."""

import json
from pathlib import Path

import matplotlib.pyplot as plt
import outlabel
import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "samples/data"


def test_its_names_are_exported():
    assert {"Drawing", "Error", "annotate", "compare", "render", "solve"} <= set(outlabel.__all__)


def test_a_map_keeps_the_labels_of_a_layout_that_the_release_wrote(tmp_path):
    stored = json.loads((ROOT / "tests/released/2/choropleth.json").read_text())
    drawing = outlabel.render(
        DATA / "states.topojson",
        join=DATA / "engineers.csv",
        fill="per_thousand",
        legend="Per 1,000",
        placement="near",
        scale_bar=True,
        size="240x160mm",
        title="Engineers among residents, 2016",
        note="Data: US Census Bureau, American Community Survey",
        keep=stored,
        top=None,
    )
    assert isinstance(drawing, outlabel.Drawing)
    boxes = {label["text"]: label["box"] for label in drawing.layout["labels"]}
    assert all(boxes[label["text"]] == pytest.approx(label["box"], abs=1) for label in stored["labels"])
    assert all(isinstance(warning, str) for warning in drawing.warnings)
    drawing.save(tmp_path / "map.svg", str(tmp_path / "map.pdf"))
    assert (tmp_path / "map.svg").read_bytes() == drawing.encode(format="svg")


def test_pictures_are_compared_and_errors_raised():
    cells = outlabel.compare(DATA / "plant-cell.svg", (DATA / "animal-cell.svg").read_bytes(), caption=["Plant", "Animal"])
    assert len(cells.layout["panels"]) == 2
    with pytest.raises(outlabel.Error):
        outlabel.render(DATA / "absent.csv")


def test_a_problem_has_the_same_answer():
    answer = outlabel.solve(problem={"frame": [9, 9], "sites": [{"at": [4, 4]}], "slots": [{"side": "left", "at": 2}]})
    assert (answer["status"], answer["length"]) == ("optimal", 6)


def test_a_plot_is_annotated_by_keywords():
    figure, ax = plt.subplots()
    ax.plot([0, 1], [0, 1], "o")
    texts = outlabel.annotate(
        ax=ax, x=[0, 1], y=[0, 1], names=["A", 2], priority=[1, 2], radius=3.0, leaders=False, transform=ax.transData, fontsize=8
    )
    plt.close(figure)
    assert [text.get_text() for text in texts] == ["A", "2"]
