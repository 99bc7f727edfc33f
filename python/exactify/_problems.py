"""The calls that take polynomials."""

from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._errors import InputError
from ._inputs import Reader, map_numbers, numbers_of, rows_of
from ._numbers import as_binary, as_judged, as_judged_root, prints_in_full
from ._results import Cancellation, Check, Factorization, PartialFractions
from ._systems import Sides, sides_of

if TYPE_CHECKING:
    from ._native import _Given


def _solve(
    command: str, polynomial: Any, matrix: Any, factors: Any, roots: Any, keywords: dict[str, Any]
) -> tuple[_native.Answer, dict[str, Any]]:
    reader = Reader(keywords["exact"] or keywords.get("inexact") is False or command == "check")
    given = _polynomial(reader, polynomial, matrix)
    keywords["matrix"] = matrix is not None
    if given is None:
        if command != "recover" or roots is None or factors is not None:
            alone = ", or `roots=` alone" if command == "recover" else ""
            raise InputError(f"`{command}` needs a polynomial or `matrix=`{alone}, and found None")
        if reader.exact:
            raise InputError("roots with no polynomial are inexact: there is nothing exact to confirm them")
        keywords["inexact"] = True
    powers = [] if factors is None else reader.factors(factors)
    names = reader.names(keywords["variables"])
    names = names if names is not None else reader.spelled or None
    if reader.speller and reader.speller.has_floats and not reader.exact:
        keywords["inexact"] = True
    if names is None and isinstance(given, list):
        # Bare coefficients take the variable of their factors.
        names = next((factor[0] for factor, _ in powers if isinstance(factor, tuple) and factor[0]), None)
    if (
        command != "factor"
        and factors is None
        and roots is None
        and not isinstance(polynomial if matrix is None else matrix, str)
    ):
        raise InputError(f"`{command}` needs `roots=` or `factors=`; `factor` needs neither")
    keywords["variables"] = names
    listed = None if roots is None else reader.roots(roots, may_be_empty=command == "check")
    if command == "check":
        if given is not None and not keywords["exact"] and any(map(prints_in_full, numbers_of(given))):
            given = map_numbers(as_binary, given)
        powers = [(map_numbers(as_judged, factor), multiplicity) for factor, multiplicity in powers]
        listed = listed and (map_numbers(as_judged_root, listed[0]), listed[1])
    return _native.solve(command, given, powers, listed, keywords), reader.symbols


def _polynomial(reader: Reader, polynomial: Any, matrix: Any) -> "_Given | None":
    if matrix is None:
        return None if polynomial is None else reader.polynomial(polynomial)
    if polynomial is not None:
        raise InputError("give a polynomial or `matrix=`, and not both")
    return reader.matrix(matrix)


def _shared_variables(given: "list[_Given]", reader: Reader) -> list[str] | None:
    """Text does not keep the order of the variables, so they are named if a side was put in text."""
    others = [name for side in given if isinstance(side, tuple) for name in side[0]]
    return list(dict.fromkeys(reader.spelled + others)) if reader.spelled else None


def factor(
    polynomial: Any = None,
    *,
    matrix: Any = None,
    inexact: bool | None = None,
    exact: bool = False,
    tolerance: float | None = None,
    digits: int | None = None,
    over: str = "Q",
    variables: Any = None,
    explain: bool = False,
    timeout: float | None = None,
) -> Factorization:
    """The irreducible factors. With a float among the coefficients, those of a polynomial near it.

    `polynomial` is a string, coefficients from the highest power down, or a polynomial of NumPy or SymPy.
    `matrix=A` stands for its characteristic polynomial, here and in `recover` and `check`.
    `digits` says to how many significant digits each float is right, and `tolerance` is the backward error allowed.
    `exact=True` takes each float as the decimal that it prints as. `over` is "R", "C", or a number field such as
    "Q(sqrt(2), I)" or "Q[a]/(a^3 - 2)". By default it is the field of the coefficients, which may have radicals.

    >>> print(factor([1, 0, 0, 0, 4]))
    (x^2 + 2*x + 2)*(x^2 - 2*x + 2)
    >>> result = factor([1, 2 / 3, 1 / 9])
    >>> print(result, result.status)
    (x + 1/3)^2 near
    >>> print(factor("x^2 - 2y^2", over="R"))
    (x + sqrt(2)*y)*(x - sqrt(2)*y)
    >>> print(factor([1, -2.8284271247, 2], over="R"))
    (x - sqrt(2))^2
    >>> print(factor(matrix=[[0.5, 1 / 3], [0.5, 2 / 3]]))
    (x - 1/6)*(x - 1)
    """
    keywords = dict(
        inexact=inexact,
        exact=exact,
        tolerance=tolerance,
        digits=digits,
        over=over,
        variables=variables,
        explain=explain,
        timeout=timeout,
    )
    return Factorization(*_solve("factor", polynomial, matrix, None, None, keywords))


