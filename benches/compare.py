"""Time exactify beside FLINT, PARI/GP, SymPy and Python's Fraction, on workloads built from a seed.

exactify is timed as a whole process, reading a file and printing. Peers are timed in-process.
Needs python-flint, SymPy, and `gp` and GNU `time` on the path.
"""

import argparse
import contextlib
import functools
import json
import multiprocessing
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import cos, pi, prod
from multiprocessing.connection import Connection
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))

import flint
import numpy
import sympy

import hard
from planted import Poly, build, canonical, dense, problem_json, problem_text, reported, ring, sparse

sys.set_int_max_str_digits(0)
SECONDS_PER_TIMING = 0.7
# exactify and its peer take turns, so that a drift in the machine's speed falls on both.
ROUNDS = 5
# The exit codes of a positive and of a negative answer.
ANSWERED = (0, 1)


@dataclass
class Workload:
    arguments: list[str]
    text: str
    # Options that make the output comparable, and the test of that output.
    checking: list[str]
    is_right: Callable[[str], bool]
    peer: Callable[[], float] | None = None
    python_peer: Callable[[], float] | None = None
    floor: Callable[[], float] | None = None


def median_time(run: Callable[[], object]) -> float:
    """Of at least one run and at most 25."""
    times: list[float] = []
    while not times or (sum(times) < SECONDS_PER_TIMING and len(times) < 25):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def factoring(problems: list[list[Poly]], digits: int) -> Workload:
    polynomials: list[Poly] = [prod(factors) for factors in problems]
    context = problems[0][0].context()
    texts = [str(polynomial) for polynomial in polynomials]
    is_batch = len(problems) > 1
    write = problem_json if is_batch else problem_text

    def is_right(output: str) -> bool:
        results = [json.loads(line) for line in output.splitlines()]
        wanted = [canonical((factor, 1) for factor in factors) for factors in problems]
        return [reported(result) for result in results] == wanted

    def with_sympy() -> object:
        names = sympy.symbols(context.names())
        terms = ({exponents: int(value) for exponents, value in each.terms()} for each in polynomials)
        return [sympy.Poly.from_dict(each, *names).factor_list() for each in terms]

    return Workload(
        ["recover", "--batch"] if is_batch else ["recover"],
        "\n".join(write(polynomial, factors, digits) for polynomial, factors in zip(polynomials, problems)),
        ["--format", "json", "--integer"],
        is_right,
        lambda: median_time(lambda: [flint.fmpz_mpoly(text, context).factor() for text in texts]),
        lambda: median_time(with_sympy),
        lambda: median_time(lambda: [prod(factors[1:], start=factors[0]) for factors in problems]),
    )


def from_scratch(polynomial: Poly, roots: list[complex] | None = None) -> Workload:
    """`factor`, or with `roots`, `recover`. FLINT's factors are the test."""
    context, text = polynomial.context(), str(polynomial)

    def factors() -> list[tuple[Poly, int]]:
        return [(flint.fmpz_mpoly(str(own), context), power) for own, power in flint.fmpq_mpoly(polynomial).factor()[1]]

    def with_flint() -> None:
        # python-flint fails to sort factors with long coefficients, once it has found them.
        with contextlib.suppress(OverflowError):
            flint.fmpz_mpoly(text, context).factor()

    return Workload(
        ["recover"] if roots else ["factor", "--file"],
        f"p = {text}\nroots = {roots}\n" if roots else text,
        ["--format", "json", "--integer"],
        lambda output: reported(json.loads(output)) == canonical(factors()),
        lambda: median_time(with_flint),
    )


def in_one_variable(polynomial: hard.Univariate) -> Workload:
    return from_scratch(ring(1).from_dict({(power,): value for power, value in enumerate(polynomial.coeffs())}))


def factor_row(variables: int, count: int, degree: int, with_roots: bool = False) -> "Builder":
    def workload(rng: random.Random) -> Workload:
        polynomial: Poly = prod(dense(rng, ring(variables), degree, 999) for _ in range(count))
        if not with_roots:
            return from_scratch(polynomial)
        return from_scratch(polynomial, numpy_roots(polynomial))

    return workload


