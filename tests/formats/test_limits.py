import gzip
import struct
import subprocess
import sys

import pytest

from qfverify.formats import limits


@pytest.mark.parametrize("separator", [",", " ", "", " & "])
def test_too_many_columns(refusal, separator):
    assert "16,384" in refusal((separator.join("01" * 9000) + "\n") * 3)


def test_too_many_rows(refusal, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    assert "more rows" in refusal("0,1\n1,0\n" * 51)


def test_one_wide_row_counts_for_all(refusal):
    assert "more cells" in refusal("0,1\n1,0\n" * 2000 + "1," * 10_000)


def test_a_gzip_file_that_unpacks_to_too_much(refusal, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    assert "bytes than the limit of 1,048,576" in refusal(gzip.compress(b"0" * 2**21))


@pytest.mark.slow
def test_sizes_that_a_header_declares(refusal):
    assert "limit" in refusal("1000 1000000 1\n1\n0 1\n")
    assert "limit" in refusal(struct.pack("<8i", 65, 1, 2**30, 2**30, 1, 1001, 0, 0))
    # Two bytes say "the same array again".
    assert "limit" in refusal(struct.pack("<8i", 65, 1, 1024, 1024, -1, 1003, 0, 0) + bytes(200))


def test_a_text_file_loads_no_heavy_reader():
    script = (
        "import sys; from qfverify.formats.reading import *;"
        "read_designs('Größe\\n0\\n1'.encode(), 'x', ReadOptions());"
        "print(sorted({'openpyxl', 'charset_normalizer', 'numba'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr
