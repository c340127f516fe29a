from pathlib import Path

import nbformat
from nbclient import NotebookClient

import odeseries


def test_the_example_notebook_runs_and_shows_formulas_and_a_figure(tmp_path, monkeypatch):
    # The kernel is the system's Python, which must find the package under test.
    monkeypatch.setenv("PYTHONPATH", str(Path(odeseries.__file__).parent.parent))
    notebook = nbformat.read(Path(__file__).parents[2] / "docs/example.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("\\begin{aligned}" in data.get("text/latex", "") for data in shown)
    assert any("image/svg+xml" in data for data in shown)
