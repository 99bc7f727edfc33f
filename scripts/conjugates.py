"""Seeded products of conjugate factors, for the benchmarks and the comparison with SymPy."""

import itertools
import random
from typing import Any

import flint

from planted import Poly, ring


def minimal_polynomial(rng: random.Random, degree: int) -> Any:
    """Monic and irreducible, with small coefficients."""
    while True:
        candidate = flint.fmpz_poly([rng.randint(-5, 5) for _ in range(degree)] + [1])
        if [power for _, power in candidate.factor()[1]] == [1] and candidate.factor()[1][0][0].degree() == degree:
            return candidate


def product_of_conjugates(rng: random.Random, variables: int, degree: int, conjugates: int) -> Poly:
    """Irreducible over Q, and over C the product of `conjugates` dense factors of total `degree`."""
    context = ring(variables)
    wider = flint.fmpz_mpoly_ctx.get((*context.names(), "a"), "deglex")
    monomials = [each for each in itertools.product(range(degree + 1), repeat=variables) if sum(each) <= degree]
    while True:
        powers = enumerate(minimal_polynomial(rng, conjugates).coeffs())
        minimal = wider.from_dict({(0,) * variables + (power,): value for power, value in powers})
        factor = wider.from_dict(
            {(*each, power): rng.randint(-3, 3) for each in monomials for power in range(conjugates)}
        )
        norm = context.from_dict({each[:-1]: value for each, value in minimal.resultant(factor, "a").terms()})
        if norm.total_degree() == degree * conjugates and [power for _, power in norm.factor()[1]] == [1]:
            return norm
