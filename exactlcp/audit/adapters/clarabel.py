"""Clarabel's solutions, whose class names no package."""

from __future__ import annotations

from exactlcp.audit.adapters.shared import Foreign, with_multipliers
from exactlcp.audit.answers import Answer
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP

_STATUSES = {
    "Solved": "optimal",
    "PrimalInfeasible": "infeasible",
    "DualInfeasible": "infeasible_or_unbounded",
}


def answer_of(solution: Foreign, problem: LCP | QP) -> Answer | None:
    if type(solution).__name__ != "DefaultSolution":
        return None
    status = _STATUSES.get(str(solution.status).removeprefix("Almost"), "unknown")
    if status == "infeasible_or_unbounded":
        return Answer(status=status, ray=solution.x)
    answer = Answer(solution.x, status=status)
    if not isinstance(problem, QP):
        return answer
    # The slack of an equality is exactly 0, and that of an inequality never is.
    pairs = list(zip(solution.z, solution.s, strict=True))
    inequalities, equalities = [z for z, s in pairs if s], [z for z, s in pairs if not s]
    return with_multipliers(answer, problem, inequalities, equalities, None)
