"""Rewrites the shipped lemmas. Usage: python -m tools.lemmas [NAME ...]"""

import gzip
import json
import sys

from qfverify.files import json_text
from qfverify.prover.lemmas import NAMES, ProvingTheory, proof_path, shipped_tables, tables_path


def main(names: list[str]) -> None:
    known = ProvingTheory(afresh=True)
    tables = dict(shipped_tables())
    for name in names or NAMES:
        known.table(name)
        tables[name] = known.written[name]
        proof = json.dumps(known.proof(name), separators=(",", ":"))
        proof_path(name).write_bytes(gzip.compress(proof.encode(), mtime=0))
        tables_path().write_text(json_text({x: tables[x] for x in NAMES if x in tables}))
        print(name)


if __name__ == "__main__":
    main(sys.argv[1:])
