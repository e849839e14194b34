"""The dictionaries that cvxopt's solvers.qp and solvers.lp return."""

from __future__ import annotations

from collections.abc import Mapping

from exactlcp.audit.adapters.shared import Foreign, with_multipliers, with_objective
from exactlcp.audit.answers import Answer
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP

_STATUSES = {
    "optimal": "optimal",
    "primal infeasible": "infeasible",
    "dual infeasible": "infeasible_or_unbounded",
}


def answer_of(result: Foreign, problem: LCP | QP) -> Answer | None:
    if not isinstance(result, Mapping) or not {"status", "x", "primal objective"} <= result.keys():
        return None
    status = _STATUSES.get(result["status"], "unknown")
    if status == "infeasible_or_unbounded":
        return Answer(status=status, ray=result["x"])
    answer = Answer(result["x"], status=status)
    if not isinstance(problem, QP):
        return answer
    if answer.x is not None:
        answer = with_objective(answer, problem, result["primal objective"])
    return with_multipliers(answer, problem, result.get("z"), result.get("y"), None)