def numpy_roots(polynomial: Poly) -> list[complex]:
    values = {power: float(int(value)) for (power,), value in polynomial.terms()}
    return [complex(root) for root in numpy.roots([values.get(power, 0.0) for power in range(max(values), -1, -1)])]


def written(variables: int, make: Callable[..., Poly]) -> "Builder":
    return lambda _: from_scratch(make(*ring(variables).gens()))


def vandermonde(*names: Poly) -> Poly:
    return prod(later - name for index, name in enumerate(names) for later in names[index + 1 :])


def ten_terms(rng: random.Random) -> Workload:
    terms = {tuple(rng.randint(0, 800) for _ in range(8)): rng.randint(1, 99) for _ in range(10)}
    return from_scratch(ring(8).from_dict(terms))


def binomial_quotient(_rng: random.Random) -> Workload:
    texts = ["x^200000 - 1", "x^150000 - 1"]
    context = flint.fmpz_mpoly_ctx.get(("x",))

    def with_flint() -> object:
        above, below = (flint.fmpz_mpoly(text, context) for text in texts)
        common = above.gcd(below)
        return above / common, below / common

    wanted = "(x^150000 + x^100000 + x^50000 + 1)/(x^100000 + x^50000 + 1)"
    text = "({})/({})".format(*texts)
    return Workload(["cancel", "--file"], text, [], lambda own: own.strip() == wanted, lambda: median_time(with_flint))


def checking_roots(polynomial: hard.Univariate, roots: list[complex], status: str = "valid") -> Workload:
    """The peer finds and proves the roots from scratch."""

    def is_right(output: str) -> bool:
        result = json.loads(output)
        return (result["status"], len(result["roots"])) == (status, len(roots))

    text = f"p = {polynomial}\nroots = {roots}\n"
    return Workload(["check", "--format", "json"], text, [], is_right, lambda: median_time(polynomial.complex_roots))


