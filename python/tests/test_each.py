"""Many inputs at once."""

import itertools
import random
import subprocess
import sys
import threading

import numpy
import polydeg
import pytest


def polytopes(count):
    generator = random.Random(2)
    return [[[generator.randint(-5, 5) for _ in "xyz"] for _ in range(9)] for _ in range(count)]


@pytest.mark.parametrize("threads", [None, 1, 3])
@pytest.mark.parametrize("kind", [list, iter, numpy.array, lambda all: numpy.array(all) / 4])
def test_each_agrees_with_a_loop(kind, threads):
    results = list(polydeg.each(polydeg.volume, kind(polytopes(300)), threads=threads))
    assert [r.volume for r in results] == [polydeg.volume(p).volume for p in kind(polytopes(300))]
    assert [r.entry for r in results] == list(range(300))


def test_slow_entries_among_quick_ones_keep_their_places():
    sizes = [(3, 6) if k % 150 == 149 else (1, 2 + k % 5) for k in range(600)]
    results = polydeg.each(polydeg.degree, itertools.starmap(polydeg.master_space, sizes))
    assert [r.degree for r in results] == [7029180 if m == 3 else 2 ** (k - 1) for m, k in sizes]


def test_each_is_lazy():
    numbers = itertools.count(1)
    results = polydeg.each(polydeg.volume, ([[0], [k]] for k in numbers), threads=2, skip=5)
    assert next(numbers) == 1
    assert [r.volume for r in itertools.islice(results, 1000)] == list(range(7, 1007))
    assert next(numbers) < 2000


def test_closing_stops_the_work():
    problems = [polydeg.master_space(1, 2), *[polydeg.master_space(6, 6)] * 3]
    results = polydeg.each(polydeg.degree, problems, method="walk")
    assert next(results).degree == 2
    results.close()
    for thread in threading.enumerate():
        if thread.name.startswith("polydeg"):
            thread.join(timeout=100)
            assert not thread.is_alive()


def test_an_unfinished_run_lets_python_exit():
    script = (
        "import polydeg as p\n"
        "kept = p.each(p.degree, ['x = y', *[p.master_space(6, 6)] * 3], method='walk')\n"
        "next(kept)"
    )
    subprocess.run([sys.executable, "-c", script], timeout=100, check=True)


def test_errors_come_in_their_turn():
    mixed = [[[0], [2]], [[0, 1], [2]], {"A": [[1]], "b": [1]}, None, "0 <= x <= 3"]
    results = polydeg.each(polydeg.volume, mixed)
    assert next(results).volume == 2
    with pytest.raises(polydeg.InputError, match="entry 1: row 1"):
        next(results)
    kept = list(polydeg.each(polydeg.volume, mixed, return_errors=True))
    assert [r.entry for r in kept] == [0, 1, 2, 3, 4]
    assert [isinstance(r, polydeg.Error) for r in kept] == [False, True, True, True, False]
    assert "unbounded" in str(kept[2]) and kept[4].volume == 3


def test_a_failing_iterable_loses_no_result():
    def problems():
        yield from polytopes(50)
        raise polydeg.InputError("the user's own")

    seen = []
    with pytest.raises(polydeg.InputError, match=r"^the user's own"):
        seen.extend(polydeg.each(polydeg.hull, problems(), return_errors=True))
    assert len(seen) == 50


def test_notes_point_at_the_caller():
    with pytest.warns(polydeg.Note, match="torus") as notes:
        for _ in polydeg.each(polydeg.snf, [[[1]]], torus=True):
            pass
    assert notes[0].filename == __file__


def test_wrong_use_is_refused_at_once(tmp_path):
    for function, problems, options in [
        (len, [], {}),
        (polydeg.verify, [], {}),
        (polydeg.volume, "x + y", {}),
        (polydeg.volume, tmp_path, {}),
        (polydeg.volume, [], {"certificate": tmp_path / "proof"}),
        (polydeg.volume, [], {"threads": 0}),
    ]:
        with pytest.raises(polydeg.InputError):
            polydeg.each(function, problems, **options)
