"""The one way that code is compiled with Numba, and the bit counting that kernels share."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba import config, njit, types
from numba.core.caching import FunctionCache
from numba.extending import intrinsic

from qfverify.interrupts import uninterrupted

Function = TypeVar("Function", bound=Callable[..., Any])


class _OptionalCache(FunctionCache):  # type: ignore[misc]
    """The cache only saves time, so whatever is wrong with it, the kernel is compiled afresh."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()  # or saving would read the same damaged index
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception), uninterrupted():
            super().save_overload(signature, compiled)


def kernel(function: Function) -> Function:
    """Compile on first call, without the GIL, and keep the result if there is somewhere to."""
    return _compiled(function, njit(nogil=True))


def inner_kernel(function: Function) -> Function:
    """A kernel that makes no array, so that it need not count references to its slices."""
    return _compiled(function, njit(nogil=True, _nrt=False))


def awaits_caching(dispatcher: Any) -> bool:
    """Whether this kernel is neither loaded nor in the cache, though it can be put there."""
    folder = None if config.DISABLE_JIT else dispatcher.stats.cache_path
    if folder is None or dispatcher.signatures:
        return False
    return not any(Path(folder).glob(f"*.{dispatcher.__name__}-*.nbi"))


def _compiled(function: Function, compiler: Callable[[Function], Any]) -> Function:
    dispatcher = compiler(function)
    with suppress(RuntimeError, OSError):  # Numba found no cache folder that it can write to.
        dispatcher._cache = _OptionalCache(function)  # where `cache=True` puts Numba's own
    return cast(Function, dispatcher)


def _popcount(_typing_context: Any, word: Any) -> Any:
    if not isinstance(word, types.Integer):
        return None

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        unsigned = types.Integer.from_bitwidth(word.bitwidth, signed=False)
        return context.cast(builder, builder.ctpop(arguments[0]), unsigned, types.int64)

    return types.int64(word), generate


# The number of bits set in an integer of any width, as an int64. Only kernels can call it.
popcount = cast(Callable[[Any], int], intrinsic(_popcount))

# Widens an integer in a kernel. Around a constant, it saves compiling a callee for that one value.
int64 = cast(Callable[[Any], int], np.int64)
