import errno
import importlib
import os
import sys

import numba
import numpy as np
import pytest

from qfverify.designs.compiled import awaits_caching, kernel, popcount

SOURCE = "def bits(words):\n    return popcount(words[0])"
CONSTANTS = """
import numpy as np
from qfverify.designs.compiled import inner_kernel
FACTOR = {0}
TABLE = np.array([{0}])
factor = inner_kernel(lambda: {0})
"""


@pytest.fixture(scope="module")
def bits():
    """A function with no file, so that Numba has nowhere to keep it."""
    names = {"popcount": popcount}
    exec(SOURCE, names)
    return kernel(names["bits"])


@pytest.mark.parametrize("width", [np.uint8, np.int32, np.int64, np.uint64])
def test_popcount_with_no_cache_folder(bits, width):
    assert bits(np.array([0b1011], dtype=width)) == 3
    assert bits(~np.zeros(1, dtype=width)) == np.iinfo(width).bits


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Gives a kernel as a new process would have it, with its cache under `tmp_path`."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "doubling.py").write_text("def double(x):\n    return 2 * x\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "doubling", raising=False)
    return lambda: kernel(importlib.import_module("doubling").double)


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 40])
def test_a_damaged_cache_is_made_again(fresh, tmp_path, suffix, kept):
    fresh()(1)
    [file] = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[:kept])
    assert fresh()(2) == 4
    assert (cached := fresh())(3) == 6
    assert cached.stats.cache_hits


@pytest.mark.parametrize("reading", ["FACTOR", "TABLE[0]", "constants.FACTOR", "factor()"])
def test_an_upgrade_of_another_file_is_noticed(fresh, tmp_path, monkeypatch, reading):
    imports = "import constants\nfrom constants import FACTOR, TABLE, factor\n"
    (tmp_path / "doubling.py").write_text(f"{imports}def double(x):\n    return {reading} * x\n")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def of_release(factor):
        (tmp_path / "constants.py").write_text(CONSTANTS.format(factor))
        importlib.invalidate_caches()
        for name in ("constants", "doubling"):
            sys.modules.pop(name, None)
        return fresh()

    assert of_release(2)(1) == 2
    assert not awaits_caching(same := of_release(2))
    assert same(1) == 2
    assert same.stats.cache_hits
    assert awaits_caching(upgraded := of_release(3))
    assert upgraded(1) == 3


def test_a_full_disk_under_the_cache(fresh, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert fresh()(2) == 4
    assert not list(tmp_path.rglob("*.nbi"))
