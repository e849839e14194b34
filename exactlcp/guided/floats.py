"""Exact data as doubles, and float solvers run so that they can be interrupted."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from exactlcp.base.budget import Budget
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Row, Vector
from exactlcp.base.rationals import ONE
from exactlcp.model.qp import QP

# numpy, scipy and the float solvers are untyped here, or typed differently in each version.
Array = Any
SparseArray = Any
Native = Any  # any other object of theirs
_Value = TypeVar("_Value")
_HUGE = 1e300  # stands for what is beyond a double, and leaves room to add a few
_POLL = 0.05  # seconds between looks at the limits, while compiled code runs
_GRACE = 1  # seconds that a cancelled solver is given to stop


class _Nearest(dict[mpq | None, float]):
    def __missing__(self, value: mpq) -> float:
        try:
            self[value] = float(value)
        except OverflowError:
            self[value] = _HUGE if value > 0 else -_HUGE
        return self[value]


def doubles(values: Iterable[mpq | None], missing: float = math.nan) -> Array:
    """The nearest doubles; what is beyond their range becomes merely huge."""
    return np.array(list(map(_Nearest({None: missing}).__getitem__, values)), dtype=float)


def rationals(values: Array) -> Vector:
    return tuple(map(mpq, np.nan_to_num(values, posinf=0, neginf=0).tolist()))


def compressed(rows: Sequence[Row]) -> tuple[Array, Array, Array]:
    """The values, column indices and row starts of the compressed sparse row form."""
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    indices = np.array([j for row in rows for j, _ in row], dtype=np.int32)
    return doubles([entry for row in rows for _, entry in row]), indices, starts


def matrix(rows: Sequence[Row], width: int) -> SparseArray:
    from scipy.sparse import csr_matrix

    return csr_matrix(compressed(rows), shape=(len(rows), width))


@dataclass(frozen=True)
class Limits:
    """The limits of the rows and then of the variables."""

    low: Array
    high: Array

    @classmethod
    def of(cls, qp: QP) -> Limits:
        return cls(doubles(qp.lower + qp.lb, -math.inf), doubles(qp.upper + qp.ub, math.inf))

    @classmethod
    def seen_from(cls, qp: QP, levels: Vector, unit: mpq = ONE) -> Limits:
        """Each limit less its level, in this unit. Only the exact difference is rounded."""

        def gaps(limits: Sequence[mpq | None]) -> Iterable[mpq | None]:
            for limit, level in zip(limits, levels, strict=True):
                yield None if limit is None else (limit - level) / unit

        low, high = gaps(qp.lower + qp.lb), gaps(qp.upper + qp.ub)
        return cls(doubles(low, -math.inf), doubles(high, math.inf))


def watched(
    task: Callable[[], _Value], budget: Budget, cancel: Callable[[], object] | None = None
) -> _Value | None:
    """Run compiled code in a thread, so that the time limit, progress and Ctrl-C stay alive.

    Returns None if it fails in any way, since all that it offers is a guess.
    """
    outcome: list[_Value | None] = [None]

    def work() -> None:
        try:
            outcome[0] = task()
        except Exception:
            return

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            thread.join(_POLL)
            budget.check()
    except BaseException:
        if cancel is not None:
            cancel()
            thread.join(_GRACE)
        raise
    return outcome[0]
