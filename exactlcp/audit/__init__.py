"""Certifying an answer that came from elsewhere."""

from exactlcp.audit import kinds

__all__ = ["kinds"]  # Importing it registers each kind of problem.
