"""The result of QuantEcon's lcp_lemke."""

from __future__ import annotations

from exactlcp.audit.adapters.shared import Foreign
from exactlcp.audit.answers import Answer
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP

_STATUSES = {0: "solved", 2: "no_solution"}  # 1 is the iteration limit, and 2 a secondary ray.


def answer_of(result: Foreign, problem: LCP | QP) -> Answer:
    return Answer(result.z, status=_STATUSES.get(result.status, "unknown"))
