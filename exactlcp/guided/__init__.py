"""Floats guess, and exact arithmetic decides. Importing this package imports no float library."""

from __future__ import annotations

from functools import cache

from exactlcp.base.collector import collector_paused
from exactlcp.base.linear import Pulse, Sparse
from exactlcp.base.messages import missing_extra, warn
from exactlcp.engine.run import Run
from exactlcp.errors import InputError
from exactlcp.guided.extra import available
from exactlcp.guided.hints import Hint, optimum_near, solution_near
from exactlcp.methods.convexity import Block, complete_squares
from exactlcp.model import evidence as ev
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP

__all__ = [
    "Hint",
    "factor",
    "optimum_near",
    "pays",
    "require",
    "solution_near",
    "solve_lcp",
    "solve_program",
]


_SLOW_FROM = 3  # times the threshold, a tableau takes long enough to mention the extra
_EXACT_UP_TO = 30  # variables; an exact LDL' of that order beats loading the float libraries


def require() -> None:
    if not available():
        raise InputError(missing_extra("the method 'guided'", "fast"))


@cache
def _hint_once() -> None:
    warn(missing_extra("this problem is large for an exact tableau; solving it quickly", "fast"))


def pays(size: int, threshold: int) -> bool:
    """Whether to guess. A tableau is quicker for a problem up to the threshold."""
    if size > _SLOW_FROM * threshold and not available():
        _hint_once()
    return size > threshold and available()


@collector_paused()
def solve_lcp(run: Run, lcp: LCP) -> ev.LCPEvidence:
    from exactlcp.guided import complementarity

    return complementarity.solve(run, lcp)


@collector_paused()
def solve_program(run: Run, qp: QP, hint: Hint | None) -> ev.QPEvidence:
    from exactlcp.guided import programs

    return programs.solve(run, qp, hint)


@collector_paused()
def factor(block: Block, pulse: Pulse) -> ev.Convexity | Sparse:
    """A proof for one block of P: from a float factor if the block is large enough to gain."""
    if len(block) > _EXACT_UP_TO and available():
        from exactlcp.guided import cholesky

        found = cholesky.factor(block, pulse)
        if found is not None:
            return found
    return complete_squares(block, pulse)
