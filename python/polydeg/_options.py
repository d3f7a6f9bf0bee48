"""The keywords of each function. A test holds them to the library's table of options."""

import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypedDict

from ._progress import ProgressChoice

Real: TypeAlias = float | Fraction
FileName: TypeAlias = str | os.PathLike[str]
Answer: TypeAlias = bool | Literal["auto", "yes", "no"]
Backend: TypeAlias = Literal["auto", "cpu", "opencl", "cuda"]
Glpk: TypeAlias = Literal["all", "sample", "off"]
DualSpaceMethod: TypeAlias = Literal["auto", "macaulay", "closedness"]
PointFormat: TypeAlias = Literal["text", "json", "phc"]


class Reading(TypedDict, total=False):
    format: str
    decimal: Literal["auto", "point", "comma"]
    inequalities: bool
    layout: Literal["auto", "linprog", "qhull", "cdd"]
    equations: int
    toric: bool
    variables: str | Iterable[Any]
    parameters: str | Iterable[Any] | Mapping[Any, Any]
    header: Answer
    index_column: Answer
    transpose: bool


class SystemReading(Reading, total=False):
    gradient: bool
    rhs: FileName | Iterable[Any]


class Running(TypedDict, total=False):
    time_limit: Real
    threads: int
    seed: int
    progress: ProgressChoice


class _OnPolytope(Reading, Running, total=False):
    tolerance: Real


class _OnSystem(SystemReading, Running, total=False):
    pass


class _Tuning(TypedDict, total=False):
    vectors: Literal["auto", "portable", "avx2", "avx512"]
    width: str | int


class _Devices(TypedDict, total=False):
    backend: Backend
    device: int | str | Iterable[int]
    device_threads: int
    device_lanes: int


class _FindsVolume(_Devices, _Tuning, total=False):
    certificate: FileName
    verify: bool
    glpk: Glpk
    cells: FileName
    estimate: bool
    memory: int | str
    checkpoint: FileName
    checkpoint_every: Real
    arith: Literal["exact", "f64", "f32"]
    gpu_after: Real
    device_local_bytes: int
    lifting_range: int


class _FindsSeries(_Tuning, total=False):
    method: Literal["auto", "walk", "descent"]
    terms: int
    memory: int | str
    checkpoint: FileName
    backend: Backend


class _WritesPoints(TypedDict, total=False):
    to: PointFormat
    output: FileName
    with_points: bool


class StructureOptions(_OnSystem, total=False):
    parametrization: bool
    tolerance: Real


class DegreeOptions(_OnSystem, _FindsVolume, total=False):
    method: Literal["auto", "walk", "descent", "signed", "graph", "trees"]


class ComponentsOptions(_OnSystem, total=False):
    parametrization: bool


class VolumeOptions(_OnPolytope, _FindsVolume, total=False):
    method: Literal["auto", "walk", "descent", "signed", "graph"]
    digits: int


class HullOptions(_OnSystem, total=False):
    incidence: bool
    tolerance: Real
    to: Literal["text", "json", "ext", "ine", "normaliz", "off", "svg"]
    with_cells: bool
    with_points: bool


class EhrhartOptions(_OnPolytope, _FindsSeries, total=False):
    pass


class HilbertOptions(_OnSystem, _FindsSeries, total=False):
    weights: str | Mapping[Any, int]


class SnfOptions(Reading, Running, _Devices, total=False):
    transforms: bool
    gradient: bool


class VerifyOptions(_OnSystem, total=False):
    claim: Literal["auto", "degree", "volume"]
    glpk: Glpk
    plain: bool
    memory: int | str


class WitnessOptions(_OnSystem, _WritesPoints, _Tuning, total=False):
    component: int


class MixedVolumeOptions(_OnSystem, _Tuning, total=False):
    method: Literal["auto", "tree", "homotopy"]
    cells: FileName
    with_origin: bool
    lifting_range: int


class SolveOptions(_OnSystem, _WritesPoints, total=False):
    method: DualSpaceMethod
    torus: bool
    start: Literal["auto", "polyhedral", "total-degree", "binomial"]
    precondition: bool
    iterations: int
    tolerance: Real


class PrevarietyOptions(_OnSystem, total=False):
    method: Literal["dynamic", "static"]
    convention: Literal["min", "max"]
    rays_only: bool
    to: Literal["text", "json", "gfan"]


class PreconditionOptions(_OnSystem, total=False):
    method: DualSpaceMethod
    iterations: int
    tolerance: Real
    to: Literal["poly", "bertini", "text", "json"]


class MultiplicityOptions(_OnSystem, total=False):
    at: Any
    tolerance: Real
