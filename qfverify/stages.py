"""What a long piece of work is doing. A command shows it; from Python, nobody is told."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[str, int, int], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def told_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def stage(name: str, done: int = 0, total: int = 0) -> None:
    if listener := _listener.get():
        listener(name, done, total)


def staged(name: str, items: Iterable[T], total: int) -> Iterator[T]:
    """The items, with word of how far they have come at each hundredth."""
    for done, item in enumerate(items):
        if done % (total // 100 + 1) == 0:
            stage(name, done, total if total > 1 else 0)
        yield item
