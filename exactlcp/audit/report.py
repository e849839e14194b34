"""The audit of one answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from gmpy2 import mpq

from exactlcp.audit.conflicts import Conflict
from exactlcp.base.decimals import decimal
from exactlcp.base.linear import Vector
from exactlcp.model import summary
from exactlcp.model.certificates import Json, texts
from exactlcp.model.results import Result, by_name
from exactlcp.views import Displayable
from exactlcp.views.document import Cell, Document, Lines, Name, Paragraph

_SHOWN = 12  # entries of evidence, beyond which an audit leaves it to `result`


class Violation(NamedTuple):
    """`relative` is `amount` over its scale, which is what the tolerance limits.

    `kind` is "lower" or "upper" for a constraint, "lb" or "ub" for a variable, or
    "complementarity", "stationarity", "sign", or "equation" for an LCP's w.
    """

    name: str
    kind: str
    amount: mpq
    relative: mpq


@dataclass(frozen=True, repr=False, eq=False)
class Audit(Displayable):
    verdict: str  # "exact", "approximate", "wrong" or "undecided"
    reason: str
    result: Result  # the exact result, with its certificate
    tolerance: mpq
    violations: tuple[Violation, ...] = ()  # the worst first
    dual_violations: tuple[Violation, ...] | None = None  # None if no multipliers were checked
    objective: mpq | None = None  # at the answer's point; without a point, as claimed
    gap: mpq | None = None  # by how much that is worse than the optimum; for an LCP, z'w
    digits: int | None = None  # correct digits of the objective, or of z; None if all or unknown
    better: Vector | None = None  # a better feasible point
    conflict: Conflict | None = None
    notes: tuple[str, ...] = ()

    def to_dict(self) -> Json:
        """The whole audit but the certificate, ready for JSON."""

        def listed(found: tuple[Violation, ...]) -> list[Json]:
            return [
                v._asdict() | {"amount": str(v.amount), "relative": str(v.relative)} for v in found
            ]

        tolerance, objective, gap = texts((self.tolerance, self.objective, self.gap))
        return {
            "verdict": self.verdict,
            "reason": self.reason,
            "tolerance": tolerance,
            "violations": listed(self.violations),
            "dual_violations": None
            if self.dual_violations is None
            else listed(self.dual_violations),
            "objective": objective,
            "gap": gap,
            "digits": self.digits,
            "better": by_name(self.result.problem.variables, self.better),
            "conflict": self.conflict and self.conflict.to_dict(),
            "notes": list(self.notes),
            "result": self.result.to_dict(),
        }

    def _document(self) -> Document:
        lines: list[Cell] = []
        for label, found in (
            ("the point", self.violations),
            ("the multipliers", self.dual_violations),
        ):
            if found:
                worst = found[0]
                size = f"largest violation {decimal(worst.amount, 3)}"
                others = f" ({len(found):,} are not exactly 0)" * (len(found) > 1)
                lines.append([f"{label}: {size}, at ", Name(worst.name), others])
        if self.dual_violations == ():
            lines.append("the multipliers: no violation")
        if self.gap is not None:
            lines.append(f"gap: {decimal(self.gap, 3)}")
        if self.digits is not None:
            lines.append(f"correct digits: {self.digits}")
        document: Document = [Paragraph(f"{self.verdict}: {self.reason}")]
        document += [Lines(lines)] * bool(lines) + [Paragraph(" ".join(self.notes))] * bool(
            self.notes
        )
        if self.better is not None and self.better is not self.result.x:
            names = self.result.problem.variables
            document += [
                Paragraph("A better feasible point:"),
                summary.assignments(names, self.better),
            ]
        exact = self.result._document()
        exact[0] = Paragraph("The exact result is ", *exact[0])  # type: ignore[misc]
        if self.conflict is not None:
            return [*document, exact[0], *self.conflict._document()]
        long = len(self.result.farkas or self.result.problem.q) > _SHOWN
        return document + (exact[:1] if long and self.result.x is None else exact)

    def __repr__(self) -> str:
        return self.text()
