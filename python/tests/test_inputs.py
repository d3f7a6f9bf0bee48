"""Every kind of input means what its library means by it."""

import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy
import polydeg
import pytest
import scipy.sparse
import sympy

x, y, z = sympy.symbols("x y z")


class SageNumber:
    """Sage's rationals have methods where Python's have attributes."""

    def __init__(self, top, bottom):
        self.numerator, self.denominator = lambda: top, lambda: bottom


@pytest.mark.parametrize(
    ("number", "value"),
    [
        (0.1, Fraction(1, 10)),
        (1e-300, Fraction(1, 10**300)),
        (numpy.float32(0.1), Fraction(1, 10)),
        (numpy.float64(1 / 3), Fraction("0.3333333333333333")),
        (sympy.Float(1 / 3), Fraction("0.3333333333333333")),
        (numpy.uint64(2**64 - 1), 2**64 - 1),
        (numpy.True_, 1),
        (Decimal("2.50"), Fraction(5, 2)),
        (sympy.Rational(7, 3), Fraction(7, 3)),
        (SageNumber(7, 3), Fraction(7, 3)),
        pytest.param(Fraction(10**9000 + 1, 3**9000), Fraction(10**9000 + 1, 3**9000), id="huge"),
    ],
)
def test_numbers_are_exact(number, value):
    assert polydeg.volume([[0], [number]]).volume == value


class SageResidue(int):
    """An element of GF(5), which Sage lets pass for an index."""

    def base_ring(self):
        return SimpleNamespace(characteristic=lambda: 5)


class SageInfinity(float):
    def base_ring(self):
        raise NotImplementedError


@pytest.mark.parametrize(
    "number",
    [float("nan"), float("inf"), 1j, sympy.sqrt(2), None, "a", SageResidue(2), SageInfinity("inf")],
)
def test_other_numbers_are_refused(number):
    with pytest.raises(polydeg.InputError):
        polydeg.volume([[0], [number]])


class SageVector:
    """Sage's vectors have no `__iter__`."""

    def __init__(self, entries):
        self.entries = entries

    def __len__(self):
        return len(self.entries)

    def __getitem__(self, index):
        return self.entries[index]


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "kind",
    [
        list,
        tuple,
        numpy.array,
        numpy.matrix,
        numpy.float32,
        sympy.Matrix,
        scipy.sparse.csr_array,
        scipy.sparse.coo_matrix,
        lambda rows: [SageVector(row) for row in rows],
    ],
)
def test_matrices_agree_with_sympy(kind):
    generator = random.Random(1)
    for _ in range(10):
        rows = [[generator.randint(-4, 4) for _ in range(3)] for _ in range(3)]
        determinant = abs(sympy.Matrix(rows).det())
        result = polydeg.snf(kind(rows))
        assert (numpy.prod(result.invariant_factors) if result.rank == 3 else 0) == determinant
        if determinant:
            assert polydeg.volume(kind([[0, 0, 0], *rows])).volume == determinant


class SagePolynomial(list):
    """Sage's polynomials in one variable iterate over their coefficients."""

    def exponents(self):
        return [k for k, coefficient in enumerate(self) if coefficient]


@pytest.mark.parametrize("kind", [numpy.poly1d, numpy.polynomial.Polynomial, SagePolynomial])
def test_a_polynomial_is_not_taken_for_a_row_of_exponents(kind):
    for problem in (kind([1, 0, -1]), [kind([1, 0, -1])], [[1, 2, 3], kind([1, 0, -1])]):
        with pytest.raises(polydeg.InputError, match="as a string"):
            polydeg.degree(problem)


def test_a_matrix_has_no_header_and_no_index():
    assert polydeg.volume([[0, 1], [1, 5], [2, 3]]).ambient_dimension == 2
    assert polydeg.snf([[2, 2], [1, 0], [0, 1]]).rows == 3
    assert polydeg.volume(numpy.float32([[0], [0.1]])).volume == Fraction(1, 10)


