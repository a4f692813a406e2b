"""Short ways from a text to its tree, for the tests."""

from qfverify.checker.kernel.syntax import read
from qfverify.checker.kernel.vocabulary import Signature, Vocabulary
from qfverify.checker.statement import resolved_statement
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.names import ROWS, vocabulary_of
from qfverify.claims.stating import reader_of

HALF = Family("half")


def plain(text, version=3, family=None):
    """As the checker reads it; by default with every name of the table, and without sorts."""
    names = family.names() if family else ROWS | Family("full", 16).names()
    return resolved_statement(read(text, version), vocabulary_of(names))


def in_unknowns(text, names, version=3):
    return Vocabulary(dict.fromkeys(names, Signature())).parse(text, version)


def everyday(text, family=HALF, let=(), assume=()):
    return reader_of(family, let, assume).statement(text)
