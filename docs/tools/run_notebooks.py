"""Run the notebooks, or those that are named, and keep their outputs in them."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient

FOLDER = Path(__file__).resolve().parents[2] / "notebooks"


def run(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    place = {"metadata": {"path": path.parent}}
    NotebookClient(notebook, timeout=300, record_timing=False, resources=place).execute()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            # Progress bars go to stderr, and say nothing once they have finished.
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
            for data in (output.get("data", {}) for output in cell.outputs):
                # Beside a drawn result, its plain form is only long and never shown.
                if "text/html" in data and len(data["text/plain"]) > 2000:
                    data["text/plain"] = "(A table or a chart, which needs HTML to be shown.)"
    notebook.metadata.language_info = {"name": "python"}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    with TemporaryDirectory() as home:
        os.environ.setdefault("HEATFRONT_HOME", home)
        for path in [Path(name) for name in sys.argv[1:]] or sorted(FOLDER.glob("*.ipynb")):
            run(path)
