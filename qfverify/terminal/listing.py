"""What `list` prints."""

from qfverify.checker.kernel.tree import TRUE
from qfverify.checker.theory.members import Member, vector_names
from qfverify.claims.listing import Catalogue, Count, Listed
from qfverify.designs.design import member_design
from qfverify.language.printer import in_words, plain_text
from qfverify.report.content.wording import counted
from qfverify.terminal.figures import Json, as_json
from qfverify.terminal.layout import Lines, table, wrap

FAMILIES = {"full": "whole designs", "half": "halves", "both": "whole designs and halves"}
TERMS = 3  # of a pattern
LONGEST_VECTOR = 16
LONGEST_DENOMINATOR = 64


def listing_json(found: Catalogue, count: Count) -> Json:
    designs = []
    for done, design in enumerate(found.designs):
        count("Counting the interactions", done, len(found.designs))
        designs.append(as_json(member_design(design.member)) | design.member.json())
    return {"count": len(designs), "designs": designs, "inequivalent_designs": found.inequivalent}


def listing_text(found: Catalogue) -> str:
    parts = [_question(found), _table(found), _answer(found)]
    return "\n\n".join(filter(None, map("\n".join, parts)))


def _question(found: Catalogue) -> Lines:
    family, assume = found.asked.family, found.asked.assume
    yield f"The {FAMILIES[family.name]} of the fraction 1/{family.fraction} with n = {found.n}"
    if assume != TRUE:
        yield from wrap(f"assuming: {plain_text(assume)}", hang=4)
        for definition in found.asked.let:
            yield from wrap(f"where: {definition}", hang=4)
        if in_words(assume).replace(" ", "") != plain_text(assume).replace(" ", ""):
            yield from wrap(f"read as: {in_words(assume)}", hang=4)


def _table(found: Catalogue) -> Lines:
    if not found.designs:
        return
    same = found.first_equivalent or range(len(found.designs))
    rows = [_cells(place, x, same[place]) for place, x in enumerate(found.designs)]
    headings = [heading for heading in rows[0] if any(row[heading] for row in rows)]
    yield from table([headings, *([row[x] for x in headings] for row in rows)], right=[0])


def _cells(place: int, design: Listed, first_equivalent: int) -> dict[str, str]:
    member, profile = design
    terms = [f"A{k}={term}" for k, term in profile.pattern.items()]
    return {
        "Class": str(place + 1),
        **_vectors(member),
        "Branch": str(member.branch_column or ""),
        "Drop": str(member.dropped_column or ""),
        "R": _resolution(design),
        "pr": str(profile.projectivity),
        "Pattern": " ".join(terms[:TERMS]) + " ..." * (len(terms) > TERMS),
        "Same as": str(first_equivalent + 1) if first_equivalent != place else "",
    }


def _vectors(member: Member) -> dict[str, str]:
    """A long one, which is sorted, is written as each entry and how often it is repeated."""

    def text(v: tuple[int, ...]) -> str:
        if len(member.vectors) > 1 or len(v) <= LONGEST_VECTOR:
            return "".join(map(str, v))
        return " ".join(f"{z}^{v.count(z)}" for z in sorted(set(v)))

    return dict(zip(vector_names(len(member.vectors)), map(text, member.vectors), strict=True))


def _resolution(design: Listed) -> str:
    resolution = design.profile.resolution
    if resolution.denominator <= LONGEST_DENOMINATOR:
        return str(resolution)
    return f"{int(resolution) + 1}-2^-{resolution.denominator.bit_length() - 1}"


def _answer(found: Catalogue) -> Lines:
    count, classes = len(found.designs), counted(found.classes, "class", "classes")
    if found.asked.assume == TRUE:
        sentences = [f"There are {classes}."]
    else:
        some = f"{count:,} have" if count > 1 else f"{count or 'none'} has"
        sentences = [f"Of the {classes}, {some} a design that meets the assumption."]
    if count > 1 and found.inequivalent is None:
        sentences.append(
            "Their matrices are too large to compare, so some may be equivalent as designs."
        )
    elif count > 1 and found.inequivalent is not None:
        sentences.append(f"They give {counted(found.inequivalent, 'inequivalent design')}.")
    yield from wrap(" ".join(sentences))
