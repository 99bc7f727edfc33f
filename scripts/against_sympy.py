"""Have SymPy multiply random answers over R, C and Q(i) back to their polynomials.

An answer in square roots is expanded exactly. One with generators is expanded at 300 digits, with each
generator polished against its minimal polynomial.
"""

import argparse
import random
import sys
from pathlib import Path
from typing import Any

import mpmath
import sympy

from conjugates import product_of_conjugates
from planted import build, dense, ring, run_batch

DIGITS = 300
# Variables, degree of a factor, and conjugates.
SHAPES = [
    (1, 1, 2),
    (1, 1, 3),
    (1, 1, 4),
    (1, 1, 7),
    (2, 1, 2),
    (2, 1, 5),
    (2, 2, 2),
    (2, 2, 3),
    (2, 3, 2),
    (3, 1, 4),
    (3, 2, 2),
]
sys.set_int_max_str_digits(0)


def problem(rng: random.Random, field: str) -> tuple[str, int]:
    """A polynomial, and how many factors it has over C at the least."""
    variables, degree, conjugates = rng.choice(SHAPES)
    parts = [f"({product_of_conjugates(rng, variables, degree, conjugates)})^{rng.choice((1, 1, 2))}"]
    parts += [f"({dense(rng, ring(variables), rng.randint(1, 2), 9)})" for _ in range(rng.randint(0, 1))]
    if field != "R" and rng.random() < (1 if field == "Q" else 0.3):
        real, imaginary = (dense(rng, ring(variables), rng.randint(1, 2), 5) for _ in range(2))
        parts.append(f"({real} + I*({imaginary}))")
    return "*".join(parts), conjugates + len(parts) - 1


def read(text: str) -> Any:
    return sympy.sympify(text.replace("^", "**"), rational=True)


def root_of(generator: dict[str, str]) -> Any:
    coefficients = [int(each) for each in sympy.Poly(read(generator["minimal_polynomial"])).all_coeffs()]
    center = mpmath.mpc(*(str(part) for part in read(generator["value"]).evalf(DIGITS).as_real_imag()))
    root = mpmath.findroot(lambda t: mpmath.polyval(coefficients, t), center, solver="newton", verify=False)
    if abs(root - center) > mpmath.mpf(generator["radius"]):
        raise ValueError(f"no root in the disc of {generator}")
    return sympy.sympify(root)


def fault(text: str, least: int, field: str, result: dict[str, Any]) -> str | None:
    if result["status"] != "verified" or not all(each["irreducible"] for each in result["factors"]):
        return str(result)[:300]
    if field == "C" and len(result["factors"]) < least:
        return "too few factors"
    variables = sympy.symbols(result["variables"])
    values = {sympy.Symbol(each["name"]): root_of(each) for each in result.get("generators", [])}
    domain = sympy.ComplexField(dps=DIGITS) if values else sympy.EX

    def expanded(written: str) -> Any:
        value = read(written).xreplace(values)
        return sympy.Poly(value.evalf(DIGITS) if values else value, *variables, domain=domain)

    product, wanted = expanded(result["constant"]), expanded(text)
    for each in result["factors"]:
        factor = expanded(each["factor"])
        if field == "R" and any(abs(sympy.im(value)) > 1e-100 for value in factor.coeffs()):
            return "a factor is not real"
        product *= factor ** each["multiplicity"]
    errors = [sympy.expand(value) for value in (product - wanted).coeffs()]
    return None if all(abs(error) < 1e-100 if values else error == 0 for error in errors) else "the product differs"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path)
    options = parser.parse_args()
    binary, rng, faults = options.binary or build(), random.Random(options.seed), 0
    mpmath.mp.dps = DIGITS
    for field in "CRQ":
        problems = [problem(rng, field) for _ in range(options.count * (1 if field == "Q" else 2) // 5)]
        results = run_batch(binary, ["factor", "--over", field], (text for text, _ in problems))
        for (text, least), result in zip(problems, results, strict=True):
            if why := fault(text, least, field, result):
                faults += 1
                print(f"over {field}, {text}: {why}")
    print(f"{options.count} answers, {faults} wrong")
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
