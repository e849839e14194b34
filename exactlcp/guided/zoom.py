"""Sharpens an estimate of a QP's solution by solving for its error, magnified.

The point and the multipliers are exact rationals, so their errors can be computed exactly. Scaled
up to about 1, they are the data of a QP for the correction, which floats solve to their full
precision again.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse import block_diag, csc_matrix, hstack, identity

from exactlcp.base.budget import Budget
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, along
from exactlcp.guided import floats, interior
from exactlcp.guided.candidates import INSIDE, LOWER, UPPER, Sides, judged
from exactlcp.guided.floats import Array, Limits
from exactlcp.guided.interior import Estimate, FloatProgram
from exactlcp.model.qp import QP

_FAR = 1e4  # times the error: a limit so far off will not bind, nor one so pressed be left
_SMALLEST_ERROR, _LARGEST_ERROR = 1e-250, 1e250  # Beyond these, scaling leaves a double's range.


@dataclass(frozen=True)
class Iterate:
    """A point, the rows' multipliers, and which limits they suggest bind."""

    x: Vector
    y: Vector
    sides: Sides


def first_iterate(program: FloatProgram, estimate: Estimate) -> Iterate:
    m = program.A.shape[0]
    x, y = floats.rationals(estimate.levels[m:]), floats.rationals(estimate.duals[:m])
    sides = interior.active_set(program.limits, estimate.levels, estimate.duals)
    return Iterate(x, y, sides.tolist())


class _Correction:
    """The QP for the change, in which the far limits are gone and the firm ones are equalities.

    The activity of each other row is a further variable, with the row's multiplier as its cost.
    """

    def __init__(self, program: FloatProgram, gaps: Limits, duals: Array) -> None:
        self.m, self.n = m, _ = program.A.shape
        self.firm = np.select([duals > _FAR, duals < -_FAR], [UPPER, LOWER], INSIDE)
        near_low = np.where(gaps.low < -_FAR, -math.inf, gaps.low)
        near_high = np.where(gaps.high > _FAR, math.inf, gaps.high)
        low = np.where(self.firm == UPPER, gaps.high, near_low)
        high = np.where(self.firm == LOWER, gaps.low, near_high)
        self.loose = loose = low[:m] < high[:m]
        count = int(loose.sum())

        def extended(limits: Array) -> Array:
            return np.concatenate([np.where(loose, 0, limits[:m]), limits[m:], limits[:m][loose]])

        self.program = FloatProgram(
            P=block_diag([program.P, csc_matrix((count, count))], format="csr"),
            q=np.concatenate([np.where(low[m:] < high[m:], -duals[m:], 0), -duals[:m][loose]]),
            A=hstack([program.A, -identity(m, format="csc")[:, loose]], format="csr"),
            limits=Limits(extended(low), extended(high)),
        )

    def sides(self, change: Estimate) -> Sides:
        """Which of the stated limits bind after this change."""
        m, n, firm = self.m, self.n, self.firm
        inner = interior.active_set(self.program.limits, change.levels, change.duals)
        sides = np.where(firm != INSIDE, firm, LOWER)  # A row that is neither is an equality.
        sides[:m][self.loose] = inner[m + n :]
        sides[m:] = np.where(firm[m:] != INSIDE, firm[m:], inner[m : m + n])
        return list(sides.tolist())


def sharpened(qp: QP, program: FloatProgram, iterate: Iterate, budget: Budget) -> Iterate | None:
    """None if the error is out of the range of floats, or if the float solver fails."""
    here = judged(qp, iterate.x, iterate.y, budget)
    gaps, duals = Limits.seen_from(qp, here.levels), floats.doubles(here.duals)
    error = np.abs(duals.clip(gaps.low, gaps.high)).max()  # the natural residual
    if not _SMALLEST_ERROR < error < _LARGEST_ERROR:
        return None
    bits = -math.frexp(error)[1]
    magnified = Limits(np.ldexp(gaps.low, bits), np.ldexp(gaps.high, bits))
    correction = _Correction(program, magnified, np.ldexp(duals, bits))
    change = interior.estimate(correction.program, budget)
    if change is None:
        return None
    m, n, step = correction.m, correction.n, mpq(2) ** -bits
    x = along(iterate.x, step, floats.rationals(change.levels[m : m + n]))
    y = along(iterate.y, step, floats.rationals(change.duals[:m]))
    return Iterate(x, y, correction.sides(change))
