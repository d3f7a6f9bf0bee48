"""The library's results as Python values. Each is converted when it is first asked for."""

from __future__ import annotations

import json
import re
from collections.abc import KeysView
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from . import _core
from ._expressions import ALIAS
from ._numbers import from_text

_EXACT = re.compile(r"-?[0-9]+(/[0-9]+)?")
# These stay text even where they look like a number.
_TEXT_KEYS = frozenset(
    {"variable_names", "parameters", "coordinates", "of", "polynomials", "higher_polynomials"}
    | {"text", "digits", "euclidean_decimal", "name", "driver", "device", "output"}
    | {"vertex_names", "facet_variables", "volume_decimal", "zeros", "conditions"}
)
_COMPLEX_KEYS = frozenset({"point", "points", "slice"})


class Result:
    """Each key of the command's JSON is an attribute. It prints as the command does.

    >>> result = polydeg.volume([[0, 0], [2, 0], [0, 3]])
    >>> result.volume, result["dimension"], result.to_dict()["points"]
    (6, 2, 3)
    """

    _class_of_key: ClassVar[dict[str, type[Result]]] = {}
    # The library's own result, its command, and the user's names. None in a part or a copy.
    _origin: tuple[Any, str, dict[str, str]] | None = None
    _is_whole = True

    def __init__(self, fields: dict[str, Any], summary: str | None = None) -> None:
        self._fields = fields
        self._summary = summary

    def __init_subclass__(cls, under: str = "") -> None:
        """`under` names the keys under which such objects stand in other results."""
        cls._class_of_key.update(dict.fromkeys(under.split(), cls))

    def _all_fields(self) -> dict[str, Any]:
        if not self._is_whole and self._origin:
            handle, _, names = self._origin
            known = self._fields
            self._fields = {
                key: known[key] if key in known else _convert(value, key, names)
                for key, value in json.loads(_core.json(handle, None) or "").items()
            } | known
            self._is_whole = True
        return self._fields

    def __getitem__(self, key: str) -> Any:
        if key not in self._fields and self._origin and isinstance(key, str) and key.isidentifier():
            text = _core.json(self._origin[0], key)
            if text is not None:
                self._fields[key] = _convert(json.loads(text), key, self._origin[2])
        return self._fields[key]

    if not TYPE_CHECKING:  # where it would hide a misspelt attribute

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_"):
                raise AttributeError(name)
            try:
                return self[name]
            except KeyError:
                known = ", ".join(self.keys())
                raise AttributeError(f"this result has no `{name}`, only {known}") from None

    def __contains__(self, key: object) -> bool:
        try:
            self[key]  # type: ignore[index]
        except KeyError:
            return False
        return True

    def __dir__(self) -> list[str]:
        return [*self.keys(), *(name for name in dir(type(self)) if not name.startswith("_"))]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._all_fields() == other._all_fields()

    def __repr__(self) -> str:
        if not self._origin:
            return repr(self._fields) if self._summary is None else self._summary
        handle, command, names = self._origin
        summary = _core.summary(handle, command)
        if command != "precondition" and "read_as" in self:  # a printed system must stay one
            summary = f"{'read as':20} {self['read_as']}\n{summary}"
        return restore_names(summary, names).rstrip("\n")

    def __getstate__(self) -> dict[str, Any]:
        summary = repr(self) if self._origin else self._summary
        return {"_fields": self._all_fields(), "_summary": summary}

    def keys(self) -> KeysView[str]:
        """The names of the attributes, so that `dict(result)` works."""
        return self._all_fields().keys()

    def to_dict(self) -> dict[str, Any]:
        """The result as plain dicts and lists, all the way down."""
        return {key: _plain(value) for key, value in self._all_fields().items()}


AnyResult = TypeVar("AnyResult", bound=Result)


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.to_dict() if isinstance(value, Result) else value


def restore_names(text: str, names: dict[str, str]) -> str:
    return ALIAS.sub(lambda alias: names.get(alias[0], alias[0]), text) if names else text


def _convert(value: Any, key: str, names: dict[str, str]) -> Any:
    if isinstance(value, str):
        is_exact = key not in _TEXT_KEYS and _EXACT.fullmatch(value)
        return from_text(value) if is_exact else restore_names(value, names)
    if isinstance(value, list):
        if key in _COMPLEX_KEYS and value and not isinstance(value[0], list):
            return complex(*(float("nan") if part is None else part for part in value))
        return [_convert(item, key, names) for item in value]
    if isinstance(value, dict):
        if key == "maximal_cones_by_dimension":
            return {int(dimension): count for dimension, count in value.items()}
        return Result._class_of_key.get(key, Result)(
            {k: _convert(v, key if key in _TEXT_KEYS else k, names) for k, v in value.items()}
        )
    return value


def result_of(
    kind: type[AnyResult], handle: _core.Handle, command: str, names: dict[str, str]
) -> AnyResult:
    result = kind({})
    result._origin = handle, command, names
    result._is_whole = False
    return result
