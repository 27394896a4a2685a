"""usage: scipy_assignment.py PROBLEM.jsonl. Prints the seconds of the assignment alone, and its total length."""

import json
import statistics
import sys
import timeit
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment


def main(path: Path) -> None:
    problem = json.loads(path.read_text())
    sites = np.array([site["at"] for site in problem["sites"]])
    lengths = sites[:, :1] + np.abs(sites[:, 1:] - np.array([slot["at"] for slot in problem["slots"]]))
    seconds = timeit.repeat(lambda: linear_sum_assignment(lengths), number=1, repeat=3)
    print(statistics.median(seconds), lengths[linear_sum_assignment(lengths)].sum())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
