"""SymPy expressions as polydeg's text. SymPy itself is never imported."""

import re
from collections.abc import Sequence
from typing import Any

from ._errors import InputError
from ._numbers import number_text

# No reader takes such a name for a constant, a keyword or another variable.
_PLAIN_NAME = re.compile(r"[a-df-hk-zA-DF-HK-Z]([1-9][0-9]{0,5}|0)?")
ALIAS = re.compile(r"\bsymbol[0-9]+x\b")
_RELATIONS = {"==": "=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}


def is_expression(value: Any) -> bool:
    return hasattr(value, "free_symbols")


def _natural_order(symbol: Any) -> list[Any]:
    parts = re.split(r"([0-9]+)", symbol.name)
    return [[int(part) if k % 2 else part for k, part in enumerate(parts)], symbol.sort_key()]


def _ordered_symbols(expressions: Sequence[Any], variables: Any) -> list[Any]:
    found = set().union(*(expression.free_symbols for expression in expressions))
    for symbol in found:
        if not getattr(symbol, "is_Symbol", False):
            raise InputError(f"`{symbol}` is not a plain symbol")
    if variables is None:
        return sorted(found, key=_natural_order)

    listed = variables.split(",") if isinstance(variables, str) else list(variables)
    by_name = {symbol.name: symbol for symbol in found}
    symbols = [by_name.get(v.strip(), v.strip()) if isinstance(v, str) else v for v in listed]
    for symbol in found.difference(symbols):
        raise InputError(f"`{symbol}` is not among the variables")
    if len(set(symbols)) < len(symbols):
        raise InputError("a variable is listed twice")
    return symbols


def _text(expression: Any, names: dict[Any, str]) -> str:
    if expression.is_Symbol:
        return names[expression]
    if getattr(expression, "is_Rational", False) or getattr(expression, "is_Float", False):
        return f"({number_text(expression)})"
    if type(expression).__name__ == "ImaginaryUnit":
        return "i"
    if expression.is_Add or expression.is_Mul:
        terms = (_text(term, names) for term in expression.args)
        return "(" + (" + " if expression.is_Add else "*").join(terms) + ")"
    if expression.is_Pow and expression.exp.is_Integer:
        base, power = _text(expression.base, names), number_text(abs(expression.exp))
        # SymPy makes 1/x of x**-1, so this is a denominator, and does not ask for the torus.
        return f"({base}^{power})" if expression.exp >= 0 else f"(1/{base}^{power})"
    raise InputError(f"`{expression}` is not a rational function with rational coefficients")


def _line(expression: Any, names: dict[Any, str]) -> str:
    if expression.is_Relational and expression.rel_op in _RELATIONS:
        relation = _RELATIONS[expression.rel_op]
        return f"{_text(expression.lhs, names)} {relation} {_text(expression.rhs, names)}"
    return _text(expression, names)


def system_text(expressions: Sequence[Any], variables: Any) -> tuple[str, dict[str, str]]:
    """The text, and the user's name for each of its variables, in their order."""
    if variables is None and len({getattr(e, "gens", None) for e in expressions}) == 1:
        variables = getattr(expressions[0], "gens", None)
    expressions = [e.as_expr() if getattr(e, "is_Poly", False) else e for e in expressions]
    names: dict[Any, str] = {}
    given: dict[str, str] = {}
    for symbol in _ordered_symbols(expressions, variables):
        name = symbol if isinstance(symbol, str) else symbol.name
        is_plain = _PLAIN_NAME.fullmatch(name) and name not in given
        names[symbol] = name if is_plain else f"symbol{len(given)}x"
        given[names[symbol]] = name
    return "".join(_line(expression, names) + ";\n" for expression in expressions), given
