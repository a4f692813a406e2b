"""The source of figures that suits a generator: its dual if that is small, or else its runs."""

import numpy as np

from qfverify.checker.theory.members import Member
from qfverify.checker.theory.names import COLUMNS
from qfverify.designs import codes
from qfverify.designs.code_figures import CodeFigures
from qfverify.designs.dual_code import code_of, generated_by
from qfverify.designs.dual_gaps import ALWAYS_SEARCHED
from qfverify.designs.figure_source import FigureSource
from qfverify.designs.letters import RegularDesign
from qfverify.designs.matrix_figures import MatrixFigures
from qfverify.designs.regular_figures import RegularFigures, is_measurable

# With no more runs than this, a matrix is quicker to search than a dual of some size.
_FEW_RUNS = 256


def of_z4_generator(generator: codes.Matrix, work_limit: int) -> FigureSource:
    """(v1, ..., vc, I) gives a member of a family, if there is one with so many columns."""
    n, added = len(generator), generator.shape[1] - len(generator)
    if added in COLUMNS and (generator[:, added:] == np.eye(n, dtype=np.int8)).all():
        member = Member(tuple(map(tuple, generator[:, :added].T.tolist())))
        return CodeFigures(code_of(member), member, work_limit)
    code = generated_by(generator)
    largest_dual = code.largest_dual if code.runs > _FEW_RUNS else ALWAYS_SEARCHED
    if code.dual_size <= largest_dual:
        return CodeFigures(code, generator, work_limit)
    try:
        codes.check_size(code.runs, code.factors)
    except codes.MatrixTooLarge as error:
        raise codes.MatrixTooLarge(
            f"{error}, and the dual code, with 2^{code.dual_size.bit_length() - 1} codewords, "
            f"is past the limit of {largest_dual:,}"
        ) from None
    matrix = codes.binary_image(codes.span(generator))
    return MatrixFigures(matrix, work_limit, distance_invariant=True)


def of_words(design: RegularDesign, work_limit: int) -> FigureSource:
    # A huge design with factors in no generator is more likely a slip, as z for Z, and is refused.
    used = {place for factor, _, product in design.generators for place in (factor, *product)}
    is_huge = not codes.fits(design.runs, design.factors) and len(used) == design.factors
    if is_huge and is_measurable(design.factors, len(design.generators)):
        return RegularFigures(design, work_limit)
    return MatrixFigures(design.matrix(), work_limit)
