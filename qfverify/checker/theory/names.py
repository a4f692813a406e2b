"""The table of names: the sort of each, its arguments, the families that have it, its meaning.

A new figure is one row of FIGURES, and one definition of that name in `figures.py`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, Flag, auto
from functools import cache, cached_property

from ..kernel.syntax import NAMED_OPTIMA
from ..kernel.tree import VERSION, Sort
from ..kernel.vocabulary import Signature, Vocabulary
from .codes import elements
from .members import ADDED_COLUMNS, drops_a_column, vector_names

NUMBER, TRUTH, LABEL, TUPLE = Sort
COLUMNS = tuple(sorted(set(ADDED_COLUMNS.values())))
WITH_OPTIMA = (1, 2)  # the numbers of added columns that have the `best` lemmas
FREQUENCIES = {c: tuple("f" + "".join(map(str, h)) for h in elements(c)) for c in COLUMNS}


class Trait(Flag):
    """What the members of a family are, or have."""

    DESIGNS = auto()
    HALVES = auto()
    DROPPED = auto()
    ONE_V = auto()
    SUBSETS = auto()
    STEP = auto()
    BLOCKS = auto()


DESIGNS, HALVES, DROPPED, ONE_V, SUBSETS, STEP, BLOCKS = Trait


class Reads(Enum):
    """What a name's value depends on, beside the family."""

    SIZE = auto()
    FREQUENCY = auto()
    WEIGHTS = auto()  # how often h or -h occurs, for each point h
    MARKS = auto()
    FIGURES = auto()
    PARENT = auto()  # the figures of the whole design
    PARTS = auto()  # single runs and columns


# What a change of basis can alter.
OF_A_BASIS = (Reads.FREQUENCY, Reads.WEIGHTS, Reads.MARKS)


@dataclass(frozen=True, kw_only=True)
class Name(Signature):
    """A family has the name if it has all the traits of one entry of `families`.

    A `figure` is the attribute of `Figures` that gives the value, and `of` says whose it is:
    the design's own, its "parent"'s, the "regular" design's or the "best" one's.
    """

    text: str
    meaning: str
    reads: Reads = Reads.SIZE
    families: tuple[Trait, ...] = (DESIGNS,)
    columns: tuple[int, ...] = COLUMNS  # the numbers of added columns that have it
    parameters: tuple[str, ...] = ()  # as the meaning calls the arguments
    whole: bool = True  # whether it is always an integer
    figure: str = ""
    of: str = ""
    criterion: str = ""  # the optimum that it needs
    says: str = ""  # of a truth value: what the design then does
    since: int = 1  # the version of the language

    @cached_property
    def by_length(self) -> bool:
        """Whether its first argument is the length of a word."""
        return self.parameters[:1] == ("k",)


def _function(text: str, parameters: str, meaning: str, required: int | None = None) -> Name:
    names = tuple(parameters.split())
    arguments = tuple(TUPLE if name in ("h", "x", "y") else NUMBER for name in names)
    needed = len(names) if required is None else required
    return Name(text=text, meaning=meaning, parameters=names, arguments=arguments, required=needed)


# Each is a name for the design itself, and with `parent_` and `regular_` for those designs.
FIGURES = (
    Name(text="strength", meaning="One less than the length of the shortest word."),
    Name(
        text="resolution",
        meaning="The generalized resolution: r + 1 less the largest aliasing index among the "
        "words of the shortest length r.",
        whole=False,
    ),
    Name(
        text="projectivity",
        meaning="The largest p such that any p columns show all 2^p combinations of levels.",
    ),
    replace(
        _function("A", "k", "Term k of the generalized wordlength pattern; it is 1 at k = 0."),
        brackets=True,
        whole=False,
    ),
    _function(
        "words",
        "k index",
        "The number of words: in all, of the length k, or of that length and aliasing index.",
        required=0,
    ),
)


def _figures() -> Iterator[Name]:
    for row in FIGURES:
        own = replace(row, figure=row.text, reads=Reads.FIGURES)
        yield own
        yield replace(
            own,
            text=f"parent_{row.text}",
            meaning="That figure of the whole design that this one comes from.",
            of="parent",
            reads=Reads.PARENT,
            families=(HALVES, DROPPED),
        )
        regular = replace(
            own,
            text=f"regular_{row.text}",
            meaning="That figure of the regular minimum aberration design of the same size.",
            of="regular",
            reads=Reads.SIZE,
        )
        yield replace(regular, columns=(1,))
        yield replace(regular, columns=(2,), since=3)
    for kind, index in (("complete", "1"), ("partial", "below 1")):
        meaning = f"As `words`, for those whose aliasing index is {index}."
        row = _function(f"{kind}_words", "k index", meaning, required=0)
        yield replace(row, figure=row.text, reads=Reads.FIGURES, since=2)
    yield Name(
        text="regular",
        meaning="Every word is complete: its aliasing index is 1.",
        sort=TRUTH,
        figure="regular",
        reads=Reads.FIGURES,
        says="is regular",
        instead="write `regular_resolution` for the regular design's, or `(1 if regular else 0)`",
    )


