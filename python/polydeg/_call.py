"""One call into the library: keywords to options, and its reply to a result or an exception."""

from __future__ import annotations

import functools
import os
import warnings
from collections.abc import Mapping
from typing import Any

from . import _core
from ._errors import BY_EXIT_CODE, InputError, Note
from ._numbers import complex_text
from ._problem import Source, has_entries, source_of, vector
from ._progress import Watcher
from ._result import AnyResult, restore_names, result_of

OUTPUT_FILES = frozenset({"certificate", "cells", "checkpoint", "output"})
_NO_INPUT = Source("none")
_DEFAULTS: dict[str, dict[str, Any]] = {
    "precondition": {"to": "text"},
    "witness": {"to": "text", "with_points": True},
    "solve": {"to": "text", "with_points": True},
}


def _option_text(name: str, value: Any) -> bytes:
    if isinstance(value, (str, os.PathLike)):
        return os.fsencode(value)
    if name in OUTPUT_FILES:
        raise InputError(f"`{name}` needs the name of a file, not {value!r}")
    if type(value) is int and name != "at":
        return b"%d" % value
    if isinstance(value, bool):
        words = (b"no", b"yes") if name in {"header", "index_column"} else (b"false", b"true")
        return words[value]
    if isinstance(value, Mapping):  # of weights or parameters; None leaves one generic
        return ",".join(f"{k}" if v is None else f"{k}={v}" for k, v in value.items()).encode()
    if has_entries(value):
        spell = complex_text if name in {"at", "rhs_values"} else str
        return ",".join(map(spell, vector(value))).encode()
    if name == "at":
        return complex_text(value).encode()
    is_fraction = hasattr(value, "denominator") and "/" in str(value)  # as Sage's 1/10^8 is
    return str(float(value) if is_fraction else value).encode()


def _settings(options: Mapping[str, Any]) -> bytes:
    settings = b""
    for name, value in options.items():
        if value is None or name == "progress" or (value is False and name in OUTPUT_FILES):
            continue
        if name == "rhs" and not isinstance(value, (str, os.PathLike)):
            name, value = "rhs_values", vector(value)
        text = _option_text(name, value)
        if 0 in text or "\0" in name:
            raise InputError(f"`{name}` holds a null byte")
        settings += b"%b\0%b\0" % (name.replace("_", "-").encode(), text)
    return settings


def settings_for(command: str, source: Source, options: Mapping[str, Any]) -> bytes:
    if source.kind == "family" and any(
        options.get(name) is not None and options[name] is not False
        for name in ("gradient", "transpose", "rhs")
    ):
        raise InputError("a generated system takes no `gradient`, `transpose` or `rhs`")
    if "equations" in source.options and source.kind != "file":
        for name in ("layout", "equations", "transpose", "toric"):
            if options.get(name):
                raise InputError(f"`{name}` does not go with `A` and `b`")
    if source.names:  # they are in the order of the user's `variables` already
        options = {**options, "variables": None}
    if source.options or command in _DEFAULTS:
        given = {name: value for name, value in options.items() if value is not None}
        defaults = {} if given.get("output") else _DEFAULTS.get(command, {})
        options = defaults | source.options | given
    return _settings(options)


def outcome(
    command: str, kind: type[AnyResult], reply: _core.Reply, source: Source, stacklevel: int
) -> AnyResult:
    """Warns of each note at the frame so far above the caller's."""
    status, handle, messages = reply
    result = None if handle is None else result_of(kind, handle, command, source.names)
    lines = messages.decode(errors="replace").split("\0")[:-1] if messages else []
    for note in lines[:-1] if status else lines:
        warnings.warn(restore_names(note, source.names), Note, stacklevel=stacklevel + 2)
    if status == 0:
        return kind({}) if result is None else result
    error = BY_EXIT_CODE[status](restore_names(lines[-1], source.names))
    error.result = result
    raise error


@functools.cache
def shared_devices() -> _core.Devices:
    """A card takes far longer to open than a small volume does to find."""
    return _core.new_devices()


os.register_at_fork(after_in_child=shared_devices.cache_clear)


def call(
    command: str,
    kind: type[AnyResult],
    problem: Any,
    options: Mapping[str, Any],
    certificate: bytes = b"",
) -> AnyResult:
    source = _NO_INPUT if problem is None else source_of(problem, options)
    job = source.job(settings_for(command, source, options))
    watcher = Watcher(options.get("progress"))
    try:
        (reply,) = _core.run(command, (job,), certificate, shared_devices(), watcher)
    finally:
        watcher.erase()
    return outcome(command, kind, reply, source, stacklevel=2)
