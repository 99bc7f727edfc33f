"""Measure `apart` beside `scipy.signal.residue` on multiple poles, and beside SymPy's `apart` on exact quotients.

All are called in-process. Needs the Python package, SciPy and SymPy.
"""

import argparse
import multiprocessing
import random
import sys
import time
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

import numpy as np
import scipy.signal
import sympy

import exactify
from compare import median_time, milliseconds

DRAWS = 100
SCIPY_DEFAULT = 1e-3
SCIPY_TOLERANCES = [1e-6, 1e-4, SCIPY_DEFAULT, 1e-2, 3e-2, 0.1, 0.3]
# Of the largest residue.
RESIDUE_ERROR = 1e-2
# Seconds that SymPy may take.
PATIENCE = 15

Poles = dict[float, int]


def planted_poles(rng: random.Random, multiplicity: int) -> Poles:
    """One multiple pole and one or two simple ones, at least 0.5 apart. Half the draws are of fractions."""
    are_fractions, count = rng.random() < 0.5, rng.randint(2, 3)
    while True:
        poles = [
            -rng.randint(1, 9) / rng.randint(1, 7) if are_fractions else -rng.uniform(0.2, 5) for _ in range(count)
        ]
        if min(np.diff(sorted(poles))) >= 0.5:
            return dict(zip(poles, [multiplicity, 1, 1], strict=False))


def true_residues(zero: float, poles: Poles) -> list[float]:
    """Of (s - zero) over the poles, from the highest pole down, each with its lowest power first."""
    found: list[float] = []
    for pole, power in sorted(poles.items(), reverse=True):
        series = np.array([pole - zero, 1.0])
        for other, times in poles.items():
            for _ in range(times * (other != pole)):
                series = np.convolve(series, [-1 / (other - pole) ** (order + 1) for order in range(power)])
        found.extend(series[:power][::-1])
    return found


def is_right(answer: tuple[Any, Any, Any], zero: float, poles: Poles) -> bool:
    order = np.argsort(-answer[1].real, kind="stable")
    residues, found, truth = answer[0][order], answer[1][order], np.array(true_residues(zero, poles))
    if len(found) != len(truth) or len(set(found)) != len(poles):
        return False
    return bool(max(abs(residues - truth)) <= RESIDUE_ERROR * max(abs(truth)))


def cell(rng: random.Random, multiplicity: int, digits: int) -> str:
    ours, theirs = 0, dict.fromkeys(SCIPY_TOLERANCES, 0)
    for _ in range(DRAWS):
        zero, poles = rng.randint(1, 9), planted_poles(rng, multiplicity)
        roots = [pole for pole, power in poles.items() for _ in range(power)]
        sides = [1, -zero], [float(f"{each:.{digits}g}") for each in np.poly(roots)]
        ours += is_right(exactify.apart(*sides).residues(), zero, poles)
        for tolerance in theirs:
            theirs[tolerance] += is_right(scipy.signal.residue(*sides, tol=tolerance), zero, poles)
    return f"**{ours / DRAWS:.0%}** / {theirs[SCIPY_DEFAULT] / DRAWS:.0%} / {max(theirs.values()) / DRAWS:.0%}"


def success(rng: random.Random) -> None:
    columns = {"Doubles": 17, "12 digits": 12, "8 digits": 8, "6 digits": 6}
    print(f"| Multiplicity | {' | '.join(columns)} |\n|--:|{'--:|' * len(columns)}")
    for multiplicity in (1, 2, 3, 4, 5, 8):
        cells = (cell(rng, multiplicity, digits) for digits in columns.values())
        print(f"| {multiplicity} | {' | '.join(cells)} |", flush=True)


def sympy_seconds(sides: list[Any]) -> float:
    sympy.apart(1 / (sides[0].gen ** 2 - 1))
    quotient, start = sides[0].as_expr() / sides[1].as_expr(), time.perf_counter()
    sympy.apart(quotient)
    return time.perf_counter() - start


def timed_row(sides: list[Any]) -> list[float | None]:
    lists = [list(map(int, side.all_coeffs())) for side in sides]
    own = median_time(lambda: exactify.apart(*lists).terms)
    with multiprocessing.Pool(1) as pool:
        try:
            return [own, pool.apply_async(sympy_seconds, [sides]).get(PATIENCE)]
        except multiprocessing.TimeoutError:
            return [own, None]


def speed(rng: random.Random) -> None:
    def random_polynomial(degree: int) -> Any:
        return sympy.Poly([rng.randint(1, 9), *(rng.randint(-99, 99) for _ in range(degree))], sympy.Symbol("s"))

    print("| Degree | Factors | exactify, ms | SymPy, ms |\n|--:|---|--:|--:|")
    for count, degree, power in [(2, 1, 2), (5, 2, 2), (100, 1, 1), (10, 2, 5), (2, 1, 50), (2, 25, 2), (2, 50, 1)]:
        denominator = sympy.prod(random_polynomial(degree) ** power for _ in range(count))
        times = timed_row([random_polynomial(denominator.degree() - 1), denominator])
        factors = f"{count} of degree {degree}" + (f", to the power {power}" if power > 1 else "")
        print(f"| {denominator.degree()} | {factors} | {' | '.join(map(milliseconds, times))} |", flush=True)


def main() -> None:
    tables = {"success": success, "speed": speed}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    tables[options.table](random.Random(options.seed))


if __name__ == "__main__":
    main()
