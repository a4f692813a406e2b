"""Values of options that several commands take."""

import re

from qfverify.errors import InputError, brief


def fraction(text: str) -> int:
    """The F of a fraction of 2^m / F runs, from `16` or `1/16`. F is a power of 2, at least 2."""
    match = re.fullmatch(r"(?:1\s*/\s*)?([0-9]{1,30})", text.strip())
    divisor = int(match[1]) if match else 0
    if divisor < 2 or divisor.bit_count() != 1:
        raise InputError(
            f"--fraction must be a power of 2, written as 16 or as 1/16, not {brief(text)}"
        )
    return divisor
