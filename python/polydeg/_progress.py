"""Progress of long work, on one line of a terminal or a notebook."""

import sys
from typing import NamedTuple


class Progress(NamedTuple):
    """What a `progress=` function gets. `expected` is 0 where the total is unknown."""

    unit: str
    done: float
    expected: float
    rate: float
    seconds: float


class ProgressLine:
    """Shows nothing in the first second, and erases itself."""

    def __init__(self, always: bool) -> None:
        self._always = always
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        if progress.seconds < 1 or not progress.done or sys.stderr is None:
            return
        if not (self._always or sys.stderr.isatty() or "ipykernel" in sys.modules):
            return
        line = f"{progress.done:.0f} {progress.unit}, {progress.rate:.3g} a second"
        if progress.expected > progress.done:
            line += f", about {100 * progress.done / progress.expected:.0f}%"
        self._show(line)

    def _show(self, line: str) -> None:
        print("\r" + line.ljust(self._width), end="" if line else "\r", file=sys.stderr, flush=True)
        self._width = len(line)

    def erase(self) -> None:
        if self._width:
            self._show("")
