"""Lets a long fit move the progress bar, without a parameter on every function."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_advance: ContextVar[Callable[[float], None] | None] = ContextVar("advance", default=None)


@contextmanager
def progress_to(advance: Callable[[float], None]) -> Iterator[None]:
    """`advance` moves the bar by a share of what is left of it."""
    token = _advance.set(advance)
    try:
        yield
    finally:
        _advance.reset(token)


class Progress:
    """Of one piece of work, which takes a `share` of what is left of the bar."""

    def __init__(self, share: float) -> None:
        self._share, self._used = share, 0.0

    def reach(self, part: float) -> None:
        """So much of the work is done, from 0 to 1."""
        used, advance = self._share * min(part, 1), _advance.get()
        if advance and used > self._used:
            advance((used - self._used) / (1 - self._used))
            self._used = used
