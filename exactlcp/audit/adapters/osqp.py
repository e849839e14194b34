"""OSQP's results, which have no class of their own."""

from __future__ import annotations

from exactlcp.audit.adapters.shared import Foreign
from exactlcp.audit.answers import Answer, claimed
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP


def answer_of(result: Foreign, problem: LCP | QP) -> Answer | None:
    if not hasattr(result, "x") or not hasattr(getattr(result, "info", None), "status"):
        return None
    words = result.info.status.replace("dual infeasible", "unbounded").replace("solved", "optimal")
    status = claimed(words)
    if status == "infeasible":
        return Answer(status=status, ray=getattr(result, "prim_inf_cert", None))
    if status == "unbounded":
        return Answer(status=status, ray=getattr(result, "dual_inf_cert", None))
    return Answer(result.x, status=status)
