"""The command's exit codes, as exceptions."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(Exception):
    """Any failure of polydeg. `result` is what is known, or None. `each` sets `entry`."""

    result: Result | None = None
    entry: int | None = None


class Rejected(Error):
    """A check failed, as when a certificate is false. Exit code 1."""


class InputError(Error, ValueError):
    """The input or an option is wrong. Exit code 2."""


class Failed(Error):
    """A backend, memory or a file failed. Exit code 3."""


class Incomplete(Error):
    """The work stopped early, or paths were lost. Exit code 4."""


class Note(UserWarning):
    """A warning or a hint, which the command would print on standard error."""


BY_EXIT_CODE: dict[int, type[Error]] = {1: Rejected, 2: InputError, 3: Failed, 4: Incomplete}
