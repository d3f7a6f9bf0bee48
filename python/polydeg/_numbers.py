"""Exact numbers to text and back. Decimal has no limit on digits, as `str` and `int` have."""

import operator
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from ._errors import InputError


def integer_text(value: int) -> str:
    return str(value) if value.bit_length() < 2000 else format(Decimal(value), "f")


def _part(value: Any, name: str) -> int:
    part = getattr(value, name)
    return operator.index(part() if callable(part) else part)


def _decimal(value: Any) -> Decimal:
    """The shortest decimal of a float. SymPy's would print only 15 digits of a double."""
    is_double = isinstance(value, float) or (
        getattr(value, "is_Float", False) and value._prec == 53
    )
    try:
        number = Decimal(repr(float(value)) if is_double else str(value))
    except InvalidOperation:
        raise InputError(f"{value!r} is not a rational number") from None
    if not number.is_finite() or abs(number.adjusted()) > 100_000:
        raise InputError(f"{value!r} is not a finite number of a size that can be written out")
    return number


def _is_residue(value: Any) -> bool:
    """Sage lets an element of GF(p) pass for an integer. Its infinity has no characteristic."""
    try:
        return bool(value.base_ring().characteristic() != 0)
    except (AttributeError, NotImplementedError):
        return False


def exact(value: Any) -> int | Fraction:
    """An integer, a fraction of any library, or a float as its shortest decimal."""
    if type(value) is int:
        return value
    if getattr(getattr(value, "dtype", None), "kind", "") == "b":
        return int(value)
    if _is_residue(value):
        raise InputError(f"{value!r} is in {value.base_ring()}, and not a rational number")
    try:
        return int(operator.index(value))
    except TypeError:
        pass
    try:
        return Fraction(_part(value, "numerator"), _part(value, "denominator"))
    except (AttributeError, TypeError):
        return Fraction(_decimal(value))


def number_text(value: Any) -> str:
    number = exact(value)
    text = integer_text(number.numerator)
    return text if number.denominator == 1 else f"{text}/{integer_text(number.denominator)}"


def complex_text(value: Any) -> str:
    """As in `1/2-3i`. A string stays as it is."""
    if isinstance(value, str):
        return value
    if hasattr(value, "as_real_imag"):
        real, imaginary = value.as_real_imag()
    elif isinstance(value, complex) or getattr(getattr(value, "dtype", None), "kind", "") == "c":
        real, imaginary = value.real, value.imag
    elif callable(getattr(value, "imag", None)):  # Sage
        real, imaginary = value.real(), value.imag()
    else:
        return number_text(value)
    if imaginary == 0:
        return number_text(real)
    return f"{number_text(real)}+{number_text(imaginary)}*i".replace("+-", "-")


def from_text(text: str) -> int | Fraction:
    parts = [int(part) if len(part) < 600 else int(Decimal(part)) for part in text.split("/")]
    return parts[0] if len(parts) == 1 else Fraction(parts[0], parts[1])
