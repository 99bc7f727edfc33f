"""Two known weak spots: sound roots that `check` rejects, and ratios that `rationalize --ratio` makes up."""

import argparse
import random
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

import numpy as np

from planted import build, run_batch

CLUSTERED = 1_600
VECTORS = 5_000


def statuses(binary: Path, arguments: list[str], lines: list[str]) -> list[str]:
    found = [result["status"] for result in run_batch(binary, arguments, lines)]
    if len(found) != len(lines) or "error" in found:
        raise RuntimeError(f"{arguments} did not answer every line")
    return found


def clustered_roots(rng: random.Random) -> list[str]:
    """NumPy's roots of a product of powers of linear factors, printed to one to six places."""
    whole = np.array([1], object)
    for _ in range(rng.randint(1, 3)):
        factor = [rng.randint(1, 9), rng.randint(-20, 20)]
        for _ in range(rng.randint(1, 5)):
            whole = np.convolve(whole, np.array(factor, object))
    roots = np.roots(whole.astype(float)).astype(complex)
    printed = (", ".join(f"{root:.{places}f}" for root in roots) for places in range(1, 7))
    return [f"p = {whole.tolist()}; roots = [{text}]" for text in printed]


def tied_vector(rng: random.Random, digits: int) -> str:
    """Three to six entries a + b*t, for one real t and small whole a and b. No ratios of them are whole."""
    while True:
        pairs = np.array([[rng.randint(-5, 5), rng.randint(-5, 5)] for _ in range(rng.randint(3, 6))])
        if np.linalg.matrix_rank(pairs) == 2:
            vector = pairs @ [1, rng.uniform(0.5, 3)]
            return "[" + ", ".join(f"{entry:.{digits}f}" for entry in vector / np.linalg.norm(vector)) + "]"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path)
    options = parser.parse_args()
    binary, rng = options.binary or build(), random.Random(options.seed)
    verdicts = statuses(binary, ["check"], [line for _ in range(CLUSTERED) for line in clustered_roots(rng)])
    print(f"sound roots called invalid: {verdicts.count('invalid')} of {len(verdicts):,}")
    for places in (4, 6):
        found = statuses(binary, ["rationalize", "--ratio"], [tied_vector(rng, places) for _ in range(VECTORS)])
        print(f"false ratios at {places} places: {found.count('guess') / VECTORS:.1%}")


if __name__ == "__main__":
    main()
