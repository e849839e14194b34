"""Bases for an LP from HiGHS: a first one, and better ones by zooming in on its exact errors."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

import highspy
import numpy as np

from exactlcp.base.budget import Budget
from exactlcp.base.gmp import mpq
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.guided import floats
from exactlcp.guided.candidates import (
    AT_ZERO,
    INSIDE,
    LOWER,
    UPPER,
    Attempts,
    Candidate,
    Claim,
    Guess,
    Sides,
    of_basis,
)
from exactlcp.guided.floats import Array, Native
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
_ROUNDS = 6  # of zooming in; each gains some 8 digits, and exact repair takes over after them
_FAR = 1e7  # times the error: a limit or a cost is cut to this, which HiGHS still handles well
_TOLERANCE = 1e-8  # when zoomed in
_SMALLEST_ENTRY = 1e-12  # HiGHS drops smaller entries, and allows no lower setting.
_LARGE_ROWS, _LARGE_ENTRIES = 1000, 20_000  # from where the interior point method is the faster


def sides_of(basis: Native) -> tuple[int, ...] | None:
    if not basis.valid:
        return None
    states = (*basis.row_status, *basis.col_status)
    return tuple([_SIDE_OF.get(state.value, LOWER) for state in states])


class Highs:
    def __init__(
        self, matrix: tuple[Array, Array, Array], cost: Array, limits: floats.Limits
    ) -> None:
        values, indices, starts = matrix
        m, n = len(starts) - 1, len(cost)
        self.solver = solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 1)
        solver.setOptionValue("small_matrix_value", _SMALLEST_ENTRY)
        none = np.zeros(0, dtype=np.int32)
        no_entries = 0, none, none, np.zeros(0)
        entries = len(values), starts[:-1], indices, values
        self.loaded = highspy.HighsStatus.kError not in (
            solver.addCols(n, cost, limits.low[m:], limits.high[m:], *no_entries),
            solver.addRows(m, limits.low[:m], limits.high[:m], *entries),
        )

    def _watched(self, call: Callable[[], Native], budget: Budget) -> Native:
        def task() -> Native:
            value = call()
            highspy.Highs.resetGlobalScheduler(False)  # It belongs to this thread.
            return value

        budget.enter("float guess")
        cancel = partial(self.solver.setOptionValue, "time_limit", 0.0)
        return floats.watched(task, budget, cancel) if self.loaded else None

    def run(self, budget: Budget) -> Claim:
        if self._watched(self.solver.run, budget) is None:
            return "failed"
        return "optimal" if self.solver.getModelStatus().name == "kOptimal" else "no optimum"

    def conflicting_rows(self, budget: Budget) -> list[int]:
        """The rows of its dual ray, if it has one."""
        self.solver.setOptionValue("solver", "simplex")
        ray = self._watched(self.solver.getDualRay, budget)
        return list(np.nonzero(ray[2])[0].tolist()) if ray and ray[1] else []

    def start_from(self, rows: Sides, columns: Sides) -> None:
        basis = highspy.HighsBasis()
        basis.row_status = [_STATUS_OF[side] for side in rows]
        basis.col_status = [_STATUS_OF[side] for side in columns]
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


def _unit(errors: Iterable[mpq]) -> mpq:
    """About the largest error, as a short number; 1 if there is none that a double can hold."""
    largest = max(map(abs, errors), default=ZERO)
    return floats.rationals(floats.doubles([largest]))[0] or ONE


def _zoomed(qp: QP, sides: Sides, near: Candidate, budget: Budget) -> Sides | None:
    """Solve for the change from a basis, with its violations scaled up to 1.

    The rows' activities become variables, so that their multipliers can be costs.
    """
    m, n = len(qp.rows), len(qp.q)

    def extended(gaps: Array) -> Array:
        return np.concatenate([np.zeros(m), np.where(np.isinf(gaps), gaps, gaps.clip(-_FAR, _FAR))])

    gaps = floats.Limits.seen_from(qp, near.levels, _unit(near.infeasible.values()))
    dual_unit = _unit(near.duals[k] for k in near.unbalanced)
    cost = floats.doubles(-dual / dual_unit for dual in near.duals).clip(-_FAR, _FAR)
    values, indices, starts = floats.compressed(qp.rows)
    matrix = (  # [-I A]
        np.insert(values, starts[:-1], -1.0),
        np.insert(indices + m, starts[:-1], np.arange(m)).astype(np.int32),
        (starts + np.arange(m + 1)).astype(np.int32),
    )
    highs = Highs(matrix, cost, floats.Limits(extended(gaps.low), extended(gaps.high)))
    highs.start_from([LOWER] * m, sides)
    highs.solver.setOptionValue("primal_feasibility_tolerance", _TOLERANCE)
    highs.solver.setOptionValue("dual_feasibility_tolerance", _TOLERANCE)
    highs.run(budget)
    found = highs.sides()
    if found is None:
        return None
    return tuple(INSIDE if k < m and found[k] == INSIDE else found[m + k] for k in range(m + n))


def refined(qp: QP, sides: Sides | None, budget: Budget) -> Attempts:
    """A basis with its exact solution, and then, for as long as they differ, better ones."""
    seen: list[Sides] = []
    while sides is not None and sides not in seen and len(seen) < _ROUNDS:
        seen.append(sides)
        candidate = of_basis(qp, sides, budget)
        yield sides, candidate
        sides = _zoomed(qp, sides, candidate, budget)


def guess(qp: QP, budget: Budget, hint: Hint | None) -> Guess:
    if hint is not None and hint.sides is not None:
        return Guess("optimal", refined(qp, hint.sides, budget))
    highs = first(qp, hint)
    claim = highs.run(budget)
    return Guess(claim, refined(qp, highs.sides(), budget), partial(highs.conflicting_rows, budget))
