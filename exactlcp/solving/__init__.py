"""Options, the table of methods, and results. Every result passes the checker here."""

from exactlcp.solving import kinds, summary

__all__ = ["kinds", "summary"]  # Importing these registers each kind, and the wording of results.
