"""The declared keywords and attributes are the library's."""

import inspect
import os
import re
import subprocess
import sys
import types
import typing
from pathlib import Path

import polydeg
import pytest
import sympy
from polydeg import _commands, _core

TOP = Path(__file__).resolve().parents[2]
FUNCTIONS = {**_commands.COMMANDS, polydeg.verify: "verify"}


@pytest.mark.parametrize("function", FUNCTIONS)
def test_keywords_are_the_commands_options(function):
    parameters = inspect.signature(function).parameters
    keywords = {name for name, each in parameters.items() if each.kind == each.KEYWORD_ONLY}
    options = {n.replace("-", "_"): values for n, values, _ in _core.options(FUNCTIONS[function])}
    own = {"progress", "A", "b", "A_eq", "b_eq"}
    assert keywords - own == options.keys() - {"skip", "rhs_values"}
    assert len(set(re.findall(r"_options\.\w+", inspect.getsource(function)))) == 1
    assert typing.get_type_hints(function).keys() == {*parameters, "return"}
    for name in keywords - own:
        annotation = parameters[name].annotation
        assert f"\n    {name}: " in function.__doc__
        assert (annotation is bool) == (options[name] == "")
        if typing.get_origin(annotation) is typing.Literal:
            assert set(typing.get_args(annotation)) == set(options[name].split("|"))


def sample_results(folder):
    space, square = polydeg.master_space(2, 2), "0 <= x <= 1; 0 <= y <= 1/2"
    proof, symbols = folder / "proof", {"parameters": "k,l"}
    calls = [
        (polydeg.structure, "x^2 = 4*y^2", {"parametrization": True, "tolerance": 0.1}),
        (polydeg.structure, "x = k; x = l", symbols),
        (polydeg.degree, space, {"certificate": proof, "verify": True, "checkpoint": folder / "c"}),
        (polydeg.degree, space, {"method": "descent", "verify": True}),
        (polydeg.degree, space, {"method": "trees"}),
        (polydeg.degree, space, {"estimate": True}),
        (polydeg.degree, polydeg.master_space(6, 6), {"method": "walk", "time_limit": 0.05}),
        (polydeg.verify, proof, {}),
        (polydeg.verify, proof, {"input": "x = y"}),
        (polydeg.volume, square, {"verify": True}),
        (polydeg.volume, square, {"digits": 5, "tolerance": 0.1}),
        (polydeg.volume, [[0, 0], [2**40, 1], [3, 1]], {"method": "graph"}),
        (polydeg.components, "x^2 = 4*y^2; x*z = z", {"parametrization": True}),
        (polydeg.components, "x = k; x = l", symbols),
        (polydeg.components, polydeg.master_space(2, 3), {}),
        (polydeg.hull, "x*z = y^2; w = x", {"incidence": True}),
        (polydeg.hull, square, {"to": "svg", "with_points": True}),
        (polydeg.hull, [[0], [1]], {}),
        (polydeg.ehrhart, square, {}),
        (polydeg.hilbert, "x^3 = y^2", {"weights": {"x": 2, "y": 3}}),
        (polydeg.snf, [[1, 2], [3, 4]], {"transforms": True, "backend": "cpu"}),
        (polydeg.witness, "x*z = y^2", {}),
        (polydeg.witness, "x*z = y^2", {"output": folder / "points"}),
        (polydeg.mixed_volume, "x + y + 1; x*y + 2", {}),
        (polydeg.solve, "x^2 + y^2 = 5; x*y = 2", {"precondition": True}),
        (polydeg.solve, "x*y; x*(y - 1)*(x - 1)", {"output": folder / "points"}),
        (polydeg.solve, "(x - 1)*(x - 1 - 1e-30)", {}),
        (polydeg.prevariety, "x + y + 1", {}),
        (polydeg.prevariety, "x + y + 1", {"to": "gfan"}),
        (polydeg.precondition, "x^2 + y; x^2 + x", {}),
        (polydeg.multiplicity, "x^2; y^3", {"at": [0, 0]}),
    ]
    for function, problem, options in calls:
        try:
            yield function(problem, **options)
        except (polydeg.Incomplete, polydeg.Rejected) as error:
            yield error.result
    yield polydeg.devices()
    yield from polydeg.each(polydeg.snf, [[[1]]])


