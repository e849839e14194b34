"""Limits on a run, and its progress reports."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

_REPORT_EVERY = 0.1  # seconds; as often as a person can read a line


@dataclass(frozen=True)
class Progress:
    """What a `progress` callback receives, about ten times a second and at each new phase."""

    phase: str
    pivots: int
    seconds: float


ProgressCallback = Callable[[Progress], None]


class LimitReached(Exception):
    """Unwinds a method; the solver turns it into the status `limit`."""

    @property
    def sentence(self) -> str:
        return f"Stopped: {self}."


class Budget:
    def __init__(
        self,
        time_limit: float | None = None,
        max_pivots: int | None = None,
        progress: ProgressCallback | None = None,
    ) -> None:
        self.time_limit, self.max_pivots, self.progress = time_limit, max_pivots, progress
        self.pivots = 0
        self.phase = "starting"
        self._start = self._reported = time.monotonic()

    def check(self) -> None:
        """Called from every long loop."""
        if self.time_limit is None and self.progress is None:
            return
        now = time.monotonic()
        if self.time_limit is not None and now - self._start >= self.time_limit:
            raise LimitReached(f"the time limit of {self.time_limit:g} s was reached")
        if self.progress is not None and now - self._reported >= _REPORT_EVERY:
            self._reported = now
            self.progress(Progress(self.phase, self.pivots, now - self._start))

    def enter(self, phase: str) -> None:
        if phase != self.phase:
            self.phase = phase
            self._reported = -math.inf  # A new phase is reported at once.
        self.check()

    def count_pivot(self) -> None:
        if self.max_pivots is not None and self.pivots >= self.max_pivots:
            raise LimitReached(f"the limit of {self.max_pivots} pivots was reached")
        self.pivots += 1
