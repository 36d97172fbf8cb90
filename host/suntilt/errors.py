"""The errors that suntilt raises on purpose. Each message names the cause and the remedy."""

from collections.abc import Iterator
from contextlib import contextmanager


class SuntiltError(Exception):
    """Something failed that is not the input's fault. The command line exits with 1."""


class InputError(SuntiltError, ValueError):
    """A file, option or argument cannot be used. The command line exits with 2."""


class BoardError(SuntiltError):
    """A board cannot be reached, or refused a request. The command line exits with 1."""


@contextmanager
def blame(where: object) -> Iterator[None]:
    """Turn a ValueError, which is all that the core can raise, into an InputError that says where."""
    try:
        yield
    except ValueError as error:
        message = str(error)
        raise InputError(f"{where}: {message}{'' if message.endswith(('.', '?')) else '.'}") from None
