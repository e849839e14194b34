"""The whole path of min (q + λd)'x + x'Cx/2 for λ >= 0, by the long form, from either end.

The λ with a finite optimum form a closed interval. Outside it, one ray on each side is the proof.
"""

from __future__ import annotations

from dataclasses import dataclass

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, along, dot, negated
from exactlcp.base.rationals import ZERO
from exactlcp.engine.run import Run
from exactlcp.engine.tableau import RHS, Tableau
from exactlcp.methods import lemke, wolfe_long
from exactlcp.methods.simplex import minimise
from exactlcp.methods.standard import Standard
from exactlcp.methods.wolfe_system import System
from exactlcp.model.evidence import Gap, Infeasible, Segment, Stretches, Unbounded

LINEAR, COMPLETION = "the linear problem", "a basis for large λ"


def _gap(lam: mpq, side: int, x: Vector, ray: Vector) -> Gap:
    """Everything above λ, or everything below it."""
    return Gap(lam, None, x, ray) if side > 0 else Gap(ZERO, lam, x, ray)


@dataclass(frozen=True)
class Sweep:
    """A tableau in which λ = origin + sign μ."""

    system: System
    t: Tableau
    origin: mpq
    sign: int

    @property
    def mu(self) -> int:
        return self.system.parameters["μ"]

    def lam(self, t: Tableau) -> mpq:
        return self.origin + self.sign * t.value(self.mu)

    def segment(self, t: Tableau, entering: int, start: mpq, end: mpq | None) -> Segment:
        """The edge from the basis of t, as a function of λ: Wolfe's (21) and (22)."""
        system, here = self.system, self.lam(t)
        x, y = system.point(t), system.duals(map(t.value, system.u))
        if start == end:
            return Segment(start, end, x, (ZERO,) * len(x), y, (ZERO,) * len(y))
        speed = self.sign * t.rate(self.mu, entering)
        x_rate = tuple(a / speed for a in system.edge(t, entering))
        y_rate = system.duals(t.rate(u, entering) / speed for u in system.u)
        return Segment(start, end, along(x, -here, x_rate), x_rate, along(y, -here, y_rate), y_rate)

    def trace(self, run: Run, d: Vector, continued: bool = False) -> Stretches:
        """Follow the path up to ∞ or down to 0. `continued`: the origin is covered already."""
        system, t, upward = self.system, self.t, self.sign > 0
        first, here = t.copy(), self.origin
        stretches: Stretches = []
        ray = system.falling_line(t, d if upward else negated(d))
        if ray is None and (upward or here > 0):
            for edge in wolfe_long.recursion(run, system, t, wolfe_long.RECURSION, self.mu):
                if edge.leaving is None and not t.rate(self.mu, edge.entering):
                    ray = system.edge(t, edge.entering)
                    break
                if edge.leaving is None:
                    there = None if upward else ZERO
                else:
                    there = max(self.lam(t), ZERO)
                if there != here:
                    ends = (here, there) if upward else (there, here)
                    stretches.append(self.segment(edge.before, edge.entering, *ends))
                here = there
                if here == 0 and not upward:
                    break
        if not stretches and not continued:  # The optimum is finite at this one λ only.
            stretches.append(self.segment(first, self.mu, here, here))
        if ray is not None and (upward or here > 0):
            stretches.append(_gap(here, self.sign, system.point(t), ray))
        return stretches


def _from_finite(
    run: Run, form: Standard, direction: Vector, lam: mpq, sign: int, known: Unbounded | None
) -> Stretches | Infeasible:
    """Move λ past each ray that turns up, until the optimum is finite; then trace the path.

    `known` proves the problem unbounded before `lam`. Rays come from bases, so they run out.
    """
    d = form.gradient(direction)
    while lam >= 0:
        found = wolfe_long.anchor(run, form, along(form.p, lam, d), d if sign > 0 else negated(d))
        if isinstance(found, Infeasible):
            return found
        if isinstance(found, tuple):
            before: Stretches = [] if known is None else [_gap(lam, -sign, known.x, known.ray)]
            return before + Sweep(*found, lam, sign).trace(run, d)
        rate = dot(direction, found.ray)
        if sign * rate <= 0:
            # Unbounded from here on too. A mixture of the two rays has one slope for every λ.
            ray = found.ray
            if known is not None:
                ray = along(ray, -rate / dot(direction, known.ray), known.ray)
            return [Gap(ZERO, None, found.x, ray)]
        known, lam = found, -dot(form.qp.q, found.ray) / rate
    assert known is not None
    return [Gap(ZERO, None, known.x, known.ray)]


