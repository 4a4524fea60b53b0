from itertools import count

import pytest

from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.reader import read_series


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Reads bytes, or lines of text, as `load.csv`."""
    root, numbers = tmp_path_factory.mktemp("series"), count()

    def read(content, kind="load", slot_minutes=60, model=None, **keys):
        path = root / str(next(numbers)) / "load.csv"
        path.parent.mkdir()
        path.write_bytes(content if isinstance(content, bytes) else "\n".join(content).encode())
        return read_series(SeriesKeys(file=path, **keys), kind, slot_minutes, model=model)

    return read
