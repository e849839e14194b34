"""How an answer is measured: a file for each kind of problem, which importing it registers."""

from exactlcp.audit.kinds import lcp, qp

__all__ = ["lcp", "qp"]
