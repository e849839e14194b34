"""Measures an answer to an LCP."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from exactlcp.audit.answers import AnswerReader, Claim, SourcedAnswer
from exactlcp.audit.measures import Measures, Violation, correct_digits, worst_first
from exactlcp.audit.subjects import Subject, subject_of
from exactlcp.base.decimals import decimal
from exactlcp.base.linear import Vector, along, dot
from exactlcp.base.names import numbered
from exactlcp.base.rationals import ZERO
from exactlcp.errors import InputError
from exactlcp.model.lcp import LCP, slacks_at
from exactlcp.model.scales import scale_of
from exactlcp.solving.results import Result


def _violations(lcp: LCP, point: Vector, slacks: Vector) -> Iterator[Violation]:
    for i, (z, w, q) in enumerate(zip(point, slacks, lcp.q, strict=True), 1):
        if z < 0:
            yield Violation(f"z{i}", "lb", -z, -z)
        if w < 0:
            yield Violation(f"w{i}", "lb", -w, -w / scale_of(q))
        if z > 0 and w > 0:
            yield Violation(f"z{i} w{i}", "complementarity", min(z, w), min(z, w / scale_of(q)))


def _misstated(lcp: LCP, w: Vector, stated: Vector) -> Iterator[Violation]:
    for i, (right, given, q) in enumerate(zip(w, stated, lcp.q, strict=True), 1):
        error = abs(given - right)
        if error:
            yield Violation(f"w{i}", "equation", error, error / scale_of(q, right))


class ComplementaritySubject(Subject):
    problem: LCP
    goal = attained = "a solution"
    has_objective = False

    def __init__(self, lcp: LCP) -> None:
        self.problem = lcp
        self.slacks = numbered("w", len(lcp.q))

    def with_details(self, claim: Claim, answer: SourcedAnswer, reader: AnswerReader) -> Claim:
        if answer.objective is not None:
            raise InputError("an LCP has no objective; give z as a list, or a status")
        return replace(claim, duals=reader.vector(answer.duals, self.slacks, "duals"))

    def measure(self, claim: Claim, result: Result) -> Measures:
        lcp, z = self.problem, claim.x
        if z is None:
            return Measures()
        w = slacks_at(lcp, z)
        found = Measures(violations=worst_first(_violations(lcp, z, w)), gap=dot(z, w))
        if claim.duals is not None:
            found = replace(found, dual_violations=worst_first(_misstated(lcp, w, claim.duals)))
        if result.z is None or not found.violations:
            return found
        error = max(map(abs, along(z, -1, result.z)))
        return replace(found, digits=correct_digits(error, max(result.z, default=ZERO)))

    def described(self, violation: Violation) -> str:
        name, amount = violation.name, decimal(violation.amount, 3)
        if violation.kind == "complementarity":
            return f"{name.replace(' ', ' and ')} are both positive, the smaller being {amount}"
        return f"{name} is negative by {amount}"


subject_of.register(LCP, ComplementaritySubject)