def from_zero(run: Run, form: Standard, direction: Vector) -> Stretches | Infeasible:
    return _from_finite(run, form, direction, ZERO, 1, None)


def _at_infinity(run: Run, form: Standard, d: Vector) -> Sweep | Infeasible | Unbounded:
    """A basis that is optimal for all large λ, with μ = -λ; or a ray for all large λ."""
    system = System(form, form.p, {"μ": negated(d)})
    cost, z0 = system.add_total("px", dict(enumerate(d))), system.names.new("z0")
    system.dormant.add(z0)
    t = system.tableau(run)
    t.drop_row(system.sum_z)

    # The linear problem, min d'x. The rows of z only follow along, so z counts as free.
    t.free |= {*system.z}
    t.restart_order()
    if infeasible := system.make_feasible(run, t, LINEAR, system.sum_w):
        return infeasible
    t.discard(system.w.values())
    t.hidden -= {cost}
    minimise(run, t, LINEAR, cost, {*system.x, *system.y.values()})
    feasible = system.point(t)
    t.drop_row(cost)

    # The multipliers of that basis replace z.
    t.free -= {*system.z}
    artificial = set(system.z)
    for j in [j for j in system.free if j not in t.row_of]:
        rows = [b for b, row in zip(t.basis, t.rows, strict=True) if j in row and b not in t.free]
        if rows:
            run.exchange(t, COMPLETION, max(rows, key=artificial.__contains__), [j])
    system.drive_out(run, t, COMPLETION, system.z)
    t.discard(system.z)
    if line := system.falling_line(t, d) or system.falling_line(t, form.p):
        return Unbounded(feasible, line)

    # The paper stops here. But if the linear problem has no optimum, or many, some variable is
    # negative for large λ. Complementary pivots mend that, comparing coefficients of λ first.
    sweep = Sweep(system, t, ZERO, -1)
    t.hidden -= {sweep.mu}
    t.restart_order((sweep.mu, RHS))
    rows_held = [row for b, row in zip(t.basis, t.rows, strict=True) if b not in t.free]
    if any((row.get(sweep.mu) or row.get(RHS, 0)) < 0 for row in rows_held):
        t.cover(z0)
        if (unblocked := lemke.follow(run, t, COMPLETION, z0, system.pairs)) is not None:
            return Unbounded(feasible, system.edge(t, unblocked))
        t.discard([z0])
    return sweep


def from_infinity(run: Run, form: Standard, direction: Vector) -> Stretches | Infeasible:
    """The alternate start of Wolfe's section 6."""
    d = form.gradient(direction)
    top = _at_infinity(run, form, d)
    if isinstance(top, Infeasible):
        return top
    if isinstance(top, Unbounded):
        slope = dot(form.qp.q, top.ray)
        if slope < 0:
            return [Gap(ZERO, None, top.x, top.ray)]
        found = _from_finite(run, form, direction, -slope / dot(direction, top.ray), -1, top)
        return found if isinstance(found, Infeasible) else found[::-1]
    t, mu = top.t, top.mu
    roots = [t.value(j) / t.rate(j, mu) for j in t.basis if j not in t.free and t.rate(j, mu)]
    last = max([ZERO, *roots])
    t.substitute(mu, -last)
    sweep = Sweep(top.system, t, last, -1)
    return [sweep.segment(t, mu, last, None), *sweep.trace(run, d, continued=True)][::-1]
