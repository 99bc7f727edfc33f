"""Measure `factor --over FIELD` beside PARI's `nffactor` and SymPy's `extension=`.

exactify runs a batch of copies on one thread, from text to JSON. PARI runs a loop, and SymPy one call.
The first two set the field up once. Needs SymPy and `gp`.
"""

import argparse
import math
import multiprocessing
import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

import sympy

from algebraic import gp
from compare import median_time, milliseconds
from planted import build, run_batch

# Seconds that SymPy may take.
PATIENCE = 20
COPIES = 100


class Problem(NamedTuple):
    name: str
    # Of the generator `a`.
    minimal: str
    polynomial: str


def planted(rng: random.Random, minimal: str, variables: str, degrees: list[int]) -> str:
    """A product of dense factors, multiplied out, whose coefficients have one digit in each coordinate."""
    a, *symbols = sympy.symbols(["a", *variables])
    modulus = sympy.Poly(minimal, a, *symbols)
    product = sympy.Poly(1, a, *symbols)
    for degree in degrees:
        monomials = sorted(sympy.itermonomials(symbols, degree - 1), key=str)
        terms = (rng.randint(-9, 9) * a**power * each for each in monomials for power in range(modulus.degree()))
        product = (product * sympy.Poly(symbols[0] ** degree + sum(terms), a, *symbols)).rem(modulus)
    return str(product.as_expr()).replace("**", "^")


def own_problems(rng: random.Random) -> Iterator[Problem]:
    yield Problem("x⁴ + 1", "a^2 - 2", "x^4 + 1")
    yield Problem("x⁶⁰ − 1", "a^4 + a^3 + a^2 + a + 1", "x^60 - 1")
    yield Problem("x¹⁶ + 1", "a^16 + 1", "x^16 + 1")
    for minimal, variables, degrees in [
        ("a^2 - 5", "x", [10, 10, 20]),
        ("a^3 - a - 1", "x", [5, 10, 15]),
        ("a^8 - a - 1", "x", [4, 6]),
        ("a^16 - a - 1", "x", [2, 3]),
        ("a^2 - 5", "xy", [4, 5]),
        ("a^3 - 2", "xyz", [2, 3]),
    ]:
        name = f"Degrees {', '.join(map(str, degrees))} in {', '.join(variables)}"
        yield Problem(name, minimal, planted(rng, minimal, variables, degrees))


def pari_time(problem: Problem, factors: int) -> float | None:
    """`nffactor` takes one variable only."""
    if sympy.sympify(problem.polynomial).free_symbols - set(sympy.symbols("a x")):
        return None
    # It wants a monic modulus, so the generator is scaled first.
    setup = f"x; m = {problem.minimal}; c = pollead(m); m = subst(m, a, a/c)*c^(poldegree(m) - 1); nf = nfinit(m);"
    call = f"nffactor(nf, subst({problem.polynomial}, a, Mod(a/c, m)))"
    loop = f"n = 0; t = getwalltime(); until(getwalltime() > t + 300, f = {call}; n++);"
    count, seconds = gp(f'{setup}\n{loop} print(#f~, " ", (getwalltime() - t)/1000./n)').split(" ", 1)
    if int(count) != factors:
        raise RuntimeError(f"PARI finds {count} factors of {problem.name}, not {factors}")
    return float(seconds.replace(" ", ""))


def sympy_seconds(problem: Problem) -> float:
    a = sympy.Symbol("a")
    minimal = sympy.Poly(problem.minimal, a)
    root = sympy.rootof(minimal, 0, radicals=minimal.degree() == 2)
    # The first call imports and caches much that is not the problem's.
    sympy.factor_list(a**2 - 7, extension=sympy.sqrt(7))
    start = time.perf_counter()
    sympy.factor_list(sympy.sympify(problem.polynomial).subs(a, root), extension=root)
    return time.perf_counter() - start


def sympy_time(problem: Problem) -> float | None:
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(sympy_seconds, [problem]).get(PATIENCE)
        except multiprocessing.TimeoutError:
            return None


def row(binary: Path, problem: Problem) -> list[float | None]:
    arguments = ["factor", "--over", f"Q[a]/({problem.minimal})"]
    factors = len(run_batch(binary, arguments, [problem.polynomial])[0]["factors"])
    command, lines = [str(binary), *arguments, "--batch"], f"{problem.polynomial}\n".encode() * COPIES
    alone = os.environ | {"RAYON_NUM_THREADS": "1"}
    own = median_time(lambda: subprocess.run(command, input=lines, env=alone, capture_output=True, check=True))
    return [own / COPIES, pari_time(problem, factors), sympy_time(problem)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=Path, help="lines of a name, a polynomial in a and a polynomial, with tabs")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path)
    options = parser.parse_args()
    binary = options.binary or build()
    problems = own_problems(random.Random(options.seed))
    if options.problems:
        problems = (Problem(*line.split("\t")) for line in options.problems.read_text().splitlines())
    print("| Polynomial | Field | exactify, ms | PARI, ms | SymPy, ms |\n|---|---|--:|--:|--:|")
    ratios = []
    for problem in problems:
        own, pari, peer = times = row(binary, problem)
        ratios += [own / pari] if own and pari else []
        cells = [milliseconds(each) if each is None or each > 1e-3 else f"{each * 1000:.2f}" for each in times]
        behind = " (behind SymPy)" if (own or 0) > (peer or math.inf) else ""
        print(f"| {problem.name}{behind} | `{problem.minimal}` | {' | '.join(cells)} |", flush=True)
    print(f"{statistics.geometric_mean(ratios):.2f} times PARI's time, in the geometric mean of {len(ratios)}")


if __name__ == "__main__":
    main()
