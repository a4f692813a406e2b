"""The paper's definitions, written as plainly as possible. Nothing here imports qfverify."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import gcd, prod

GRAY = {0: (1, 1), 1: (1, -1), 2: (-1, -1), 3: (-1, 1)}


def design(v, branch_column=None, level=1):
    runs = []
    for u in product(range(4), repeat=len(v)):
        codeword = (sum(a * b for a, b in zip(u, v, strict=True)) % 4, *u)
        runs.append([x for symbol in codeword for x in GRAY[symbol]])
    if branch_column is None:
        return runs
    c = branch_column - 1
    return [run[:c] + run[c + 1 :] for run in runs if run[c] == level]


def member(vectors, branch_column=None, dropped_column=None):
    """The design of (v1, ..., vc, I). Both columns count in the whole design."""
    runs = []
    for u in product(range(4), repeat=len(vectors[0])):
        added = [sum(a * b for a, b in zip(u, v, strict=True)) % 4 for v in vectors]
        runs.append([x for symbol in (*added, *u) for x in GRAY[symbol]])
    gone = (branch_column, dropped_column)
    kept = [run for run in runs if branch_column is None or run[branch_column - 1] == 1]
    return [[x for c, x in enumerate(run, 1) if c not in gone] for run in kept]


def j(runs, columns):
    """Columns count from 1."""
    return sum(prod(run[c - 1] for c in columns) for run in runs)


def subsets(runs, size):
    return combinations(range(1, len(runs[0]) + 1), size)


def words(runs):
    """How many words have each (length, aliasing index)."""
    return Counter(
        (k, Fraction(abs(value), len(runs)))
        for k in range(1, len(runs[0]) + 1)
        for columns in subsets(runs, k)
        if (value := j(runs, columns))
    )


def gwlp(runs):
    found = words(runs)
    return [
        sum(number * index**2 for (length, index), number in found.items() if length == k)
        for k in range(1, len(runs[0]) + 1)
    ]


def resolution(runs):
    return min((length + 1 - index for length, index in words(runs)), default=None)


def projectivity(runs):
    for k in range(1, len(runs[0]) + 1):
        for columns in subsets(runs, k):
            if len({tuple(run[c - 1] for c in columns) for run in runs}) < 2**k:
                return k - 1
    return len(runs[0])


def rank(vectors):
    """Over the rationals, by elimination in integers."""
    basis = []
    for vector in vectors:
        for place, known in basis:
            if vector[place]:
                pairs = zip(vector, known, strict=True)
                vector = [known[place] * x - vector[place] * y for x, y in pairs]
        if common := gcd(*vector):
            vector = [x // common for x in vector]
            basis.append((next(i for i, x in enumerate(vector) if x), vector))
    return len(basis)


def interactions(runs):
    """How many two-factor interactions are estimable, and how many are clear."""
    main, pairs = [(), *subsets(runs, 1)], list(subsets(runs, 2))
    column = {s: [prod(run[c - 1] for c in s) for run in runs] for s in main + pairs}
    estimable = rank(column.values()) - rank(column[s] for s in main)
    clear = [s for s in pairs if not any(j(runs, s + t) for t in column if t != s)]
    return estimable, len(clear)
