"""The library's JSON as Python values."""

from __future__ import annotations

import re
from collections.abc import KeysView
from typing import Any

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

    def __init__(self, fields: dict[str, Any], summary: str | None = None) -> None:
        self._fields = fields
        self._summary = summary

    def __getattr__(self, name: str) -> Any:
        fields = vars(self).get("_fields", {})
        if name not in fields:
            raise AttributeError(f"this result has no `{name}`, only {', '.join(fields)}")
        return fields[name]

    def __getitem__(self, key: str) -> Any:
        return self._fields[key]

    def __contains__(self, key: object) -> bool:
        return key in self._fields

    def __dir__(self) -> list[str]:
        return [*self._fields, "keys", "to_dict"]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._fields == other._fields

    def __repr__(self) -> str:
        return repr(self._fields) if self._summary is None else self._summary

    def keys(self) -> KeysView[str]:
        """The names of the attributes, so that `dict(result)` works."""
        return self._fields.keys()

    def to_dict(self) -> dict[str, Any]:
        """The result as plain dicts and lists, all the way down."""
        return {key: _plain(value) for key, value in self._fields.items()}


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
        return Result(
            {k: _convert(v, key if key in _TEXT_KEYS else k, names) for k, v in value.items()}
        )
    return value


def result_of(fields: dict[str, Any], summary: str, names: dict[str, str]) -> Result:
    if "read_as" in fields and "polynomials" not in fields:  # a printed system must stay one
        summary = f"{'read as':20} {fields['read_as']}\n{summary}"
    converted = {key: _convert(value, key, names) for key, value in fields.items()}
    return Result(converted, restore_names(summary, names).rstrip("\n"))
