"""What a certificate only records is read by its types, and written back as it was."""

import gzip
import json
from pathlib import Path

import pytest

from qfverify.checker.errors import Malformed
from qfverify.claims.certificate import Recorded
from qfverify.claims.records import from_json, to_json
from qfverify.claims.verdict import Evidence

SAMPLES = sorted((Path(__file__).parents[1] / "samples").glob("*certificate*.json*"))
SWEEP = {"max_n": 1, "vectors": 4, "half_fractions": 14}


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_the_records_of_each_stored_certificate_are_kept(path):
    data = path.read_bytes()
    written = json.loads(gzip.decompress(data) if path.suffix == ".gz" else data)
    parts = [(Evidence, entry.get("recorded", {})) for entry in written["claims"]]
    for kind, part in [(Recorded, written.get("recorded", {})), *parts]:
        assert to_json(from_json(kind, part, "it")) == part


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ([], "it must be of type dict"),
        ({"sweep": {"max_n": 1}}, "'sweep' lacks 'vectors'"),
        ({"sweep": SWEEP | {"max_n": True}}, "'max_n' must be of type int"),
        ({"sweep": None}, "'sweep' must be of type dict"),
        ({"blocks": [[[1]]]}, "'blocks' must be of type str"),
        ({"frontier": [{"factors": 6, "best": "1e999999999", "upper_bound": "4"}]}, "a fraction"),
        ({"frontier": [{"factors": 6, "best": "4", "upper_bound": "4/0"}]}, "a fraction"),
        ({"frontier": [{"factors": 6, "best": "4", "upper_bound": "7"}]}, "no resolution"),
    ],
)
def test_a_record_of_another_shape_is_refused_by_name(written, cause):
    with pytest.raises(Malformed, match=cause):
        from_json(Recorded, written, "it")
