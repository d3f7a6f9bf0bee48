"""Gives a function that takes `**options` its real keywords, for `help()` and notebooks."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from . import _core

Function = TypeVar("Function", bound=Callable[..., Any])
_OWN_HELP = {
    "progress": "False hides it, True shows it anywhere, and a function is given a `Progress`",
    "rhs": "the right sides b, one for each row of a matrix: a list, or a file",
    "parameters": "symbols that are no unknowns; a dict gives their values, or None if generic",
    "weights": "a dict of the variables' degrees; the others have 1",
    "at": "the point, as a list",
}


def takes(keywords: type, command: str) -> Callable[[Function], Function]:
    """`keywords` is the function's TypedDict. Their order and help are those of the command."""
    types = keywords.__annotations__
    helps = {name.replace("-", "_"): text for name, _, text in _core.options(command)} | _OWN_HELP
    names = [name for name in helps if name in types]
    assert len(names) == len(types), "each keyword is an option of the command"

    def describe(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        more = [
            inspect.Parameter(n, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=types[n])
            for n in names
        ]
        vars(function)["__signature__"] = signature.replace(parameters=own + more)
        del function.__annotations__["options"]
        function.__annotations__.update(types)
        lines = "".join(f"\n    {name}: {helps[name]}" for name in names)
        function.__doc__ = f"{inspect.cleandoc(function.__doc__ or '')}\n\nKeywords:{lines}"
        return function

    return describe
