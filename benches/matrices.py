"""Time `factor --matrix` beside FLINT's `charpoly` followed by its `factor`.

Needs a release build, NumPy and python-flint.
"""

import argparse
import json
import subprocess
import sys
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

import flint
import numpy as np

from compare import median_time, milliseconds

# The matrix in text, the options for it, and the same for FLINT, or one with the same polynomial if it is inexact.
Row = tuple[str, list[str], Any]


def whole(rng: np.random.Generator, order: int) -> Row:
    entries = rng.integers(-9, 10, (order, order)).tolist()
    return str(entries), [], flint.fmpz_mat(entries)


def markov(rng: np.random.Generator, order: int) -> Row:
    rows = [[Fraction(each, sum(row)) for each in row] for row in rng.integers(0, 4, (order, order)).tolist()]
    text = "[" + "; ".join(", ".join(map(str, row)) for row in rows) + "]"
    return text, [], flint.fmpq_mat([[flint.fmpq(*each.as_integer_ratio()) for each in row] for row in rows])


def rotated(rng: np.random.Generator, order: int) -> Row:
    diagonal, basis = np.diag(rng.integers(-9, 10, order)), np.linalg.qr(rng.normal(size=(order, order)))[0]
    return str((basis @ diagonal @ basis.T).tolist()), ["--inexact"], flint.fmpz_mat(diagonal.tolist())


def shape_of_answer(command: list[str], text: str) -> list[int]:
    output = subprocess.run(command, input=text, text=True, capture_output=True, check=True).stdout
    return sorted(each["multiplicity"] for each in json.loads(output)["factors"] if each.get("exact", True))


def flint_shape(matrix: Any) -> list[int]:
    return sorted(power for _, power in matrix.charpoly().factor()[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default="target/release/exactify")
    binary, rng = parser.parse_args().binary, np.random.default_rng(1)
    kinds = {
        "Whole, to 9": whole,
        "A Markov chain in fractions": markov,
        "Whole eigenvalues, rotated in doubles": rotated,
    }
    print("| Entries | Order | exactify, ms | FLINT's `charpoly`, ms | with `factor` |\n|---|--:|--:|--:|--:|")
    for name, draw in kinds.items():
        for order in (50, 200):
            text, options, matrix = draw(rng, order)
            run = partial(shape_of_answer, [binary, "factor", "--matrix", "--format", "json", *options], text)
            assert run() == flint_shape(matrix)
            peers = [None if options else median_time(peer) for peer in (matrix.charpoly, partial(flint_shape, matrix))]
            print(f"| {name} | {order} | {' | '.join(map(milliseconds, [median_time(run), *peers]))} |", flush=True)


if __name__ == "__main__":
    main()
