"""Seeded polynomials with known factors, for the benchmarks and the comparison with FLINT."""

import itertools
import json
import random
import subprocess
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from math import prod
from pathlib import Path
from typing import Any

import flint

# python-flint's stubs leave most of the methods used here untyped.
Poly = Any
Ring = Any
Factors = list[tuple[Poly, int]]

ROOT = Path(__file__).resolve().parent.parent
BINARY = ROOT / "target" / "release" / "exactify"


def build() -> Path:
    """The release binary, built if need be."""
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return BINARY


def ring(variables: int) -> Ring:
    """Integer polynomials with exactify's order of terms."""
    return flint.fmpz_mpoly_ctx.get(tuple("stuvwxyz"[-variables:] if variables > 1 else "x"), "deglex")


def coefficient(rng: random.Random, height: int) -> int:
    return rng.randint(1, height) * rng.choice((-1, 1))


def dense(rng: random.Random, context: Ring, degree: int, height: int) -> Poly:
    """Every monomial up to the total degree."""
    exponents = itertools.product(range(degree + 1), repeat=context.nvars())
    return context.from_dict({each: coefficient(rng, height) for each in exponents if sum(each) <= degree})


def sparse(rng: random.Random, context: Ring, terms: int, largest_exponent: int, height: int) -> Poly:
    found: dict[tuple[int, ...], int] = {}
    while len(found) < min(terms, (largest_exponent + 1) ** context.nvars()):
        found[tuple(rng.randint(0, largest_exponent) for _ in range(context.nvars()))] = coefficient(rng, height)
    return context.from_dict(found)


def decimals(poly: Poly, digits: int) -> str:
    """The monic form of `poly`, with its coefficients rounded to significant digits."""
    rounding, names = Context(prec=digits), poly.context().names()
    lead = Decimal(int(poly.leading_coefficient()))
    terms = []
    for exponents, value in poly.terms():
        rounded = rounding.divide(Decimal(int(value)), lead)
        powers = (name if power == 1 else f"{name}^{power}" for name, power in zip(names, exponents) if power)
        text = f"{abs(rounded):.{max(digits - 1 - rounded.adjusted(), 0)}f}"
        terms.append(("- " if rounded < 0 else "+ ") + "*".join([text, *powers]))
    return " ".join(terms).removeprefix("+ ")


def product(factors: Iterable[tuple[Poly, int]]) -> Poly:
    return prod(factor**multiplicity for factor, multiplicity in factors)


def problem_text(polynomial: Poly, factors: Sequence[Poly], digits: int) -> str:
    lines = [f"g{index} = {decimals(factor, digits)}" for index, factor in enumerate(factors, 1)]
    return "\n".join([f"p = {polynomial}", *lines, ""])


def problem_json(polynomial: Poly, factors: Sequence[Poly], digits: int) -> str:
    return json.dumps({"polynomial": str(polynomial), "factors": [decimals(each, digits) for each in factors]})


def canonical(factors: Iterable[tuple[Poly, int]]) -> Counter[str]:
    """Primitive factors with their multiplicities, as exactify's `--integer` prints them."""
    found: Counter[str] = Counter()
    for factor, multiplicity in factors:
        primitive = factor.primitive()[1]
        found[str(-primitive if primitive.leading_coefficient() < 0 else primitive)] += multiplicity
    return found


def reported(result: dict[str, Any]) -> Counter[str]:
    """The factors in one of exactify's JSON results."""
    return Counter({each["factor"]: each["multiplicity"] for each in result.get("factors", [])})


def run_batch(binary: Path, arguments: Sequence[str], lines: Iterable[str]) -> list[dict[str, Any]]:
    command = [str(binary), *arguments, "--batch", "--integer"]
    run = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1, 2):
        raise RuntimeError(f"exactify crashed: {run.stderr}")
    return [json.loads(line) for line in run.stdout.splitlines()]
