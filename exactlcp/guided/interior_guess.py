"""Active sets for a QP from PIQP: a first one, and sharper ones by zooming in on its solution."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import piqp
from scipy.sparse import block_diag, csc_matrix, hstack, identity

from exactlcp.base.budget import Budget
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, along
from exactlcp.guided import crossover, floats
from exactlcp.guided.candidates import INSIDE, LOWER, UPPER, Candidate, Sides, judged, of_active_set
from exactlcp.guided.floats import Array, Limits
from exactlcp.model.qp import QP

_FAR = 1e4
_INFINITE = 1e29  # PIQP prints a complaint about a row whose limits are both past 1e30.


@dataclass(frozen=True)
class Estimate:
    status: str
    levels: Array  # the rows' activities, then x
    duals: Array


def _interior_point(P: Any, c: Array, A: Any, limits: Limits, budget: Budget) -> Estimate | None:
    budget.enter("float guess")
    m = A.shape[0]
    low = np.where(limits.low > -_INFINITE, limits.low, -math.inf)
    high = np.where(limits.high < _INFINITE, limits.high, math.inf)
    equal = low[:m] == high[:m]
    fixed = low[m:] == high[m:]
    moving = ~fixed  # An interior point method needs an interior.
    x = np.where(fixed, low[m:], 0.0)
    shift, B = A @ x, A.tocsc()[:, moving].tocsr()
    ranged = ~equal & ((low[:m] - shift > -_INFINITE) | (high[:m] - shift < _INFINITE))
    solver = piqp.SparseSolver()
    settings = solver.settings
    settings.eps_abs = settings.eps_duality_gap_abs = 1e-11
    settings.eps_rel = settings.eps_duality_gap_rel = 1e-13
    settings.max_iter = 150

    def task() -> str:
        solver.setup(
            csc_matrix(P[moving][:, moving]), (c + P @ x)[moving],
            B[equal].tocsc(), (low[:m] - shift)[equal],
            B[ranged].tocsc(), (low[:m] - shift)[ranged], (high[:m] - shift)[ranged],
            low[m:][moving], high[m:][moving],
        )  # fmt: skip
        return str(solver.solve().name)

    status = floats.watched(task, budget) if moving.any() else None
    if status is None or len(solver.result.x) != moving.sum():
        return None
    result, y = solver.result, np.zeros(m)
    x[moving], y[equal], y[ranged] = result.x, result.y, result.z_u - result.z_l
    z = -(P @ x + c + A.T @ y)
    z[moving] = result.z_bu - result.z_bl
    found = Estimate(status, np.concatenate([A @ x, x]), np.concatenate([y, z]))
    return found if np.isfinite(found.levels).all() and np.isfinite(found.duals).all() else None


def active_set(limits: Limits, levels: Array, duals: Array) -> Array:
    """A limit binds where its multiplier is larger than its slack."""
    sides = np.where(limits.high - levels < np.maximum(duals, 0), UPPER, INSIDE)
    lower = (levels - limits.low < np.maximum(-duals, 0)) | (limits.low == limits.high)
    return np.where(lower, LOWER, sides)


class Guesser:
    def __init__(self, qp: QP, budget: Budget) -> None:
        self.qp, self.budget = qp, budget
        self.P, self.A = floats.matrix(qp.P, len(qp.q)), floats.matrix(qp.rows, len(qp.q))
        self.limits = Limits.of(qp)
        self.estimate = _interior_point(self.P, floats.doubles(qp.q), self.A, self.limits, budget)

    @property
    def status(self) -> str:
        name = "" if self.estimate is None else self.estimate.status
        return (
            "Optimal"
            if name == "PIQP_SOLVED"
            else "Infeasible"
            if "INFEASIBLE" in name
            else "Failed"
        )

    def _zoomed(self, x: Vector, y: Vector) -> tuple[Array, Vector, Vector] | None:
        """Solve for the change from (x, y), magnified until their exact errors are near 1.

        At that scale most limits are far off or firmly binding, and leave the problem.
        """
        qp, m = self.qp, len(y)
        here = judged(qp, x, y, self.budget)
        below, above = (
            floats.doubles(
                (None if b is None else b - v for b, v in zip(bs, here.levels, strict=True)),
                missing,
            )
            for bs, missing in ((qp.lower + qp.lb, -math.inf), (qp.upper + qp.ub, math.inf))
        )
        duals = floats.doubles(here.duals)
        error = np.abs(duals.clip(below, above)).max()  # the natural residual
        if not 1e-250 < error < 1e250:
            return None
        bits = -math.frexp(error)[1]
        below, above, duals = (np.ldexp(v, bits) for v in (below, above, duals))
        firm = np.where(duals > _FAR, UPPER, np.where(duals < -_FAR, LOWER, INSIDE))
        low = np.where(firm == UPPER, above, np.where(below < -_FAR, -math.inf, below))
        high = np.where(firm == LOWER, below, np.where(above > _FAR, math.inf, above))
        # Where the multiplier is not firm, a row's activity is a variable that has it as a cost.
        loose = low[:m] < high[:m]
        k = int(loose.sum())
        A = hstack([self.A, -identity(m, format="csc")[:, loose]], format="csr")
        P = block_diag([self.P, csc_matrix((k, k))], format="csr")
        cost = np.concatenate([np.where(low[m:] < high[m:], -duals[m:], 0), -duals[:m][loose]])
        limits = Limits(
            *(np.concatenate([np.where(loose, 0, b[:m]), b[m:], b[:m][loose]]) for b in (low, high))
        )
        change = _interior_point(P, cost, A, limits, self.budget)
        if change is None:
            return None
        inner = active_set(limits, change.levels, change.duals)
        sides = np.where(firm != INSIDE, firm, LOWER)
        sides[:m][loose] = inner[m + len(x) :]
        sides[m:] = np.where(firm[m:] != INSIDE, firm[m:], inner[m : m + len(x)])
        step, dx = mpq(2) ** -bits, change.levels[m : m + len(x)]
        return (
            sides,
            along(x, step, floats.rationals(dx)),
            along(y, step, floats.rationals(change.duals[:m])),
        )

    def refined(self) -> Iterator[tuple[Sides, Candidate]]:
        """Active sets with their exact solutions: sharper ones while that helps, then a vertex."""
        if self.estimate is None:
            return
        m = len(self.qp.rows)
        x, y = floats.rationals(self.estimate.levels[m:]), floats.rationals(self.estimate.duals[:m])
        sides = active_set(self.limits, self.estimate.levels, self.estimate.duals)
        faults = len(sides) + 1
        while True:
            found = of_active_set(self.qp, sides.tolist(), x, y, self.budget)
            yield sides.tolist(), found
            if found.faults >= faults or (sharper := self._zoomed(x, y)) is None:
                break
            faults, (sides, x, y) = found.faults, sharper
        if vertex := crossover.vertex(
            self.qp, self.estimate.levels, self.estimate.duals, self.budget
        ):
            yield vertex
