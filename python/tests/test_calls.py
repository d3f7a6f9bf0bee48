"""Results, exceptions, threads and signals."""

import doctest
import json
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import polydeg
import pytest

TOP = Path(__file__).resolve().parents[2]
ENDLESS = polydeg.master_space(6, 6)


def command(*words, text):
    run = [sys.executable, "-m", "polydeg", *words, "-"]
    return subprocess.run(run, input=text, capture_output=True, text=True, check=True).stdout


def without_times(text):
    return re.sub(r"[0-9.]+ s\b|^read as.*", "", text).strip()


@pytest.mark.parametrize(
    "name", ["structure", "degree", "snf", "witness", "solve", "prevariety", "mixed_volume"]
)
def test_a_result_is_the_commands(name):
    text = "x^2 = 2*y; y^2 = 3*x"
    result = getattr(polydeg, name)(text, threads=1)
    words = (name.replace("_", "-"), "--threads", "1")
    assert without_times(str(result)) == without_times(command(*words, text=text))
    assert set(json.loads(command(*words, "--json", text=text))) == set(result.keys()) - {"text"}
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, str(copy), copy.to_dict().keys()) == (result, str(result), dict(result).keys())


def test_types():
    solution = polydeg.solve("x^2 = -4").to_dict()["solutions"][0]
    assert type(solution) is dict and solution["point"][0] in (2j, -2j)
    assert type(polydeg.witness("x*z = y^2").slice[0][0]) is complex
    assert polydeg.snf([[10**5000]]).invariant_factors == [10**5000]
    assert (
        polydeg.structure("x = 2", parametrization=True).parametrization.coordinates[0].value == "2"
    )
    with pytest.raises(AttributeError, match="dimension"):
        _ = polydeg.structure("x = 2").degree


def test_exit_codes(tmp_path):
    polydeg.degree("x^2 = y^3", certificate=tmp_path / "proof")
    with pytest.raises(polydeg.Rejected, match="another problem") as rejected:
        polydeg.verify(tmp_path / "proof", input="x^2 = y^5")
    assert rejected.value.result.verified is False
    with pytest.raises(polydeg.InputError, match="sede"):
        polydeg.degree("x = y", sede=1)
    with pytest.raises(polydeg.Failed):
        polydeg.degree("x = y", certificate="/dev/full")
    with pytest.raises(polydeg.Incomplete) as stopped:
        polydeg.degree(ENDLESS, method="walk", time_limit=0.6)
    assert pickle.loads(pickle.dumps(stopped.value)).result.lower_bound >= 0


def test_notes_become_warnings():
    with pytest.warns(polydeg.Note, match="torus") as notes:
        polydeg.snf([[1]], torus=True)
    assert notes[0].filename == __file__


@pytest.mark.parametrize(
    "work",
    [
        lambda **options: polydeg.degree(ENDLESS, **options),
        lambda **options: polydeg.degree(ENDLESS, verify=True, **options),
        lambda **options: polydeg.mixed_volume(polydeg.generate("cyclic", 22), **options),
    ],
)
def test_another_thread_runs_and_can_press_ctrl_c(work):
    started = threading.Event()
    presser = threading.Thread(
        target=lambda: started.wait() and os.kill(os.getpid(), signal.SIGINT)
    )
    presser.start()
    with pytest.raises(KeyboardInterrupt):
        work(progress=lambda _: started.set(), time_limit=60)
    presser.join()


def test_progress_is_shown_and_erased(capsys):
    with pytest.raises(polydeg.Incomplete):
        polydeg.degree(ENDLESS, method="walk", time_limit=1.6, progress=True)
    assert re.search(r"cells, .* a second.*\r +\r$", capsys.readouterr().err, re.DOTALL)


@pytest.mark.parametrize(
    "call",
    [
        "degree(polydeg.master_space(3000, 3000))",
        "solve('x^1000000000 - 2')",
        "solve('(x + y + z + w + 1)^100000; x; y; z')",
        "structure('x = 3^1000000000000')",
        "snf('200000 200000 M\\n1 1 1\\n0 0 0', transforms=True)",
        "volume('200000 200000 M\\n1 1 1\\n0 0 0')",
        "witness('x^100000*y^99999 = z^3*w; u^100000 = v')",
        "structure('x = 3; y = x^1000000000000', parametrization=True)",
    ],
)
def test_what_cannot_fit_does_not_abort(call):
    script = f"""
import resource, polydeg
resource.setrlimit(resource.RLIMIT_AS, (3 << 29, 3 << 29))
try:
    polydeg.{call[:-1]}, threads=1, time_limit=2)
except polydeg.Error:
    pass
"""
    assert subprocess.run([sys.executable, "-c", script], timeout=120, check=False).returncode == 0


def test_the_examples_run(monkeypatch):
    monkeypatch.chdir(TOP)
    runner = doctest.DocTestRunner()
    texts = [getattr(polydeg, name).__doc__ for name in polydeg.__all__ if name.islower()]
    texts.remove(polydeg.results.__doc__)
    assert all(">>>" in text for text in texts)
    for page in ("README.md", "docs/python.md"):
        texts.append(
            "\n".join(re.findall(r"```pycon\n(.*?)```", Path(page).read_text(), re.DOTALL))
        )
    for text in [*texts, polydeg.__doc__, polydeg.Result.__doc__, polydeg.results.Series.__doc__]:
        example = doctest.DocTestParser().get_doctest(
            text, {"polydeg": polydeg}, "example", None, 0
        )
        assert example.examples and runner.run(example).failed == 0
