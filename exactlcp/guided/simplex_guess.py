"""Bases for an LP from HiGHS: a first one, and better ones by zooming in on its exact errors."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import highspy
import numpy as np

from exactlcp.base.budget import Budget
from exactlcp.base.rationals import ZERO
from exactlcp.guided import floats
from exactlcp.guided.candidates import AT_ZERO, INSIDE, LOWER, UPPER, Candidate, Sides, of_basis
from exactlcp.guided.floats import Array
from exactlcp.guided.hints import Hint
from exactlcp.model.qp import QP

_STATUS = highspy.HighsBasisStatus
_STATUS_OF = {
    LOWER: _STATUS.kLower,
    INSIDE: _STATUS.kBasic,
    UPPER: _STATUS.kUpper,
    AT_ZERO: _STATUS.kZero,
}
_SIDE_OF = {int(status): side for side, status in _STATUS_OF.items()}
_ROUNDS, _FAR = 6, 1e7
_LARGE_ROWS, _LARGE_ENTRIES = 1000, 20_000  # from where the interior point method is the faster


def sides_of(basis: Any) -> tuple[int, ...] | None:
    if not basis.valid:
        return None
    return tuple([_SIDE_OF.get(s.value, LOWER) for s in (*basis.row_status, *basis.col_status)])


class Highs:
    def __init__(
        self, matrix: tuple[Array, Array, Array], cost: Array, limits: floats.Limits
    ) -> None:
        values, indices, starts = matrix
        m, n = len(starts) - 1, len(cost)
        self.solver = solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 1)
        solver.setOptionValue("small_matrix_value", 1e-12)
        none = np.zeros(0, dtype=np.int32)
        failed = highspy.HighsStatus.kError
        self.loaded = failed not in (
            solver.addCols(n, cost, limits.low[m:], limits.high[m:], 0, none, none, np.zeros(0)),
            solver.addRows(
                m, limits.low[:m], limits.high[:m], len(values), starts[:-1], indices, values
            ),
        )

    def _watched(self, call: Callable[[], Any], budget: Budget) -> Any:
        def task() -> Any:
            value = call()
            highspy.Highs.resetGlobalScheduler(False)  # It belongs to this thread.
            return value

        budget.enter("float guess")
        cancel = partial(self.solver.setOptionValue, "time_limit", 0.0)
        return floats.watched(task, budget, cancel) if self.loaded else None

    def run(self, budget: Budget) -> str:
        """The status that HiGHS claims, such as "Optimal" or "Infeasible"."""
        if self._watched(self.solver.run, budget) is None:
            return "Failed"
        return str(self.solver.getModelStatus().name).removeprefix("k")

    def conflicting_rows(self, budget: Budget) -> list[int]:
        """The rows of its dual ray, if it has one."""
        self.solver.setOptionValue("solver", "simplex")
        ray = self._watched(self.solver.getDualRay, budget)
        return list(np.nonzero(ray[2])[0].tolist()) if ray and ray[1] else []

    def start_from(self, rows: Sides, columns: Sides) -> None:
        basis = highspy.HighsBasis()
        basis.row_status, basis.col_status = (
            [_STATUS_OF[s] for s in part] for part in (rows, columns)
        )
        basis.valid = True
        if self.loaded:
            self.solver.setBasis(basis)

    def sides(self) -> tuple[int, ...] | None:
        return sides_of(self.solver.getBasis()) if self.loaded else None


def first(qp: QP, hint: Hint | None) -> Highs:
    highs = Highs(floats.compressed(qp.rows), floats.doubles(qp.q), floats.Limits.of(qp))
    if hint is not None and highs.loaded:  # HiGHS makes its first basis from the point.
        start = highspy.HighsSolution()
        start.col_value = floats.doubles(hint.x).tolist()
        highs.solver.setSolution(start)
    elif len(qp.rows) > _LARGE_ROWS and sum(map(len, qp.rows)) > _LARGE_ENTRIES:
        highs.solver.setOptionValue("solver", "ipm")  # Its crossover ends on a basis too.
    return highs


def _zoomed(qp: QP, sides: Sides, near: Candidate, budget: Budget) -> Sides | None:
    """Solve for the change from a basis, with its violations scaled up to 1.

    The rows' activities become variables, so that their multipliers can be costs.
    """
    m, n = len(qp.rows), len(qp.q)
    primal = max(map(abs, near.infeasible.values()), default=ZERO)
    dual = max((abs(near.duals[k]) for k in near.unbalanced), default=ZERO)
    primal, dual = (floats.rationals(floats.doubles([e]))[0] or 1 for e in (primal, dual))

    def gaps(limits: tuple[Any, ...], missing: float) -> Array:
        steps = [
            None if b is None else (b - v) / primal
            for b, v in zip(limits, near.levels, strict=True)
        ]
        scaled = floats.doubles(steps, missing)
        return np.concatenate(
            [np.zeros(m), np.where(np.isinf(scaled), scaled, scaled.clip(-_FAR, _FAR))]
        )

    values, indices, starts = floats.compressed(qp.rows)
    matrix = (
        np.insert(values, starts[:-1], -1.0),
        np.insert(indices + m, starts[:-1], np.arange(m)).astype(np.int32),
        (starts + np.arange(m + 1)).astype(np.int32),
    )
    cost = floats.doubles(-d / dual for d in near.duals).clip(-_FAR, _FAR)
    highs = Highs(
        matrix,
        cost,
        floats.Limits(gaps(qp.lower + qp.lb, -math.inf), gaps(qp.upper + qp.ub, math.inf)),
    )
    highs.start_from([LOWER] * m, sides)
    highs.solver.setOptionValue("primal_feasibility_tolerance", 1e-8)
    highs.solver.setOptionValue("dual_feasibility_tolerance", 1e-8)
    highs.run(budget)
    found = highs.sides()
    if found is None:
        return None
    return tuple(INSIDE if k < m and found[k] == INSIDE else found[m + k] for k in range(m + n))


def refined(qp: QP, sides: Sides | None, budget: Budget) -> Iterator[tuple[Sides, Candidate]]:
    """A basis with its exact solution, and then, for as long as they differ, better ones."""
    seen: list[Sides] = []
    while sides is not None and sides not in seen and len(seen) < _ROUNDS:
        seen.append(sides)
        candidate = of_basis(qp, sides, budget)
        yield sides, candidate
        sides = _zoomed(qp, sides, candidate, budget)
