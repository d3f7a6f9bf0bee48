"""A series as a formula."""

import importlib
from collections import Counter
from typing import Any

from ._numbers import integer_text
from ._result import Result

_MOST_TERMS_SHOWN = 30


def _power(exponent: int) -> str:
    return "" if exponent == 0 else "t" if exponent == 1 else f"t^{{{exponent}}}"


def _term(exponent: int, coefficient: int) -> str:
    size = "" if abs(coefficient) == 1 and exponent else integer_text(abs(coefficient))
    return f"{'-' if coefficient < 0 else '+'} {size}{_power(exponent)}"


class Series(Result, under="normalization"):
    """The numerator, from t^0 on, over the product of 1 - t^e for the e in `denominator`.

    >>> polydeg.ehrhart([[0, 0], [2, 0], [0, 2]]).to_latex()
    '\\\\frac{1 + 3t}{(1 - t)^{3}}'
    """

    numerator: list[int]
    denominator: list[int]

    def to_sympy(self, t: Any = None) -> Any:
        """The series as a rational function of `t`, by default the symbol of that name."""
        sympy = importlib.import_module("sympy")
        t = sympy.Symbol("t") if t is None else t
        top = sympy.Add(*(c * t**k for k, c in enumerate(self.numerator) if c))
        return top / sympy.Mul(*(1 - t**e for e in self.denominator))

    def to_latex(self, most_terms: int | None = None) -> str:
        """The series as a fraction. Past `most_terms`, dots stand for the middle ones."""
        terms = [_term(k, c) for k, c in enumerate(self.numerator) if c]
        if most_terms is not None and len(terms) > max(2, most_terms):
            terms[max(1, most_terms - 1) : -1] = [r"+ \cdots"]
        top = " ".join(terms).removeprefix("+ ") or "0"
        bottom = "".join(
            f"(1 - {_power(e)})" + (f"^{{{count}}}" if count > 1 else "")
            for e, count in Counter(self.denominator).items()
        )
        return rf"\frac{{{top}}}{{{bottom}}}" if bottom else top

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _repr_latex_(self) -> str | None:
        if "numerator" not in self:
            return None
        return rf"$\displaystyle {self.to_latex(_MOST_TERMS_SHOWN)}$"