def _optima() -> Iterator[Name]:
    for figure in NAMED_OPTIMA:
        yield Name(
            text=f"best({figure})",
            meaning="The largest value among the designs of the same family and n. A half is "
            "compared with halves.",
            whole=figure != "resolution",
            figure=figure,
            of="best",
            criterion="resolution" if figure == "strength" else figure,
            columns=WITH_OPTIMA,
            since=2,
        )
    for text, parameters, meaning in (
        ("best", "x", "The largest value of x over the designs of the same family and n"),
        ("least", "x", "The least value of x over the designs of the same family and n"),
        ("some_design", "p", "Some design of the same family and n meets p"),
    ):
        given = "; with `given`, over those that meet it" * (parameters == "x")
        # The reader makes an operation of each, so no call has these rows.
        row = _function(text, parameters, f"{meaning}{given}. A half is compared with halves.")
        yield replace(row, arguments=(), of="best", whole=False, since=3)
    for criterion in ("resolution", "aberration", "projectivity"):
        is_least = criterion == "aberration"
        text = f"{'min' if is_least else 'max'}_{criterion}"
        value = f"a term `A[k]`, assuming `{text}`" if is_least else f"`best({criterion})`"
        quality = f"has the {'least' if is_least else 'best'} {criterion}"
        flag = Name(
            text=text,
            meaning="No design of the same family and n is better by that criterion.",
            sort=TRUTH,
            reads=Reads.FIGURES,
            criterion=criterion,
            columns=WITH_OPTIMA,
            says=f"{quality} of its family and n",
            instead=f"for the best value write {value}",
        )
        yield flag
        if criterion != "resolution":
            yield replace(
                flag,
                text=f"global_{text}",
                meaning="No two-level design of the same size is better, repeated runs allowed. "
                "It has a value only where a bound or a better design of the family settles it.",
                of="all",
                columns=(1,),
                says=f"{quality} of all designs of its size",
            )
    yield Name(
        text="resolution_bound",
        meaning="A resolution that no two-level design of the same size exceeds.",
        columns=(1,),
        of="all",
        whole=False,
    )


def _of_the_code() -> Iterator[Name]:
    counted = (DESIGNS, SUBSETS)
    yield Name(
        text="n",
        meaning="The length of v, a vector over Z4; or of each added column, if there are more.",
        families=(*counted, STEP),
        changeable=True,
    )
    yield Name(text="factors", meaning="The number of columns of the design.")
    yield Name(text="runs", meaning="The number of runs of the design.", families=counted)
    for c in COLUMNS:
        counts = "entries of v" if c == 1 else f"rows of ({', '.join(vector_names(c))})"
        for text in FREQUENCIES[c]:
            yield Name(
                text=text,
                meaning=f"A frequency: how many {counts} have the digits after the f.",
                reads=Reads.FREQUENCY,
                families=counted,
                columns=(c,),
                changeable=True,
            )
    for text, meaning in (
        ("k1", "The word length f1 + 2*f2 + f3 + 1."),
        ("k2", "The word length 2*(f1 + f3) + 2."),
        ("rho", "The aliasing index 2^-t, where t is (f1 + f3)/2 rounded down."),
    ):
        row = Name(text=text, meaning=meaning, whole=text != "rho", columns=(1,))
        yield replace(row, reads=Reads.WEIGHTS, families=counted)
    for c in COLUMNS:
        since = 3 if c == 1 else 2
        a = " ".join("abc"[:c])
        meaning = "The Lee weight of that dual codeword of the whole design, or at the point h."
        weight = _function("weight", f"{a} h", meaning, required=c)
        odd = _function("odd", a, "The number of odd coordinates of that dual codeword.")
        if c == 1:  # a point may be written as its one entry
            weight = replace(weight, arguments=(NUMBER, NUMBER | TUPLE))
        for row in (weight, odd):
            yield replace(row, reads=Reads.WEIGHTS, columns=(c,), since=since)
        yield Name(
            text="nonzero",
            meaning="The nonzero arguments of `weight` and `odd`, for a range to run through.",
            sort=TUPLE,
            entries=TUPLE,
            columns=(c,),
            since=3,
        )


