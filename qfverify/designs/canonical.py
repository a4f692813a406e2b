"""A form that two members of a family share exactly if their designs are equivalent.

It decides what `equivalence` does, on a graph of the words, which are far fewer than the runs.
Swap levels so that some run is all 1. The signed J-characteristics then determine the design, and
BLISS gives them a canonical order of the columns. The forms for all the runs make up an invariant.

Few runs need be tried. To add a codeword only permutes and negates columns, and it keeps the marked
ones in place if it is even there. So one run serves for all with its parities at the marks.
"""

from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from qfverify.checker.theory.members import Member
from qfverify.designs import codes, transform


def canonical_form(member: Member) -> Hashable:
    whole = codes.matrix_of(Member(member.vectors))
    marks = [column for column in (member.branch_column, member.dropped_column) if column]
    pairs = [(column - 1) // 2 for column in marks]
    parities = [whole[:, 2 * pair] * whole[:, 2 * pair + 1] for pair in pairs]
    extended = np.column_stack([whole, *parities])
    extended = codes.marked(extended, member.branch_column, member.dropped_column)
    matrix, kinds = np.hsplit(extended, [whole.shape[1] - len(marks)])
    _, runs = np.unique((kinds < 0) @ (1 << np.arange(len(marks))), return_index=True)

    j = transform.j_characteristics(matrix)
    words = np.flatnonzero(j)
    letters = (words[:, None] >> np.arange(matrix.shape[1])[::-1] & 1).astype(np.bool_)
    signs = (np.where(letters, matrix[run], 1).prod(axis=1) for run in runs)
    return frozenset(_in_canonical_order(letters, j[words] * sign) for sign in signs)


def _in_canonical_order(letters: NDArray[np.bool_], j: NDArray[np.int64]) -> Hashable:
    """Of the graph that joins each word, coloured by its J, to its columns, which have J = 0."""
    import igraph

    words, factors = letters.shape
    values = np.concatenate([j, np.zeros(factors, dtype=j.dtype)])
    edges = np.argwhere(letters) + np.array([0, words])
    graph = igraph.Graph(len(values), edges.tolist(), vertex_attrs={"j": values.tolist()})
    colours = np.unique(values, return_inverse=True)[1].tolist()
    graph = graph.permute_vertices(graph.canonical_permutation(color=colours))
    ends = np.sort(np.array(graph.get_edgelist(), dtype=np.int64), axis=1)
    return tuple(graph.vs["j"]), np.sort(ends[:, 0] * len(values) + ends[:, 1]).tobytes()
