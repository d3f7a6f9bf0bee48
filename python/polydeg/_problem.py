"""Whatever the user gives, as the text, file or family that the library reads."""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._errors import InputError
from ._expressions import is_expression, system_text
from ._numbers import exact, number_text

_LONGEST_PATH = 4096
_ABOUT_TEXT = ("format", "decimal", "header", "index_column")


class Source:
    """An input. `options` say how to read it, and `names` are the user's."""

    def __init__(
        self,
        kind: str,
        data: bytes = b"",
        more: bytes = b"",
        columns: int = 0,
        options: dict[str, Any] | None = None,
        names: dict[str, str] | None = None,
    ) -> None:
        self.kind, self.data, self.more, self.columns = kind, data, more, columns
        self.options, self.names = options or {}, names or {}

    def job(self, settings: bytes) -> _core.Job:
        return self.kind, self.data, self.more, self.columns, settings


def _is_sparse(value: Any) -> bool:
    return hasattr(value, "tocoo")


def _is_polynomial(value: Any) -> bool:
    """Those of Sage and NumPy iterate over their coefficients, and so would pass for rows."""
    return hasattr(type(value), "roots") or hasattr(type(value), "exponents")


def has_entries(value: Any) -> bool:
    """Sage's vectors and SymPy's matrices have a length and indices, but no iterator."""
    is_indexed = hasattr(value, "__len__") and hasattr(value, "__getitem__")
    return (is_indexed or isinstance(value, Iterable)) and not isinstance(value, (str, bytes))


def _is_row(value: Any) -> bool:
    return has_entries(value) and not isinstance(value, Mapping) and not is_expression(value)


def items_of(value: Any) -> list[Any]:
    """The rows of a matrix, or the entries of a vector."""
    if _is_polynomial(value):
        raise InputError(f"give a {type(value).__name__} as a string or a SymPy expression")
    if _is_sparse(value):
        return items_of(value.toarray())
    if hasattr(value, "itertuples"):  # pandas, where each column keeps its own type
        return [list(row) for row in zip(*(items_of(c.to_numpy()) for _, c in value.items()))]
    if hasattr(value, "getA"):  # NumPy's matrix, whose rows are matrices again
        return items_of(value.getA())
    # A list would widen a short float, and so change its shortest decimal.
    dtype = getattr(value, "dtype", None)
    if hasattr(value, "tolist") and (getattr(dtype, "kind", "") not in {"f", "c"} or dtype == "d"):
        value = value.tolist()
    if not _is_row(value):
        raise InputError(f"expected a list or an array, not {type(value).__name__}")
    return list(value)


def _rows(matrix: Any) -> list[list[Any]]:
    rows = [row if type(row) is list else items_of(row) for row in items_of(matrix)]
    for number, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"row {number} has {len(row)} entries, but row 0 has {len(rows[0])}")
    return rows


def vector(value: Any) -> list[Any]:
    """The entries of a list, or of a matrix with one row or column."""
    items = items_of(value)
    if not items or not _is_row(items[0]):
        return items
    rows = _rows(items)
    if len(rows) > 1 and len(rows[0]) > 1:
        raise InputError("expected a vector, not a matrix")
    return [entry for row in rows for entry in row]


def _lines(rows: Iterable[Iterable[Any]]) -> str:
    return "".join(" ".join(map(number_text, row)) + "\n" for row in rows)


def _text(text: str, **options: Any) -> Source:
    return Source("text", text.encode(errors="surrogateescape"), options=options)


def _sparse(matrix: Any) -> Source:
    matrix = matrix.tocoo()
    entries: dict[tuple[int, int], Any] = {}
    for row, column, value in zip(matrix.row.tolist(), matrix.col.tolist(), items_of(matrix.data)):
        entries[row + 1, column + 1] = entries.get((row + 1, column + 1), 0) + exact(value)
    triples = [(*place, value) for place, value in entries.items() if value]
    rows, columns = matrix.shape
    return _text(f"{rows} {columns} M\n{_lines(triples)}0 0 0\n", format="sms")


