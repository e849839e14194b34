"""Names for variables and constraints that have none."""

from __future__ import annotations

import re
from collections.abc import Iterable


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
    digits = re.compile(r"[0-9]+")
    return sorted(names, key=lambda name: (digits.sub(lambda m: m[0].rjust(12, "0"), name), name))
