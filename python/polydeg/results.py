"""The attributes of each result, which a test holds to what the library gives.

Those that the options did not ask for, or that do not apply, are missing: `"key" in result` tells.
"""

from fractions import Fraction
from typing import TypeAlias

from ._call import call
from ._result import Result
from ._series import Series

Rational: TypeAlias = int | Fraction


class Root(Result, under="roots"):
    """`name` stands for each root of this order."""

    name: str
    order: int
    of: str


class Coordinate(Result, under="coordinates"):
    variable: str
    value: str


class Parametrization(Result, under="parametrization"):
    """The solutions as monomials in free parameters."""

    parameters: list[str]
    roots: list[Root]
    coordinates: list[Coordinate]
    exponents: list[list[int]]


class _FromInput(Result):
    read_as: str
    entry: int  # from `each`


class _Computed(_FromInput):
    exact: bool
    seconds: float


class Verdict(_FromInput, under="verification"):
    """What the verifier has proven, or why not."""

    verified: bool
    reason: str
    problem: str
    value: Rational | None
    proof: str
    dimension: int
    ambient_dimension: int
    equations: int
    variables: int
    components: int
    points: int
    constraints: int
    input_checked: bool
    cells: int
    facets: int
    glpk: str
    glpk_cells: int
    glpk_rays: int
    glpk_skipped: int
    seconds: float


class Structure(_FromInput):
    """The solution set of a binomial system, in the torus."""

    consistent: bool
    variables: int
    equations: int
    rank: int
    dimension: int
    components: int
    invariant_factors: list[int]
    torus: bool
    conditions: list[str]
    parametrization: Parametrization
    tolerance: float
    log_distance: float
    exactly_consistent: bool


class _OfPolytope(_Computed):
    points: int
    inequalities: int
    equations: int
    dropped_equations: int
    ambient_dimension: int
    dimension: int


class _OnDevices(Result):
    backend: str
    device: str
    device_cells: int
    device_launches: int
    device_seconds: float
    device_bytes: int
    setup_seconds: float


class _VolumeRun(_Computed, _OnDevices):
    cells: int | None
    method: str
    arith: str
    seed: int
    threads: int
    host_cells: int
    verified: bool
    verification: Verdict
    resumed: bool
    saves: int
    save_seconds: float
    estimate: Rational
    standard_error: Rational
    lower_bound: Rational


class Degree(Structure, _VolumeRun):
    """`degree` is of one component, and `total_degree` of them all."""

    degree: int
    total_degree: int


class Volume(_OfPolytope, _VolumeRun):
    """`volume` is normalized: a least lattice simplex has 1."""

    volume: Rational
    euclidean_volume: Rational
    euclidean_decimal: str
    volume_decimal: str
    lattice_index: int


class Component(Result, under="components"):
    """`count` components on which exactly the variables in `zeros` vanish."""

    zeros: list[str]
    dimension: int
    degree: int
    count: int
    translates: int
    parametrization: Parametrization


class Components(_Computed):
    """`summary` has rows of dimension, degree and count."""

    variables: int
    equations: int
    variable_names: list[str]
    conditions: list[str]
    components: list[Component] | None
    summary: list[list[int]]
    count: int
    dimension: int
    degree: int


class Hull(_OfPolytope):
    """Facets are rows b a1 ... an for b + a x >= 0. In dimension 2 or 3, a notebook draws it."""

    vertex_count: int
    facet_count: int
    vertices: list[list[Rational]]
    facets: list[list[int]]
    affine_hull: list[list[int]]
    incidence: list[list[int]]
    vertex_rows: list[int]
    facet_rows: list[int]
    variable_names: list[str]
    vertex_names: list[str]
    facet_variables: list[list[str]]
    facets_through_origin: int
    text: str

    def _repr_svg_(self) -> str | None:
        if "text" in self and self.text.startswith("<svg"):
            return self.text
        if "vertices" not in self or self.dimension not in (2, 3):
            return None
        return call("hull", Hull, self.vertices, {"to": "svg"}).text


class _Counting(Series, _Computed):
    terms: list[int]
    period: int
    polynomial: list[list[Rational]]
    polynomial_from: int
    method: str
    cells: int


class Ehrhart(_OfPolytope, _Counting):
    """The coefficient of t^n counts the lattice points in n times the polytope."""

    volume: Rational
    lattice_points: int


class Hilbert(Structure, _Counting):
    """The coefficient of t^n counts the independent monomials of degree n."""

    normal: bool | None
    homogenized: bool
    palindromic: bool
    weights: list[int]
    normalization: Series


class SmithForm(_Computed, _OnDevices):
    """P A Q is diagonal, with the invariant factors."""

    rows: int
    columns: int
    rank: int
    invariant_factors: list[int]
    P: list[list[int]]
    Q: list[list[int]]
    finished_on_host: bool


class Witness(Structure, _Computed):
    """The points of a component on a slice, whose rows c mean c0 + c1 x1 + ... = 0."""

    variable_names: list[str]
    component: int
    degree: int
    count: int
    missing: int
    paths_tracked: int
    residual: float
    slice: list[list[complex]]
    points: list[list[complex]]
    seed: int
    text: str
    output: str


class MixedVolume(_FromInput):
    mixed_volume: int
    lower_bound: int
    cells: int
    method: str
    variables: int
    with_origin: bool
    seed: int
    seconds: float


class Solution(Result, under="solutions nonisolated"):
    """`real` is None where that is undecided."""

    point: list[complex]
    real: bool | None
    certified: bool
    multiplicity: int | None
    residual: float
    digits: list[list[str]]


class Paths(Result, under="paths"):
    tracked: int
    diverged: int
    failed: int
    filtered: int


class Solutions(_FromInput):
    """The isolated solutions, and apart from them any points found on larger components."""

    variable_names: list[str]
    count: int
    real_count: int
    undecided_real_count: int
    certified_count: int
    nonisolated_count: int
    solutions: list[Solution]
    nonisolated: list[Solution]
    proven_complete: bool
    completeness: str
    paths: Paths
    start: str
    torus: bool
    denominators: int
    preconditioned: bool
    seed: int
    seconds: float
    text: str
    output: str


class Prevariety(_FromInput):
    """Each of the `cones` lists its rays by their numbers."""

    convention: str
    variable_names: list[str]
    ambient_dimension: int
    lineality_dimension: int
    lineality_space: list[list[int]]
    dimension: int
    ray_count: int
    rays: list[list[int]]
    f_vector: list[int]
    cones: list[list[int]]
    maximal_cones: int
    maximal_cones_by_dimension: dict[int, int]
    intersections: int
    method: str
    seconds: float
    text: str


class HBasis(_Computed):
    """An equivalent system that needs fewer paths."""

    variable_names: list[str]
    polynomials: list[str]
    higher_polynomials: list[str]
    hilbert_function: list[int]
    paths_before: int
    paths_after: int
    complete: bool
    method: str
    tolerance: float
    text: str


class Multiplicity(_FromInput):
    variable_names: list[str]
    multiplicity: int
    depth: int
    breadth: int
    hilbert_function: list[int]
    tolerance: float
    exact: bool


class Device(Result, under="devices"):
    backend: str
    index: int
    name: str
    driver: str
    gpu: bool
    integrated: bool
    units: int


class MissingBackend(Result, under="unavailable"):
    backend: str
    reason: str


class Devices(Result):
    devices: list[Device]
    unavailable: list[MissingBackend]