def recover(
    polynomial: Any = None,
    *,
    matrix: Any = None,
    roots: Any = None,
    factors: Any = None,
    inexact: bool | None = None,
    exact: bool = False,
    tolerance: float | None = None,
    digits: int | None = None,
    over: str = "Q",
    max_denominator: int | None = None,
    method: Literal["auto", "convergent"] = "auto",
    complete: bool = False,
    variables: Any = None,
    explain: bool = False,
    timeout: float | None = None,
) -> Factorization:
    """The exact factors that approximate `roots` or `factors` stand for, multiplied back.

    A factor is any polynomial, or a pair of one and its multiplicity. If the approximations are unrelated to
    the polynomial, the result is false and its status is `failed`. `roots` need no polynomial: the answer is then the
    monic one that they point to.

    >>> result = recover("21x^2 - 4x - 1", factors=[[1, -0.3333], [1, 0.1429]])
    >>> print(result)
    21*(x - 1/3)*(x + 1/7)
    >>> result.status, result.factors[0].method
    ('verified', 'convergent')
    """
    keywords = dict(
        inexact=inexact,
        exact=exact,
        tolerance=tolerance,
        digits=digits,
        over=over,
        max_denominator=max_denominator,
        method=method,
        complete=complete,
        variables=variables,
        explain=explain,
        timeout=timeout,
    )
    return Factorization(*_solve("recover", polynomial, matrix, factors, roots, keywords))


def check(
    polynomial: Any = None,
    *,
    matrix: Any = None,
    roots: Any = None,
    factors: Any = None,
    tolerance: float | None = None,
    forward_tolerance: float | None = None,
    real: bool = False,
    over: str = "Q",
    max_denominator: int | None = None,
    exact: bool = False,
    variables: Any = None,
    explain: bool = False,
    timeout: float | None = None,
) -> Check:
    """Judges numerical `roots` or `factors`. The result is true if they are valid.

    `tolerance` is the backward error allowed, and `forward_tolerance` the relative error of each root or factor.
    `real=True` says that only the real roots were sought. A float counts as rounded to the digits that it prints
    with, but a root in NumPy's floats as the whole output of a computation.

    Floats in the polynomial count as the decimals that they print as. If one needs every digit of its type to print,
    they were computed, and all count at their binary values, as a solver saw them. `exact=True` keeps to the
    decimals, and to the long decimals of a string, which may otherwise be read as simpler fractions.

    >>> result = check([1, 0, -2], roots=[1.41421356, -1.41421356])
    >>> bool(result), result.roots[0].digits
    (True, 8)
    >>> check([1, 0, -1], roots=[1.0]).problems[0].kind
    'missing'
    >>> check([1, 0, 0, -1], roots=[1.0], real=True, forward_tolerance=1e-15).status
    'valid'
    """
    keywords = dict(
        tolerance=tolerance,
        forward_tolerance=forward_tolerance,
        real=real,
        over=over,
        max_denominator=max_denominator,
        exact=exact,
        variables=variables,
        explain=explain,
        timeout=timeout,
    )
    return Check(*_solve("check", polynomial, matrix, factors, roots, keywords))


def cancel(
    numerator: Any,
    denominator: Any = None,
    *,
    tolerance: float | None = None,
    digits: int | None = None,
    exact: bool = False,
    over: str = "Q",
    variables: Any = None,
    explain: bool = False,
    timeout: float | None = None,
) -> Cancellation:
    """A quotient in lowest terms, exactly or within the noise of its floats.

    Alone, `numerator` is a quotient in text or in SymPy, or a system of python-control or SciPy. One in state
    space may also be a tuple `(A, B, C, D)`.

    >>> print(cancel([1, 1 / 3], [1, 7 / 3, 2 / 3]))
    1/(s + 2)
    >>> cancel("(x^2 - 1)/(2x - 2)").common
    'x - 1'
    """
    keywords = dict(tolerance=tolerance, digits=digits, exact=exact, over=over, explain=explain, timeout=timeout)
    answer, symbols, sides = _of_quotient("cancel", numerator, denominator, variables, keywords)
    result = Cancellation(answer, symbols)
    result._system = sides.keywords
    return result


def apart(
    numerator: Any,
    denominator: Any = None,
    *,
    tolerance: float | None = None,
    digits: int | None = None,
    exact: bool = False,
    over: str = "Q",
    variables: Any = None,
    explain: bool = False,
    timeout: float | None = None,
) -> PartialFractions:
    """The partial fractions of a quotient in one variable, which is given as it is to `cancel`.

    A multiple pole is found through the noise of the floats. `over="C"` makes every factor linear.

    >>> print(apart([1], [1, 8 / 3, 13 / 9, 2 / 9]))
    -9/25/(s + 1/3) + 3/5/(s + 1/3)^2 + 9/25/(s + 2)
    """
    keywords = dict(tolerance=tolerance, digits=digits, exact=exact, over=over, explain=explain, timeout=timeout)
    answer, symbols, _ = _of_quotient("apart", numerator, denominator, variables, keywords)
    return PartialFractions(answer, symbols)


def _system(reader: Reader, square: Any, *others: Any) -> "list[_Given]":
    """A, B, C and D as lists of numbers, or one text if they have radicals."""
    given = [reader.matrix(square), *map(reader.polynomial, others)]
    if reader.speller is None:
        return given
    spell = reader.speller.number
    rows = "; ".join(", ".join(map(spell, row)) for row in rows_of(square))
    b, c, d = (", ".join(map(spell, other)) for other in others)
    return [reader.speller.with_definitions(f"ss([{rows}], [{b}], [{c}], {d})")]


def _of_quotient(
    command: str, numerator: Any, denominator: Any, variables: Any, keywords: dict[str, Any]
) -> tuple[_native.Answer, dict[str, Any], Sides]:
    reader = Reader(keywords["exact"])
    sides = sides_of(numerator) if denominator is None else Sides([numerator, denominator])
    given = (
        _system(reader, *sides.polynomials)
        if len(sides.polynomials) == 4
        else list(map(reader.polynomial, sides.polynomials))
    )
    keywords["variables"] = reader.names(variables or sides.variable or _shared_variables(given, reader))
    return _native.of_quotient(command, given, keywords), reader.symbols, sides
