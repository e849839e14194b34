"""The options that every way of solving shares, checked once."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any

from exactlcp.base.budget import Budget, Progress
from exactlcp.base.messages import one_of, quoted
from exactlcp.engine.ratio import TIE_RULES
from exactlcp.engine.run import Listener, Pilot, Run
from exactlcp.errors import InputError

METHODS = ("auto", "lemke", "wolfe-short", "wolfe-long", "simplex", "search", "guided")
STARTS = ("zero", "infinity")
LIMITS = ("time_limit", "max_pivots", "progress")


@dataclass(frozen=True)
class Options:
    method: str = "auto"
    time_limit: float | None = None
    max_pivots: int | None = None
    progress: Callable[[Progress], None] | None = None
    covering: Any = None
    tie_rule: str = "lexicographic"
    allow_nonconvex: bool = False
    start: str = "zero"

    def __post_init__(self) -> None:
        one_of(self.method, "method", METHODS)
        one_of(self.tie_rule, "tie rule", TIE_RULES)
        one_of(self.start, "start", STARTS)
        for name, kind, noun in (
            ("time_limit", Real, "seconds"),
            ("max_pivots", Integral, "pivots"),
        ):
            value = getattr(self, name)
            numeric = isinstance(value, kind) and not isinstance(value, bool)
            if value is not None and not (numeric and value >= 0):
                raise InputError(
                    f"{name} must be a number of {noun}, 0 or more, not {quoted(value)}"
                )
        if self.progress is not None and not callable(self.progress):
            raise InputError(f"progress must be a function, not {quoted(self.progress)}")
        if not isinstance(self.allow_nonconvex, bool):
            raise InputError("allow_nonconvex must be True or False")

    @classmethod
    def of(cls, given: Mapping[str, Any], allowed: tuple[str, ...] | None = None) -> Options:
        for name in given:
            one_of(name, "option", allowed or [item.name for item in fields(cls)])
        return cls(**given)

    def run(self, listener: Listener | None = None, pilot: Pilot | None = None) -> Run:
        seconds = None if self.time_limit is None else float(min(self.time_limit, 10**9))
        return Run(Budget(seconds, self.max_pivots, self.progress), self.tie_rule, listener, pilot)
