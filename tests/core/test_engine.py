"""Choosing between numba and numpy. algorithms/test_host.py has the ways in which numba fails."""

import subprocess
import sys

import pytest

from subpixel_mapping.core.runtime import engine


@pytest.fixture
def fresh(monkeypatch, tmp_path):
    """The engine as it is before its first use."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "new" / "cache"))
    monkeypatch.delenv("SPM_ENGINE", raising=False)
    for name in ("_numba", "_failure"):
        monkeypatch.setattr(engine, name, None)
    return tmp_path / "new" / "cache" / "subpixel_mapping"


def compiled():
    return "numba"


def test_kernels_run_unless_switched_off_and_are_cached_for_the_user(fresh, monkeypatch):
    numba = pytest.importorskip("numba")
    which, others_folder = engine.twin_of(compiled)(lambda: "numpy"), numba.config.CACHE_DIR
    assert engine.describe() == "numpy"
    assert (which(), engine.describe()) == ("numba", f"numba {numba.__version__}")
    assert engine._compiled[compiled].targetoptions["nogil"]
    assert [path.name.rpartition("-")[2] for path in fresh.iterdir()] == [engine.source_digest()]
    assert others_folder == numba.config.CACHE_DIR
    with engine.numpy_only(), engine.numpy_only(False):
        assert which() == "numpy"
    assert which() == "numba"
    monkeypatch.setenv("SPM_ENGINE", " NumPy ")
    assert (which(), engine.describe()) == ("numpy", "numpy (numba is switched off)")
    for other in ("numba", "yes"):
        monkeypatch.setenv("SPM_ENGINE", other)
        assert which() == "numba"


def test_an_import_in_another_living_process_is_not_taken_for_a_crash(fresh, monkeypatch):
    pytest.importorskip("numba")
    fresh.mkdir(parents=True)
    marker = fresh / "numba-import-unfinished"
    waiting = [sys.executable, "-c", "import sys; sys.stdin.read()"]
    with subprocess.Popen(waiting, stdin=subprocess.PIPE) as other:
        marker.write_text(str(other.pid))
        assert engine.uses_numba()
    marker.write_text(str(other.pid))
    monkeypatch.setattr(engine, "_numba", None)
    assert not engine.uses_numba()
    assert "did not finish" in engine.describe()
