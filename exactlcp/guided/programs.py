"""A convex QP or an LP: guess which limits bind, solve exactly, and repair what is wrong."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from exactlcp.base.budget import Budget
from exactlcp.base.linear import dense, dot
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.engine.run import Run
from exactlcp.errors import InternalError
from exactlcp.guided import revised, simplex_guess
from exactlcp.guided.candidates import INSIDE, LOWER, UPPER, Candidate, Sides
from exactlcp.guided.hints import Hint
from exactlcp.methods.kkt import Conditions
from exactlcp.methods.standard import Standard
from exactlcp.model.evidence import Infeasible, Optimal, QPEvidence, Unbounded
from exactlcp.model.qp import QP, make_qp

Attempts = Iterator[tuple[Sides, Candidate]]


class Guess(NamedTuple):
    """What a float solver claims."""

    status: str
    attempts: Attempts  # its active sets, each with its exact solution
    conflicting_rows: Callable[[], list[int]] = list


def guess(qp: QP, budget: Budget, hint: Hint | None = None) -> Guess:
    if not qp.is_linear:
        from exactlcp.guided.interior_guess import Guesser

        guesser = Guesser(qp, budget)
        return Guess(guesser.status, guesser.refined())
    if hint is not None and hint.sides is not None:
        return Guess("Optimal", simplex_guess.refined(qp, hint.sides, budget))
    highs = simplex_guess.first(qp, hint)
    status = highs.run(budget)
    attempts = simplex_guess.refined(qp, highs.sides(), budget)
    return Guess(status, attempts, partial(highs.conflicting_rows, budget))


def repair(qp: QP, sides: Sides | None, run: Run) -> QPEvidence:
    """Revised Lemke on the optimality conditions, from the basis nearest to these sides."""
    run.budget.enter(revised.PHASE)
    form, m = Standard(qp), len(qp.rows)
    whole = Conditions(form, whole=range(len(form.columns) + len(form.rows)))
    support = set()
    if sides is not None:
        resting = {1: LOWER, -1: UPPER}  # where a variable of the standard form is 0
        moved = (sides[m + j] in (INSIDE, -resting[sign]) for j, sign in form.columns)
        binding = (
            sides[row.source] == row.slack or not row.slack and sides[row.source] != INSIDE
            for row in form.rows
        )
        support = {k for k, basic in enumerate((*moved, *binding)) if basic}
    support = revised.nonsingular_part(whole.lcp, support, run.budget)
    # A free variable in the basis stays there. One outside it is split in two, as in `kkt`.
    free = support & whole.free
    conditions = Conditions(form, whole=free)
    start, unsigned = ([conditions.first[k] for k in ks] for ks in (support, free))
    found = revised.solve(run.budget, conditions.lcp, start, unsigned)
    outcome = conditions.interpret(found, lambda bare: _feasible_point(bare.qp, run))
    if outcome is None:
        raise InternalError("a ray of a convex program proved nothing")
    return outcome


def _optimum(qp: QP, attempts: Attempts, run: Run) -> QPEvidence:
    best, faults = None, len(qp.q) + len(qp.rows)
    for sides, candidate in attempts:
        if candidate.optimum:
            return candidate.optimum
        if candidate.faults <= faults:
            best, faults = sides, candidate.faults
    return repair(qp, best, run)


def _solvable(lp: QP, run: Run) -> Optimal:
    """For an LP that has an optimum, whatever the float solver says."""
    found = _optimum(lp, guess(lp, run.budget).attempts, run)
    if not isinstance(found, Optimal):
        raise InternalError("an auxiliary LP has no optimum")
    return found


def _feasible_point(qp: QP, run: Run) -> Optimal | Infeasible:
    """Minimise the rows' total violation. If it is positive, the multipliers are Farkas'."""
    n, rows, count = len(qp.q), [], 0
    for row, low, high in zip(qp.rows, qp.lower, qp.upper, strict=True):
        signs = [sign for sign, limit in ((ONE, low), (-ONE, high)) if limit is not None]
        rows.append(row + tuple(enumerate(signs, n + count)))
        count += len(signs)
    bounds = {"lb": qp.lb + (ZERO,) * count, "ub": qp.ub + (None,) * count}
    found = _solvable(
        make_qp(
            q=(ZERO,) * n + (ONE,) * count,
            rows=tuple(rows),
            lower=qp.lower,
            upper=qp.upper,
            **bounds,
        ),
        run,
    )
    return Infeasible(found.y) if any(found.x[n:]) else Optimal(found.x[:n], dense((), len(rows)))


def _contradiction_among(qp: QP, suspects: list[int], run: Run) -> Infeasible | None:
    """Try these rows alone, with the bounds of their variables."""
    columns = sorted({j for i in suspects for j, _ in qp.rows[i]})
    place = {j: k for k, j in enumerate(columns)}
    rows = tuple(tuple((place[j], a) for j, a in qp.rows[i]) for i in suspects)
    lower, upper = (tuple(limits[i] for i in suspects) for limits in (qp.lower, qp.upper))
    lb, ub = (tuple(bounds[j] for j in columns) for bounds in (qp.lb, qp.ub))
    found = _feasible_point(
        make_qp(q=dense((), len(columns)), rows=rows, lower=lower, upper=upper, lb=lb, ub=ub), run
    )
    if isinstance(found, Optimal):
        return None
    return Infeasible(dense(zip(suspects, found.y, strict=True), len(qp.rows)))


def _no_optimum(qp: QP, suspects: list[int], run: Run) -> Infeasible | Unbounded | None:
    if suspects and (contradiction := _contradiction_among(qp, suspects, run)):
        return contradiction
    point = _feasible_point(qp, run)
    if isinstance(point, Infeasible):
        return point
    # The steepest direction, within a box, that keeps every limit and on which P is flat.
    flat = tuple(filter(None, qp.P))
    lower, upper = (
        tuple(None if b is None else ZERO for b in limits) + (ZERO,) * len(flat)
        for limits in (qp.lower, qp.upper)
    )
    lb, ub = (
        tuple(far if b is None else ZERO for b in bs) for bs, far in ((qp.lb, -ONE), (qp.ub, ONE))
    )
    ray = _solvable(
        make_qp(q=qp.q, rows=qp.rows + flat, lower=lower, upper=upper, lb=lb, ub=ub), run
    ).x
    return Unbounded(point.x, ray) if dot(qp.q, ray) < 0 else None


def solve(run: Run, qp: QP, hint: Hint | None) -> QPEvidence:
    with np.errstate(all="ignore"):
        status, attempts, conflicting_rows = guess(qp, run.budget, hint)
        if status != "Optimal" and (found := _no_optimum(qp, conflicting_rows(), run)):
            return found
        return _optimum(qp, attempts, run)
