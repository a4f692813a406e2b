"""The two ways a run can go wrong."""

import reprlib


class InputError(ValueError):
    """Bad usage or input. The message names the cause and, where there is one, the fix."""


class InputTypeError(InputError, TypeError):
    """Bad input of the wrong type, which a caller in Python may also catch as such."""


class InternalError(RuntimeError):
    """Two independent parts of the engine disagree, so no result of this run can be believed."""


class _Brief(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        # Python refuses to print an integer of thousands of digits.
        return "so large a number" if x.bit_length() > 256 else super().repr_int(x, level)


def brief(value: object) -> str:
    """Any value at all, in a few characters, for a message."""
    return _Brief().repr(value)
