"""How often recovery succeeds for each number of digits given: the paper's rule, and the whole ladder."""

import argparse
import random
import sys
from collections import Counter
from math import prod
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

from planted import Poly, build, canonical, dense, problem_json, reported, ring, run_batch, sparse

DIGITS = (1, 2, 3, 4, 6, 8, 12, 16, 24)
HEIGHTS = (9, 999, 10**9, 10**40)
PROBLEMS_PER_KIND = 10


def problems(rng: random.Random) -> list[list[Poly]]:
    """Five shapes, each at four sizes of coefficient."""
    found = []
    for height in HEIGHTS * PROBLEMS_PER_KIND:
        for variables, count, degree in ((3, 2, 1), (1, 3, 4), (2, 2, 6), (3, 3, 3)):
            found.append([dense(rng, ring(variables), degree, height) for _ in range(count)])
        found.append([sparse(rng, ring(5), 8, 3, height) + 1 for _ in range(2)])
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path)
    options = parser.parse_args()
    binary, planted = options.binary or build(), problems(random.Random(options.seed))
    wanted = [canonical((factor, 1) for factor in factors) for factors in planted]
    methods = ("convergent", "nearest", "divisor", "refined", "cofactor", "modular")
    print(f"{len(planted)} problems\n\n| Digits | Paper's rule | Whole ladder | " + " | ".join(methods) + " |")
    print("|--:" * (3 + len(methods)) + "|")
    for digits in DIGITS:
        lines = [problem_json(prod(factors), factors, digits) for factors in planted]
        paper, ladder = (
            [each for each, right in zip(run_batch(binary, arguments, lines), wanted) if reported(each) == right]
            for arguments in (["recover", "--method", "convergent"], ["recover"])
        )
        highest = Counter(max((factor["method"] for factor in each["factors"]), key=methods.index) for each in ladder)
        counts = [len(paper), len(ladder), *(highest[method] for method in methods)]
        print(f"| {digits} | " + " | ".join(f"{count / len(planted):.1%}" for count in counts) + " |", flush=True)


if __name__ == "__main__":
    main()
