"""What another solver believes, offered as the first guess."""

from __future__ import annotations

from dataclasses import dataclass

from exactlcp.model.linear import Vector


@dataclass(frozen=True)
class Hint:
    """A point, and whatever else is known. A wrong hint costs time only.

    `sides` holds, for the rows and then the variables, -1 at the lower limit, 1 at the upper, 0
    for a basic one, and 2 for a free variable that is not basic.
    """

    x: Vector
    y: Vector | None = None
    sides: tuple[int, ...] | None = None
