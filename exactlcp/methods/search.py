"""A complete decision for any LCP: branch on complementary pairs, and prune by exact LP.

A case fixes some variables at 0. Its LP is solved from its parent's tableau, by minimising the
newly fixed variable. The work is exponential at worst.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from exactlcp.base.linear import Vector
from exactlcp.base.rationals import ONE
from exactlcp.engine import ratio
from exactlcp.engine.run import Run
from exactlcp.engine.tableau import Tableau
from exactlcp.methods import lemke
from exactlcp.methods.simplex import minimise
from exactlcp.model.evidence import Branch, Empty, Solved, Tree
from exactlcp.model.lcp import LCP

PHASE = "search"


@dataclass(frozen=True)
class Case:
    """A feasible tableau, numbered as in `lemke`, whose variables are 0 unless `alive`."""

    t: Tableau
    alive: frozenset[int]

    def z(self, n: int) -> Vector:
        return tuple(self.t.value(n + i) for i in range(n))


def _fix(run: Run, parent: Case, j: int, n: int) -> Case | Empty:
    t, alive = parent.t.copy(), parent.alive - {j}
    run.budget.enter(PHASE)
    t.restart_order()
    minimise(run, t, PHASE, j, alive, to_zero=True)
    if not t.is_zero(j):
        # Its row is y'(w - Mz) = y'q > 0, and no living variable has a positive coefficient in it.
        return Empty(tuple(-t.entry(t.row_of[j], i) for i in range(n)))
    if j in t.row_of and (options := sorted(alive.intersection(t.rows[t.row_of[j]]))):
        run.exchange(t, PHASE, j, options)
    return Case(t, alive)


def _explore(run: Run, lcp: LCP, exhaustive: bool) -> Iterator[Branch | Empty | Case]:
    """The tree in preorder.

    A Case is a solution; if `exhaustive`, a face with all pairs decided.
    """
    n = len(lcp.q)
    t = lemke.first_tableau(run, lcp, (ONE,) * n)
    if any(value < 0 for value in lcp.q):
        lemke.lift(run, t, PHASE, 2 * n)
    waiting = [(Case(t, frozenset(range(2 * n + 1))), 2 * n)]
    while waiting:
        case = _fix(run, *waiting.pop(), n)
        if isinstance(case, Empty):
            yield case
            continue
        value = case.t.value
        undecided = [i for i in range(n) if i in case.alive and n + i in case.alive]
        i = max(undecided, key=lambda i: value(i) * value(n + i), default=None)
        if i is None or not (exhaustive or value(i) * value(n + i)):
            yield case
            continue
        # The pair that is furthest from complementary, and first the smaller of its two.
        first, second = sorted((i, n + i), key=value)
        yield Branch(i, "w" if first == i else "z")
        waiting += [(case, second), (case, first)]


def solve(run: Run, lcp: LCP) -> Solved | Tree:
    nodes = []
    for node in _explore(run, lcp, exhaustive=False):
        if isinstance(node, Case):
            return Solved(node.z(len(lcp.q)))
        nodes.append(node)
    return Tree(tuple(nodes))


def _corners(run: Run, case: Case, n: int) -> tuple[frozenset[Vector], frozenset[Vector]]:
    """The vertices and extreme rays of a face. Its lexicographic bases form a connected graph."""
    case.t.restart_order()
    waiting, seen = [case.t], {frozenset(case.t.basis)}
    vertices, rays = set(), set()
    while waiting:
        t = waiting.pop()
        run.budget.check()
        vertices.add(Case(t, case.alive).z(n))
        for j in case.alive - t.row_of.keys():
            tied = ratio.least(t, ratio.blocking(t, j), j, t.order[0])
            if not tied:
                ray = [t.rate(n + i, j) for i in range(n)]
                rays.add(tuple(a / max(ray) for a in ray))
                continue
            r = ratio.settle(t, tied, j, "lexicographic", None)
            basis = frozenset(t.basis) ^ {j, t.basis[r]}
            if basis not in seen:
                seen.add(basis)
                run.budget.count_pivot()
                waiting.append(t.copy())
                waiting[-1].pivot(r, j)
    return frozenset(vertices), frozenset(rays)


def faces(run: Run, lcp: LCP) -> tuple[Tree, list[tuple[list[Vector], list[Vector]]]]:
    """The whole tree, and the (vertices, rays) of each face of solutions that lies in no other."""
    n = len(lcp.q)
    nodes: list[Branch | Empty | Solved] = []
    found = set()
    for node in _explore(run, lcp, exhaustive=True):
        nodes.append(Solved(node.z(n)) if isinstance(node, Case) else node)
        if isinstance(node, Case):
            found.add(_corners(run, node, n))
    largest: list[tuple[frozenset[Vector], frozenset[Vector]]] = []
    for vertices, rays in sorted(found, key=lambda face: -len(face[0]) - len(face[1])):
        run.budget.check()
        if not any(vertices <= more and rays <= further for more, further in largest):
            largest.append((vertices, rays))
    return Tree(tuple(nodes)), sorted((sorted(v), sorted(r)) for v, r in largest)