def _marks() -> Iterator[Name]:
    mark = Name(text="branch", meaning="", reads=Reads.MARKS, families=(HALVES,), changeable=True)
    yield replace(
        mark,
        meaning="The entry of v behind the branching column: “v” for columns 1 and 2, and “none” "
        "for a whole design.",
        sort=NUMBER | LABEL,
        columns=(1,),
        instead='compare it with 0, 1, 2, 3 or "v", or list values after `in`',
    )
    point = replace(mark, columns=COLUMNS[1:], instead="compare it with a point such as `(1, 0)`")
    yield replace(
        point,
        meaning="The point of the branching column, the lesser of h and -h; “none” for a whole "
        "design. The columns of v1 have (1, 0), and those of v2 have (0, 1).",
        sort=TUPLE | LABEL,
    )
    meaning = "The point of the column that the design lacks, the lesser of h and -h."
    yield replace(
        point, text="dropped", meaning=meaning, sort=TUPLE, families=(DROPPED,), changeable=False
    )
    both = replace(mark, sort=TRUTH, families=(HALVES | DROPPED,), changeable=False)
    yield replace(both, text="twins", meaning="The branching and the dropped column form a pair.")
    yield replace(
        both,
        text="same_side",
        meaning="The branching and the dropped column have the same place in their pairs, once "
        "each point is the lesser of h and -h.",
    )


def _parts() -> Iterator[Name]:
    def of(families: tuple[Trait, ...], row: Name, sort: Sort = NUMBER) -> Name:
        return replace(row, families=families, reads=Reads.PARTS, sort=sort, columns=(1,))

    column = Name(text="branch_column", meaning="The number of the branching column, or “none”.")
    yield of((ONE_V | HALVES,), column, NUMBER | LABEL)
    meaning = "The aliasing index of the columns named, together with the set e if there is one."
    aliasing = _function("aliasing", "c", meaning, required=0)
    yield of((ONE_V, SUBSETS), replace(aliasing, arguments=(NUMBER,) * 99, whole=False))
    for text, whose in (("codeword", "the code"), ("run", "the whole design")):
        row = _function(text, "i", f"Row i of {whose}; the first multiplier changes fastest.")
        yield of((ONE_V,), replace(row, entries=NUMBER), TUPLE)
    meaning = "The set e takes cz columns of each pair whose entry of v is z."
    yield of((SUBSETS,), _function("takes", "c0 c1 c2 c3", meaning), TRUTH)
    yield of((STEP, BLOCKS), Name(text="last", meaning="The last entry of v."))
    for text, where in (
        ("j", "the design"),
        ("half_j", "the half by the last column"),
        ("previous_j", "the design of v without its last entry"),
    ):
        meaning = f"The J-characteristic of the set e with the columns named, in {where}."
        yield of((STEP,), replace(_function(text, "c", meaning, 0), arguments=(NUMBER,) * 4))
    meaning = "Column 1, column 2 and the other columns of a run, before v gains its last entry."
    for text, sort in (("a", NUMBER), ("b", NUMBER), ("E", LABEL)):
        yield of((BLOCKS,), Name(text=text, meaning=meaning), sort)
    meaning = "The four runs that (a, b, E) becomes; or those of the half at a column and level."
    blocks = _function("blocks", "column level", meaning, required=0)
    yield of((BLOCKS,), replace(blocks, entries=TUPLE), TUPLE)
    meaning = (
        "Permuting runs, and permuting and negating columns, takes one block form to the other. "
        "Each is (last,), or (last, column, level) for a half."
    )
    yield of((BLOCKS,), _function("equivalent", "x y", meaning), TRUTH)


TABLE = (*_of_the_code(), *_marks(), *_figures(), *_optima(), *_parts())
# For what is the same in every family that has a name.
ROWS = {row.text: row for row in reversed(TABLE)}
# No definition may take the name of something that a family of designs has.
RESERVED = frozenset(row.text for row in TABLE if row.reads is not Reads.PARTS)


def traits_of(fraction: int, *, halves: bool) -> Trait:
    """Of a family of designs."""
    traits = DESIGNS | HALVES if halves else DESIGNS
    return traits | DROPPED if drops_a_column(fraction) else traits


@cache
def names_with(traits: Trait, columns: int, version: int = VERSION) -> dict[str, Name]:
    """The rows of a family with these traits and this many added columns."""

    def here(row: Name) -> Name:
        can_change = DESIGNS in traits and version >= (2 if row.reads is Reads.FREQUENCY else 3)
        return replace(
            row, changeable=row.changeable and can_change, of_the_size=row.reads is Reads.SIZE
        )

    return {
        row.text: here(row)
        for row in TABLE
        if any(needed in traits for needed in row.families)
        and columns in row.columns
        and row.since <= version
    }


def vocabulary_of(names: dict[str, Name]) -> Vocabulary:
    return Vocabulary(names, RESERVED)
