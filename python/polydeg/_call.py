"""One call into the library: keywords to options, and its reply to a result or an exception."""

import json
import os
import tempfile
import warnings
from pathlib import Path
from typing import Any

from . import _core
from ._errors import BY_EXIT_CODE, InputError, Note
from ._numbers import complex_text
from ._problem import Source, has_entries, source_of, vector
from ._progress import Progress, ProgressLine
from ._result import Result, restore_names, result_of


def _option_text(name: str, value: Any) -> bytes:
    if isinstance(value, bool):
        words = (b"no", b"yes") if name in {"header", "index_column"} else (b"false", b"true")
        return words[value]
    if isinstance(value, (str, os.PathLike)):
        return os.fsencode(value)
    if isinstance(value, dict):  # of weights or parameters; None leaves one generic
        return ",".join(f"{k}" if v is None else f"{k}={v}" for k, v in value.items()).encode()
    if has_entries(value):
        return ",".join(map(complex_text if name == "at" else str, vector(value))).encode()
    if name == "at":
        return complex_text(value).encode()
    is_fraction = hasattr(value, "denominator") and "/" in str(value)  # as Sage's 1/10^8 is
    return str(float(value) if is_fraction else value).encode()


def _merge(source: Source, options: dict[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in options.items() if value is not None}
    if source.kind == "family" and any(given.get(n) for n in ("gradient", "transpose", "rhs")):
        raise InputError("a generated system takes no `gradient`, `transpose` or `rhs`")
    if source.names:  # they are in the order of the user's `variables` already
        given.pop("variables", None)
    return {**source.options, **given}


def _run(command: str, source: Source, certificate: bytes, options: dict[str, Any]) -> Result:
    progress = options.pop("progress", None)
    line = ProgressLine(always=progress is True)
    show = progress if callable(progress) else line
    pairs = [(n.replace("_", "-"), _option_text(n, v)) for n, v in options.items() if v is not None]
    notes: list[bytes] = []
    try:
        status, message, text, summary = _core.run(
            command,
            source.kind,
            source.data,
            source.size,
            certificate,
            pairs,
            lambda *state: progress is False or show(Progress(*state)),
            notes,
        )
    finally:
        line.erase()

    for note in notes:
        warnings.warn(
            restore_names(note.decode(errors="replace"), source.names), Note, stacklevel=4
        )
    result = Result({})
    if text is not None and summary is not None:
        result = result_of(json.loads(text), summary.decode(errors="replace"), source.names)
    if status == 0:
        return result
    error = BY_EXIT_CODE[status](restore_names(message.decode(errors="replace"), source.names))
    error.result = None if text is None else result
    raise error


def call(command: str, problem: Any, options: dict[str, Any], certificate: bytes = b"") -> Result:
    source = Source("none") if problem is None else source_of(problem, options.get("variables"))
    if options.get("rhs") is not None and not isinstance(options["rhs"], (str, os.PathLike)):
        options["rhs"] = vector(options["rhs"])
    options = _merge(source, options)
    if command == "precondition":
        options.setdefault("to", "text")
    if command in {"witness", "solve"} and "output" not in options:
        options = {"to": "text", "with_points": True, **options}
    if not isinstance(options.get("rhs"), list):
        return _run(command, source, certificate, options)

    with tempfile.TemporaryDirectory() as folder:  # the library reads right sides from a file
        path = Path(folder, "rhs")
        path.write_text("".join(complex_text(value) + "\n" for value in options["rhs"]))
        return _run(command, source, certificate, {**options, "rhs": path})
