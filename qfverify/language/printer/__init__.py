"""One printer of trees. `layout` places the brackets, and each back end writes the signs."""

from qfverify.language.printer.latex import Latex
from qfverify.language.printer.text import definition_text, in_words, length_of, plain_text
from qfverify.language.printer.typeset import MathML

__all__ = ["Latex", "MathML", "definition_text", "in_words", "length_of", "plain_text"]
