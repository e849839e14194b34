"""The results of scipy.optimize."""

from __future__ import annotations

from dataclasses import replace

from exactlcp.audit.adapters.shared import Foreign, with_multipliers
from exactlcp.audit.answers import Answer, SourcedAnswer
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP

_STATUSES = {0: "optimal", 2: "infeasible", 3: "unbounded"}  # of linprog and milp


def answer_of(result: Foreign, problem: LCP | QP) -> Answer | None:
    """linprog always minimises; its marginals are the rates of that minimum."""
    if type(result).__name__ != "OptimizeResult":
        return None
    if "con" not in result and "mip_node_count" not in result:  # neither linprog nor milp
        return Answer(result.get("x"), status="optimal" if result.get("success") else "unknown")
    status = _STATUSES.get(result["status"], "unknown")
    answer: Answer = SourcedAnswer(result["x"], status=status, has_own_infinity=True)
    if answer.x is None or not isinstance(problem, QP):
        return answer
    if not problem.constant:  # scipy knows of none.
        answer = replace(answer, objective=-result["fun"] if problem.maximize else result["fun"])
    if "ineqlin" not in result:
        return answer
    z, y, of_lb, of_ub = (
        -result[key]["marginals"] for key in ("ineqlin", "eqlin", "lower", "upper")
    )
    return with_multipliers(answer, problem, z, y, of_lb + of_ub)
