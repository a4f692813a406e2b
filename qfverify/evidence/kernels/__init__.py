"""The sweep's compiled kernels. They need n >= 3, so that a column fills a 64-bit word.

A matrix is held with its runs sorted so that the 2n columns of I count in binary: a bit of a run's
number is set where its column is -1. That leaves one byte a run, its *head*, whose bits are set
where the 2c added columns are -1. A set of columns is a mask with bit k - 1 for column k.
"""

from collections.abc import Iterator
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from qfverify.background_process import BackgroundProcess
from qfverify.checker.theory import gray
from qfverify.designs.compiled import awaits_caching
from qfverify.evidence.chunks import Chunk
from qfverify.evidence.kernels.counting import count_facts, count_into
from qfverify.evidence.kernels.matrices import heads_of
from qfverify.evidence.kernels.projections import projectivities
from qfverify.evidence.kernels.words import words_of
from qfverify.evidence.tally import Plan, Tally

SMALLEST_N = 3
# Matrices are built about this many runs at a time, so that they are measured while in cache.
RUNS_AT_ONCE = 4**9
_compiling = Lock()


def compile_kernels(plan: Plan) -> None:
    """On a first run, another process compiles the longest kernel into the cache meanwhile."""
    with _compiling:
        if not awaits_caching(count_into):
            return
        with BackgroundProcess(__name__, "compile_counting") as process:
            heads = next(_matrices(Chunk(SMALLEST_N, 0, 4, plan.c).vectors()))
            words_of(heads, plan.c)
            projectivities(heads, plan.c, True, plan.drops)
            process.result()
        compile_counting()


def compile_counting(_: bytes = b"") -> bytes:
    vectors = Chunk(SMALLEST_N, 0, 4).vectors()[:0]
    words = np.empty((0, 2), dtype=np.int32)
    count_facts(vectors, 0, words, np.empty((0, 1, 1), dtype=np.int64), words, False)
    return b""


def measure(chunk: Chunk, plan: Plan) -> Tally:
    compile_kernels(plan)
    vectors = chunk.vectors()
    halves = chunk.n <= plan.halves_max_n
    words, projectivity = [], []
    for heads in _matrices(vectors):
        words.append(words_of(heads, chunk.c))
        projectivity.append(projectivities(heads, chunk.c, halves, plan.drops))
    # Chunks start at multiples of 4, and four vectors in a row have the same D_(n-1).
    shorter = _matrices(vectors[::4, :, :-1]) if plan.steps else []
    before = [words_of(heads, chunk.c) for heads in shorter]
    records = count_facts(
        vectors,
        chunk.start,
        np.concatenate(words),
        np.concatenate(projectivity),
        np.concatenate(before) if plan.steps else words[0][:0],
        plan.subsets,
    ).tolist()
    tally, at = {}, 0
    while at < len(records):
        end = at + 3 + records[at]
        tally[tuple(records[at + 3 : end])] = (records[at + 1], records[at + 2])
        at = end
    return tally


def _matrices(vectors: NDArray[np.int64]) -> Iterator[NDArray[np.uint8]]:
    """The heads of the designs, a batch at a time."""
    labels = np.array([(a < 0) + 2 * (b < 0) for a, b in gray.GRAY], dtype=np.int64)
    count, c, n = vectors.shape
    size = max(1, RUNS_AT_ONCE // 4**n)
    for start in range(0, count, size):
        batch = vectors[start : start + size]
        heads = heads_of(batch[:, 0].copy(), labels)
        for i in range(1, c):
            heads |= heads_of(batch[:, i].copy(), labels) << 2 * i
        yield heads
