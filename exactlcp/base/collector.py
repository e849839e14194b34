"""Pauses Python's cycle collector while large acyclic data is built."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

_paused = False


@contextmanager
def collector_paused() -> Iterator[None]:
    """Its passes over millions of fresh tuples find nothing, and cost a fifth of a large solve.

    Only a call that finds the collector on touches it, and that call always switches it on again.
    So however threads interleave, the last to act leaves it on.
    """
    global _paused
    if not gc.isenabled():
        yield
        return
    try:
        _paused = True
        gc.disable()
        yield
    finally:
        gc.enable()
        _paused = False


def _resume_in_child() -> None:
    """A forked process lacks the thread that would have ended the pause."""
    global _paused
    if _paused:
        gc.enable()
        _paused = False


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_resume_in_child)
