"""From a rough solution of a QP to a vertex of its optimality conditions, by HiGHS' simplex.

Without complementarity the conditions are linear, and some vertex of them is optimal (Barankin
and Dorfman). We minimise a linear model of the complementarity gap over them: the more surely a
limit binds in the estimate, the more its slack costs and the less its multiplier does.
"""

from __future__ import annotations

import numpy as np

from exactlcp.base.budget import Budget
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Row, combine, negated, scaled, transpose
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.guided import floats, simplex_guess
from exactlcp.guided.candidates import Candidate, Sides, judged
from exactlcp.guided.floats import Array
from exactlcp.model.qp import QP, is_fixed, make_qp

Multipliers = list[tuple[int, int]]  # (k, 1) at an upper limit, (k, -1) at a lower, (k, 0) at both


def _conditions(qp: QP, multipliers: Multipliers, levels: Array, duals: Array) -> QP:
    """An LP in x and the multipliers' sizes."""
    n, limits = len(qp.q), floats.Limits.of(qp)
    normals: list[Row] = [*qp.rows, *(((j, ONE),) for j in range(n))]
    owners, signs = np.array(multipliers, dtype=int).reshape(-1, 2).T
    bounds = np.where(signs > 0, limits.high[owners], limits.low[owners])
    slacks, forces = (np.maximum(signs * v, 0) for v in (bounds - levels[owners], duals[owners]))
    binding = np.rint(256 * np.nan_to_num(forces / (slacks + forces), nan=0.5))
    weights, costs = [ZERO] * len(normals), []
    for (k, side), share in zip(multipliers, binding.tolist(), strict=True):
        weights[k] -= side * mpq(share)
        costs.append(abs(side) * (256 - mpq(share)))
    pulls = transpose([*[()] * n, *(scaled(normals[k], side or 1) for k, side in multipliers)], n)
    return make_qp(
        q=(*combine(normals, weights, n), *costs),
        rows=qp.rows + tuple(map(tuple.__add__, qp.P, pulls)),
        lower=qp.lower + negated(qp.q),
        upper=qp.upper + negated(qp.q),
        lb=qp.lb + tuple(ZERO if side else None for _, side in multipliers),
        ub=qp.ub + (None,) * len(multipliers),
    )


def vertex(qp: QP, levels: Array, duals: Array, budget: Budget) -> tuple[Sides, Candidate] | None:
    m, n = len(qp.rows), len(qp.q)
    multipliers = [
        (k, side)
        for k, (low, high) in enumerate(zip(qp.lower + qp.lb, qp.upper + qp.ub, strict=True))
        for side, limit in (((0, low),) if is_fixed(low, high) else ((-1, low), (1, high)))
        if limit is not None
    ]
    lp = _conditions(qp, multipliers, levels, duals)
    highs = simplex_guess.first(lp, None)
    highs.run(budget)
    attempts = simplex_guess.refined(lp, highs.sides(), budget)
    basis, found = next((pair for pair in attempts if not pair[1].infeasible), ((), None))
    if found is None:
        return None
    values, y = found.levels[m + n :], [ZERO] * m
    for (k, side), value in zip(multipliers, values[n:], strict=True):
        if k < m:
            y[k] += (side or 1) * value
    return (*basis[:m], *basis[m + n : m + 2 * n]), judged(qp, values[:n], tuple(y), budget)
