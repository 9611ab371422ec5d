"""Lets long loops be stopped from outside, without a parameter on every function."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_is_cancelled: ContextVar[Callable[[], bool]] = ContextVar("is_cancelled", default=lambda: False)


class Cancelled(Exception):
    """The user stopped the run."""


@contextmanager
def cancel_when(stopped: Callable[[], bool]) -> Iterator[None]:
    """Within this block, `check_cancelled` raises once `stopped()` is true."""
    token = _is_cancelled.set(stopped)
    try:
        yield
    finally:
        _is_cancelled.reset(token)


def is_cancelled() -> bool:
    return _is_cancelled.get()()


def check_cancelled() -> None:
    if is_cancelled():
        raise Cancelled
