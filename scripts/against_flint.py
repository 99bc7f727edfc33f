"""Factor random products and cancel random quotients, with exactify and with FLINT, and report every disagreement."""

import argparse
import itertools
import random
import sys
import time
from collections.abc import Callable
from pathlib import Path

import flint

from planted import Factors, Poly, build, canonical, dense, product, reported, ring, run_batch, sparse

HEIGHTS = (1, 3, 99, 10**6, 10**22)


def small(rng: random.Random) -> Factors:
    """Few terms and small coefficients, where unlucky points and shared factors are common."""
    context, height = ring(rng.randint(1, 5)), rng.choice(HEIGHTS[:3])
    return [
        (sparse(rng, context, rng.randint(1, 4), rng.randint(1, 3), height), rng.choice((1, 1, 1, 2, 3)))
        for _ in range(rng.randint(1, 4))
    ]


def missing_variables(rng: random.Random) -> Factors:
    context = ring(rng.randint(2, 5))

    def factor() -> Poly:
        absent = rng.sample(context.names(), rng.randint(0, context.nvars() - 1))
        return dense(rng, context, rng.randint(1, 3), rng.choice(HEIGHTS)).subs(dict.fromkeys(absent, 0))

    return [(factor(), rng.choice((1, 1, 2))) for _ in range(rng.randint(2, 4))]


def homogeneous(rng: random.Random) -> Factors:
    context = ring(rng.randint(2, 4))

    def factor(degree: int) -> Poly:
        terms = dense(rng, context, degree, rng.choice(HEIGHTS)).terms()
        return context.from_dict({exponents: value for exponents, value in terms if sum(exponents) == degree})

    return [(factor(rng.randint(1, 5)), 1) for _ in range(rng.randint(1, 4))]


def composed(rng: random.Random) -> Factors:
    """Powers of a polynomial plus or minus one, which split into many factors modulo every prime."""
    context = ring(rng.randint(1, 3))
    inner = sparse(rng, context, 2, 1 if context.nvars() > 1 else 2, 2)
    return [(inner ** rng.randint(2, 48 // context.nvars() ** 2) + rng.choice((-1, 1)), 1) for _ in range(2)]


def split_degree(rng: random.Random, total: int) -> list[int]:
    cuts = sorted(rng.sample(range(1, total), rng.randint(0, 4)))
    return [end - start for start, end in zip([0, *cuts], [*cuts, total])]


def largest_dense(rng: random.Random) -> Factors:
    """The top of the supported range."""
    variables, degree = rng.choice(((1, 200), (2, 60), (3, 20), (4, 20)))
    height = rng.choice(HEIGHTS)
    return [(dense(rng, ring(variables), part, height), 1) for part in split_degree(rng, degree)]


def largest_sparse(rng: random.Random) -> Factors:
    context, height = ring(7), rng.choice(HEIGHTS)

    def factor(degree: int) -> Poly:
        monomials = (product((rng.choice(context.gens()), 1) for _ in range(rng.randint(1, degree))) for _ in range(12))
        return sum(monomial * rng.randint(-height, height) for monomial in monomials) + rng.randint(0, 1)

    return [(factor(part), 1) for part in split_degree(rng, 30)]


def flint_factors(polynomial: Poly) -> Factors:
    """Over the rationals, because python-flint overflows when it sorts integer factors with long coefficients."""
    context = polynomial.context()
    rational = flint.fmpq_mpoly_ctx.get(context.names(), "deglex").from_dict(polynomial.to_dict())
    return [
        (context.from_dict({exponents: value.numerator for exponents, value in factor.terms()}), multiplicity)
        for factor, multiplicity in rational.factor()[1]
    ]


Shares = dict[Callable[[random.Random], Factors], float]


def shares(largest: float) -> Shares:
    """Each kind, with its share of the products."""
    usual = {small: 0.6, missing_variables: 0.16, homogeneous: 0.13, composed: 0.11}
    found: Shares = {kind: share * (1 - largest) for kind, share in usual.items()}
    return found | {largest_dense: largest / 2, largest_sparse: largest / 2}


def check_quotients(binary: Path, rng: random.Random, count: int, kinds: Shares) -> list[bool]:
    """Each factor of a random product goes above the bar, below it, or both, to powers of its own."""
    pairs: list[tuple[Poly, Poly]] = []
    while len(pairs) < count:
        factors = rng.choices(list(kinds), list(kinds.values()))[0](rng)
        one = factors[0][0].context().constant(1)
        above, below = (one * product((each, rng.randint(0, power)) for each, power in factors) for _ in range(2))
        pairs.extend([(above, below)] if above != 0 and below != 0 else [])
    start = time.perf_counter()
    results = run_batch(binary, ["cancel"], (f"({above})/({below})" for above, below in pairs))
    shared = sum(each.get("common") != "1" for each in results)
    print(f"quotients: {count}, of which {shared} cancel, in {time.perf_counter() - start:.1f} s", flush=True)
    verdicts = []
    for (above, below), result in zip(pairs, results, strict=True):
        divisor = above.gcd(below)
        parts = {"common": divisor, "numerator": above / divisor, "denominator": below / divisor}
        verdicts.append(all(result.get(name) in canonical([(part, 1)]) for name, part in parts.items()))
        if not verdicts[-1]:
            print(f"  {result['status']}: ({str(above)[:150]})/({str(below)[:150]})")
    return verdicts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--largest", type=float, default=0.08, help="the share at the top of the range, which is slow")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path)
    options = parser.parse_args()
    binary, rng = options.binary or build(), random.Random(options.seed)
    passed = failed = 0
    for kind, share in shares(options.largest).items():
        nonzero = (each for each in (product(kind(rng)) for _ in itertools.count()) if each != 0)
        products = list(itertools.islice(nonzero, round(share * options.count)))
        start = time.perf_counter()
        results = run_batch(binary, ["factor"], map(str, products))
        print(f"{kind.__name__}: {len(products)} products in {time.perf_counter() - start:.1f} s", flush=True)
        for polynomial, result in zip(products, results, strict=True):
            if result["status"] == "verified" and reported(result) == canonical(flint_factors(polynomial)):
                passed += 1
            else:
                failed += 1
                print(f"  {result['status']}: {str(polynomial)[:300]}")
    verdicts = check_quotients(binary, rng, options.count, shares(options.largest))
    passed, failed = passed + sum(verdicts), failed + verdicts.count(False)
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
