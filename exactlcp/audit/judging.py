"""Compares a claim with the exact result. The tolerance grades the answer; it decides no result."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from exactlcp.audit.answers import CLAIMS, Claim
from exactlcp.audit.conflicts import Conflict
from exactlcp.audit.report import Audit, Violation
from exactlcp.base.decimals import decimal, magnitude
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, along, dot, times
from exactlcp.base.messages import counted
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.model.lcp import LCP, slacks_at
from exactlcp.model.qp import QP, bound_duals, minimising, objective_at
from exactlcp.present import statement
from exactlcp.present.document import plain
from exactlcp.present.values import MEANINGS
from exactlcp.solving.results import Result

_LISTED = 3


def _size(*values: mpq) -> mpq:
    return max(ONE, *map(abs, values))


def _worst_first(found: Iterator[Violation]) -> tuple[Violation, ...]:
    return tuple(sorted(found, key=lambda violation: -violation.relative))


def _program_violations(qp: QP, levels: Vector) -> Iterator[Violation]:
    m = len(qp.rows)
    limits = zip(
        qp.constraints + qp.variables, qp.lower + qp.lb, levels, qp.upper + qp.ub, strict=True
    )
    for k, (name, low, level, high) in enumerate(limits):
        if low is not None and level < low:
            yield Violation(
                name, "lower" if k < m else "lb", low - level, (low - level) / _size(low)
            )
        if high is not None and level > high:
            yield Violation(
                name, "upper" if k < m else "ub", level - high, (level - high) / _size(high)
            )


def _pair_violations(lcp: LCP, z: Vector, w: Vector) -> Iterator[Violation]:
    for i, (a, b, q) in enumerate(zip(z, w, lcp.q, strict=True), 1):
        if a < 0:
            yield Violation(f"z{i}", "lb", -a, -a)
        if b < 0:
            yield Violation(f"w{i}", "lb", -b, -b / _size(q))
        if a > 0 and b > 0:
            yield Violation(f"z{i} w{i}", "complementarity", min(a, b), min(a, b / _size(q)))


def _misstated(lcp: LCP, w: Vector, stated: Vector) -> Iterator[Violation]:
    for i, (right, given, q) in enumerate(zip(w, stated, lcp.q, strict=True), 1):
        if error := abs(given - right):
            yield Violation(f"w{i}", "equation", error, error / _size(q, right))


def _dual_violations(qp: QP, claim: Claim, x: Vector) -> Iterator[Violation]:
    y, qp, levels = claim.duals or (), minimising(qp), times(qp.rows, x) + x
    z = needed = bound_duals(qp, x, y)
    slopes = [_size(a, b) for a, b in zip(qp.q, times(qp.P, x), strict=True)]
    if claim.bound_duals is not None:
        z = claim.bound_duals
        for name, given, right, slope in zip(qp.variables, z, needed, slopes, strict=True):
            if error := abs(given - right):
                yield Violation(name, "stationarity", error, error / _size(slope, given))
    scale = _size(objective_at(qp, x))
    derived = len(y) + len(z) * (claim.bound_duals is not None)  # from this index on, not given
    for k, (name, low, level, high, dual, slope) in enumerate(zip(
        qp.constraints + qp.variables, qp.lower + qp.lb, levels, qp.upper + qp.ub, y + z,
        [ONE] * len(y) + slopes, strict=True,
    )):  # fmt: skip
        limit = high if dual > 0 else low
        if dual and limit is None:
            yield Violation(
                name, "sign" if k < derived else "stationarity", abs(dual), abs(dual) / slope
            )
        elif dual and (excess := dual * (limit - level)) > 0:
            yield Violation(name, "complementarity", excess, excess / scale)


def _digits(error: mpq, size: mpq) -> int | None:
    """The correct significant digits; None if all are."""
    return None if not error else max(0, magnitude((size or ONE) / error))


def _described(problem: LCP | QP, violation: Violation, dual: bool = False) -> str:
    name, amount = plain(violation.name), decimal(violation.amount, 3)
    if dual:
        return {
            "equation": f"{name} differs from Mz + q by {amount}",
            "stationarity": f"the gradient in {name} is off by {amount}",
            "sign": f"the multiplier of {name} has the wrong sign, by {amount}",
            "complementarity": f"{name} has a multiplier but does not bind (product {amount})",
        }[violation.kind]
    if violation.kind == "complementarity":
        return f"{name.replace(' ', ' and ')} are both positive, the smaller being {amount}"
    if isinstance(problem, LCP):
        return f"{name} is negative by {amount}"
    if violation.kind in ("lb", "ub"):
        side = "below its lower" if violation.kind == "lb" else "above its upper"
        return f"{name} is {side} bound by {amount}"
    i = problem.constraints.index(violation.name)
    formula = f" ({plain(statement.constraint(problem, i))})"
    formula *= len(formula) <= 60
    return f"{name}{formula} is violated by {amount}"


def _complaint(
    problem: LCP | QP, found: list[Violation], lead: str, dual: bool = False
) -> list[str]:
    listed = [_described(problem, violation, dual) for violation in found[:_LISTED]]
    listed += [f"and {counted(len(found) - _LISTED, 'more violation')}"] * (len(found) > _LISTED)
    return [f"{lead}: {'; '.join(listed)}."] if found else []


def _measured(audit: Audit, claim: Claim) -> Audit:
    """The audit with its violations, objective, gap and digits."""
    result, problem, x = audit.result, audit.result.problem, claim.x
    if isinstance(problem, LCP):
        if x is None:
            return audit
        w = slacks_at(problem, x)
        audit = replace(
            audit, violations=_worst_first(_pair_violations(problem, x, w)), gap=dot(x, w)
        )
        if claim.duals is not None:
            audit = replace(
                audit, dual_violations=_worst_first(_misstated(problem, w, claim.duals))
            )
        if result.z is None:
            return audit
        error = max((abs(a - b) for a, b in zip(x, result.z, strict=True)), default=ZERO)
        return replace(
            audit, digits=_digits(error, max(result.z, default=ZERO)) if audit.violations else None
        )
    value = claim.objective
    if x is not None:
        levels, value = times(problem.rows, x) + x, objective_at(problem, x)
        audit = replace(audit, violations=_worst_first(_program_violations(problem, levels)))
    at = result.x if x is None else x  # Multipliers alone must fit the exact optimum.
    if at is not None and (claim.duals is not None or claim.bound_duals is not None):
        audit = replace(audit, dual_violations=_worst_first(_dual_violations(problem, claim, at)))
    if value is None or result.objective is None or not result.decided:
        return replace(audit, objective=value)
    gap = (value - result.objective) * (-1 if problem.maximize else 1)
    return replace(audit, objective=value, gap=gap, digits=_digits(abs(gap), abs(result.objective)))


def _better_point(audit: Audit) -> Vector | None:
    result, problem = audit.result, audit.result.problem
    if audit.objective is None or not isinstance(problem, QP):
        return None
    if result.status == "optimal":
        return result.x if (audit.gap or ZERO) > 0 else None
    if result.point is None or result.ray is None:
        return None
    start = objective_at(problem, result.point)
    gain = abs(objective_at(problem, along(result.point, 1, result.ray)) - start)
    return along(result.point, abs(audit.objective - start) // gain + 1, result.ray)


def _faults(audit: Audit, claim: Claim) -> list[str]:
    result, problem, allowed = audit.result, audit.result.problem, audit.tolerance
    faults = (
        [f"The answer is not a number: {plain(claim.not_numbers[0])}."] if claim.not_numbers else []
    )
    empty = claim.x is None and claim.objective is None and not claim.not_numbers
    asserted = CLAIMS[claim.status] or (() if empty else CLAIMS["optimal"])
    if result.decided and result.status not in asserted:
        if claim.status == "unknown" and empty:
            said = "The solver gave no answer"
        elif asserted == CLAIMS["optimal"]:
            said = "The answer claims " + (
                "a solution" if isinstance(problem, LCP) else "an optimum"
            )
        else:
            said = f"The answer claims {claim.status.replace('_', ' ')}"
        detail = MEANINGS.get(result.status, "a solution exists")
        if result.objective is not None:
            detail = f"the optimum is {decimal(result.objective)}"
        faults.append(f"{said}, but the true status is {result.status}: {detail}.")
    beyond = [v for v in audit.violations if v.relative > allowed]
    faults += _complaint(problem, beyond, "The point fails")
    if result.status == "optimal":
        best, room = result.objective, allowed * _size(result.objective)
        if audit.gap is not None and abs(audit.gap) > room:
            how = "a feasible point is better" if audit.gap > 0 else "it beats every feasible point"
            faults.append(
                f"Its objective is {decimal(audit.objective)} and the optimum {decimal(best)}: "
                f"{how} by {decimal(abs(audit.gap), 3)}."
            )
        elif claim.objective is not None and abs(claim.objective - best) > room:
            faults.append(
                f"It states the objective as {decimal(claim.objective)}, not {decimal(best)}."
            )
    beyond = [v for v in audit.dual_violations or () if v.relative > allowed]
    return faults + _complaint(problem, beyond, "The multipliers fail", dual=True)


def _mitigation(audit: Audit, claim: Claim) -> list[str]:
    """Say so when rounding is all that is wrong."""
    result, x = audit.result, claim.x
    if x is None:
        return []
    if result.status == "infeasible" and all(
        v.relative <= audit.tolerance for v in audit.violations
    ):
        return [
            "The point is within the tolerance of every limit, so the problem is only just "
            "infeasible, as rounding its data can make it."
        ]
    if result.x is not None and x != result.x:
        places = next((k for k in range(7) if all((a * 10**k).denominator == 1 for a in x)), 0)
        if places and all(
            2 * abs(a - b) * 10**places <= 1 for a, b in zip(x, result.x, strict=True)
        ):
            return [f"It is the exact solution rounded to {counted(places, 'decimal')}."]
    return []


def judge(
    result: Result, claim: Claim, tolerance: mpq, notes: tuple[str, ...], conflict: Conflict | None
) -> Audit:
    audit = _measured(
        Audit("undecided", "", result, tolerance, notes=notes, conflict=conflict), claim
    )
    faults = _faults(audit, claim)
    if not result.decided and not claim.not_numbers:
        why = f"The status is {result.status}. {result.message}".strip()
        return replace(audit, reason=" ".join([f"The exact solve did not decide. {why}", *faults]))
    if faults:
        faults += _mitigation(audit, claim)
        return replace(audit, verdict="wrong", reason=" ".join(faults), better=_better_point(audit))
    flaws = audit.violations or audit.dual_violations or audit.gap
    if flaws or claim.objective not in (None, result.objective):
        reason = f"It is not exact, but every error is within the tolerance {decimal(tolerance)}."
        return replace(audit, verdict="approximate", reason=reason)
    if claim.x is None:
        what = "The status is" if claim.objective is None else "The objective is exactly"
        return replace(audit, verdict="exact", reason=f"{what} right.")
    what = "a solution" if isinstance(result.problem, LCP) else "feasible and optimal"
    return replace(audit, verdict="exact", reason=f"The point is exactly {what}.")
