"""Measure `identify` beside mpmath's `identify` and SymPy's `nsimplify`, on planted forms and on random digits.

An answer is right if it agrees with the planted number to 40 digits, and false if it is any other closed form.
Each tool gets the same double. Needs mpmath and SymPy.
"""

import argparse
import random
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

import mpmath
import sympy

from planted import build, run_batch

CONSTANTS = ["pi", "E", "log(2)", "pi**2", "1/pi", "sqrt(pi)", "zeta(3)", "EulerGamma", "Catalan"]
# The planted number, or `None` for random digits, and the constants that it is made of.
Draw = tuple[Any, list[str]]


def fraction(rng: random.Random) -> Any:
    return sympy.Rational(rng.choice([-1, 1]) * rng.randint(1, 9), rng.randint(1, 9))


def surd(rng: random.Random) -> Draw:
    return fraction(rng) + fraction(rng) * sympy.sqrt(rng.choice([2, 3, 5, 6, 7])), []


def shifted(rng: random.Random) -> Draw:
    name = rng.choice(CONSTANTS)
    return fraction(rng) + fraction(rng) * sympy.sympify(name), [name]


def product(rng: random.Random) -> Draw:
    power = sympy.Rational(rng.choice([-3, -2, -1, 1, 2, 3]), rng.choice([1, 2]))
    return sympy.sqrt(abs(fraction(rng))) * sympy.pi**power, ["pi"]


def function(rng: random.Random) -> Draw:
    inner = abs(fraction(rng)) + rng.choice([1, sympy.sqrt(2), sympy.sqrt(5)])
    return rng.choice([sympy.exp, sympy.log])(inner), []


def two_constants(rng: random.Random) -> Draw:
    names = rng.choice([["pi", "log(2)"], ["pi", "E"], ["pi**2", "zeta(3)"]])
    return sum(fraction(rng) * sympy.sympify(name) for name in names), names


def no_form(_: random.Random) -> Draw:
    return None, ["pi"]


FAMILIES: dict[str, Callable[[random.Random], Draw]] = {
    "a + b·√d": surd,
    "a + b·c": shifted,
    "√a · a power of π": product,
    "exp or log of a fraction or a surd": function,
    "Two constants": two_constants,
    "Random digits": no_form,
}


def by_nsimplify(value: float, constants: list[str]) -> Any:
    found = sympy.nsimplify(value, [sympy.sympify(name) for name in constants])
    # It gives the decimal back, as a fraction, where it finds nothing.
    return None if found.is_Float or found.is_Rational and found.q > 10**9 else found


def by_mpmath(value: float, constants: list[str]) -> Any:
    values = {f"c{index}": mpmath.mpf(float(sympy.sympify(name))) for index, name in enumerate(constants)}
    found = mpmath.identify(value, values)
    return found and sympy.sympify(found, {f"c{index}": sympy.sympify(name) for index, name in enumerate(constants)})


def cell(draws: list[Draw], answers: list[Any]) -> str:
    def is_right(planted: Any, answer: Any) -> bool:
        return planted is not None and answer != "root" and bool(abs(sympy.N(planted - answer, 50)) < 1e-40)

    given = [is_right(planted, answer) for (planted, _), answer in zip(draws, answers) if answer is not None]
    return f"{sum(given)} / {len(given) - sum(given)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path)
    parser.add_argument("--count", type=int, default=100)
    arguments = parser.parse_args()
    binary, rng = arguments.binary or build(), random.Random(1)
    print("| Number | exactify | mpmath | mpmath, told | `nsimplify` | `nsimplify`, told |\n|---|--:|--:|--:|--:|--:|")
    seconds: dict[str, list[float]] = {}
    for name, family in FAMILIES.items():
        draws = [family(rng) for _ in range(arguments.count)]
        values = [10 ** rng.uniform(-1, 1) if planted is None else float(planted.evalf(30)) for planted, _ in draws]
        results = run_batch(binary, ["identify"], [repr(value) for value in values])
        columns = [["root" if own["generators"] else own["exact"] and sympy.sympify(own["exact"]) for own in results]]
        for peer in by_mpmath, by_nsimplify:
            for is_told in False, True:
                start = time.perf_counter()
                columns.append([peer(value, names if is_told else []) for value, (_, names) in zip(values, draws)])
                seconds.setdefault(f"{peer.__name__} {is_told}", []).append((time.perf_counter() - start) / len(draws))
        print(f"| {name} | {' | '.join(cell(draws, column) for column in columns)} |", flush=True)
    print("Mean ms of the peers:", ", ".join(f"{1000 * statistics.mean(own):.0f}" for own in seconds.values()))


if __name__ == "__main__":
    main()
