"""Exceptions and warnings. Each carries the diagnostic that the command would print."""
import sys
import warnings
from types import FrameType
from typing import NoReturn


class Error(Exception):
    """The base of the exceptions below. str() gives the place, the cause, the line and a caret."""

    message = ""  #: the cause alone
    file = ""  #: empty if unknown
    line = 0  #: from 1; 0 if the error has no place
    column = 0


class InputError(Error, ValueError):
    """A script, game or level is wrong."""


class ArgumentError(Error, ValueError):
    """The library does not take an argument's value."""


class LimitError(Error):
    """Past a stated limit or budget, which the message names."""


class NoResultError(Error):
    """The input is sound, but nothing meets it: say, a script's `require`."""


class InputWarning(UserWarning):
    """Something in a script or game is probably a mistake."""


_BY_STATUS = {1: InputError, 2: ArgumentError, 3: LimitError, 6: NoResultError}
_OUT_OF_MEMORY = 4


def _decode(text: bytes) -> str:
    return text.decode("utf-8", "replace")


# The extension calls these two.
def _raise(status: int, text: bytes, message: bytes, file: bytes, line: int,
           column: int) -> NoReturn:
    if status == _OUT_OF_MEMORY:
        raise MemoryError(_decode(message))
    error = _BY_STATUS.get(status, Error)(_decode(text if file or line else message))
    error.message, error.file = _decode(message), _decode(file)
    error.line, error.column = line, column
    raise error


def _warn(status: int, text: bytes, *details: object) -> None:
    """Warns at the first caller outside this package."""
    frame: FrameType | None = sys._getframe()
    depth = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    warnings.warn(_decode(text), InputWarning, stacklevel=depth)
