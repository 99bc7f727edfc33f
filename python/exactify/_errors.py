"""What bad input raises."""


class InputError(ValueError):
    """Input that is malformed, ambiguous or past a limit. For text, `line` and `column` count from 1.

    >>> import exactify
    >>> try:
    ...     exactify.factor("x^2 + * 1")
    ... except exactify.InputError as error:
    ...     print(error.line, error.column)
    1 7
    """

    __module__ = "exactify"

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line, self.column = line, column


def unexpected(wanted: str, found: object) -> InputError:
    return InputError(f"expected {wanted}, and found {'None' if found is None else f'a `{type(found).__name__}`'}")
