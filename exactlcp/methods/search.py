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
from exactlcp.engine.moves import Phase
from exactlcp.engine.run import Run
from exactlcp.engine.tableau import Tableau
from exactlcp.methods import lemke
from exactlcp.methods.descent import Goal, minimise
from exactlcp.model.evidence import Branch, Empty, Solved, Tree
from exactlcp.model.lcp import LCP

PHASE = Phase("search")


@dataclass(frozen=True)
class Case:
    """A feasible tableau, numbered as in `lemke`, whose variables are 0 unless `alive`."""

    tableau: Tableau
    alive: frozenset[int]

    def z(self, n: int) -> Vector:
        return tuple(self.tableau.value(n + i) for i in range(n))


def _fix(run: Run, parent: Case, j: int, n: int) -> Case | Empty:
    tableau, alive = parent.tableau.copy(), parent.alive - {j}
    run.budget.enter(PHASE.name)
    tableau.restart_order()
    minimise(run, tableau, Goal(phase=PHASE, objective=j, eligible=alive, to_zero=True))
    if not tableau.is_zero(j):
        # Its row is y'(w - Mz) = y'q > 0, and no living variable has a positive coefficient in it.
        return Empty(tuple(-tableau.entry(tableau.row_of[j], i) for i in range(n)))
    if j in tableau.row_of:
        options = sorted(alive.intersection(tableau.rows[tableau.row_of[j]]))
        if options:
            run.exchange(tableau, PHASE, j, options)
    return Case(tableau, alive)


def _explore(run: Run, lcp: LCP, exhaustive: bool) -> Iterator[Branch | Empty | Case]:
    """The tree in preorder.

    A Case is a solution; if `exhaustive`, a face with all pairs decided.
    """
    n = len(lcp.q)
    tableau = lemke.first_tableau(run, lcp, (ONE,) * n)
    if any(value < 0 for value in lcp.q):
        lemke.lift(run, tableau, PHASE, 2 * n)
    waiting = [(Case(tableau, frozenset(range(2 * n + 1))), 2 * n)]
    while waiting:
        case = _fix(run, *waiting.pop(), n)
        if isinstance(case, Empty):
            yield case
            continue
        value = case.tableau.value
        undecided = [i for i in range(n) if i in case.alive and n + i in case.alive]
        products = {i: value(i) * value(n + i) for i in undecided}
        if not products or not (exhaustive or any(products.values())):
            yield case
            continue
        # The pair that is furthest from complementary, and first the smaller of its two.
        i = max(products, key=products.__getitem__)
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
    case.tableau.restart_order()
    waiting, seen = [case.tableau], {frozenset(case.tableau.basis)}
    vertices, rays = set(), set()
    while waiting:
        tableau = waiting.pop()
        run.budget.check()
        vertices.add(Case(tableau, case.alive).z(n))
        for j in case.alive - tableau.row_of.keys():
            tied = ratio.least(tableau, ratio.blocking(tableau, j), j, tableau.order[0])
            if not tied:
                ray = [tableau.rate(n + i, j) for i in range(n)]
                rays.add(tuple(rate / max(ray) for rate in ray))
                continue
            r = ratio.settle(tableau, tied, j, "lexicographic", prefer=None)
            basis = frozenset(tableau.basis) ^ {j, tableau.basis[r]}
            if basis not in seen:
                seen.add(basis)
                run.budget.count_pivot()
                waiting.append(tableau.copy())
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
    return Tree(tuple(nodes)), sorted(
        (sorted(vertices), sorted(rays)) for vertices, rays in largest
    )
