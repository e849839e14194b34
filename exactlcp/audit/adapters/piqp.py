"""PIQP's solvers and results."""

from __future__ import annotations

from exactlcp.audit.adapters.shared import Foreign, with_multipliers
from exactlcp.audit.answers import Answer
from exactlcp.errors import InputError
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP

_STATUSES = {
    "PIQP_SOLVED": "optimal",
    "PIQP_PRIMAL_INFEASIBLE": "infeasible",
    "PIQP_DUAL_INFEASIBLE": "infeasible_or_unbounded",
}


def answer_of(given: Foreign, problem: LCP | QP) -> Answer | None:
    result: Foreign = getattr(given, "result", given)
    if not hasattr(result, "z_bl"):
        return None
    status = result.info.status.name
    if status == "PIQP_UNSOLVED":
        raise InputError("this PIQP solver has not been solved; call its solve() first")
    answer = Answer(result.x, status=_STATUSES.get(status, "unknown"))
    if not isinstance(problem, QP):
        return answer
    return with_multipliers(
        answer, problem, result.z_u - result.z_l, result.y, result.z_bu - result.z_bl
    )
