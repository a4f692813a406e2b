"""Writes the lemmas' tables and proofs. Usage: python -m tools.lemmas [NAME ...]"""

import gzip
import json
import sys

from qfverify.files import json_text
from qfverify.prover.lemmas import (
    BEST,
    NAMES,
    ProvingTheory,
    proof_path,
    shipped_tables,
    tables_path,
)
from qfverify.prover.optimum_files import file_text, lemma_rows, lemmas_path


def main(names: list[str]) -> None:
    known = ProvingTheory(afresh=True)
    tables = dict(shipped_tables())
    optima = {x: lemma_rows(x) for x in BEST.values() if x.name not in names}
    proofs = {}
    for name in names:
        proofs[name] = json.dumps(known.proof(name), separators=(",", ":"))
        if name in BEST:
            optima[BEST[name]] = known.optima[BEST[name]]
        else:
            tables[name] = known.written[name]
        print(name)
    # Nothing is written until all is found, so that tables and proofs stay in step.
    for name, proof in proofs.items():
        proof_path(name).write_bytes(gzip.compress(proof.encode(), mtime=0))
    tables_path().write_text(json_text(tables))
    lemmas_path().write_text(file_text({x: optima[x] for x in BEST.values()}))


if __name__ == "__main__":
    main(sys.argv[1:] or NAMES)
