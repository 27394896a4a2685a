#!/usr/bin/env python3
"""Times outlabel beside its peers, as whole processes, in one run.

usage: benches/peers/run.py [WORD...]     (words choose rows by their names)

Needs Linux or macOS, cargo, npm, Debian's python3-qgis and the network. Peers and data are installed under target/peers.
"""

import csv
import gzip
import json
import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target" / "peers"
OUTLABEL = ROOT / "target" / "release" / "outlabel"
PYTHON = WORK / "venv" / "bin" / "python"
MODULES = WORK / "node_modules"
DATA = ROOT / "samples" / "data"
PIP = ["textalloc", "matplotlib", "scipy"]
NPM = ["mapshaper", "world-atlas", "topojson-client", "vega-datasets"]

Command = Sequence[str | Path]


class Run(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds * 1e3:.0f} ms, {self.megabytes:.0f} MB"


def install() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "venv", WORK / "venv"], check=True)
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *PIP], check=True)
    subprocess.run(["npm", "install", "--silent", "--prefix", WORK, *NPM], check=True)


def once(command: Command) -> Run:
    with open(WORK / "stdout", "wb") as out, open(WORK / "stderr", "wb") as err:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, cwd=WORK, stdout=out, stderr=err).pid, 0)
        seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"{command[:2]} failed:\n{(WORK / 'stderr').read_text()}")
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def race(*commands: Command, rounds: int = 21) -> list[Run]:
    """The median of each command. They take turns, after a round that warms the caches."""
    runs = [[once(command) for command in commands] for _ in range(rounds + 1)][1:]
    return [Run(*map(statistics.median, zip(*own))) for own in zip(*runs)]


def write_problem(name: str, sites: int) -> Path:
    """Written piece by piece, since a child's peak memory starts from that of this process."""
    chance, path = random.Random(sites), WORK / name
    with open(path, "w") as file:
        file.write(f'{{"frame":[{sites},{sites}],"sites":[')
        file.writelines(
            f'{"," * (k > 0)}{{"at":[{chance.random() * sites:.6f},{chance.random() * sites:.6f}]}}' for k in range(sites)
        )
        file.write('],"slots":[')
        file.writelines(f'{"," * (k > 0)}{{"side":"left","at":{k + 0.5}}}' for k in range(sites))
        file.write("]}\n")
    return path


def capitals(*base: Path) -> str:
    ours, theirs = race(
        [OUTLABEL, "render", DATA / "capitals.csv", "--base", *(base or ["none"]), "-o", "ours.svg", "-o", "ours.png"],
        [PYTHON, ROOT / "benches/peers/textalloc_map.py", DATA / "capitals.csv", *base],
    )
    return f"{ours} | textalloc: {theirs} | {theirs.seconds / ours.seconds:.1f} times faster"


def countries() -> str:
    topology = MODULES / "world-atlas" / "countries-10m.json"
    once([MODULES / ".bin" / "topo2geo", "-i", topology, "countries=countries.json"])
    labels = ["-points", "inner", "+", "name=labels", "-filter", "this.id < 40", "-style", "label-text=name"]
    ours, theirs = race(
        [OUTLABEL, "render", "countries.json", "--top", "40", "-o", "ours.svg"],
        [MODULES / ".bin" / "mapshaper", "countries.json", "-proj", "eqearth", *labels, "-o", "theirs.svg", "target=*"],
    )
    memory = ours.megabytes / theirs.megabytes
    return f"{ours} | mapshaper: {theirs} | {theirs.seconds / ours.seconds:.1f} times faster, {memory:.2f} of its memory"


def world() -> str:
    """QGIS comes from the system, as Debian's python3-qgis."""
    source = DATA / "countries.geojson"
    command = [OUTLABEL, "render", source, "--placement", "near", "--size", "2000x1000"]
    ours, theirs = race(
        [*command, "-o", "ours.svg", "-o", "ours.png"], ["/usr/bin/python3", ROOT / "benches/peers/qgis_map.py", source]
    )
    their_names = int((WORK / "stdout").read_text())
    once([*command, "-o", "ours.json"])
    names = len(json.loads((WORK / "ours.json").read_text())["labels"])
    return f"{ours}, {names} names | QGIS: {theirs}, {their_names} names | {theirs.seconds / ours.seconds:.1f} times faster"


