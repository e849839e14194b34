"""Measures an answer to a QP or an LP."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from exactlcp.audit.answers import Answer, AnswerReader, Claim, SourcedAnswer, evidence_vector
from exactlcp.audit.measures import Measures, Violation, correct_digits, worst_first
from exactlcp.audit.subjects import Subject, subject_of
from exactlcp.base.budget import Budget
from exactlcp.base.decimals import decimal
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, along, negated, times
from exactlcp.base.rationals import ONE
from exactlcp.errors import InputError
from exactlcp.model.encoding import Json, texts
from exactlcp.model.kinds import size_of
from exactlcp.model.qp import QP, bound_duals, feasibility, levels_at, minimising, objective_at
from exactlcp.model.scales import scale_of
from exactlcp.nearby import programs, rays
from exactlcp.nearby.findings import Backward, Nearby
from exactlcp.nearby.infeasibility import distance_to_feasible
from exactlcp.present import statement
from exactlcp.present.document import plain
from exactlcp.solving.results import Result
from exactlcp.solving.solver import solve_within

_LONGEST_FORMULA = 57  # characters of a constraint that is quoted within a sentence


def _violations(qp: QP, x: Vector) -> Iterator[Violation]:
    m, names = len(qp.rows), qp.constraints + qp.variables
    limits = zip(qp.lower + qp.lb, levels_at(qp, x), qp.upper + qp.ub, strict=True)
    for k, (low, level, high) in enumerate(limits):
        if low is not None and level < low:
            excess = low - level
            yield Violation(names[k], "lower" if k < m else "lb", excess, excess / scale_of(low))
        if high is not None and level > high:
            excess = level - high
            yield Violation(names[k], "upper" if k < m else "ub", excess, excess / scale_of(high))


def _dual_violations(qp: QP, claim: Claim, x: Vector) -> Iterator[Violation]:
    """`qp` is a minimisation. Bounds' multipliers that are not given make the gradient 0."""
    y, m = claim.duals or (), len(qp.rows)
    z = needed = bound_duals(qp, x, y)
    slopes = [scale_of(*terms) for terms in zip(qp.q, times(qp.P, x), strict=True)]
    if claim.bound_duals is not None:
        z = claim.bound_duals
        for name, given, right, slope in zip(qp.variables, z, needed, slopes, strict=True):
            error = abs(given - right)
            if error:
                yield Violation(name, "stationarity", error, error / scale_of(slope, given))
    names, levels = qp.constraints + qp.variables, levels_at(qp, x)
    lows, highs, scale = qp.lower + qp.lb, qp.upper + qp.ub, scale_of(objective_at(qp, x))
    for k, dual in enumerate(y + z):
        if not dual:
            continue
        limit = highs[k] if dual > 0 else lows[k]
        if limit is None:
            is_given = k < m or claim.bound_duals is not None
            relative = abs(dual) / (ONE if k < m else slopes[k - m])
            yield Violation(names[k], "sign" if is_given else "stationarity", abs(dual), relative)
            continue
        excess = dual * (limit - levels[k])
        if excess > 0:
            yield Violation(names[k], "complementarity", excess, excess / scale)


