"""Measure `identify` beside PARI's `algdep`, and `factor --over C` beside Singular's `absFactorize`.

exactify and `gp` are timed as whole processes, and `algdep` and Singular in-process.
Needs python-flint, mpmath, `gp` and `Singular`.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

import flint
import mpmath

from compare import median_time, milliseconds
from conjugates import product_of_conjugates
from planted import build, run_batch

# The degree, and the largest coefficient of the minimal polynomial.
NUMBERS = [(2, 100), (3, 100), (4, 100), (6, 100), (8, 100), (12, 100), (16, 100), (24, 100), (30, 100), (30, 100_000)]
# Variables, degree of a factor, and conjugates.
PRODUCTS = [
    (1, 1, 50),
    (2, 2, 2),
    (2, 8, 2),
    (2, 4, 4),
    (2, 3, 5),
    (2, 2, 8),
    (3, 3, 3),
    (4, 3, 2),
    (4, 2, 3),
    (4, 1, 6),
]
SAMPLES = 3
# Seconds that Singular may take.
PATIENCE = 10


def gp(script: str) -> str:
    command = ["gp", "-q", "-f", "--default", "parisize=64M"]
    return subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout.strip()


def algebraic_number(rng: random.Random, degree: int, height: int) -> tuple[Any, Any]:
    """A random irreducible polynomial, and a real root of it."""
    while True:
        minimal = flint.fmpz_poly([rng.randint(-height, height) for _ in range(degree)] + [rng.randint(1, height)])
        if minimal.factor() == (1, [(minimal, 1)]):
            root = gp(f"\\p 400\nr = polrootsreal({minimal}); if(#r, print(r[1]))").splitlines()
            if root and root[-1][-1].isdigit() and "realprecision" not in root[-1]:
                return minimal, mpmath.mpf(root[-1])


def fewest_digits(is_enough: Callable[[int], bool], guess: int) -> int:
    """From which on three lengths in a row succeed."""
    digits = guess
    while not all(is_enough(digits + more) for more in range(3)):
        digits += 1
    while digits > 1 and is_enough(digits - 1):
        digits -= 1
    return digits


def identify_row(binary: Path, rng: random.Random, degree: int, height: int) -> list[float]:
    minimal, root = algebraic_number(rng, degree, height)

    def text(digits: int) -> str:
        return str(mpmath.nstr(root, digits, strip_zeros=False))

    def call(digits: int) -> str:
        # `algdep` is told the degree, and how many digits are right.
        return f"algdep({text(digits)}, {degree}, {digits})"

    def ours(digits: int) -> bool:
        found = run_batch(binary, ["identify"], [text(digits)])[0]["minimal_polynomial"] or "0"
        return gp(f"print({found} == {minimal})") == "1"

    guess = int((degree + 1) * mpmath.log10(height)) + 2
    own, peer = (
        fewest_digits(ours, guess),
        fewest_digits(lambda d: gp(f"p = {call(d)}; print(p == {minimal} || -p == {minimal})") == "1", guess),
    )
    digits, repeats = max(own, peer) + 2, 2000 // degree**2 + 1
    seconds = median_time(lambda: subprocess.run([binary, "identify", text(digits)], capture_output=True, check=True))
    peer_time = gp(f"t = getwalltime(); for(k = 1, {repeats}, {call(digits)}); print(getwalltime() - t)")
    return [own, peer, seconds, median_time(lambda: gp(call(digits))), int(peer_time) / 1000 / repeats]


def identify_table(binary: Path, rng: random.Random) -> None:
    mpmath.mp.dps = 400
    print("| Degree | Coefficients to | Digits | `algdep`'s digits | exactify, ms | `gp`, ms | `algdep` alone, ms |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    for degree, height in NUMBERS:
        own, peer, *times = map(
            statistics.median, zip(*(identify_row(binary, rng, degree, height) for _ in range(SAMPLES)))
        )
        cells = [degree, f"{height:,}", own, peer, *map(milliseconds, times)]
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


def singular_time(polynomial: Any) -> float:
    names = ",".join(polynomial.context().names())
    script = (
        f'LIB "absfact.lib"; system("--ticks-per-sec", 1000); ring r = 0, ({names}), dp;'
        f"poly p = {polynomial}; int start = rtimer; def s = absFactorize(p); print(rtimer - start); quit;"
    )
    try:
        run = subprocess.run(
            ["Singular", "-q"], input=script, capture_output=True, text=True, check=True, timeout=PATIENCE
        )
    except subprocess.TimeoutExpired:
        return math.inf
    return int(run.stdout.split()[-1]) / 1000


def split_row(binary: Path, polynomial: Any, conjugates: int) -> list[float]:
    command = [str(binary), "factor", "--over", "C", str(polynomial)]
    result = json.loads(subprocess.run([*command, "--format", "json"], capture_output=True, check=True).stdout)
    if len(result["factors"]) != conjugates:
        raise RuntimeError(f"wrong answer for {polynomial}")
    return [median_time(lambda: subprocess.run(command, capture_output=True, check=True)), singular_time(polynomial)]


def split_table(binary: Path, rng: random.Random) -> None:
    print("| Variables | Total degree | Conjugates | exactify, ms | Singular, ms |\n|--:|--:|--:|--:|--:|")
    for variables, degree, conjugates in PRODUCTS:
        rows = [
            split_row(binary, product_of_conjugates(rng, variables, degree, conjugates), conjugates) for _ in range(3)
        ]
        times = map(milliseconds, map(statistics.median, zip(*rows)))
        print(f"| {variables} | {degree * conjugates} | {conjugates} | {' | '.join(times)} |", flush=True)


def false_claims(binary: Path, rng: random.Random) -> None:
    def number(digits: int) -> str:
        return f"{rng.randint(1, 9)}.{rng.randrange(10 ** (digits - 1)):0{digits - 1}}e{rng.randint(-2, 2)}"

    for digits, count in [(4, 20_000), (6, 20_000), (9, 20_000), (12, 20_000), (16, 15_000), (30, 5_000)]:
        real = run_batch(binary, ["identify"], (number(digits) for _ in range(count)))
        both = run_batch(binary, ["identify"], (f"{number(digits)} + {number(digits)}*I" for _ in range(count // 5)))
        guesses = [sum(result["status"] == "guess" for result in results) for results in (real, both)]
        print(f"{digits} digits: {guesses[0]} of {count} real and {guesses[1]} of {count // 5} complex", flush=True)


def main() -> None:
    tables = {"identify": identify_table, "split": split_table, "false-claims": false_claims}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path)
    options = parser.parse_args()
    tables[options.table](options.binary or build(), random.Random(options.seed))


if __name__ == "__main__":
    main()
