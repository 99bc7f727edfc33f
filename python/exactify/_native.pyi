from fractions import Fraction
from typing import Any, TypeAlias, final

__all__ = ["VERSION", "Answer", "command", "convert", "fractions", "of_quotient", "solve"]

_Ratio: TypeAlias = tuple[int, int]
_Terms: TypeAlias = tuple[list[str], int, list[tuple[list[int], _Ratio]], bool]
_Product: TypeAlias = tuple[list[_Ratio], list[tuple[_Terms, int]]]
_Given: TypeAlias = str | list[Any] | tuple[list[str], list[tuple[tuple[int, ...], Any]]]

VERSION: str

@final
class Answer:
    def report(self, form: str) -> str: ...
    def products(self) -> tuple[list[int], list[_Product | None]]: ...
    def generators(self) -> list[tuple[str, _Terms, str]]: ...

def solve(
    command: str,
    polynomial: _Given | None,
    factors: list[tuple[_Given, int]],
    roots: tuple[_Given, list[int]] | None,
    keywords: dict[str, Any],
) -> Answer: ...
def of_quotient(command: str, sides: list[_Given], keywords: dict[str, Any]) -> Answer: ...
def convert(command: str, values: _Given, keywords: dict[str, Any], is_list: bool) -> list[Answer]: ...
def fractions(values: list[Any], keywords: dict[str, Any]) -> list[Fraction | None]: ...
def command(arguments: list[str]) -> int: ...
