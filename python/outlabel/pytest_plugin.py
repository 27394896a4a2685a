"""The pytest fixture `golden`. pytest finds it once the package is installed."""

import re
from pathlib import Path

import pytest

from ._golden import Check, check_named


def pytest_addoption(parser: pytest.Parser) -> None:
    # Another plugin may have an option of this name, which then serves both.
    try:
        parser.addoption("--update-golden", action="store_true", help="accept the figures that outlabel checks")
    except ValueError:
        pass
    parser.addini("outlabel_golden", "the folder of outlabel's golden images; by default `golden` beside each test")


class Golden:
    """Checks the figures of one test."""

    def __init__(self, folder: Path, name: str, update: bool) -> None:
        self._folder = folder
        self._name = name
        self._update = update
        self._count = 0

    def __call__(
        self, figure: object, name: str | None = None, *, tolerance: int | None = None, pixel_budget: int | None = None
    ) -> Check:
        """Checks a figure as `outlabel.check` does. Its golden image is named after the test, unless it has a `name`."""
        __tracebackhide__ = True
        if name is None:
            self._count += 1
            name = self._name if self._count == 1 else f"{self._name}.{self._count}"
        update = self._update or None
        return check_named(figure, self._folder, name.removesuffix(".png"), update, tolerance, pixel_budget, None)


@pytest.fixture
def golden(request: pytest.FixtureRequest) -> Golden:
    """Compares a drawing, a figure file or a matplotlib figure with its golden image."""
    config = request.config
    test_file = request.path
    folder = test_file.parent / "golden"
    module = test_file.stem
    if configured := config.getini("outlabel_golden"):
        folder = config.rootpath / configured
        if test_file.is_relative_to(config.rootpath):
            module = test_file.relative_to(config.rootpath).with_suffix("").as_posix()

    # Characters that no file may have are spelled out, so that two tests never share a name.
    test = request.node.nodeid.partition("::")[2].replace("::", ".")
    test = re.sub(r"[^\w.,=+\[\]-]", lambda match: f"%{ord(match[0]):02x}", test)
    return Golden(folder, f"{module}/{test}", bool(config.getoption("--update-golden")))
