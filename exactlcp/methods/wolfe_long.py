"""Wolfe's long form (1959, section 3), made right under degeneracy.

The paper stops with F = -∞ when no pivot raises μ, which is false at a degenerate basis. We
always bring in the partner of the variable that has just left, even if μ gains nothing: by (16)
only that pair may enter. The objective is unbounded only on a ray along which μ stays constant.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from exactlcp.base.linear import Vector
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.engine.run import Move, Reason, Run
from exactlcp.engine.tableau import RHS, Tableau
from exactlcp.errors import InternalError
from exactlcp.methods.standard import Standard
from exactlcp.methods.wolfe_short import short_form
from exactlcp.methods.wolfe_system import System
from exactlcp.model.evidence import Infeasible, Optimal, QPEvidence, Unbounded

CLEARING, RECURSION, APPROACH = (
    "removing the last Z",
    "long form",
    "long form, up to the stated problem",
)


@dataclass(frozen=True)
class Edge:
    """One step of the recursion: from the basis of `before`, x_entering rises."""

    before: Tableau
    entering: int
    leaving: int | None  # None on a ray


def initiation(run: Run, system: System) -> Tableau | Infeasible:
    """The short form for λ = 0 gives a complementary basis of (17) and (18) with μ = 0."""
    t = short_form(run, system)
    if isinstance(t, Infeasible):
        return t
    if not t.is_zero(system.sum_z):
        raise InternalError("the short form stalled with no linear term")
    t.drop_row(system.sum_z)
    system.drive_out(run, t, CLEARING, system.z)  # The paper's nondegeneracy leaves no Z basic.
    t.discard(system.z)  # (20)
    return t


def recursion(
    run: Run, system: System, t: Tableau, phase: str, mu: int, prefer: int | None = None
) -> Iterator[Edge]:
    """Minimise -μ (19) from a complementary basis. μ never falls, and the last edge is a ray."""
    t.hidden -= {mu}
    t.restart_order()
    entering, reason = mu, Reason.PARAMETER
    while True:
        before = t.copy()
        move = Move(phase, reason, {entering: 1}, entering, prefer=prefer, pairs=system.pairs)
        leaving = run.step(t, move).leaving
        yield Edge(before, entering, leaving)
        if leaving is None:
            return
        entering, reason = system.pairs[leaving], Reason.COMPLEMENT


def anchor(
    run: Run, form: Standard, linear: Vector, direction: Vector | None = None
) -> tuple[System, Tableau] | Infeasible | Unbounded:
    """An optimal complementary basis for one linear term, with μ ready to add `direction` to it.

    A parameter carries the linear term in from 0 to 1; a row for its slack stops it there.
    """
    name = "μ" if direction is None else "ν"
    columns = {name: linear} if any(linear) else {}
    if direction is not None:
        columns["μ"] = direction
    system = System(form, (ZERO,) * len(linear), columns)
    if not any(linear):
        t = initiation(run, system)
        return t if isinstance(t, Infeasible) else (system, t)

    carrier, slack = system.parameters[name], system.names.new(f"1-{name}")
    system.equations.insert(0, (slack, {slack: ONE, carrier: ONE, RHS: ONE}))
    system.dormant.add(slack)
    t = initiation(run, system)
    if isinstance(t, Infeasible):
        return t
    if line := system.falling_line(t, linear):
        return Unbounded(system.point(t), line)
    t.hidden -= {slack}
    for edge in recursion(run, system, t, APPROACH, carrier, slack):
        if t.is_zero(slack):
            break
        if edge.leaving is None:
            return Unbounded(system.point(t), system.edge(t, edge.entering))
    system.drive_out(run, t, APPROACH, [slack])
    run.show(t, APPROACH)
    t.discard([slack])
    t.drop_row(carrier)
    return system, t


def solve(run: Run, form: Standard) -> QPEvidence:
    found = anchor(run, form, form.p)
    if not isinstance(found, tuple):
        return found
    system, t = found
    return Optimal(system.point(t), system.duals(map(t.value, system.u)))
