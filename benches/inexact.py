"""Inexact polynomials: how often the exact factors are found, how often they are claimed falsely, and how fast."""

import argparse
import itertools
import json
import math
import random
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from pathlib import Path

import numpy
import sympy

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

from compare import median_time
from planted import Factors, build, canonical, dense, product, reported, ring, run_batch

Terms = dict[tuple[int, ...], Fraction]
Part = Callable[[Path, random.Random, int], None]

# A name, the number of variables, each factor's degree and multiplicity, and the largest coefficient.
KINDS = (
    ("Degrees 1, 1, 2", 1, ((1, 1), (1, 1), (2, 1)), 9),
    ("Powers 5, 3, 2 of linear factors", 1, ((1, 5), (1, 3), (1, 2)), 9),
    ("Two variables, degrees 2, 3", 2, ((2, 1), (3, 1)), 9),
    ("The same, coefficients to 999", 2, ((2, 1), (3, 1)), 999),
)
DIGITS = (3, 4, 6, 8, 12, 16)
NOISES = (1e-2, 1e-3, 1e-4, 1e-6, 1e-10)
DOUBLE_DIGITS = 17


def text(terms: Terms, names: Sequence[str], digits: int) -> str:
    def term(exponents: tuple[int, ...], value: Fraction) -> str:
        rounded = Context(prec=digits).divide(Decimal(value.numerator), Decimal(value.denominator))
        powers = (f"{name}^{power}" for name, power in zip(names, exponents) if power)
        return "*".join([f"{rounded:+.{digits - 1}e}", *powers])

    return " ".join(term(exponents, value) for exponents, value in terms.items() if value)


def monomials(variables: int, degree: int) -> list[tuple[int, ...]]:
    return [each for each in itertools.product(range(degree + 1), repeat=variables) if sum(each) <= degree]


def blurred(rng: random.Random, factors: Factors, digits: int, noise: float = 0) -> str:
    """The monic product, with Gaussian noise of this fraction of its norm, rounded to significant digits."""
    exact = product(factors)
    terms = {exponents: Fraction(int(value), int(exact.leading_coefficient())) for exponents, value in exact.terms()}
    if noise:
        errors = {each: rng.gauss() for each in monomials(exact.context().nvars(), exact.total_degree())}
        scale = noise * math.hypot(*terms.values()) / math.hypot(*errors.values())
        terms = {each: terms.get(each, Fraction()) + Fraction(scale * error) for each, error in errors.items()}
    return text(terms, exact.context().names(), digits)


def sympy_finds(polynomial: str, factors: Factors, error: float) -> bool:
    """Whether `nsimplify` and `factor` give the factors, at a tolerance of 1, 10, 100 or 1,000 times the error."""
    exact = product(factors)
    names = sympy.symbols(exact.context().names())
    given = sympy.Poly(sympy.sympify(polynomial), *names, expand=False).monic()
    wanted = sympy.Poly.from_dict({power: int(value) for power, value in exact.terms()}, *names, domain="QQ").monic()
    # The factors are right exactly if the rounded polynomial is, so it need not be factored.
    for tolerance in (min(error * 10**wider, 0.5) for wider in range(4)):
        terms = {power: sympy.nsimplify(value, tolerance=tolerance, rational=True) for power, value in given.terms()}
        if sympy.Poly.from_dict(terms, *names, domain="QQ") == wanted:
            return True
    return False


def success(binary: Path, rng: random.Random, count: int) -> None:
    columns = [(f"{each} digits", each, 0.0) for each in DIGITS] + [(f"{n:.0e}", DOUBLE_DIGITS, n) for n in NOISES]
    print("| Error | " + " | ".join(kind[0] for kind in KINDS) + " |\n|---" + "|--:" * len(KINDS) + "|")
    planted = [
        [[(dense(rng, ring(variables), degree, height), power) for degree, power in shape] for _ in range(count)]
        for _, variables, shape, height in KINDS
    ]
    wrong = 0
    for name, digits, noise in columns:
        cells = []
        for problems in planted:
            texts = [blurred(rng, factors, digits, noise) for factors in problems]
            results = run_batch(binary, ["factor", "--inexact"], texts)
            ours = theirs = 0
            for factors, polynomial, result in zip(problems, texts, results):
                irreducible = product(factors).factor()[1]
                ours += reported(result) == canonical(irreducible)
                claimed = {each["factor"] for each in result["factors"] if each["exact"]}
                wrong += result["status"] != "verified" and not claimed <= set(canonical(irreducible))
                theirs += sympy_finds(polynomial, factors, noise or 10.0**-digits)
            cells.append(f"**{ours / count:.0%}** / {theirs / count:.0%}")
        print(f"| {name} | " + " | ".join(cells) + " |", flush=True)
    print(f"\nAnswers with an exact factor that was not planted: {wrong} of {count * len(KINDS) * len(columns)}")


