"""The audit of one answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from exactlcp.audit.conflicts import Conflict
from exactlcp.audit.measures import Violation
from exactlcp.base.decimals import decimal
from exactlcp.base.display import Displayable
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector
from exactlcp.model.encoding import Json, by_name, text_of
from exactlcp.present import document_of
from exactlcp.present.document import Cell, Document, Lines, Name, Paragraph
from exactlcp.present.values import assignments
from exactlcp.solving.results import Result
from exactlcp.solving.summary import headline

Verdict = Literal["exact", "approximate", "wrong", "undecided"]
_SHOWN = 12  # entries of evidence, beyond which an audit leaves it to `result`


@dataclass(frozen=True, repr=False, eq=False)
class Audit(Displayable):
    verdict: Verdict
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
        duals = self.dual_violations
        return {
            "verdict": self.verdict,
            "reason": self.reason,
            "tolerance": text_of(self.tolerance),
            "violations": _listed(self.violations),
            "dual_violations": None if duals is None else _listed(duals),
            "objective": text_of(self.objective),
            "gap": text_of(self.gap),
            "digits": self.digits,
            "better": by_name(self.result.problem.variables, self.better),
            "conflict": self.conflict and self.conflict.to_dict(),
            "notes": list(self.notes),
            "result": self.result.to_dict(),
        }


def _listed(violations: tuple[Violation, ...]) -> list[Json]:
    return [
        {"name": name, "kind": kind, "amount": str(amount), "relative": str(relative)}
        for name, kind, amount, relative in violations
    ]


def _figures(audit: Audit) -> list[Cell]:
    lines: list[Cell] = []
    for label, found in (("point", audit.violations), ("multipliers", audit.dual_violations)):
        if found:
            size = f"largest violation {decimal(found[0].amount, 3)}"
            others = f" ({len(found):,} are not exactly 0)" if len(found) > 1 else ""
            lines.append([f"the {label}: {size}, at ", Name(found[0].name), others])
    if audit.dual_violations == ():
        lines.append("the multipliers: no violation")
    if audit.gap is not None:
        lines.append(f"gap: {decimal(audit.gap, 3)}")
    if audit.digits is not None:
        lines.append(f"correct digits: {audit.digits}")
    return lines


def _exact_result(audit: Audit) -> Document:
    result = audit.result
    lead = Paragraph(f"The exact result is {headline(result)}")
    if audit.conflict is not None:
        return [lead, *document_of(audit.conflict)]
    if result.x is None and len(result.farkas or result.problem.q) > _SHOWN:
        return [lead]
    return [lead, *document_of(result)[1:]]


@document_of.register(Audit)
def _word_audit(audit: Audit) -> Document:
    document: Document = [Paragraph(f"{audit.verdict}: {audit.reason}")]
    figures = _figures(audit)
    if figures:
        document.append(Lines(figures))
    if audit.notes:
        document.append(Paragraph(" ".join(audit.notes)))
    if audit.better is not None and audit.better is not audit.result.x:
        names = audit.result.problem.variables
        document += [Paragraph("A better feasible point:"), assignments(names, audit.better)]
    return document + _exact_result(audit)