def _system(items: list[Any], variables: Any) -> Source:
    if all(isinstance(item, str) for item in items):
        # The line feed ends a comment, which would swallow the semicolon.
        return _text("".join(item.rstrip().rstrip(";") + "\n;\n" for item in items), format="poly")
    if not all(is_expression(item) for item in items):
        raise InputError("expected rows of numbers, or only strings, or only SymPy expressions")
    text, names = system_text(items, variables)
    options = {"format": "poly", "variables": ",".join(names) or None}
    return Source("text", text.encode(), options=options, names=names)


def _packed(rows: Any) -> Source | None:
    """The quick way, for lists and arrays that hold only `int` and doubles."""
    dtype = getattr(rows, "dtype", None)
    if getattr(rows, "ndim", 0) == 2 and (getattr(dtype, "kind", "") in ("i", "u") or dtype == "d"):
        rows = rows.tolist() if hasattr(rows, "tolist") else rows
    packed = _core.pack(rows)
    return packed and Source("decimals", packed[1], packed[2], packed[0])


def _rows_as_text(rows: list[list[Any]]) -> Source:
    return _text(_lines(rows), format="matrix", header="no", index_column="no", decimal="point")


def _matrix(rows: list[list[Any]]) -> Source:
    """The library's arrays hold 64 bits, so longer numbers go as text."""
    if source := _packed(rows):
        return source
    entries = [exact(entry) for row in rows for entry in row]
    try:
        numerators = array("q", [entry.numerator for entry in entries])
        denominators = array("q", [entry.denominator for entry in entries])
    except OverflowError:
        return _rows_as_text(rows)
    if not entries:
        raise InputError("the input is empty")
    return Source("fractions", numerators.tobytes(), denominators.tobytes(), len(rows[0]))


def _is_support(value: Any) -> bool:
    return any(map(_is_row, items_of(value)[:1]))


def _supports(items: list[Any]) -> Source:
    points = (("[" + ", ".join(map(number_text, row)) + "]" for row in _rows(s)) for s in items)
    return _text("[" + ",\n".join(f"[{', '.join(p)}]" for p in points) + "]", format="supports")


def _problem_text(text: str) -> Source:
    if len(text) < _LONGEST_PATH and "\n" not in text and os.path.isfile(text):
        raise InputError(
            f"a string is the problem's text, but {text!r} is also the name of a file; give"
            f" `polydeg.read({text!r})` for the file, or end the text with a line break"
        )
    return _text(text)


def source_of(value: Any, options: Mapping[str, Any]) -> Source:
    is_about_text = not options.keys().isdisjoint(_ABOUT_TEXT)
    if not is_about_text and (source := _packed(value)):
        return source
    if isinstance(value, Source):
        return value
    if isinstance(value, str):
        return _problem_text(value)
    if isinstance(value, os.PathLike):
        return Source("file", os.fsencode(os.path.abspath(value)))
    if _is_sparse(value) and len(value.shape) == 2:
        return _sparse(value)
    if getattr(value, "is_Matrix", False):
        if value.free_symbols:
            return _system(vector(value), options.get("variables"))
    elif is_expression(value):
        return _system([value], options.get("variables"))

    items = items_of(value)
    if not items:
        raise InputError("the input is empty")
    if not _is_row(items[0]):
        return _system(items, options.get("variables"))
    if _is_support(items[0]):
        return _supports(items)
    return _rows_as_text(_rows(items)) if is_about_text else _matrix(_rows(items))


def _constraints(matrix: Any, right: Any, names: str) -> list[list[Any]]:
    if matrix is None and right is None:
        return []
    if matrix is None or right is None:
        raise InputError(f"{names} go together")
    rows, bounds = _rows(matrix), vector(right)
    if len(rows) != len(bounds):
        raise InputError(f"{names} have {len(rows)} and {len(bounds)} rows")
    return [[*row, bound] for row, bound in zip(rows, bounds)]


def region(A: Any, b: Any, A_eq: Any, b_eq: Any) -> Source:
    """A x <= b and A_eq x = b_eq."""
    equations = _constraints(A_eq, b_eq, "A_eq and b_eq")
    rows = equations + _constraints(A, b, "A and b")
    if len({len(row) for row in rows}) != 1:
        raise InputError("the constraints need a row, and one number of columns")
    source = _matrix(rows)
    source.options = source.options | {"layout": "linprog", "equations": len(equations)}
    return source
