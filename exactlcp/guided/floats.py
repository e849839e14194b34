"""Exact data as doubles, and float solvers run so that they can be interrupted."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from exactlcp.base.budget import Budget
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Row, Vector
from exactlcp.model.qp import QP

Array = Any
_HUGE = 1e300


class _Nearest(dict[mpq | None, float]):
    def __missing__(self, value: Any) -> float:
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
    return doubles([a for row in rows for _, a in row]), indices, starts


def matrix(rows: Sequence[Row], width: int) -> Any:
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


def watched(
    task: Callable[[], Any], budget: Budget, cancel: Callable[[], Any] | None = None
) -> Any:
    """Run compiled code in a thread, so that the time limit, progress and Ctrl-C stay alive.

    Returns None if it fails in any way, since all that it offers is a guess.
    """
    outcome = [None]

    def work() -> None:
        try:
            outcome[0] = task()
        except Exception:
            return

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            thread.join(0.05)
            budget.check()
    except BaseException:
        if cancel is not None:
            cancel()
            thread.join(1)
        raise
    return outcome[0]
