"""Proofs of convexity, or of its absence, with short numbers from a float factorisation."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.sparse import diags, identity
from scipy.sparse.linalg import splu

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Pulse, Row, Sparse, packed
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.guided import floats
from exactlcp.guided.systems import LinearSystem
from exactlcp.methods.convexity import Block
from exactlcp.model.evidence import Convexity

Squares = tuple[tuple[mpq, Row], ...]


def _floats(block: Block) -> Any:
    place = {i: k for k, i in enumerate(block)}
    rows = [tuple((place[j], a) for j, a in row if j in place) for row in block.values()]
    return floats.matrix(rows, len(place)).tocsc()


def _ldl(P: Any, shift: float) -> Any:
    """The factors of P + shift I with diagonal pivots, or None."""
    shifted = (P + shift * identity(P.shape[0])).tocsc()
    if not shifted.diagonal().all():
        return None
    try:
        lu = splu(shifted, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:
        return None
    return lu if (lu.perm_r == lu.perm_c).all() and np.isfinite(lu.U.data).all() else None


def _is_definite(lu: Any) -> bool:
    return lu is not None and bool((lu.U.diagonal() > 0).all())


def _squares(block: Block, pulse: Pulse) -> Squares | None:
    """Round a Cholesky factor of P - εI so coarsely that ε just covers the error."""
    P, labels = _floats(block), list(block)
    lu = _ldl(P, 0)
    if not _is_definite(lu):
        return None
    v = np.random.default_rng(0).standard_normal(len(labels))
    for _ in range(6):  # inverse iteration for the least eigenvalue
        v = lu.solve(v / np.linalg.norm(v))
    least = 1 / np.linalg.norm(v)
    for margin in (least / 2, least / 8, least / 64):
        pulse()
        if margin > 0 and _is_definite(lu := _ldl(P, -margin)):
            break
    else:
        return None
    R = (lu.L @ diags(np.sqrt(lu.U.diagonal()))).tocsr()[lu.perm_r].tocsc()
    ones, start = np.ones(len(labels)), math.ceil(math.log2(abs(R).max()) - math.log2(margin))
    # Twice a bound on the rounding error of computing E in floats. The checker has the last word.
    doubt = (len(labels) + 4) * 2.0**-52 * (abs(R) @ (abs(R).T @ ones) + abs(P) @ ones) * 2
    for bits in range(start + 2, start + 22, 3):
        pulse()
        rounded = R.copy()
        rounded.data = np.ldexp(np.rint(np.ldexp(R.data, bits)), -bits)
        rounded.eliminate_zeros()
        E = P - rounded @ rounded.T
        if (2 * E.diagonal() - abs(E) @ ones > doubt).all():
            rounded.sort_indices()
            places = [labels[k] for k in rounded.indices.tolist()]
            terms = list(zip(places, map(mpq, np.ldexp(rounded.data, bits).tolist()), strict=True))
            starts, weight = rounded.indptr.tolist(), mpq(4) ** -bits
            return tuple(
                (weight, tuple(terms[a:b])) for a, b in zip(starts, starts[1:], strict=False)
            )
    return None


def _negative_direction(block: Block) -> Sparse | None:
    """A rounded vector that a negative pivot points to, if its exact curvature is negative."""
    P = _floats(block)
    lu = _ldl(P, abs(P).max() * 1e-12)
    if lu is None or _is_definite(lu):
        return None
    # With L'd = e_k, the curvature is pivot k; and d solves (P + shift) d = pivot L e_k.
    k = int(np.argmax(lu.U.diagonal() < 0))
    d = lu.solve(lu.L[:, k].toarray().ravel()[lu.perm_r])
    for bits in (4, 12, 24, 48):
        whole = floats.rationals(np.rint(np.ldexp(d / np.abs(d).max(), bits)))
        found = {i: a for i, a in zip(block, whole, strict=True) if a}
        if sum(a * b * found.get(j, ZERO) for i, a in found.items() for j, b in block[i]) < 0:
            return found
    return None


def factor(block: Block, pulse: Pulse) -> Convexity | Sparse | None:
    """None if floats cannot tell, or if the rank is so low that the exact LDL' is the quicker."""
    sizes = np.abs(floats.doubles(a for row in block.values() for _, a in row))
    if not 1e-100 < sizes.max() < 1e100:
        return None
    with np.errstate(all="ignore"):
        if (squares := _squares(block, pulse)) is not None:
            return Convexity(squares)
        if direction := _negative_direction(block):
            return direction
        # A singular P is definite on the variables that remain when its kernel is taken out.
        system = LinearSystem(block, pulse)
        spare = set(system.spare(block))
        if not 0 < len(spare) <= len(block) // 4:
            return None
        squares = _squares({i: row for i, row in block.items() if i not in spare}, pulse)
    if squares is None:
        return None
    kernel = [(j, system.solve({i: -a for i, a in block[j]}) | {j: ONE}) for j in sorted(spare)]
    for _, v in kernel:  # The rank was found modulo a prime.
        if any(sum(a * v.get(k, ZERO) for k, a in block[i]) for i in spare):
            return None
    return Convexity(squares, tuple((j, packed(v)) for j, v in kernel))
