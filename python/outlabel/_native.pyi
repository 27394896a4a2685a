from os import PathLike
from typing import Any, TypeAlias

_Given: TypeAlias = str | PathLike[str] | tuple[str, bytes]

VERSION: str

class Error(ValueError):
    kind: str | None
    cause: str | None
    remedy: str | None
    file: str | None
    line: int | None

class Drawing:
    def warnings(self) -> list[str]: ...
    def diagnostics(self) -> list[tuple[str, str, str | None, str | None, str]]: ...
    def encode(self, format: str) -> bytes: ...
    def save(self, paths: list[str | PathLike[str]]) -> None: ...

_Outcome: TypeAlias = tuple[str, str, list[str], PathLike[str] | None]

class Golden:
    def __init__(
        self,
        folder: PathLike[str],
        failures: str | PathLike[str] | None,
        update: bool,
        tolerance: int | None,
        pixel_budget: int | None,
    ) -> None: ...
    def check_drawing(self, name: str, drawing: Drawing) -> _Outcome: ...
    def check_file(self, name: str, file: str | PathLike[str]) -> _Outcome: ...
    def check_plot(self, name: str, png: bytes, texts: list[tuple[str, tuple[float, float, float, float]]]) -> _Outcome: ...

_Figure: TypeAlias = tuple[str, dict[str, list[_Given]], list[tuple[str, _Given, list[_Given]]]]

def draw(figure: _Figure, panels: list[_Figure]) -> Drawing: ...
def solve_json(problem: str) -> str: ...

_Place: TypeAlias = tuple[list[float], float, float, int, list[float], list[list[float]], bool]

def place(plot: dict[str, Any]) -> list[_Place | None]: ...
