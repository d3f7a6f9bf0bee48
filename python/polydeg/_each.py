"""One function on many inputs. Threads compute batches of them, without the GIL."""

from __future__ import annotations

import inspect
import itertools
import os
import threading
import typing
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from typing import Any, Generic, Literal, TypeAlias, overload

from . import _core
from ._call import OUTPUT_FILES, outcome, settings_for, shared_devices
from ._commands import COMMANDS
from ._errors import Error, InputError
from ._problem import Source, region, source_of
from ._result import AnyResult

_LARGEST_BATCH = 64
_BATCHES_PER_THREAD = 4


_Entry: TypeAlias = "tuple[int, _core.Job, Source]"  # with its number


class _Run(Generic[AnyResult]):
    """Batches grow while they are computed whole, and shrink to what fits the library's time."""

    def __init__(
        self, command: str, kind: type[AnyResult], threads: int, options: dict[str, Any]
    ) -> None:
        self.command, self.kind, self.threads, self.options = command, kind, threads, options
        self.array_settings = settings_for(command, Source("decimals"), options)
        self.size = 1
        self.stopped = threading.Event()
        self.pool = ThreadPoolExecutor(threads, "polydeg")
        # In the order of the input. An error stands for an entry that could not be read.
        self.queue: deque[tuple[list[_Entry], Future[list[_core.Reply]]] | Error] = deque()
        self.failure: Exception | None = None

    def check_stop(self, *_: object) -> None:
        # At exit Python waits for the pool, although nobody will ask for more results.
        if self.stopped.is_set() or getattr(threading, "_SHUTTING_DOWN", False):
            raise CancelledError

    def start(self, batch: list[_Entry]) -> tuple[list[_Entry], Future[list[_core.Reply]]]:
        jobs = tuple(job for _, job, _ in batch)
        arguments = self.command, jobs, b"", shared_devices(), self.check_stop
        return batch, self.pool.submit(_core.run, *arguments)

    def read_entry(self, number: int, problem: Any) -> _Entry:
        if problem is None:
            raise InputError("the input is None")
        if isinstance(problem, dict) and problem.keys() <= {"A", "b", "A_eq", "b_eq"}:
            problem = region(*map(problem.get, ("A", "b", "A_eq", "b_eq")))
        source = source_of(problem, self.options)
        if source.columns and not source.options:
            return number, source.job(self.array_settings), source
        return number, source.job(settings_for(self.command, source, self.options)), source

    def read_batch(self, problems: Iterator[tuple[int, Any]]) -> bool:
        """Returns whether more may follow. A failure waits for the results before it."""
        batch: list[_Entry] = []
        failures: list[Error] = []
        has_more = False
        try:
            for number, problem in problems:
                try:
                    batch.append(self.read_entry(number, problem))
                except InputError as error:
                    failures.append(_of_entry(error, number))
                if failures or len(batch) >= self.size:
                    has_more = True
                    break
        except Exception as error:  # of the user's iterable
            self.failure = error
        self.queue.extend([self.start(batch), *failures] if batch else failures)
        return has_more

    def outcomes(
        self, batch: list[_Entry], future: Future[list[_core.Reply]]
    ) -> Iterator[AnyResult | Error]:
        replies = future.result()
        self.size = min(_LARGEST_BATCH, len(replies) * (2 if len(replies) == len(batch) else 1))
        starts = range(len(replies), len(batch), self.size)
        self.queue.extendleft(reversed([self.start(batch[k : k + self.size]) for k in starts]))
        for (number, _, source), reply in zip(batch, replies):
            try:
                result = outcome(self.command, self.kind, reply, source, stacklevel=2)
            except Error as error:
                yield _of_entry(error, number)
            else:
                result._fields["entry"] = number
                yield result

    def results(
        self, problems: Iterator[tuple[int, Any]], keeps_errors: bool
    ) -> Iterator[AnyResult | Error]:
        has_more = True
        try:
            while True:
                while has_more and len(self.queue) < _BATCHES_PER_THREAD * self.threads:
                    has_more = self.read_batch(problems)
                if not self.queue:
                    break
                first = self.queue.popleft()
                for result in [first] if isinstance(first, Error) else self.outcomes(*first):
                    if isinstance(result, Error) and not keeps_errors:
                        raise result
                    yield result
            if self.failure:
                raise self.failure
        finally:
            self.stopped.set()
            self.pool.shutdown(wait=False, cancel_futures=True)


def _of_entry(error: Error, number: int) -> Error:
    error.entry = number
    error.args = (f"entry {number}: {error}",)
    return error


@overload
def each(
    function: Callable[..., AnyResult],
    problems: Iterable[Any],
    /,
    *,
    threads: int | None = None,
    skip: int = 0,
    return_errors: Literal[False] = False,
    **options: Any,
) -> Iterator[AnyResult]: ...
@overload
def each(
    function: Callable[..., AnyResult],
    problems: Iterable[Any],
    /,
    *,
    threads: int | None = None,
    skip: int = 0,
    return_errors: bool,
    **options: Any,
) -> Iterator[AnyResult | Error]: ...
def each(
    function: Callable[..., AnyResult],
    problems: Iterable[Any],
    /,
    *,
    threads: int | None = None,
    skip: int = 0,
    return_errors: bool = False,
    **options: Any,
) -> Iterator[AnyResult | Error]:
    """Yields `function(problem, **options)` for each problem, in their order, on all cores.

    `problems` is any iterable, such as a generator or a 3-D array. It is read only a little ahead
    of the results. A dict of `A`, `b`, `A_eq` and `b_eq` is a polytope by constraints.
    A bad entry raises its error in its turn. With `return_errors`, that is yielded and the rest go
    on. Results and errors have `entry`, counted from 0, and `skip` names the first.
    Each entry gets one thread, and `time_limit` and `memory` hold for each.

    >>> triangles = ([[0, 0], [k, 0], [0, k]] for k in range(1, 5))
    >>> [result.volume for result in polydeg.each(polydeg.volume, triangles)]
    [1, 4, 9, 16]
    """
    if function not in COMMANDS:
        raise InputError("`each` needs a function of polydeg's that takes one problem")
    if isinstance(problems, (str, bytes, os.PathLike, Source, Mapping)):
        raise InputError("`each` needs an iterable of problems; a list in a file needs `--each`")
    if threads is not None and threads < 1:
        raise InputError("`threads` needs a whole number from 1 on")
    for name in OUTPUT_FILES:
        if options.get(name):
            raise InputError(f"`{name}` names one file, so it does not go with `each`")
    threads = threads or _core.cores()
    shared = options | {"threads": 1}
    if options.get("memory") is None and "memory" in inspect.signature(function).parameters:
        shared["memory"] = _core.memory() // threads + 1
    kind = typing.cast("type[AnyResult]", function.__annotations__["return"])
    run = _Run(COMMANDS[function], kind, threads, shared)
    return run.results(itertools.islice(enumerate(problems), skip, None), return_errors)
