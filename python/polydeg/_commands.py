"""A function for each command. Keywords are the command's flags, with `_` for `-`."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._call import call
from ._errors import InputError
from ._problem import Source, region
from ._result import Result


@dataclass(frozen=True, repr=False)
class Problem(Source):
    """A file or a member of a family, which any function takes as its input."""

    output: str | None = None

    @property
    def text(self) -> str:
        """The system, as `polydeg generate` prints it."""
        return str(call("generate", self, {"to": self.output}).text)

    def __repr__(self) -> str:
        return f"<polydeg.Problem {os.fsdecode(self.data)} {self.size}".rstrip() + ">"


def read(path: str | os.PathLike[str], /, **options: Any) -> Problem:
    """A file as an input, with options such as `format`. Each call that takes it reads it.

    >>> polydeg.degree(polydeg.read("examples/table-3x3.mat")).degree
    6
    """
    if not Path(path).exists():
        raise InputError(f"{path}: there is no such file")
    return Problem("file", os.fsencode(os.path.abspath(path)), options=options)


def generate(family: str, size: int | str, /, *, to: str | None = None) -> Problem:
    """A member of a family of systems. Its `text` is in the format `to`.

    >>> polydeg.mixed_volume(polydeg.generate("cyclic", 5)).mixed_volume
    70
    """
    return Problem("family", family.encode(), str(size), output=to)


def master_space(m: int, k: int, /) -> Problem:
    """The master space of C^3/(Z_m x Z_k).

    >>> polydeg.degree(polydeg.master_space(3, 4)).degree
    26762
    """
    return generate("master-space", f"{m}x{k}")


def structure(problem: Any, /, **options: Any) -> Result:
    """The dimension and the components of a binomial system, in the torus.

    >>> polydeg.structure("x^2 = 4*y^2").components
    2
    """
    return call("structure", problem, options)


def degree(problem: Any, /, **options: Any) -> Result:
    """The exact degree of a binomial system. A matrix gives x^row = 1, or `rhs`.

    >>> result = polydeg.degree("x*z = y^2; y*w = z^2", verify=True)
    >>> result.degree, result.verified
    (3, True)
    """
    return call("degree", problem, options)


def components(problem: Any, /, **options: Any) -> Result:
    """Every irreducible component of what `degree` takes, also those with zero coordinates.

    >>> result = polydeg.components("x*z = y^2; y*w = z^2")
    >>> result.count, result.summary
    (2, [[2, 3, 1], [2, 1, 1]])
    >>> polydeg.components("x*y = k*x; y^2 = l", parameters={"k": None, "l": 4}).count
    2
    """
    return call("components", problem, options)


def hilbert(problem: Any, /, **options: Any) -> Result:
    """The Hilbert series of what `degree` takes. `weights` maps variables to their degrees.

    >>> result = polydeg.hilbert("x^3 = y^2", weights={"x": 2, "y": 3}, terms=6)
    >>> result.terms, result.normal
    ([1, 0, 1, 1, 1, 1], False)
    """
    return call("hilbert", problem, options)


def _polytope(problem: Any, A: Any, b: Any, A_eq: Any, b_eq: Any) -> Any:
    if all(part is None for part in (A, b, A_eq, b_eq)):
        return problem
    if problem is not None:
        raise InputError("give points or constraints, not both")
    return region(A, b, A_eq, b_eq)


def volume(
    problem: Any = None,
    /,
    *,
    A: Any = None,
    b: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    **options: Any,
) -> Result:
    """The exact volume of the hull of points, or of the x with A x <= b and A_eq x = b_eq.

    >>> polydeg.volume([[0, 0], [4, -1], [0.5, 3]]).volume
    Fraction(25, 2)
    >>> polydeg.volume(A=[[-1, 0], [0, -1], [3, 3]], b=[0, 0, 1]).euclidean_volume
    Fraction(1, 18)
    """
    return call("volume", _polytope(problem, A, b, A_eq, b_eq), options)


def hull(
    problem: Any = None,
    /,
    *,
    A: Any = None,
    b: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    **options: Any,
) -> Result:
    """The exact vertices and facets of what `volume` takes, or of a binomial system's polytope.

    >>> polydeg.hull([[0, 0], [2, 0], [0, 2], [1, 1]]).facets
    [[0, 0, 1], [0, 1, 0], [2, -1, -1]]
    """
    return call("hull", _polytope(problem, A, b, A_eq, b_eq), options)


def ehrhart(
    problem: Any = None,
    /,
    *,
    A: Any = None,
    b: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    **options: Any,
) -> Result:
    """The series that counts the lattice points in the multiples of what `volume` takes.

    >>> polydeg.ehrhart([[0, 0], [2, 0], [0, 2]], terms=4).terms
    [1, 6, 15, 28]
    """
    return call("ehrhart", _polytope(problem, A, b, A_eq, b_eq), options)


def snf(problem: Any, /, **options: Any) -> Result:
    """The Smith normal form of an integer matrix.

    >>> polydeg.snf([[2, 4], [6, 8]]).invariant_factors
    [2, 4]
    """
    return call("snf", problem, options)


def witness(problem: Any, /, **options: Any) -> Result:
    """A witness set of one component of a binomial system, in floating point.

    >>> len(polydeg.witness("x*z = y^2").points)
    2
    """
    return call("witness", problem, options)


def mixed_volume(problem: Any, /, **options: Any) -> Result:
    """The mixed volume of the Newton polytopes of a square system.

    >>> polydeg.mixed_volume(["x^2 + y + 1", "x*y + 2"]).mixed_volume
    3
    """
    return call("mixed-volume", problem, options)


def solve(problem: Any, /, **options: Any) -> Result:
    """The isolated solutions of a polynomial system, certified where they are regular.

    >>> polydeg.solve(["x^2 + y^2 = 5", "x*y = 2"]).real_count
    4
    """
    return call("solve", problem, options)


def prevariety(problem: Any, /, **options: Any) -> Result:
    """The tropical prevariety of a system.

    >>> polydeg.prevariety("x + y + 1").rays
    [[-1, -1], [0, 1], [1, 0]]
    """
    return call("prevariety", problem, options)


def precondition(problem: Any, /, **options: Any) -> Result:
    """An H-basis of a system, which needs fewer paths, in floating point.

    >>> polydeg.precondition("x^2 + y; x^2 + x").paths_after
    2
    """
    return call("precondition", problem, options)


def multiplicity(problem: Any, /, **options: Any) -> Result:
    """The multiplicity of the solution `at`.

    >>> polydeg.multiplicity("x^2; y^3", at=[0, 0]).multiplicity
    6
    """
    return call("multiplicity", problem, options)


def verify(certificate: str | os.PathLike[str], /, input: Any = None, **options: Any) -> Result:
    """Checks a certificate, and that it is about `input`, if given. Raises `Rejected` if not.

    >>> import os, tempfile
    >>> proof = os.path.join(tempfile.mkdtemp(), "proof.zst")
    >>> _ = polydeg.degree("x^2 = y^3", certificate=proof)
    >>> polydeg.verify(proof, input="x^2 = y^3").value
    3
    """
    return call("verify", input, options, os.fsencode(certificate))


def devices() -> Result:
    """The devices that each backend can use.

    >>> polydeg.devices().devices[0].backend
    'cpu'
    """
    return call("devices", None, {})
