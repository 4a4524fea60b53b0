"""An account that can write only to HEATFRONT_HOME, or nowhere.

Permissions do not bind root, so a file stands where each folder would have to be.
"""

import os
import re
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

import heatfront
from heatfront.base.home import provide_temporary_folder

KERNEL = """
from heatfront.base.compiling import jit

@jit(cache=True)
def double(x):
    return 2 * x
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Loads a small kernel afresh, where numba finds no folder of its own to write to."""
    (tmp_path / "kernel.py").write_text(KERNEL)
    (tmp_path / "__pycache__").touch()
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, os.fspath(tmp_path / "__pycache__"))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setenv("HEATFRONT_HOME", os.fspath(tmp_path / "home"))
    monkeypatch.syspath_prepend(tmp_path)

    def fresh():
        sys.modules.pop("kernel", None)
        kernel = import_module("kernel").double
        assert kernel(21) == 42
        return kernel

    yield fresh
    sys.modules.pop("kernel", None)


def test_a_kernel_is_kept_in_the_home_and_compiled_again_if_that_is_damaged(load, tmp_path):
    assert not load().stats.cache_hits
    assert load().stats.cache_hits
    assert numba.config.CACHE_DIR == ""
    for pattern in ("*.nbi", "*.nbc"):
        (path,) = (tmp_path / "home" / "numba").rglob(pattern)
        path.write_bytes(path.read_bytes()[:30])
        assert not load().stats.cache_hits
        assert load().stats.cache_hits


def test_a_kernel_runs_with_nowhere_to_write(load, tmp_path):
    (tmp_path / "home").touch()
    assert load().stats.cache_path is None


def test_a_kernel_runs_on_a_full_disk(load, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert not load().stats.cache_hits


def test_every_kernel_is_compiled_through_the_one_helper():
    sources = Path(heatfront.__file__).parent.rglob("*.py")
    direct = re.compile(r"numba\.(n?jit|\w*vectorize|cfunc)|from numba import")
    assert [p.name for p in sources if direct.search(p.read_text("utf-8"))] == ["compiling.py"]


def test_temporary_files_go_to_the_home_if_the_system_has_no_place(tmp_path, monkeypatch):
    monkeypatch.setenv("HEATFRONT_HOME", os.fspath(tmp_path))
    monkeypatch.setenv("TMPDIR", os.devnull)
    monkeypatch.setattr(tempfile, "tempdir", None)
    monkeypatch.setattr(tempfile, "_candidate_tempdir_list", lambda: [os.environ["TMPDIR"]])
    (tmp_path / "tmp").touch()
    with pytest.raises(OSError, match="Set HEATFRONT_HOME or TMPDIR"):
        provide_temporary_folder()
    (tmp_path / "tmp").unlink()
    provide_temporary_folder()
    assert Path(tempfile.gettempdir()) == tmp_path / "tmp"