def test_sparse_entries_add_up_and_may_be_fractions():
    twice = scipy.sparse.coo_matrix(([0.25, 0.25], ([1, 1], [0, 0])), shape=(2, 1))
    assert polydeg.volume(twice).volume == Fraction(1, 2)
    assert polydeg.snf(scipy.sparse.identity(20000, dtype=int)).rank == 20000


@pytest.mark.parametrize("wrong", [[], [1, 2], [[1, 2], [3]], 5, None, ["x", x], {"a": 1}, b"1 2"])
def test_shapeless_input_is_refused(wrong):
    with pytest.raises(ValueError):
        polydeg.volume(wrong)


def test_constraints():
    simplex = polydeg.volume(
        A=-numpy.eye(3), b=numpy.zeros(3), A_eq=[[1, 1, 1]], b_eq=[2], verify=True
    )
    assert (simplex.volume, simplex.dimension, simplex.verified) == (4, 2, True)
    assert polydeg.volume(A=numpy.uint8([[1], [1]]), b=[3, 4], A_eq=[[2]], b_eq=[1]).dimension == 0
    assert polydeg.volume([x >= 0, y >= 0, 3 * x + 3 * y <= 1]).volume == Fraction(1, 9)
    with pytest.raises(polydeg.InputError, match="unbounded"):
        polydeg.volume(A=[[1, 0]], b=[1])
    with pytest.raises(polydeg.InputError, match="rows"):
        polydeg.volume(A=[[1], [-1]], b=[1])


@pytest.mark.parametrize(
    "name", ["I", "i", "pi", "x y", "e", "E", "x_1", "x[1]", "#", "symbol0x", "\u03b1", "2"]
)
def test_a_name_is_never_misread(name):
    odd, other = sympy.Symbol(name), sympy.Symbol("x1")
    result = polydeg.solve([odd**2 + 4, other - sympy.I * odd], variables=[odd, other])
    assert result.variable_names == [name, "x1"]
    assert {(round(s.point[0].imag), round(s.point[1].real)) for s in result.solutions} == {
        (2, -2),
        (-2, 2),
    }


def test_sympy_systems():
    assert polydeg.solve([x**2 + y**2 - 5, sympy.Eq(x * y, 2)]).real_count == 4
    assert polydeg.solve(sympy.Matrix([x * (x - 1), 1 / y - 2])).count == 2
    assert polydeg.solve([x - 1, sympy.Dummy("x") - 2]).variable_names == ["x", "x"]
    assert polydeg.solve([sympy.Poly(y - 1, y, x), sympy.Poly(x, y, x)]).variable_names == [
        "y",
        "x",
    ]
    assert polydeg.structure(x - y, variables=[x, y, z]).dimension == 2
    assert polydeg.degree(x / y**2 - z).degree == 3
    for wrong in (sympy.sin(x), x - sympy.pi, sympy.sqrt(x), x**y, sympy.Ne(x, 1), sympy.true):
        with pytest.raises(polydeg.InputError):
            polydeg.solve([wrong])


def test_lists_of_strings_and_complex_options():
    assert polydeg.solve(["x^2 = 1  # first", "y = x;"]).count == 2
    assert polydeg.multiplicity((x - sympy.I / 2 + 1) ** 3, at=[-1 + 0.5j]).multiplicity == 3
    assert polydeg.multiplicity([x**2, y**3], at=SageVector([0, 0])).multiplicity == 6
    assert polydeg.multiplicity([x**2, y**3], at=sympy.Matrix([0, 0])).multiplicity == 6
    assert polydeg.structure([[1], [2]], rhs=[0.5j, Fraction(-1, 4)]).consistent
    sage_complex = SimpleNamespace(real=lambda: 0, imag=lambda: 0.5)
    assert polydeg.structure([[1], [2]], rhs=[sage_complex, Fraction(-1, 4)]).consistent
    assert not polydeg.structure([[1], [2]], rhs=numpy.array([2, 5])).consistent


