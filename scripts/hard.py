"""Polynomials that split into many factors modulo every prime, and into few over the integers."""

import random
from math import comb, prod
from typing import Any

import flint

from planted import coefficient

# An `fmpz_poly`.
Univariate = Any
PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]


def power_sums(monic: Univariate, count: int) -> list[int]:
    """Of its roots, from the zeroth on, by Newton's identities."""
    top, sums = [int(each) for each in reversed(monic.coeffs())], [monic.degree()]
    for power in range(1, count + 1):
        known = sum(top[k] * sums[power - k] for k in range(1, min(power, len(top))))
        sums.append(-known - (power * top[power] if power < len(top) else 0))
    return sums


def sums_of_roots(a: Univariate, b: Univariate) -> Univariate:
    """The resultant whose roots are those of the monic `a` plus those of the monic `b`."""
    degree = a.degree() * b.degree()
    first, second = power_sums(a, degree), power_sums(b, degree)
    sums = [sum(comb(n, k) * first[k] * second[n - k] for k in range(n + 1)) for n in range(degree + 1)]
    top = [1]
    for power in range(1, degree + 1):
        top.append(-sum(top[k] * sums[power - k] for k in range(power)) // power)
    return flint.fmpz_poly(top[::-1])


def swinnerton_dyer(radicands: list[int]) -> Univariate:
    """Its roots are the sums of the square roots with all signs."""
    result = flint.fmpz_poly([0, 1])
    for radicand in radicands:
        result = sums_of_roots(result, flint.fmpz_poly([-radicand, 0, 1]))
    return result


def random_monic(rng: random.Random, degree: int, height: int) -> Univariate:
    return flint.fmpz_poly([coefficient(rng, height) for _ in range(degree)] + [1])


def differences_and_sums(rng: random.Random, degree: int) -> Univariate:
    """The sums of a root and twice another of one polynomial: two factors, and a small Galois group for its degree."""
    monic = random_monic(rng, degree, 3)
    doubled = flint.fmpz_poly([value * 2 ** (degree - power) for power, value in enumerate(monic.coeffs())])
    return sums_of_roots(monic, doubled)


def shifted_swinnerton_dyers(rng: random.Random, count: int, size: int) -> Univariate:
    """A product of `count` of them, with `size` square roots each, that is no polynomial in a power of x."""
    return prod(
        swinnerton_dyer(rng.sample(PRIMES, size))(flint.fmpz_poly([rng.randint(-2, 2), 1])) for _ in range(count)
    )


def cyclotomic_product(rng: random.Random, degree: int) -> Univariate:
    """Of distinct cyclotomic polynomials whose orders divide 5,040."""
    orders = [order for order in range(2, 500) if 5040 % order == 0]
    rng.shuffle(orders)
    result = flint.fmpz_poly([1])
    while result.degree() < degree - 48:
        result *= flint.fmpz_poly.cyclotomic(orders.pop())
    return result
