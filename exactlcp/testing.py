"""For test suites that check a solver."""

from __future__ import annotations

from typing import Any

from exactlcp.audit.certifying import certify
from exactlcp.audit.report import Audit

__all__ = ["assert_optimal"]


def assert_optimal(
    problem: Any, answer: Any = None, tolerance: Any = "1e-6", **options: Any
) -> Audit:
    """Fail, with the audit as the message, unless the answer is proved right within the tolerance.

    The arguments are those of `certify`. An undecided audit fails, and so does a problem that has
    no optimum or solution, whatever the answer says.
    """
    __tracebackhide__ = True  # pytest then points at the caller
    audit = certify(problem, answer, tolerance, **options)
    if audit.verdict not in ("exact", "approximate") or audit.result.x is None:
        raise AssertionError(audit.text())
    return audit
