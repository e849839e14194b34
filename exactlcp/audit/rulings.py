"""A verdict with its grounds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from exactlcp.audit import faults
from exactlcp.audit.inquiry import Inquiry
from exactlcp.base.decimals import decimal
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector
from exactlcp.model.certificates import checked
from exactlcp.model.encoding import Json
from exactlcp.nearby.findings import Nearby

Verdict = Literal["exact", "approximate", "wrong", "undecided"]
Criterion = Literal["forward", "backward"]


@dataclass(frozen=True)
class Ruling:
    verdict: Verdict
    reason: str
    certificate: Json | None = None
    lower: mpq | None = None
    upper: mpq | None = None
    better: Vector | None = None
    nearby: Nearby | None = None  # if the verdict rests on it


def approximate_reason(tolerance: mpq) -> str:
    return f"It is not exact, but every error is within the tolerance {decimal(tolerance)}."


def by_violation(inquiry: Inquiry) -> Ruling | None:
    """A point that breaks a limit is wrong, whatever the answer is."""
    x, subject = inquiry.claim.x, inquiry.subject
    if x is None or not inquiry.breaks_a_limit:
        return None
    certificate = checked(subject.problem, subject.refutation(x, inquiry.tolerance))
    return Ruling(
        "wrong", " ".join(faults.of_point(inquiry) + faults.beside_the_point(inquiry)), certificate
    )
