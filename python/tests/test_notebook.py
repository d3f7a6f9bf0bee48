"""The example notebook runs, and shows what it has stored."""

import copy
from pathlib import Path

import nbclient
import nbformat

NOTEBOOK = Path(__file__).resolve().parents[2] / "examples" / "brane-tiling.ipynb"


def shown(notebook):
    """Of each output, the form that a notebook prefers."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            data = output.get("data") or {"stream": output.text}
            kinds = ("image/svg+xml", "text/latex", "text/plain", "stream")
            yield next((kind, data[kind]) for kind in kinds if kind in data)


def test_the_notebook_shows_what_it_has_stored():
    stored = nbformat.read(NOTEBOOK, as_version=4)
    fresh = nbclient.NotebookClient(copy.deepcopy(stored), coalesce_streams=True).execute()
    assert list(shown(fresh)) == list(shown(stored))
    assert {"image/svg+xml", "text/latex"} <= dict(shown(fresh)).keys()