def test_files(tmp_path):
    path = tmp_path / "odd name.txt"
    path.write_text("0 2 0\n0 0 3\n")
    assert polydeg.volume(path, transpose=True).volume == 6
    assert polydeg.volume(polydeg.read(str(path), transpose=True)).volume == 6
    for missing in (lambda: polydeg.read("missing"), lambda: polydeg.snf(Path("missing"))):
        with pytest.raises(polydeg.InputError, match="missing"):
            missing()
    assert "amb_space" in polydeg.generate("master-space", "2x2", to="normaliz").text


def test_a_real_option_may_be_a_fraction():
    with pytest.raises(polydeg.Incomplete, match=r"time limit of 0\.125 s"):
        polydeg.degree(polydeg.master_space(6, 6), method="walk", time_limit=Fraction(1, 8))
    with pytest.raises(polydeg.InputError, match="whole number"):
        polydeg.degree("x - y", threads=Fraction(3, 2))


def test_arrays_agree_with_their_text():
    generator = random.Random(3)
    for _ in range(200):
        rows = [
            [generator.gauss(0, 1) * 10 ** generator.randint(-30, 30) for _ in "xy"] for _ in "abc"
        ]
        rows[0][0] = generator.choice([0.0, -0.0, 5e-324, 1e16, 1e22, -(2**63), 2**63 - 1, 100.0])
        text = "\n".join(", ".join(map(repr, row)) for row in rows)
        result = polydeg.volume(rows)
        assert result.read_as.startswith("array")
        assert result.volume == polydeg.volume(text, format="matrix", decimal="point").volume
    for rows in (numpy.eye(2), numpy.int8([[1]]), [[Fraction(1, 3)]], numpy.float32([[0.1]])):
        assert polydeg.volume(rows).read_as.startswith("array")
    assert polydeg.volume(A=[[1], [-1]], b=[1, 0], A_eq=[[2]], b_eq=[1]).read_as.startswith("array")
    assert polydeg.volume([[5], [0], [2]], header=True).volume == 2
    with pytest.raises(polydeg.InputError):
        polydeg.volume(numpy.ma.masked_array([[0], [1], [9]], [[0], [0], [1]]))


def test_slips_do_not_pass(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("data").mkdir()
    Path("data/quintic").write_text("0\n5\n")
    with pytest.raises(polydeg.InputError, match="name of a file"):
        polydeg.volume("data/quintic")
    assert polydeg.volume(Path("data/quintic")).volume == 5
    for name in ("certificate", "cells", "checkpoint", "rhs"):
        for wrong in (True, 1):
            with pytest.raises(polydeg.InputError):
                polydeg.degree([[1, 2]], **{name: wrong})
    assert polydeg.degree("x = y^2", certificate=False).degree == 2
    with pytest.raises(polydeg.InputError, match="transpose"):
        polydeg.volume(A=[[1], [-1]], b=[1, 1], transpose=True)
    with pytest.raises(polydeg.InputError, match="null"):
        polydeg.degree("x = y", seed="1\0threads")
    with pytest.raises(polydeg.InputError):
        polydeg.volume(numpy.arange(24).reshape(2, 4, 3))
    assert [path.name for path in Path().iterdir()] == ["data"]


def test_the_mixed_volume_of_lists_of_points():
    generator = numpy.random.default_rng(4)
    for _ in range(10):
        points = generator.integers(-3, 4, (6, 3))
        volume = polydeg.volume(points)
        assert polydeg.mixed_volume(numpy.array([points] * 3)).mixed_volume == volume.volume
    assert polydeg.mixed_volume([[[0], [3]]]).mixed_volume == 3
    with pytest.raises(polydeg.InputError):
        polydeg.mixed_volume([[[0, 0], [1, 0]], [[0, 0], [0, 0.5]]])