def matches(value, annotation, seen):
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is types.UnionType:
        return any(matches(value, each, seen) for each in arguments)
    if origin is list:
        return type(value) is list and all(matches(v, arguments[0], seen) for v in value)
    if isinstance(value, polydeg.Result):
        declared = typing.get_type_hints(type(value))
        for key in value.keys():  # noqa: SIM118, since a result is no dict
            assert matches(value[key], declared[key], seen), (type(value), key, value[key])
            seen.add(key)
    return type(value) is (origin or annotation)


@pytest.mark.filterwarnings("ignore::polydeg.Note")
def test_attributes_are_the_commands_keys(tmp_path):
    seen = set()
    for result in sample_results(tmp_path):
        assert matches(result, type(result), seen) and type(result) is not polydeg.Result
    kinds = [kind for kind in vars(polydeg.results).values() if inspect.isclass(kind)]
    declared = {key for kind in kinds for key in vars(kind).get("__annotations__", {})}
    # These need a device, lost paths, or a rare kind of torsion.
    rare = {"host_cells", "finished_on_host", "missing", "translates"}
    rare |= {f"device_{count}" for count in ("cells", "launches", "seconds", "bytes")}
    assert {key for key in declared if not key.startswith("_")} - seen <= rare


def test_mypy_sees_them(tmp_path):
    (tmp_path / "use.py").write_text(
        "import polydeg\n"
        "polydeg.volume([[0], [1]], metod='walk')\n"
        "polydeg.volume([[0], [1]], method='wlak')\n"
        "polydeg.degree('x = y').degre\n"
        "polydeg.degree('x = y', certificate=True)\n"
        "count: int = polydeg.solve('x', torus=True).paths.tracked\n"
        "facets: list[list[int]] = next(polydeg.each(polydeg.hull, [])).facets\n"
    )
    run = [sys.executable, "-m", "mypy", "--strict", "use.py"]
    environment = {**os.environ, "MYPYPATH": str(TOP / "python"), "PYTHONPATH": ""}
    found = subprocess.run(run, cwd=tmp_path, env=environment, capture_output=True, text=True)
    lines = {line.split(":")[1] for line in found.stdout.splitlines() if ": error:" in line}
    assert lines == {"2", "3", "4", "5"}, found.stdout + found.stderr


def test_a_series_is_a_formula():
    t = sympy.Symbol("t")
    for series in (
        polydeg.ehrhart("0 <= x <= 1/2; 0 <= y <= 3", terms=8),
        polydeg.hilbert("x^3 = y^2", weights={"x": 2, "y": 3}, terms=8),
        polydeg.ehrhart("1 <= x <= 0", terms=8),
    ):
        expansion = sympy.series(sympy.sympify(series), t, 0, 8).removeO()
        assert [expansion.coeff(t, k) for k in range(8)] == series.terms
    cusp = polydeg.hilbert("x^3 = y^2", weights={"x": 2, "y": 3})
    assert cusp._repr_latex_() == r"$\displaystyle \frac{1 - t + t^{2}}{(1 - t)}$"
    assert cusp.normalization.to_sympy() == 1 / (1 - t)
    assert r"\cdots" in polydeg.ehrhart([[0], [100 / 125]]).to_latex(most_terms=3)


def test_a_hull_draws_itself_where_it_can():
    for dimension in range(5):
        cube = [[k >> bit & 1 for bit in range(4)] for k in range(1 << dimension)]
        picture = polydeg.hull(cube)._repr_svg_()
        assert (picture is not None and picture.startswith("<svg")) == (dimension in (2, 3))
    assert "dimension 3" in polydeg.hull("x*y = z*w; u = x")._repr_svg_()
