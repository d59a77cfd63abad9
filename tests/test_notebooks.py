"""Every notebook runs from a clean kernel, and is committed with small outputs that fit any machine."""

import json
import os
import re
import sys
from pathlib import Path

import nbformat
import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[1]
LARGEST_BYTES = 400_000
LOCAL_PATH = re.compile(
    r"(?<![\w.:/])/(?:home|Users|root|work|tmp|var|opt|usr|mnt)/|\b[A-Z]:\\|site-packages|\.\./shared"
)

every_notebook = pytest.mark.parametrize(
    "path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem
)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def this_interpreter(folder):
    """A kernel of the running Python, whatever kernels the user has installed."""
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (folder / "running").mkdir()
    spec = {"argv": command, "display_name": "Python", "language": "python"}
    (folder / "running" / "kernel.json").write_text(json.dumps(spec))
    return KernelManager(
        kernel_name="running", kernel_spec_manager=KernelSpecManager(kernel_dirs=[str(folder)])
    )


@every_notebook
def test_notebook_runs(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    search_path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": search_path, "IPYTHONDIR": str(tmp_path / "ipython")}
    environment.pop("MPLBACKEND", None)
    # The time limit leaves room to compile the solvers into an empty cache.
    client = NotebookClient(notebook, km=this_interpreter(tmp_path), timeout=900, startup_timeout=300)
    client.execute(cwd=str(path.parent), env=environment, cleanup_kc=True)
    assert outputs(notebook)


@every_notebook
def test_notebook_is_committed_with_its_outputs(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1)), "run it from top to bottom before committing"
    assert outputs(notebook)
    assert not [output for output in outputs(notebook) if output.output_type == "error"]
    assert path.stat().st_size < LARGEST_BYTES


@every_notebook
def test_notebook_names_no_local_path(path):
    notebook = nbformat.read(path, as_version=4)
    texts = [cell.source for cell in notebook.cells] + [json.dumps(notebook.metadata)]
    for output in outputs(notebook):
        texts.append(output.get("text", ""))
        texts += [str(text) for kind, text in output.get("data", {}).items() if kind != "image/png"]
    assert not [text for text in texts if LOCAL_PATH.search(text) or f"{ROOT}{os.sep}notebooks" in text]
