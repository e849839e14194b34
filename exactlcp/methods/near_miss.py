"""A P that is not convex, but nearly so: what would cure it, and whether rounding explains it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

from exactlcp.base.decimals import magnitude
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Pulse, Vector, dot, packed, times
from exactlcp.base.precision import precision_of
from exactlcp.base.rationals import ZERO
from exactlcp.methods.convexity import Convex, Factor, analyse
from exactlcp.model.qp import QP, changed

_HAIR = mpq(1, 50)  # A shift up to this share of P's largest entry counts as a near miss.
_FINEST = mpq(1, 10**6)  # of that share; a far finer shift would be slow to prove


def shifted(qp: QP, diagonal: Sequence[mpq]) -> QP:
    rows = map(dict, qp.P)
    P = tuple(packed(row | {i: row.get(i, ZERO) + diagonal[i]}) for i, row in enumerate(rows))
    return changed(qp, P=P)


def curing_shift(qp: QP, direction: Vector, factor: Factor, pulse: Pulse) -> mpq | None:
    """A round s such that P + sI is convex, if P misses by a hair."""
    most = _HAIR * max(abs(entry) for row in qp.P for _, entry in row)
    curvature = dot(times(qp.P, direction), direction) / dot(direction, direction)
    least = max(-curvature, most * _FINEST)

    def cures(shift: mpq) -> bool:
        return isinstance(analyse(shifted(qp, [shift] * len(qp.q)), factor, pulse), Convex)

    exponents = range(magnitude(least), magnitude(most) + 1)
    round_numbers = (k * mpq(10) ** exponent for exponent in exponents for k in (1, 2, 5))
    shifts = [shift for shift in round_numbers if least <= shift <= most]
    if not shifts or not cures(shifts[-1]):
        return None
    return shifts[bisect_left(shifts, True, hi=len(shifts) - 1, key=cures)]


def rounding_explains(qp: QP, factor: Factor, pulse: Pulse) -> bool:
    """Whether P may be a convex matrix that was rounded to its digits.

    If P + E is convex and |E| <= U entry by entry, then so is P with U's row sums on its diagonal.
    """
    precision = precision_of(entry for row in qp.P for _, entry in row)
    sums = [sum((precision.uncertainty(entry) for _, entry in row), ZERO) for row in qp.P]
    return any(sums) and isinstance(analyse(shifted(qp, sums), factor, pulse), Convex)
