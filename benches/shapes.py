"""Hunt for inputs on which FLINT is far ahead: families that differ in degree, variables, sparsity, height and powers.

One polynomial is factored, and a pair is cancelled. The ratio allows FLINT 5 ms for a process to start.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from math import prod
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

import flint

from compare import median_time, milliseconds, within
from planted import Poly, build, dense

START = 0.005
rng = random.Random()


def names(count: int) -> list[Poly]:
    return list(flint.fmpz_mpoly_ctx.get(tuple("xyzwuvabcdfghklmnpqr"[:count]), "deglex").gens())


def full(variables: int, degree: int, height: int = 99) -> Poly:
    return dense(rng, names(variables)[0].context(), degree, height)


def spread(variables: int, terms: int, exponent: int) -> Poly:
    """Every variable is in every term."""
    return sum(
        rng.randint(1, 99) * prod(name ** rng.randint(0, exponent) for name in names(variables)) for _ in range(terms)
    )


def thin(variables: int, terms: int, exponent: int) -> Poly:
    """Three variables are in each term."""
    powers = (prod(name ** rng.randint(1, exponent) for name in rng.sample(names(variables), 3)) for _ in range(terms))
    return sum(rng.randint(1, 99) * power for power in powers) + 1


def determinant(rows: list[list[Poly]]) -> Poly:
    minors = ([row[:at] + row[at + 1 :] for row in rows[1:]] for at in range(len(rows)))
    return sum((-1) ** at * rows[0][at] * determinant(minor) for at, minor in enumerate(minors)) if rows else 1


def sharing(make: Callable[[], Poly]) -> tuple[Poly, Poly]:
    common = make()
    return common * make(), common * make()


(t,), (x, y), (u, v, w), eight = names(1), names(2), names(3), names(8)
FAMILIES: dict[str, Callable[[], Poly | tuple[Poly, Poly]]] = {
    "irreducible, 3 variables, exponents to 300": lambda: spread(3, 8, 300),
    "irreducible, 200 terms": lambda: spread(4, 200, 40),
    "irreducible and dense, 2 variables": lambda: full(2, 300),
    "irreducible and dense, 3 variables": lambda: full(3, 40),
    "two factors, 3 variables, exponents to 200": lambda: spread(3, 5, 200) * spread(3, 5, 200),
    "two factors, 8 variables, exponents to 40": lambda: spread(8, 6, 40) * spread(8, 6, 40),
    "two factors of 4 terms, 8 variables, exponents to 200": lambda: spread(8, 4, 200) * spread(8, 4, 200),
    "two factors, 20 variables": lambda: thin(20, 30, 3) * thin(20, 30, 3),
    "three factors, 12 variables": lambda: prod(thin(12, 8, 4) for _ in range(3)),
    "six binomials": lambda: prod(spread(4, 2, 30) for _ in range(6)),
    "a binomial in two variables": lambda: x**360 * y**240 - 1,
    "strides of 60": lambda: (u**60 + v**60 + w**60 + 1) * (u**60 - 2 * v**60 + 3 * w**60 + 5),
    "unequal degrees": lambda: (x**2 + y**300 + 1) * (x**3 + x * y**200 + 2),
    "quadratic in one variable, degree 5,000 in another": lambda: (x**5000 + y + 1) * (x + y + 2),
    "powers, 1 variable": lambda: full(1, 10) ** 100 * full(1, 5) ** 77,
    "every power up to 49": lambda: prod((t - k) ** k for k in range(1, 50)),
    "powers, 2 variables": lambda: (x + y + 1) ** 100 * (x - y + 2) ** 50,
    "powers, 4 variables": lambda: full(4, 1, 3) ** 20 * full(4, 1, 3),
    "sparse powers": lambda: thin(6, 4, 3) ** 8 * thin(6, 3, 3) ** 3,
    "3,000 digits, 1 variable": lambda: prod(full(1, 4, 10**3000) for _ in range(3)),
    "3,000 digits, with a square": lambda: full(1, 3, 10**3000) ** 2 * full(1, 2, 10**3000),
    "30,000 digits, a quadratic": lambda: full(1, 1, 10**30000) * full(1, 1, 10**30000),
    "300 digits, 2 variables": lambda: prod(full(2, 5, 10**300) for _ in range(3)),
    "2,000 digits, 2 variables": lambda: full(2, 3, 10**2000) * full(2, 3, 10**2000),
    "1,000 digits, 3 variables": lambda: full(3, 2, 10**1000) * full(3, 2, 10**1000),
    "300 linear factors": lambda: prod(t - k for k in range(1, 301)),
    "25 linear factors, 3 variables": lambda: prod(full(3, 1) for _ in range(25)),
    "9 linear factors, 6 variables": lambda: prod(full(6, 1, 9) for _ in range(9)),
    "a Toeplitz determinant": lambda: determinant([[eight[abs(i - j)] for j in range(8)] for i in range(8)]),
    "a circulant determinant": lambda: determinant([[eight[i - j] for j in range(8)] for i in range(8)]),
    "a trinomial of degree 2,000": lambda: t**2000 + t + 1,
    "cancel, degree 10,000": lambda: sharing(lambda: full(1, 5000)),
    "cancel, 8,000 digits": lambda: sharing(lambda: full(1, 3, 10**8000)),
    "cancel, 8 variables, exponents to 300": lambda: sharing(lambda: spread(8, 10, 300)),
    "cancel, forms of degree 6,000": lambda: (x**6000 - y**6000, x**4000 - y**4000),
    "cancel, binomials with no common stride": lambda: (t**200000 - 1, t**150001 - 1),
    "cancel, coprime trinomials": lambda: (t**150000 + 3 * t**7 + 1, t**149999 - 5 * t**70001 + 2),
    "cancel, high powers": lambda: ((t + 1) ** 1000 * (t - 2) ** 300, (t + 1) ** 700 * (t + 3) ** 500),
}


def seconds(binary: Path, polynomials: tuple[Poly, ...], path: Path) -> tuple[float, float | None]:
    texts, context = [str(each) for each in polynomials], polynomials[0].context()
    path.write_text("/".join(f"({text})" for text in texts) if len(texts) == 2 else texts[0])
    command = [str(binary), "cancel" if len(texts) == 2 else "factor", "--format", "json", "--file", str(path)]
    if json.loads(subprocess.run(command, capture_output=True).stdout)["status"] != "verified":
        raise RuntimeError(f"no verified answer from {command}")

    def with_flint() -> object:
        first, *others = (flint.fmpz_mpoly(text, context) for text in texts)
        if not others:
            return flint.fmpq_mpoly(first).factor()
        common = first.gcd(others[0])
        return first / common, others[0] / common

    own = median_time(lambda: subprocess.run(command, capture_output=True))
    return own, within(10, lambda: median_time(with_flint))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for the families")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path)
    options = parser.parse_args()
    binary = options.binary or build()
    print("| Family | exactify, ms | FLINT, ms | Times slower |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name in filter(re.compile(options.pattern).search, FAMILIES):
            rng.seed(options.seed)
            made = FAMILIES[name]()
            own, peer = seconds(binary, made if isinstance(made, tuple) else (made,), Path(folder, "input.txt"))
            ratio = f"{own / (peer + START):.2f}" if peer else "-"
            print(f"| {name} | {milliseconds(own)} | {milliseconds(peer)} | {ratio} |", flush=True)


if __name__ == "__main__":
    main()
