"""A function for each command. Keywords are the command's flags, with `_` for `-`."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _options, results
from ._call import call
from ._errors import InputError
from ._problem import Source, region
from ._result import Result
from ._signature import takes

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Problem(Source):
    """A file or a member of a family, which any function takes as its input."""

    output: str | None = None

    @property
    def text(self) -> str:
        """The system, as `polydeg generate` prints it."""
        return str(call("generate", Result, self, {"to": self.output})["text"])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and vars(self) == vars(other)

    def __repr__(self) -> str:
        return f"<polydeg.Problem {os.fsdecode(self.data)} {self.more.decode()}".rstrip() + ">"


@takes(_options.SystemReading, "degree")
def read(path: str | os.PathLike[str], /, **options: "Unpack[_options.SystemReading]") -> Problem:
    """A file as an input, with options such as `format`. Each call that takes it reads it.

    >>> polydeg.degree(polydeg.read("examples/table-3x3.mat")).degree
    6
    """
    if not Path(path).exists():
        raise InputError(f"{path}: there is no such file")
    return Problem("file", os.fsencode(os.path.abspath(path)), options=dict(options))


def generate(family: str, size: int | str, /, *, to: str | None = None) -> Problem:
    """A member of a family of systems. Its `text` is in the format `to`.

    >>> polydeg.mixed_volume(polydeg.generate("cyclic", 5)).mixed_volume
    70
    """
    problem = Problem("family", family.encode(), str(size).encode())
    problem.output = to
    return problem


def master_space(m: int, k: int, /) -> Problem:
    """The master space of C^3/(Z_m x Z_k).

    >>> polydeg.degree(polydeg.master_space(3, 4)).degree
    26762
    """
    return generate("master-space", f"{m}x{k}")


@takes(_options.StructureOptions, "structure")
def structure(problem: Any, /, **options: "Unpack[_options.StructureOptions]") -> results.Structure:
    """The dimension and the components of a binomial system, in the torus.

    >>> polydeg.structure("x^2 = 4*y^2").components
    2
    """
    return call("structure", results.Structure, problem, options)


@takes(_options.DegreeOptions, "degree")
def degree(problem: Any, /, **options: "Unpack[_options.DegreeOptions]") -> results.Degree:
    """The exact degree of a binomial system. A matrix gives x^row = 1, or `rhs`.

    >>> result = polydeg.degree("x*z = y^2; y*w = z^2", verify=True)
    >>> result.degree, result.verified
    (3, True)
    """
    return call("degree", results.Degree, problem, options)


@takes(_options.ComponentsOptions, "components")
def components(
    problem: Any, /, **options: "Unpack[_options.ComponentsOptions]"
) -> results.Components:
    """Every irreducible component of what `degree` takes, also those with zero coordinates.

    >>> result = polydeg.components("x*z = y^2; y*w = z^2")
    >>> result.count, result.summary
    (2, [[2, 3, 1], [2, 1, 1]])
    >>> polydeg.components("x*y = k*x; y^2 = l", parameters={"k": None, "l": 4}).count
    2
    """
    return call("components", results.Components, problem, options)


@takes(_options.HilbertOptions, "hilbert")
def hilbert(problem: Any, /, **options: "Unpack[_options.HilbertOptions]") -> results.Hilbert:
    """The Hilbert series of what `degree` takes. `weights` maps variables to their degrees.

    >>> result = polydeg.hilbert("x^3 = y^2", weights={"x": 2, "y": 3}, terms=6)
    >>> result.terms, result.normal
    ([1, 0, 1, 1, 1, 1], False)
    """
    return call("hilbert", results.Hilbert, problem, options)


def _polytope(problem: Any, A: Any, b: Any, A_eq: Any, b_eq: Any) -> Any:
    if A is b is A_eq is b_eq is None:
        return problem
    if problem is not None:
        raise InputError("give points or constraints, not both")
    return region(A, b, A_eq, b_eq)


@takes(_options.VolumeOptions, "volume")
def volume(
    problem: Any = None,
    /,
    *,
    A: Any = None,
    b: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    **options: "Unpack[_options.VolumeOptions]",
) -> results.Volume:
    """The exact volume of the hull of points, or of the x with A x <= b and A_eq x = b_eq.

    >>> polydeg.volume([[0, 0], [4, -1], [0.5, 3]]).volume
    Fraction(25, 2)
    >>> polydeg.volume(A=[[-1, 0], [0, -1], [3, 3]], b=[0, 0, 1]).euclidean_volume
    Fraction(1, 18)
    """
    return call("volume", results.Volume, _polytope(problem, A, b, A_eq, b_eq), options)


@takes(_options.HullOptions, "hull")
def hull(
    problem: Any = None,
    /,
    *,
    A: Any = None,
    b: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    **options: "Unpack[_options.HullOptions]",
) -> results.Hull:
    """The exact vertices and facets of what `volume` takes, or of a binomial system's polytope.

    >>> polydeg.hull([[0, 0], [2, 0], [0, 2], [1, 1]]).facets
    [[0, 0, 1], [0, 1, 0], [2, -1, -1]]
    """
    return call("hull", results.Hull, _polytope(problem, A, b, A_eq, b_eq), options)


@takes(_options.EhrhartOptions, "ehrhart")
def ehrhart(
    problem: Any = None,
    /,
    *,
    A: Any = None,
    b: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    **options: "Unpack[_options.EhrhartOptions]",
) -> results.Ehrhart:
    """The series that counts the lattice points in the multiples of what `volume` takes.

    >>> polydeg.ehrhart([[0, 0], [2, 0], [0, 2]], terms=4).terms
    [1, 6, 15, 28]
    """
    return call("ehrhart", results.Ehrhart, _polytope(problem, A, b, A_eq, b_eq), options)


@takes(_options.SnfOptions, "snf")
def snf(problem: Any, /, **options: "Unpack[_options.SnfOptions]") -> results.SmithForm:
    """The Smith normal form of an integer matrix.

    >>> polydeg.snf([[2, 4], [6, 8]]).invariant_factors
    [2, 4]
    """
    return call("snf", results.SmithForm, problem, options)


@takes(_options.WitnessOptions, "witness")
def witness(problem: Any, /, **options: "Unpack[_options.WitnessOptions]") -> results.Witness:
    """A witness set of one component of a binomial system, in floating point.

    >>> len(polydeg.witness("x*z = y^2").points)
    2
    """
    return call("witness", results.Witness, problem, options)


@takes(_options.MixedVolumeOptions, "mixed-volume")
def mixed_volume(
    problem: Any, /, **options: "Unpack[_options.MixedVolumeOptions]"
) -> results.MixedVolume:
    """The mixed volume of a square system's Newton polytopes, or of lists of points.

    >>> polydeg.mixed_volume(["x^2 + y + 1", "x*y + 2"]).mixed_volume
    3
    >>> polydeg.mixed_volume([[[0, 0], [2, 0]], [[0, 0], [0, 3], [1, 1]]]).mixed_volume
    6
    """
    return call("mixed-volume", results.MixedVolume, problem, options)


@takes(_options.SolveOptions, "solve")
def solve(problem: Any, /, **options: "Unpack[_options.SolveOptions]") -> results.Solutions:
    """The isolated solutions of a polynomial system, certified where they are regular.

    >>> polydeg.solve(["x^2 + y^2 = 5", "x*y = 2"]).real_count
    4
    """
    return call("solve", results.Solutions, problem, options)


@takes(_options.PrevarietyOptions, "prevariety")
def prevariety(
    problem: Any, /, **options: "Unpack[_options.PrevarietyOptions]"
) -> results.Prevariety:
    """The tropical prevariety of a system.

    >>> polydeg.prevariety("x + y + 1").rays
    [[-1, -1], [0, 1], [1, 0]]
    """
    return call("prevariety", results.Prevariety, problem, options)


@takes(_options.PreconditionOptions, "precondition")
def precondition(
    problem: Any, /, **options: "Unpack[_options.PreconditionOptions]"
) -> results.HBasis:
    """An H-basis of a system, which needs fewer paths, in floating point.

    >>> polydeg.precondition("x^2 + y; x^2 + x").paths_after
    2
    """
    return call("precondition", results.HBasis, problem, options)


@takes(_options.MultiplicityOptions, "multiplicity")
def multiplicity(
    problem: Any, /, **options: "Unpack[_options.MultiplicityOptions]"
) -> results.Multiplicity:
    """The multiplicity of the solution `at`.

    >>> polydeg.multiplicity("x^2; y^3", at=[0, 0]).multiplicity
    6
    """
    return call("multiplicity", results.Multiplicity, problem, options)


@takes(_options.VerifyOptions, "verify")
def verify(
    certificate: str | os.PathLike[str],
    /,
    input: Any = None,
    **options: "Unpack[_options.VerifyOptions]",
) -> results.Verdict:
    """Checks a certificate, and that it is about `input`, if given. Raises `Rejected` if not.

    >>> import os, tempfile
    >>> proof = os.path.join(tempfile.mkdtemp(), "proof.zst")
    >>> _ = polydeg.degree("x^2 = y^3", certificate=proof)
    >>> polydeg.verify(proof, input="x^2 = y^3").value
    3
    """
    return call("verify", results.Verdict, input, options, os.fsencode(certificate))


def devices() -> results.Devices:
    """The devices that each backend can use.

    >>> polydeg.devices().devices[0].backend
    'cpu'
    """
    return call("devices", results.Devices, None, {})


# Those that take one problem, with their commands.
COMMANDS: dict[Callable[..., Result], str] = {
    function: function.__name__.replace("_", "-")
    for function in (
        structure,
        degree,
        components,
        hilbert,
        volume,
        hull,
        ehrhart,
        snf,
        witness,
        mixed_volume,
        solve,
        prevariety,
        precondition,
        multiplicity,
    )
}
