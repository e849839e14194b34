"""From a problem to its checked outcome: a file for each kind, which importing it registers."""

from exactlcp.solving.kinds import lcp, parametric, qp

__all__ = ["lcp", "parametric", "qp"]
