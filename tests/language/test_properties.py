"""The parser and the printer, held against one another on random trees and random texts."""

import re
from random import Random

import pytest
from reading import HALF, plain
from spellings import condition, spelt

from qfverify.checker.kernel.tree import Node, Sort
from qfverify.checker.statement import Statement
from qfverify.claims.loading import paper_claims
from qfverify.claims.stating import reader_of
from qfverify.errors import InputError
from qfverify.language.printer import Latex, in_words, plain_text
from qfverify.language.reader import Question
from qfverify.language.trees import rewritten

READER = reader_of(HALF)
PIECES = "n f_1 R A A_ 2 .5 ( ) ( ) [ ] { } ⌊ ⌋ , ^ ² - + / = ≤ => ! ∈ in not and if then else mod"
PIECES += r" iff k A_k sum \sum_ ∀ ∃ v : ? .. f2= range odd best words is | ≡ (mod for min floor"
PIECES += r" \frac (D) regular branch 1 m 3k divides with parent_A_k some all"


def trees(count):
    random = Random(0)
    return [condition(random, random.randint(1, 4)) for _ in range(count)]


def test_the_plain_text_of_a_tree_is_read_as_that_tree_by_both_parsers():
    for tree in trees(400):
        text = plain_text(tree)
        assert plain(text, family=HALF) == tree, text
        assert READER.statement(text).tree == tree, text


@pytest.mark.parametrize("fraction", [4, 8, 16])
def test_so_is_that_of_each_shipped_claim(fraction):
    for claim in paper_claims(fraction):
        stated = claim.parsed
        reader = reader_of(stated.family, claim.let, [plain_text(stated.assume)])
        assert reader.assumption.tree == stated.assume, claim.id
        assert reader.statement(plain_text(stated.written)).tree == stated.written, claim.id


def with_floors(tree):
    """On paper a quotient is the floor of a fraction."""

    def rule(node):
        if node.op != "//":
            return None
        return Node("floor", (Node("/", tuple(map(with_floors, node.args))),))

    return rewritten(tree, rule)


@pytest.mark.parametrize("write", [in_words, Latex().expression], ids=["words", "LaTeX"])
def test_whatever_else_is_printed_is_refused_or_read_as_it_was_meant(write):
    accepted = 0
    for tree in trees(400):
        try:
            found = READER.statement(write(tree)).tree
        except InputError:
            continue
        assert with_floors(found) == with_floors(tree), write(tree)
        accepted += 1
    assert accepted > 100


def test_a_tree_spelt_in_any_everyday_way_gives_that_tree():
    random = Random(1)
    for tree in trees(400):
        for text in {spelt(random, tree) for _ in range(3)}:
            assert READER.statement(text).tree == tree, text


def test_a_string_of_tokens_is_refused_with_a_column_or_has_sorts():
    random = Random(2)
    pieces = PIECES.split()
    spellings = [re.findall(r"\w+|\S", spelt(random, tree)) for tree in trees(300)]
    accepted = 0
    for _ in range(4000):
        # Few random strings get far, so most are good ones with a token or two changed.
        tokens = list(random.choice(spellings)) if random.random() < 0.7 else []
        for _ in range(random.randint(1, 2 if tokens else 8)):
            place = random.randint(0, len(tokens))
            tokens[place : place + random.randint(0, 1)] = [random.choice(pieces)]
        text = "".join(token + random.choice(["", " ", " "]) for token in tokens)
        try:
            found = READER.statement(text)
        except Question:
            assert READER.expression(text).tree.sort in (Sort.NUMBER, Sort.TRUTH)
        except InputError as error:
            assert 1 <= int(re.search(r"column (\d+)", str(error))[1]) <= len(text) + 1
        else:
            assert Statement.of({"family": "half", "statement": found.text}).written == found.tree
            accepted += 1
    assert accepted > 20
