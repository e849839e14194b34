"""Least squares under linear constraints."""

from __future__ import annotations

from typing import Any

from exactlcp.base import arrays
from exactlcp.base.linear import Sparse, accumulate, combine, dot, packed
from exactlcp.base.rationals import ONE, Floats, NumberReader
from exactlcp.errors import InputError
from exactlcp.model.qp import QP, changed
from exactlcp.solving.results import Result
from exactlcp.solving.solver import solve


def least_squares(
    R: Any,
    s: Any,
    G: Any = None,
    h: Any = None,
    A: Any = None,
    b: Any = None,
    lb: Any = None,
    ub: Any = None,
    *,
    weights: Any = None,
    variables: Any = None,
    floats: Floats = "decimal",
    **options: Any,
) -> Result:
    """Minimise Σ weights[i] (R[i] x - s[i])² with Gx <= h, Ax = b, lb <= x <= ub.

    The objective is that sum of squares itself. The options are those of `solve`.
    """
    read, n = NumberReader(floats), arrays.width_of(R, "R")
    rows = arrays.matrix(R, "R", read, width=n, why="as many as its first row")
    why = "one for each row of R"
    s = arrays.vector(s, "s", read, len(rows), why=why)
    w = (
        (ONE,) * len(rows)
        if weights is None
        else arrays.vector(weights, "weights", read, len(rows), why=why)
    )
    P: list[Sparse] = [{} for _ in range(n)]
    for i, row in enumerate(rows):
        if w[i] < 0:
            raise InputError(f"weights[{i}] must not be negative")
        for j, a in row:
            accumulate(P[j], 2 * w[i] * a, row)
    weighted = [a * value for a, value in zip(w, s, strict=True)]
    q = [-2 * a for a in combine(rows, weighted, n)]
    qp = QP(
        None, q, G, h, A, b, lb, ub, constant=dot(weighted, s), variables=variables, floats=floats
    )
    return solve(changed(qp, P=tuple(map(packed, P))), **options)
