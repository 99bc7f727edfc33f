"""Quotients: the speed of `cancel`, what it recovers beside python-control, and how often it cancels falsely."""

import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import control
import numpy

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

from compare import median_time
from inexact import DOUBLE_DIGITS, blurred, monomials, run_part, text
from planted import Poly, dense, ring, run_batch

MULTIPLICITIES = (1, 2, 3, 5)
DIGITS = (DOUBLE_DIGITS, 8, 5)
MINREAL_TOLERANCES = (1e-6, 1e-4, 1e-3, 1e-2, 1e-1)


def time_exactify(binary: Path, quotient: str, common_degree: int) -> float:
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(quotient)
        file.flush()
        command = [str(binary), "cancel", "--file", file.name]
        verdict = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        if f"cancelled a factor of degree {common_degree}," not in verdict:
            raise RuntimeError(f"wrong answer: {verdict}")
        return median_time(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))


def speed(binary: Path, rng: random.Random, _count: int) -> None:
    def row(name: str, quotient: str, degree: int, peer: Callable[[], object], bare: Callable[[], object]) -> None:
        times = (time_exactify(binary, quotient, degree), median_time(peer), median_time(bare))
        print(f"| {name} | " + " | ".join(f"{1e3 * each:.1f}" for each in times) + " |", flush=True)

    def exact(name: str, variables: int, degree: int) -> None:
        common, *others = (dense(rng, ring(variables), degree // 2, 999) for _ in range(3))
        above, below = (common * other for other in others)
        texts = [str(above), str(below)]

        def reduce(a: Poly, b: Poly) -> object:
            divisor = a.gcd(b)
            return a / divisor, b / divisor

        def from_text() -> object:
            return reduce(*(type(above)(each, above.context()) for each in texts))

        row(name, "({})/({})".format(*texts), degree // 2, from_text, lambda: above.gcd(below))

    print("| Workload | exactify, ms | Peer, ms | Peer's kernel alone, ms |\n|---" + "|--:" * 3 + "|")
    exact("Exact, one variable, degree 1,000", 1, 1000)
    exact("Exact, dense in four variables, degree 20", 4, 20)
    common, *others = (dense(rng, ring(1), 50, 10**15) for _ in range(3))
    sides = (blurred(rng, [(common, 1), (other, 1)], DOUBLE_DIGITS, 1e-6) for other in others)
    sylvester = numpy.random.default_rng(1).normal(size=(200, 200))
    row(
        "Degree 100, noise 1e-6",
        "({})/({})".format(*sides),
        50,
        lambda: numpy.linalg.svd(sylvester),
        lambda: numpy.linalg.svd(sylvester, compute_uv=False),
    )


def against_minreal(binary: Path, rng: random.Random, count: int) -> None:
    """Each system has two zeros and three poles that stay, and one multiple pole that cancels."""

    def system(multiplicity: int, digits: int) -> list[list[float]]:
        roots = rng.sample(sorted({Fraction(-top, bottom) for top in range(1, 10) for bottom in range(1, 8)}), 6)
        shared = [roots[0]] * multiplicity
        sides = (numpy.poly([float(root) for root in shared + own]) for own in (roots[1:3], roots[3:]))
        return [[float(f"{value:.{digits}g}") for value in side] for side in sides]

    def has_order(sides: list[list[float]], tolerance: float | None) -> bool:
        return len(control.minreal(control.tf(*sides), tolerance, verbose=False).poles()) == 3

    print("| Multiplicity | Digits | exactify | and exact | `minreal` | at its best tolerance |\n" + "|--:" * 6 + "|")
    for multiplicity in MULTIPLICITIES:
        for digits in DIGITS:
            systems = [system(multiplicity, digits) for _ in range(count)]
            lines = [json.dumps({"numerator": above, "denominator": below}) for above, below in systems]
            results = run_batch(binary, ["cancel"], lines)
            reduced = [each for each in results if "x^3" in each["denominator"] and "x^4" not in each["denominator"]]
            counts = [
                len(reduced),
                sum(each["status"] != "numerical" for each in reduced),
                sum(has_order(sides, None) for sides in systems),
                max(sum(has_order(sides, tolerance) for sides in systems) for tolerance in MINREAL_TOLERANCES),
            ]
            print(f"| {multiplicity} | {digits} | " + " | ".join(f"{each / count:.0%}" for each in counts) + " |")


def false_claims(binary: Path, rng: random.Random, count: int) -> None:
    """Half the pairs have random coefficients, and half have random real roots, which come close more often."""

    def pair() -> str:
        variables, digits, by_roots = rng.choice((1, 1, 1, 2)), rng.randint(2, DOUBLE_DIGITS), rng.random() < 0.5

        def side() -> str:
            if by_roots:
                values = numpy.poly([-10 * rng.random() for _ in range(rng.randint(1, 5))])
                return text({(power,): Fraction(value) for power, value in enumerate(values[::-1])}, "x", digits)
            terms = monomials(variables, rng.randint(1, 8 // variables**2))
            return text({each: Fraction(rng.gauss()) for each in terms}, "xy", digits)

        return f"({side()})/({side()})"

    cancelled = [
        each for each in run_batch(binary, ["cancel"], [pair() for _ in range(count)]) if each["common"] != "1"
    ]
    exact = sum(each["status"] == "verified" for each in cancelled)
    print(f"Of {count} random pairs, {len(cancelled) - exact} cancel within noise, and {exact} exactly as typed")


if __name__ == "__main__":
    run_part(
        __doc__,
        {"speed": (speed, 1), "minreal": (against_minreal, 200), "false-claims": (false_claims, 100_000)},
        "quotients in each row",
    )
