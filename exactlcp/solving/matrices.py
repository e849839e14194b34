"""Solving in one call, from matrices."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from exactlcp.base import arrays
from exactlcp.base.arrays import Given
from exactlcp.base.linear import Limits
from exactlcp.base.messages import quoted
from exactlcp.base.names import numbered
from exactlcp.base.rationals import Floats, NumberReader
from exactlcp.errors import InputError
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP, Block, make_qp
from exactlcp.solving.options import SolveOptions
from exactlcp.solving.results import Result
from exactlcp.solving.solver import solve

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve_lcp(
    M: Given, q: Given, *, floats: Floats = "decimal", **options: Unpack[SolveOptions]
) -> Result:
    """Find z >= 0 with w = Mz + q >= 0 and w'z = 0. The options are those of `solve`."""
    return solve(LCP(M, q, floats=floats), **options)


def solve_qp(
    P: Given,
    q: Given,
    G: Given = None,
    h: Given = None,
    A: Given = None,
    b: Given = None,
    lb: Given = None,
    ub: Given = None,
    *,
    constant: Given = 0,
    maximize: bool = False,
    variables: Iterable[str] | None = None,
    constraints: Iterable[str] | None = None,
    floats: Floats = "decimal",
    **options: Unpack[SolveOptions],
) -> Result:
    """Minimise x'Px/2 + q'x with Gx <= h, Ax = b, lb <= x <= ub.

    The keywords are those of `QP`, and the options those of `solve`.
    """
    qp = QP(
        P,
        q,
        G=G,
        h=h,
        A=A,
        b=b,
        lb=lb,
        ub=ub,
        constant=constant,
        maximize=maximize,
        variables=variables,
        constraints=constraints,
        floats=floats,
    )
    return solve(qp, **options)


def _bounds(bounds: Given, n: int, read: NumberReader) -> tuple[Limits, Limits]:
    """scipy's `bounds`: one pair for all variables, a pair for each, or a Bounds object."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        sides = [arrays.entries(side, "bounds") for side in (bounds.lb, bounds.ub)]
        bounds = list(zip(*sides, strict=True))
    if bounds is not None and not arrays.is_sequence(bounds):
        raise InputError(
            f"bounds must be a pair (low, high) or a list of them, not {quoted(bounds)}"
        )
    pairs = [] if bounds is None else list(bounds)
    if not any(map(arrays.is_sequence, pairs)):
        pairs = [pairs or (0, None)]
    if len(pairs) not in (1, n):
        raise InputError(f"bounds has {len(pairs)} pairs, but needs 1 or {n}: one for each of c")
    lb, ub = [], []
    for j, pair in enumerate(pairs):
        low, high = arrays.entries(pair, f"bounds[{j}]", 2, "a lower and an upper bound")
        lb.append(read.limit(low, f"bounds[{j}][0]", -1))
        ub.append(read.limit(high, f"bounds[{j}][1]", 1))
    return (tuple(lb), tuple(ub)) if len(pairs) == n else (tuple(lb) * n, tuple(ub) * n)


def from_linprog(
    c: Given,
    A_ub: Given = None,
    b_ub: Given = None,
    A_eq: Given = None,
    b_eq: Given = None,
    bounds: Given = (0, None),
    *,
    floats: Floats = "decimal",
) -> QP:
    """The LP that scipy.optimize.linprog's arguments state."""
    read = NumberReader(floats)
    q = arrays.vector(c, "c", read)
    G, h = Block(A_ub, b_ub, ("A_ub", "b_ub", "c")).read(read, len(q), equal=False)
    A, b = Block(A_eq, b_eq, ("A_eq", "b_eq", "c")).read(read, len(q), equal=True)
    lb, ub = _bounds(bounds, len(q), read)
    names = numbered("ub", len(G)) + numbered("eq", len(A))
    return make_qp(
        q=q, rows=G + A, lower=(None,) * len(G) + b, upper=h + b, lb=lb, ub=ub, constraints=names
    )


def linprog(
    c: Given,
    A_ub: Given = None,
    b_ub: Given = None,
    A_eq: Given = None,
    b_eq: Given = None,
    bounds: Given = (0, None),
    *,
    floats: Floats = "decimal",
    **options: Unpack[SolveOptions],
) -> Result:
    """Minimise c'x, with scipy's arguments. The options are those of `solve`."""
    lp = from_linprog(c, A_ub, b_ub, A_eq=A_eq, b_eq=b_eq, bounds=bounds, floats=floats)
    return solve(lp, **options)
