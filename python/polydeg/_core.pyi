from collections.abc import Callable
from typing import NewType, TypeAlias

Handle = NewType("Handle", object)
Devices = NewType("Devices", object)
# The kind of input, its data, more data, an array's columns, and the options' names and values,
# each with a zero after it.
Job: TypeAlias = tuple[str, bytes, bytes, int, bytes]
# The status, the result, and the notes and then any error, each with a zero after it.
Reply: TypeAlias = tuple[int, Handle | None, bytes]

def run(
    command: str,
    jobs: tuple[Job, ...],
    certificate: bytes,
    devices: Devices,
    on_progress: Callable[[str, float, float, float, float], object],
    /,
) -> list[Reply]:
    """Replies to the first job, and to as many more as it can start within 20 ms."""

def pack(rows: object, /) -> tuple[int, bytes, bytes] | None:
    """Lists of `int` and `float`, as their columns, significands and exponents of ten."""

def json(result: Handle, key: str | None, /) -> str | None:
    """Of one value, or of the whole. None if there is no such key."""

def summary(result: Handle, command: str, /) -> str: ...
def options(command: str, /) -> list[tuple[str, str, str]]:
    """The name, the values and the help of each."""

def memory() -> int:
    """The bytes that a call may take, unless its option says otherwise."""

def cores() -> int:
    """Those that this process may use."""

def new_devices() -> Devices:
    """Keeps the devices of the runs that get it open, until the process ends."""

def version() -> str: ...
