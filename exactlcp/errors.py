"""Errors and warnings. Outcomes, such as infeasibility, are statuses and never errors.

A traceback names these by their module, and programs match on that, so they stay at the top level.
"""

from __future__ import annotations

from exactlcp.checker import Error, InvalidCertificate

__all__ = ["Error", "InputError", "InputWarning", "InternalError", "InvalidCertificate"]


class InputError(Error, ValueError):
    """Misuse or bad input. The message names the place and the cause."""


class InternalError(Error, RuntimeError):
    """A fault in exactlcp itself, such as a result that the checker refuses."""


class InputWarning(UserWarning):
    """The input was accepted, but may not say what its author meant."""
