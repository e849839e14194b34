"""The audit of one answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from exactlcp.audit.conflicts import Conflict
from exactlcp.base.decimals import decimal
from exactlcp.base.display import Displayable
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector
from exactlcp.model.encoding import Json, by_name, texts
from exactlcp.present import document_of
from exactlcp.present.document import Cell, Document, Lines, Name, Paragraph
from exactlcp.present.values import assignments
from exactlcp.solving.results import Result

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


@document_of.register(Audit)
def _word_audit(audit: Audit) -> Document:
    lines: list[Cell] = []
    for label, found in (
        ("the point", audit.violations),
        ("the multipliers", audit.dual_violations),
    ):
        if found:
            worst = found[0]
            size = f"largest violation {decimal(worst.amount, 3)}"
            others = f" ({len(found):,} are not exactly 0)" * (len(found) > 1)
            lines.append([f"{label}: {size}, at ", Name(worst.name), others])
    if audit.dual_violations == ():
        lines.append("the multipliers: no violation")
    if audit.gap is not None:
        lines.append(f"gap: {decimal(audit.gap, 3)}")
    if audit.digits is not None:
        lines.append(f"correct digits: {audit.digits}")
    document: Document = [Paragraph(f"{audit.verdict}: {audit.reason}")]
    document += [Lines(lines)] * bool(lines) + [Paragraph(" ".join(audit.notes))] * bool(
        audit.notes
    )
    if audit.better is not None and audit.better is not audit.result.x:
        names = audit.result.problem.variables
        document += [
            Paragraph("A better feasible point:"),
            assignments(names, audit.better),
        ]
    exact = document_of(audit.result)
    exact[0] = Paragraph("The exact result is ", *exact[0])  # type: ignore[misc]
    if audit.conflict is not None:
        return [*document, exact[0], *document_of(audit.conflict)]
    long = len(audit.result.farkas or audit.result.problem.q) > _SHOWN
    return document + (exact[:1] if long and audit.result.x is None else exact)
