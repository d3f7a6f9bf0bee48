"""Progress of long work, on one line of a terminal or a notebook."""

import sys
from collections.abc import Callable
from typing import NamedTuple, TypeAlias


class Progress(NamedTuple):
    """What a `progress=` function gets. `expected` is 0 where the total is unknown."""

    unit: str
    done: float
    expected: float
    rate: float
    seconds: float


ProgressChoice: TypeAlias = bool | Callable[[Progress], object]


class Watcher:
    """Hands progress to the user's function. Else, after a second, it shows a line."""

    _width = 0

    def __init__(self, choice: ProgressChoice | None) -> None:
        self._choice = choice

    def __call__(
        self, unit: str, done: float, expected: float, rate: float, seconds: float
    ) -> None:
        progress = Progress(unit, done, expected, rate, seconds)
        if callable(self._choice):
            self._choice(progress)
        elif self._choice is not False:
            self._report(progress)

    def _report(self, progress: Progress) -> None:
        if progress.seconds < 1 or not progress.done or sys.stderr is None:
            return
        if not (self._choice or sys.stderr.isatty() or "ipykernel" in sys.modules):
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