def places() -> str:
    """The most important cities of the built-in base, beside textalloc's run on the 48 capitals."""
    with gzip.open(ROOT / "src/input/world/gazetteer.tsv.gz", "rt") as table, open(WORK / "places.csv", "w", newline="") as file:
        cities = [row.split("\t") for row in table if row.startswith("city")][:1249]
        rows = [[names.split("|")[0], *bounds.split()[:2]] for _, _, bounds, names, _ in cities]
        csv.writer(file).writerows([["name", "lon", "lat"], *rows])
    command: Command = [OUTLABEL, "render", "places.csv", "--base", DATA / "countries.geojson", "--placement", "inside", "--size", "3000x1500"]
    png, pdf, theirs = race(
        [*command, "-o", "ours.png"],
        [*command, "-o", "ours.pdf"],
        [PYTHON, ROOT / "benches/peers/textalloc_map.py", DATA / "capitals.csv"],
    )
    shares = f"{png.seconds / theirs.seconds:.2f} and {pdf.seconds / theirs.seconds:.2f}"
    return f"{png}; {pdf} | textalloc's 48 capitals: {theirs} | {shares} of its time"


def annotate() -> str:
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", ROOT / "python"], check=True)
    once([PYTHON, ROOT / "benches/peers/annotate.py", MODULES / "vega-datasets" / "data" / "airports.csv"])
    return (WORK / "stdout").read_text().strip()


def airports() -> str:
    with open(MODULES / "vega-datasets" / "data" / "airports.csv", newline="") as file:
        rows = [row for row in csv.DictReader(file) if -125 < float(row["longitude"]) < -66 and 24 < float(row["latitude"]) < 50]
    sites = [
        {"at": [(float(row["longitude"]) + 125) * 1000 / 59, (50 - float(row["latitude"])) * 625 / 26], "size": [5 * len(row["name"]), 10]}
        for row in rows
    ]
    problem = {"problem": "points", "frame": [1000, 625], "model": "fixed8", "sites": sites}
    (WORK / "airports.jsonl").write_text(json.dumps(problem))
    (ours,) = race([OUTLABEL, "solve", "airports.jsonl"])
    return f"{ours} | | {json.loads((WORK / 'stdout').read_text())['count']} of {len(sites)} labels"


def assignment() -> str:
    """SciPy's time is that of its one call. Ours is a share of a process that solves the problem many times."""
    path, repeats = write_problem("2000.jsonl", 2000), 200
    once([PYTHON, ROOT / "benches/peers/scipy_assignment.py", path])
    theirs, length = map(float, (WORK / "stdout").read_text().split())
    (WORK / "many.jsonl").write_text(path.read_text() * repeats)
    ours = race([OUTLABEL, "solve", "many.jsonl"])[0].seconds / repeats
    with open(WORK / "stdout") as answers:
        if abs(json.loads(answers.readline())["length"] / length - 1) > 1e-9:
            sys.exit("the two lengths differ")
    return f"{ours * 1e3:.1f} ms, with JSON | SciPy: {theirs * 1e3:.0f} ms | {theirs / ours:.0f} times faster"


def million() -> str:
    small, large = race(*([OUTLABEL, "solve", write_problem(f"{n}.jsonl", n)] for n in (10**5, 10**6)), rounds=3)
    return f"{large} | 100,000 sites: {small} | {large.seconds / small.seconds:.1f} times the time"


def build() -> str:
    figures = [WORK / f"figure-{number}.toml" for number in range(200)]
    for number, figure in enumerate(figures):
        figure.write_text(
            f"input = '{DATA / 'states.geojson'}'\ntop = {30 + number % 20}\noutput = ['{number}.svg', '{number}.png']\n"
        )
    two, one = race(*([OUTLABEL, "build", "--jobs", jobs, *figures] for jobs in "21"), rounds=3)
    return f"{two} | one thread: {one} | {one.seconds / two.seconds:.2f} times faster"


ROWS: dict[str, Callable[[], str]] = {
    "48 state capitals to SVG and PNG": capitals,
    "the same capitals over the states": lambda: capitals(DATA / "states.geojson"),
    "countries-10m, 40 labels, to SVG": countries,
    "177 countries with near, to SVG and PNG": world,
    "1,249 places inside over the countries, to PNG and to PDF": places,
    "200 airports on a matplotlib plot": annotate,
    "airports, 8 positions": airports,
    "one-sided po, 2,000 sites": assignment,
    "one-sided po, 1,000,000 sites": million,
    "build of 200 figures on two threads": build,
}

if __name__ == "__main__":
    install()
    print("| work | outlabel | beside | result |\n|---|---|---|---|")
    for name, row in ROWS.items():
        if all(word in name for word in sys.argv[1:]):
            print(f"| {name} | {row()} |", flush=True)
