"""The results of QuantEcon's lcp_lemke and linprog_simplex."""

from __future__ import annotations

from dataclasses import replace

from exactlcp.audit.adapters.shared import Foreign, which_are_equalities, with_multipliers
from exactlcp.audit.answers import Answer
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP

_OF_LEMKE = {0: "solved", 2: "no_solution"}  # 1 is the iteration limit, and 2 a secondary ray.
_OF_SIMPLEX = {0: "optimal", 2: "infeasible", 3: "unbounded"}


def _of_simplex(result: Foreign, qp: QP) -> Answer:
    """It maximises, so a minimisation was given to it with -c."""
    status = _OF_SIMPLEX.get(result.status, "unknown")
    if status != "optimal":
        return Answer(status=status)  # Its arrays are then not filled in.
    answer = Answer(result.x, status=status)
    if not qp.constant:
        answer = replace(answer, objective=result.fun if qp.maximize else -result.fun)
    count = which_are_equalities(qp).count(False)
    return with_multipliers(answer, qp, result.lambd[:count], result.lambd[count:], None)


def answer_of(result: Foreign, problem: LCP | QP) -> Answer | None:
    if hasattr(result, "z"):
        return Answer(result.z, status=_OF_LEMKE.get(result.status, "unknown"))
    if hasattr(result, "lambd") and isinstance(problem, QP):
        return _of_simplex(result, problem)
    return None