def false_claims(binary: Path, rng: random.Random, count: int) -> None:
    def random_polynomial() -> str:
        variables, degree = rng.choice([(1, each) for each in range(1, 9)] + [(2, 1), (2, 2), (2, 3), (3, 2)])
        # One in a hundred has a high degree, where roots crowd round the unit circle.
        variables, degree = (1, rng.randint(9, 100)) if rng.random() < 0.01 else (variables, degree)
        terms = {each: Fraction(rng.gauss()) for each in monomials(variables, degree)}
        if rng.random() < 0.5:
            terms = {each: value / terms[max(terms)] for each, value in terms.items()}
        return text(terms, "xyz", rng.randint(2, DOUBLE_DIGITS))

    texts = [random_polynomial() for _ in range(count)]
    verdicts: Counter[str] = Counter()
    for result in run_batch(binary, ["factor", "--inexact"], texts):
        is_claimed = any(each["exact"] for each in result["factors"])
        verdicts["splits as typed" if result["status"] == "verified" else "claimed" if is_claimed else "none"] += 1
    print(f"Exact factors of {count} random polynomials: {dict(verdicts)}")


def speed(binary: Path, rng: random.Random, count: int) -> None:
    """The time of exactify is the median over `count` problems."""
    generator, x = numpy.random.default_rng(1), ring(1).gens()[0]
    tall, square = generator.normal(size=(1081, 600)), generator.normal(size=(100, 100))

    def noisy(variables: int, *degrees: int) -> tuple[Factors, float]:
        return [(dense(rng, ring(variables), degree, 5), 1) for degree in degrees], 1e-3

    rows: list[tuple[str, Callable[[], tuple[Factors, float]], Callable[[], object] | None]] = [
        ("Two variables, degrees 12, 7, 5", lambda: noisy(2, 12, 7, 5), lambda: numpy.linalg.svd(tall, False)),
        (
            "Multiplicities 40, 30, 20, 10",
            lambda: ([(x - root, 50 - 10 * root) for root in (1, 2, 3, 4)], 0),
            lambda: numpy.linalg.eigvals(square),
        ),
        ("Three variables, degrees 5, 5", lambda: noisy(3, 5, 5), None),
        ("Four variables, degrees 3, 3", lambda: noisy(4, 3, 3), None),
    ]
    print("| Workload | Exact | exactify, ms | Slowest, ms | Peak MB | NumPy, ms |\n|---" + "|--:" * 5 + "|")
    command = [str(binary), "factor", "--inexact", "--integer", "--format", "json"]
    for name, make, peer in rows:
        times, found = [], 0
        for _ in range(count):
            factors, noise = make()
            polynomial = blurred(rng, factors, DOUBLE_DIGITS, noise)
            if not noise:
                polynomial = str([float(int(value)) for value in product(factors).coeffs()])
            start = time.perf_counter()
            run = subprocess.run(command, input=polynomial, capture_output=True, text=True, check=True)
            times.append(time.perf_counter() - start)
            found += reported(json.loads(run.stdout)) == canonical(factors)
        measured = ["time", "-f", "%M", *command]
        run = subprocess.run(measured, input=polynomial, capture_output=True, text=True, check=True)
        cells = [1e3 * statistics.median(times), 1e3 * max(times), int(run.stderr.split()[-1]) / 1024]
        theirs = f"{1e3 * median_time(peer):.1f}" if peer else "-"
        print(f"| {name} | {found}/{count} | " + " | ".join(f"{cell:.1f}" for cell in cells) + f" | {theirs} |")


def run_part(description: str | None, parts: dict[str, tuple[Part, int]], counted: str) -> None:
    """Runs the part that the command line names. Each part comes with its default count."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--count", type=int, help=counted)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path)
    options = parser.parse_args()
    measure, count = parts[options.part]
    measure(options.binary or build(), random.Random(options.seed), options.count or count)


if __name__ == "__main__":
    run_part(
        __doc__,
        {"success": (success, 100), "false-claims": (false_claims, 100_000), "speed": (speed, 15)},
        "polynomials in each row or cell",
    )
