import re
import shlex

import nbformat
import pytest
from nbclient import NotebookClient

from tests.cases import ROOT


def by_name(pattern):
    return pytest.mark.parametrize("path", sorted(ROOT.glob(pattern)), ids=lambda path: path.name)


@by_name("examples/*.toml")
def test_each_example_runs_the_commands_in_its_heading(cli, path):
    lines = path.read_text(encoding="utf-8").splitlines()
    commands = [shlex.split(line[1:])[1:] for line in lines if line.startswith("#   heatfront ")]
    assert commands
    for words in commands:
        run = cli(*(ROOT / word if word.startswith("examples/") else word for word in words))
        assert run.status == 0, run.err
        assert run.out


@by_name("notebooks/*.ipynb")
def test_each_notebook_runs_and_draws_a_chart(path):
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": path.parent}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("<svg" in str(output.get("data")) for output in outputs)


@by_name("notebooks/*.ipynb")
def test_each_notebook_keeps_its_outputs(path):
    # `make notebooks` renews them.
    cells = [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    outputs = [output for cell in cells for output in cell.outputs]
    assert any("<svg" in str(output.get("data")) for output in outputs)
    assert [output for output in outputs if output.output_type == "error"] == []
    assert re.findall(r"/(?:tmp|home|root|work|Users|var)/[\w/.-]*", str(outputs)) == []
    assert path.stat().st_size < 300_000
