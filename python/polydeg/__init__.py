"""Exact degrees of binomial systems, volumes of polytopes, and their relatives.

Each command of `polydeg` is a function, each flag a keyword and each JSON key an attribute.

>>> polydeg.degree("x*z = y^2; y*w = z^2").degree
3
"""

from . import _core, results
from ._commands import (
    Problem,
    components,
    degree,
    devices,
    ehrhart,
    generate,
    hilbert,
    hull,
    master_space,
    mixed_volume,
    multiplicity,
    precondition,
    prevariety,
    read,
    snf,
    solve,
    structure,
    verify,
    volume,
    witness,
)
from ._each import each
from ._errors import Error, Failed, Incomplete, InputError, Note, Rejected
from ._progress import Progress
from ._result import Result

__version__: str = _core.version()
__all__ = [
    "Error",
    "Failed",
    "Incomplete",
    "InputError",
    "Note",
    "Problem",
    "Progress",
    "Rejected",
    "Result",
    "components",
    "degree",
    "devices",
    "each",
    "ehrhart",
    "generate",
    "hilbert",
    "hull",
    "master_space",
    "mixed_volume",
    "multiplicity",
    "precondition",
    "prevariety",
    "read",
    "results",
    "snf",
    "solve",
    "structure",
    "verify",
    "volume",
    "witness",
]
