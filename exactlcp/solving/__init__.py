"""Options, the table of methods, and results. Every result passes the checker here."""

from exactlcp.solving import summary

__all__ = ["summary"]  # Importing it gives results and paths their wording.