class ProgramSubject(Subject):
    problem: QP
    goal, attained = "an optimum", "feasible and optimal"
    has_objective = True

    def __init__(self, qp: QP) -> None:
        self.problem = qp

    def with_details(self, claim: Claim, answer: SourcedAnswer, reader: AnswerReader) -> Claim:
        qp = self.problem
        if answer.objective is not None:
            claim = replace(claim, objective=reader.number(answer.objective, "the objective"))
        y = reader.vector(answer.duals, qp.constraints, "duals")
        z = reader.vector(answer.bound_duals, qp.variables, "bound_duals")
        if y is None and z is not None and qp.rows and not reader.not_numbers:
            raise InputError("the answer has bound_duals without duals; give both")
        if y is None and qp.rows:
            z = None
        sides = answer.sides if len(answer.sides or ()) == size_of(qp) else None
        return replace(claim, duals=y, bound_duals=z, sides=sides)

    def measure(self, claim: Claim) -> Measures:
        qp, x = self.problem, claim.x
        if x is None:
            return Measures(objective=claim.objective)
        return Measures(
            violations=worst_first(_violations(qp, x)),
            dual_violations=self._of_multipliers(claim, x),
            objective=objective_at(qp, x),
        )

    def _of_multipliers(self, claim: Claim, x: Vector) -> tuple[Violation, ...] | None:
        if claim.duals is None and claim.bound_duals is None:
            return None
        return worst_first(_dual_violations(minimising(self.problem), claim, x))

    def compared(self, claim: Claim, measures: Measures, result: Result) -> Measures:
        if (
            claim.x is None and result.x is not None
        ):  # Multipliers alone must fit the exact optimum.
            measures = replace(measures, dual_violations=self._of_multipliers(claim, result.x))
        if measures.objective is None or result.objective is None or not result.decided:
            return measures
        gap = self._worse_by(measures.objective, result.objective)
        return replace(measures, gap=gap, digits=correct_digits(abs(gap), abs(result.objective)))

    def backward(self, claim: Claim, tolerance: mpq, budget: Budget, refute: bool) -> Backward:
        assert claim.x is not None
        return programs.backward(
            self.problem, claim.x, claim.duals, budget, tolerance=tolerance, refute=refute
        )

    def proved_by_ray(
        self, claim: Claim, answer: Answer, tolerance: mpq, budget: Budget
    ) -> Nearby | None:
        qp = self.problem
        if claim.status in ("infeasible", "no_solution"):
            given = answer.duals if answer.ray is None else answer.ray
            y = evidence_vector(given, qp.constraints, of_rows=True)
            # Solvers differ in the sign of such a ray.
            found = [
                rays.infeasible_by(qp, ray, tolerance) for ray in ((y, negated(y)) if y else ())
            ]
        else:
            ray = evidence_vector(answer.ray, qp.variables)
            found = (
                [rays.unbounded_by(qp, x, ray) for x in self._starts(answer, budget)] if ray else []
            )
        return min(filter(None, found), key=lambda nearby: nearby.distance, default=None)

    def _starts(self, answer: Answer, budget: Budget) -> Iterator[Vector]:
        """For a ray: the answer's point, unless that is missing or infeasible."""
        x = evidence_vector(answer.x, self.problem.variables)
        if x is not None:
            yield x
        if x is None or any(_violations(self.problem, x)):
            yield from filter(None, [solve_within(feasibility(self.problem), budget).x])

    def refutation(self, x: Vector, tolerance: mpq, descent: Vector | None = None) -> Json:
        direction = None if descent is None else texts(descent)
        return {
            "status": "refuted",
            "distance": str(tolerance),
            "x": texts(x),
            "direction": direction,
        }

    def near_miss(self, result: Result, budget: Budget) -> str:
        if result.status == "infeasible":
            return f"is infeasible by {decimal(distance_to_feasible(self.problem, budget), 2)}"
        if result.status == "nonconvex":
            return (
                "is nonconvex"
                if result.shift is None
                else f"is nonconvex by {decimal(result.shift)}"
            )
        return "is unbounded" if result.status == "unbounded" else "is too hard to decide exactly"

    def _worse_by(self, value: mpq, other: mpq) -> mpq:
        return other - value if self.problem.maximize else value - other

    def described(self, violation: Violation) -> str:
        name, amount = plain(violation.name), decimal(violation.amount, 3)
        if violation.kind in ("lb", "ub"):
            side = "below its lower" if violation.kind == "lb" else "above its upper"
            return f"{name} is {side} bound by {amount}"
        i = self.problem.constraints.index(violation.name)
        formula = plain(statement.constraint(self.problem, i))
        if len(formula) <= _LONGEST_FORMULA:
            name += f" ({formula})"
        return f"{name} is violated by {amount}"

    def better_point(self, objective: mpq, result: Result) -> Vector | None:
        if result.status == "optimal" and result.objective is not None:
            return result.x if self._worse_by(objective, result.objective) > 0 else None
        if result.point is None or result.ray is None:
            return None
        start = objective_at(self.problem, result.point)
        gain = abs(objective_at(self.problem, along(result.point, 1, result.ray)) - start)
        return along(result.point, abs(objective - start) // gain + 1, result.ray)


subject_of.register(QP, ProgramSubject)
