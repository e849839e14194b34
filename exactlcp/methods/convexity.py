"""Decides whether x'Px is convex where the equalities hold, with a proof either way."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import (
    Matrix,
    Pulse,
    Row,
    Sparse,
    Vector,
    accumulate,
    along,
    dense,
    packed,
    times,
)
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.engine.elimination import Elimination
from exactlcp.model import evidence as ev
from exactlcp.model.qp import QP, changed, is_fixed

Block = dict[int, Row]  # the rows of a symmetric matrix on some of the variables
Factor = Callable[[Block, Pulse], ev.Convexity | Sparse]  # a proof, or d with d'Pd < 0


def complete_squares(block: Block, pulse: Pulse) -> ev.Convexity | Sparse:
    """The exact LDL', taking the sparsest row first."""
    rows = {i: dict(row) for i, row in block.items()}
    heap = sorted((len(row), i) for i, row in rows.items())
    squares: list[tuple[int, mpq, Sparse]] = []
    suspects = list(rows)
    while (d := _witness(rows, suspects)) is None:
        while heap and not (heap[0][0] and len(rows.get(heap[0][1], ())) == heap[0][0]):
            heapq.heappop(heap)
        if not heap:
            return ev.Convexity(tuple((w, packed(terms | {i: ONE})) for i, w, terms in squares))
        i = heapq.heappop(heap)[1]
        row = rows.pop(i)
        weight = row.pop(i)
        terms = {j: a / weight for j, a in row.items()}
        squares.append((i, weight, terms))
        suspects = list(row)
        for j in suspects:
            pulse()
            del rows[j][i]
            accumulate(rows[j], -terms[j], row.items())
            heapq.heappush(heap, (len(rows[j]), j))
    for i, _, terms in reversed(squares):  # Choose the eliminated variables to make each square 0.
        d[i] = -sum((a * d[j] for j, a in terms.items() if j in d), ZERO)
    return d


def _witness(rows: dict[int, Sparse], suspects: list[int]) -> Sparse | None:
    """Negative curvature, from a negative diagonal entry or a zero one in a nonzero row."""
    for i in suspects:
        diagonal = rows[i].get(i, ZERO)
        if diagonal < 0:
            return {i: ONE}
        if not diagonal and rows[i]:
            j, a = next(iter(rows[i].items()))
            return {i: -(abs(rows[j].get(j, ZERO)) / abs(a) + 1) * a / abs(a), j: ONE}
    return None


def _blocks(P: Matrix) -> Iterator[Block]:
    """The connected parts of a symmetric matrix."""
    seen: set[int] = set()
    for start, row in enumerate(P):
        if row and start not in seen:
            seen.add(start)
            members = [start]
            for i in members:
                fresh = [j for j, _ in P[i] if j not in seen]
                seen.update(fresh)
                members += fresh
            yield {i: P[i] for i in sorted(members)}


def _dominant(block: Block) -> bool:
    return all(sum([a if i == j else -abs(a) for j, a in row]) >= 0 for i, row in block.items())


def semidefinite(P: Matrix, factor: Factor, pulse: Pulse) -> ev.Convexity | Sparse:
    squares: list[tuple[mpq, Row]] = []
    kernel: list[tuple[int, Row]] = []
    for block in _blocks(P):
        # Dominance needs no squares; but for a block of textbook size they are the clearer proof.
        if not 1 < len(block) <= 8 and _dominant(block):
            continue
        found = factor(block, pulse)
        if not isinstance(found, ev.Convexity):
            return found
        squares += found.squares
        kernel += found.kernel
    return ev.Convexity(tuple(squares), tuple(kernel))


@dataclass(frozen=True)
class Convex:
    """A program with a semidefinite P that differs from the stated one by a constant on Ax = b."""

    qp: QP
    proof: ev.Convexity
    is_stated: bool

    def stated_duals(self, x: Vector, y: Vector) -> Vector:
        """The gradients differ by A'Yx, so the multipliers differ by Yx."""
        Y = self.proof.Y
        return along(y, 1, times([Y.get(i, ()) for i in range(len(y))], x)) if Y else y

    def stated(self, found: ev.QPEvidence) -> ev.QPEvidence:
        if self.is_stated or not isinstance(found, ev.Optimal):
            return found
        return ev.Optimal(found.x, self.stated_duals(found.x, found.y))

    def stated_stretch(self, s: ev.Segment | ev.Gap) -> ev.Segment | ev.Gap:
        if isinstance(s, ev.Gap):
            return s
        return replace(
            s, y=self.stated_duals(s.x, s.y), y_rate=self.stated_duals(s.x_rate, s.y_rate)
        )


def analyse(qp: QP, factor: Factor, pulse: Pulse) -> Convex | ev.Nonconvex:
    """`qp` is a minimisation."""
    if qp.is_linear:
        return Convex(qp, ev.Convexity(), True)
    n = len(qp.q)
    fixed = {j: qp.lb[j] for j in range(n) if is_fixed(qp.lb[j], qp.ub[j])}
    at_fixed = dense(fixed.items(), n)

    def moving(row: Row) -> Row:
        return tuple(term for term in row if term[0] not in fixed)

    P, q = qp.P, qp.q
    if any(P[j] for j in fixed):
        q = along(q, 1, times(P, at_fixed))
        P = tuple(() if i in fixed else moving(row) for i, row in enumerate(P))
    found = semidefinite(P, factor, pulse)
    if isinstance(found, ev.Convexity):
        return Convex(changed(qp, P=P, q=q), found, P is qp.P)
    A = {i: moving(row) for i, row in enumerate(qp.rows) if is_fixed(qp.lower[i], qp.upper[i])}
    if not any(times(list(A.values()), direction := dense(found.items(), n))):
        return ev.Nonconvex(direction)

    # The columns of N span Ad = 0, and N is the identity on the spare variables. R = N'PN.
    elimination = Elimination(A, pulse).finish()
    N = {j: elimination.null_vector(j) for j in elimination.spare(range(n)) if j not in fixed}
    R, Y_columns = [], []
    for j in range(n):
        pulse()
        image: Sparse = {}
        for k, a in N.get(j, {}).items():
            accumulate(image, a, P[k])
        both = dict(P[j])
        accumulate(both, 1, image.items())
        # With W a right inverse of A, Y = -W'(P + PN)/2 makes P + A'Y + Y'A = R.
        Y_columns.append({i: -a / 2 for i, a in elimination.solve_transposed(both).items()})
        elimination.forward_transposed(image)  # leaves N'image
        R.append(packed(image))
    found = semidefinite(tuple(R), factor, pulse)
    if not isinstance(found, ev.Convexity):
        d: Sparse = {}
        for j, a in found.items():
            accumulate(d, a, N[j].items())
        return ev.Nonconvex(dense(d.items(), n))
    b = {i: qp.lower[i] - value for i, value in enumerate(times(qp.rows, at_fixed)) if i in A}
    Y: dict[int, Sparse] = {}
    for j, column in enumerate(Y_columns):
        for i, a in column.items():
            Y.setdefault(i, {})[j] = a
    q = along(q, -1, [sum((a * b[i] for i, a in column.items()), ZERO) for column in Y_columns])
    proof = replace(found, Y={i: packed(row) for i, row in Y.items()})
    return Convex(changed(qp, P=tuple(R), q=q), proof, False)
