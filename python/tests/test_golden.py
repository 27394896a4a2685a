from pathlib import Path

import matplotlib.figure
import outlabel
import pytest

pytest_plugins = ["pytester"]

WEST = Path(__file__).resolve().parents[2] / "samples/data/west-states.geojson"


def plot(title="Growth", values=(1, 2, 4)):
    figure = matplotlib.figure.Figure(figsize=(3, 2))
    axes = figure.subplots()
    axes.plot(values)
    axes.set(title=title, ylim=(0, 5))
    return figure


def test_a_drawing_fails_until_it_is_accepted(tmp_path):
    image = tmp_path / "golden/west.png"
    with pytest.raises(outlabel.Mismatch, match="missing"):
        outlabel.check(outlabel.render(WEST), image)
    assert outlabel.check(outlabel.render(WEST), image, update=True).verdict == "updated"
    assert outlabel.check(outlabel.render(WEST), image).verdict == "same"

    with pytest.raises(AssertionError, match="reworded: Utah to Utha") as failure:
        outlabel.check(outlabel.render(WEST, labels={"Utah": {"text": "Utha"}}), image, tolerance=255)
    assert "Utha" in failure.value.check.report.read_text()


def test_a_figure_file_is_checked(tmp_path):
    file = tmp_path / "west.toml"
    file.write_text(f"input = '{WEST}'")
    outlabel.check(file, tmp_path / "west.png", update=True)
    file.write_text(f"input = '{WEST}'\ntitle = 'West'")
    with pytest.raises(outlabel.Mismatch, match='title: "West" came'):
        outlabel.check(str(file), tmp_path / "west.png")


def test_a_plot_is_checked_by_its_pixels_and_its_words(tmp_path):
    image = tmp_path / "plot.png"
    outlabel.check(plot(), image, update=True)
    assert outlabel.check(plot().axes[0], image).verdict == "same"
    with pytest.raises(outlabel.Mismatch, match="differs in"):
        outlabel.check(plot(values=(1, 3, 4)), image)
    assert outlabel.check(plot(values=(1, 3, 4)), image, pixel_budget=10_000).passed
    with pytest.raises(outlabel.Mismatch, match='"Growth" to "Decay"'):
        outlabel.check(plot("Decay"), image, tolerance=255)


def test_a_damaged_image_is_not_written_over(tmp_path):
    image = tmp_path / "plot.png"
    image.write_bytes(b"\x89PNG")
    with pytest.raises(outlabel.Error, match="damaged"):
        outlabel.check(plot(), image, update=True)
    assert image.read_bytes() == b"\x89PNG"


def test_the_fixture_names_images_after_their_tests(pytester):
    pytester.makepyfile(test_maps=f"""
        import outlabel, pytest

        @pytest.mark.parametrize("title", ["a/b", "a_b"])
        def test_west(golden, title):
            golden(outlabel.render(r"{WEST}", title=title))
    """)
    pytester.runpytest().assert_outcomes(failed=2)
    pytester.runpytest("--update-golden").assert_outcomes(passed=2)
    pytester.runpytest().assert_outcomes(passed=2)
    names = sorted(path.name for path in (pytester.path / "golden/test_maps").iterdir())
    assert names == ["test_west[a%2fb].png", "test_west[a_b].png"]