def check_row(degree: int, moved_by: float = 0) -> "Builder":
    def workload(rng: random.Random) -> Workload:
        coefficients = [rng.randint(1, 999) * rng.choice([-1, 1]) for _ in range(degree + 1)]
        roots = [complex(root) for root in numpy.roots(coefficients[::-1])]
        roots[degree // 2] += moved_by
        return checking_roots(flint.fmpz_poly(coefficients), roots, "invalid" if moved_by else "valid")

    return workload


def chebyshev_roots(_rng: random.Random) -> Workload:
    roots = [complex(cos(pi * (index + 0.5) / 100)) for index in range(100)]
    return checking_roots(flint.fmpz_poly.chebyshev_t(100), roots)


def reading(rng: random.Random, degree: int, is_latex: bool) -> Workload:
    """Reads and prints a dense polynomial in two variables."""
    plain = str(dense(rng, ring(2), degree, 999_999))
    text = re.sub(r"\^(\d+)", r"^{\1}", plain).replace("*", " ") if is_latex else plain
    return Workload(["rationalize", "--error", "0", "--file"], text, [], lambda output: output.strip() == plain)


def pari_time(values: list[str], bound: int) -> float:
    """`bestappr` in a loop, on numbers that were read beforehand."""
    if len(values) == 1:
        # On a long number it is many times faster given a fraction than given a real.
        values = [str(Fraction(values[0]))]
    with tempfile.NamedTemporaryFile("w") as file:
        file.write("\n".join(values))
        file.flush()
        repeats = 1 if len(values) > 1 else 5
        script = (
            f'default(parisize, 4*10^9);\nv = readvec("{file.name}"); n = {bound}; t = getwalltime();'
            f"for(r = 1, {repeats}, for(i = 1, #v, bestappr(v[i], n))); print(getwalltime() - t)"
        )
        run = subprocess.run(["gp", "-q", "-f"], input=script, capture_output=True, text=True, check=True)
    if not run.stdout:
        raise RuntimeError(f"gp gave up: {run.stderr[-200:]}")
    return int(run.stdout.split()[-1]) / 1000 / repeats


def rationalizing(values: list[str], bound: int, known: dict[int, Fraction]) -> Workload:
    def is_right(output: str) -> bool:
        lines = output.splitlines()
        return len(lines) == len(values) and all(lines[index] == str(known[index]) for index in known)

    # A bound of 100,000 digits is too long for one argument.
    power = len(str(bound)) - 1
    return Workload(
        ["rationalize", "-N", f"1e{power}", "--file"],
        "\n".join(values) + "\n",
        [],
        is_right,
        lambda: pari_time(values, bound),
        lambda: median_time(lambda: [Fraction(value).limit_denominator(bound) for value in values]),
    )


def doubles(rng: random.Random, count: int) -> Workload:
    values = [repr(rng.uniform(-10, 10)) for _ in range(count)]
    known = {index: Fraction(values[index]).limit_denominator(10**6) for index in range(0, count, count // 20_000)}
    return rationalizing(values, 10**6, known)


def long_fraction(rng: random.Random, digits: int) -> Workload:
    denominator = rng.randrange(10 ** (digits - 1), 10**digits)
    exact, places = Fraction(rng.randrange(denominator), denominator), 2 * digits + 5
    return rationalizing([f"0.{exact.numerator * 10**places // exact.denominator:0{places}}"], 10**digits, {0: exact})


def dense_row(variables: int, count: int, degree: int, height: int = 999, digits: int = 17) -> "Builder":
    return lambda rng: factoring([[dense(rng, ring(variables), degree, height) for _ in range(count)]], digits)


def sparse_row(terms: int) -> "Builder":
    return lambda rng: factoring([[sparse(rng, ring(5), terms, 8, 999) for _ in range(2)]], 17)


def batch_row(count: int) -> "Builder":
    return lambda rng: factoring([[dense(rng, ring(3), 1, 9) for _ in range(2)] for _ in range(count)], 17)


Builder = Callable[[random.Random], Workload]

# Each workload, and the same with five or ten times as much input.
ROWS: dict[str, tuple[Builder, Builder | None]] = {
    "dense-4": (dense_row(4, 2, 20), dense_row(4, 2, 37)),
    "dense-2": (dense_row(2, 3, 60), dense_row(2, 3, 190)),
    "sparse": (sparse_row(50), sparse_row(160)),
    "univariate": (dense_row(1, 4, 250), dense_row(1, 4, 2500)),
    "4-digits": (dense_row(3, 3, 10, 10**9, 4), None),
    "batch": (batch_row(10_000), batch_row(100_000)),
    "doubles": (lambda rng: doubles(rng, 10**6), lambda rng: doubles(rng, 10**7)),
    "long-fraction": (lambda rng: long_fraction(rng, 10_000), lambda rng: long_fraction(rng, 100_000)),
    "4-digits-degree-22": (dense_row(3, 3, 22, 10**9, 4), None),
    "dense-4-at-4-digits": (dense_row(4, 2, 20, digits=4), None),
    "roots-300": (factor_row(1, 3, 100, with_roots=True), None),
    "roots-1000": (factor_row(1, 4, 250, with_roots=True), None),
    "factor-1000": (factor_row(1, 4, 250), None),
    "factor-2000": (factor_row(1, 4, 500), None),
    "factor-dense-4": (factor_row(4, 2, 20), None),
    "swinnerton-dyer": (lambda rng: in_one_variable(hard.shifted_swinnerton_dyers(rng, 1, 8)), None),
    "swinnerton-dyers": (lambda rng: in_one_variable(hard.shifted_swinnerton_dyers(rng, 8, 5)), None),
    "root-sums": (lambda rng: in_one_variable(hard.differences_and_sums(rng, 30)), None),
    "cyclotomic": (lambda rng: in_one_variable(hard.cyclotomic_product(rng, 1000)), None),
    "high-powers": (written(1, lambda x: (x + 1) ** 1000 * (x - 2) ** 999), None),
    "ten-terms": (ten_terms, None),
    "long-coefficients": (
        written(2, lambda x, y: (10**10000 * x + 3**20000 * y + 1) * (7**12000 * x + y + 5**14000)),
        None,
    ),
    "form-1000": (written(2, lambda x, y: x**1000 - y**1000), None),
    "form-2310": (written(2, lambda x, y: x**2310 - y**2310), None),
    "vandermonde": (written(8, vandermonde), None),
    "binomial-quotient": (binomial_quotient, None),
    "check-100": (check_row(100), None),
    "check-400": (check_row(400), None),
    "check-1000": (check_row(1000), check_row(5000)),
    "check-chebyshev": (chebyshev_roots, None),
    "check-wrong-100": (check_row(100, moved_by=1e-3), None),
    "check-wrong-1000": (check_row(1000, moved_by=1e-3), check_row(5000, moved_by=1e-3)),
    "reading": (lambda rng: reading(rng, 446, False), lambda rng: reading(rng, 1413, False)),
    "reading-latex": (lambda rng: reading(rng, 446, True), lambda rng: reading(rng, 1413, True)),
}


def within(seconds: float, measure: Callable[[], float]) -> float | None:
    """The measurement, made in a child process that is ended if it takes too long."""

    def send(pipe: Connection) -> None:
        pipe.send(measure())

    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=send, args=(sender,))
    child.start()
    result: float | None = receiver.recv() if receiver.poll(seconds) else None
    child.kill()
    child.join()
    return result


def checked_command(binary: Path, workload: Workload, path: Path) -> list[str]:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(workload.text)
    command = [str(binary), *workload.arguments, str(path)]
    checked = subprocess.run([*command, *workload.checking], capture_output=True, text=True)
    if checked.returncode not in ANSWERED or not workload.is_right(checked.stdout):
        raise RuntimeError(f"wrong answer from {command}")
    return command


def peak_megabytes(command: list[str]) -> float:
    sized = subprocess.run(["time", "-f", "peak %M", *command], capture_output=True, text=True)
    return int(re.findall(r"peak (\d+)", sized.stderr)[-1]) / 1024


def in_turns(command: list[str], peer: Callable[[], float] | None, patience: float) -> tuple[float, float | None]:
    """The seconds of each. A peer that is once too slow is not run again."""
    run = functools.partial(subprocess.run, command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    own_times, peer_times = [], []
    for _ in range(ROUNDS):
        own_times.append(median_time(run))
        if peer and patience and (seconds := within(patience, peer)):
            peer_times.append(seconds)
        else:
            patience = 0
    return statistics.median(own_times), statistics.median(peer_times) if peer_times else None


def milliseconds(seconds: float | None) -> str:
    return "-" if seconds is None else f"{seconds * 1000:,.{1 if seconds < 0.1 else 0}f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; by default all")
    parser.add_argument("--large", action="store_true", help="ten times as much input")
    parser.add_argument("--patience", type=float, default=20, help="seconds that a peer may take; 0 skips peers")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the inputs")
    options = parser.parse_args()
    binary = options.binary or build()
    print("| Workload | Input MB | exactify ms | Peak MB | Peer ms | Speed-up | Python ms | FLINT product ms |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.rows or ROWS:
            builder = ROWS[name][1] if options.large else ROWS[name][0]
            if builder is None:
                continue
            workload = builder(random.Random(options.seed))
            command = checked_command(binary, workload, Path(options.keep or folder, f"{name}.txt"))
            megabytes, (seconds, peer) = peak_megabytes(command), in_turns(command, workload.peer, options.patience)
            python, floor = (
                within(options.patience, measure) if measure and options.patience else None
                for measure in (None if options.large else workload.python_peer, workload.floor)
            )
            speed_up = f"{peer / seconds:.3g}" if peer else "-"
            sizes = [f"{len(workload.text) / 2**20:.2f}", milliseconds(seconds), f"{megabytes:.0f}"]
            cells = [name, *sizes, milliseconds(peer), speed_up, milliseconds(python), milliseconds(floor)]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
