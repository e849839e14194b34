"""Names for variables and constraints that have none."""

from __future__ import annotations

import re
from collections.abc import Iterable

_DIGITS = re.compile(r"[0-9]+")
_PADDED = 12  # digits; no problem has so many variables


def numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple([f"{prefix}{i}" for i in range(1, count + 1)])


def unused(name: str, taken: set[str], mark: str = "_") -> str:
    """`name`, marked until it is not in `taken`, to which it is then added."""
    while name in taken:
        name += mark
    taken.add(name)
    return name


def natural_order(names: Iterable[str]) -> list[str]:
    """Sorted so that x2 comes before x10."""

    def padded(name: str) -> str:
        return _DIGITS.sub(lambda digits: digits[0].rjust(_PADDED, "0"), name)

    return sorted(names, key=lambda name: (padded(name), name))
