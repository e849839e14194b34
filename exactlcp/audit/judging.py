"""Compares a claim with the exact result. The tolerance grades the answer; it decides no result."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from exactlcp.audit.answers import CLAIMS, Claim
from exactlcp.audit.measures import Measures, Violation
from exactlcp.audit.report import Verdict
from exactlcp.audit.subjects import Subject
from exactlcp.base.decimals import decimal, decimal_places
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import along
from exactlcp.base.messages import counted
from exactlcp.model.scales import scale_of
from exactlcp.present.document import plain
from exactlcp.present.values import MEANINGS
from exactlcp.solving.results import Result

_LISTED = 3  # violations that a sentence names
_MOST_PLACES = 6  # A point with more decimals was not rounded by hand.
_OF_MULTIPLIERS = {
    "equation": "{name} differs from Mz + q by {amount}",
    "stationarity": "the gradient in {name} is off by {amount}",
    "sign": "the multiplier of {name} has the wrong sign, by {amount}",
    "complementarity": "{name} has a multiplier but does not bind (product {amount})",
}


def _of_multipliers(violation: Violation) -> str:
    words = _OF_MULTIPLIERS[violation.kind]
    return words.format(name=plain(violation.name), amount=decimal(violation.amount, 3))


@dataclass(frozen=True, kw_only=True)
class Case:
    """An answer, and all that is known of it."""

    subject: Subject
    claim: Claim
    result: Result
    measures: Measures
    tolerance: mpq

    def verdict(self) -> tuple[Verdict, str]:
        """With its reason."""
        claim, result, measures = self.claim, self.result, self.measures
        faults = self._faults()
        if not result.decided and not claim.not_numbers:
            why = f"The status is {result.status}. {result.message}".strip()
            return "undecided", " ".join([f"The exact solve did not decide. {why}", *faults])
        if faults:
            return "wrong", " ".join(faults + self._mitigation())
        flaws = measures.violations or measures.dual_violations or measures.gap
        if flaws or claim.objective not in (None, result.objective):
            tolerance = decimal(self.tolerance)
            return (
                "approximate",
                f"It is not exact, but every error is within the tolerance {tolerance}.",
            )
        if claim.x is not None:
            return "exact", f"The point is exactly {self.subject.attained}."
        if claim.objective is not None:
            return "exact", "The objective is exactly right."
        return "exact", "The status is right."

    def _faults(self) -> list[str]:
        faults = [
            f"The answer is not a number: {plain(place)}." for place in self.claim.not_numbers[:1]
        ]
        faults += self._wrong_status()
        faults += self._beyond("The point fails", self.measures.violations, self.subject.described)
        faults += self._wrong_objective()
        duals = self.measures.dual_violations or ()
        return faults + self._beyond("The multipliers fail", duals, _of_multipliers)

    def _beyond(
        self, lead: str, violations: Iterable[Violation], describe: Callable[[Violation], str]
    ) -> list[str]:
        beyond = [violation for violation in violations if violation.relative > self.tolerance]
        listed = list(map(describe, beyond[:_LISTED]))
        if len(beyond) > _LISTED:
            listed.append(f"and {counted(len(beyond) - _LISTED, 'more violation')}")
        return [f"{lead}: {'; '.join(listed)}."] if listed else []

    def _wrong_status(self) -> list[str]:
        claim, result = self.claim, self.result
        empty = claim.x is None and claim.objective is None and not claim.not_numbers
        status = "optimal" if claim.status == "unknown" and not empty else claim.status
        if not result.decided or result.status in CLAIMS[status]:
            return []
        if status == "unknown":
            said = "The solver gave no answer"
        elif status in ("optimal", "solved"):
            said = f"The answer claims {self.subject.goal}"
        else:
            said = f"The answer claims {status.replace('_', ' ')}"
        detail = MEANINGS.get(result.status, "a solution exists")
        if result.objective is not None:
            detail = f"the optimum is {decimal(result.objective)}"
        return [f"{said}, but the true status is {result.status}: {detail}."]

    def _wrong_objective(self) -> list[str]:
        best, stated = self.result.objective, self.claim.objective
        if self.result.status != "optimal" or best is None:
            return []
        value, gap, room = (
            self.measures.objective,
            self.measures.gap,
            self.tolerance * scale_of(best),
        )
        if value is not None and gap is not None and abs(gap) > room:
            how = "a feasible point is better" if gap > 0 else "it beats every feasible point"
            return [
                f"Its objective is {decimal(value)} and the optimum {decimal(best)}: "
                f"{how} by {decimal(abs(gap), 3)}."
            ]
        if stated is not None and abs(stated - best) > room:
            return [f"It states the objective as {decimal(stated)}, not {decimal(best)}."]
        return []

    def _mitigation(self) -> list[str]:
        """Say so when rounding is all that is wrong."""
        result, x = self.result, self.claim.x
        if x is None:
            return []
        within = all(violation.relative <= self.tolerance for violation in self.measures.violations)
        if result.status == "infeasible" and within:
            return [
                "The point is within the tolerance of every limit, so the problem is only just "
                "infeasible, as rounding its data can make it."
            ]
        lengths = list(map(decimal_places, x))
        if result.x is None or x == result.x or None in lengths:
            return []
        places = max(filter(None, lengths), default=0)
        error = max(map(abs, along(x, -1, result.x)))
        if 0 < places <= _MOST_PLACES and 2 * error * 10**places <= 1:
            return [f"It is the exact solution rounded to {counted(places, 'decimal')}."]
        return []
