"""Keeps our numbers exact in sympy, without importing it."""

from __future__ import annotations

import sys
from typing import Any

from exactlcp.base.gmp import mpq

SympyObject = Any  # sympy has no type information


def sympy_number(value: mpq) -> SympyObject:
    from sympy import Rational

    return Rational(int(value.numerator), int(value.denominator))


def keep_exact_in_sympy() -> None:
    """When python-flint is installed, sympy would take our mpq for a float unless it is told."""
    converters = getattr(sys.modules.get("sympy.core.sympify"), "converter", None)
    if converters is not None:
        converters.setdefault(mpq, sympy_number)
