"""The two-phase simplex method. Its recursion also drives Wolfe's short form and the search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Container, Mapping

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Sparse, Vector
from exactlcp.base.rationals import ONE
from exactlcp.engine import ratio
from exactlcp.engine.run import Move, Reason, Run
from exactlcp.engine.tableau import RHS, Equation, Tableau
from exactlcp.methods.standard import Names, Standard
from exactlcp.model.evidence import Infeasible, Optimal, QPEvidence, Unbounded
from exactlcp.model.qp import objective_at

Equations = list[tuple[int, Sparse]]


def _neutral(t: Tableau, costs: Equation, pairs: Mapping[int, int]) -> list[int]:
    """The admissible variables whose pivot leaves the objective's row as it is."""
    open_ = (j for j in sorted(pairs) if j not in t.row_of and pairs[j] not in t.row_of)
    return [j for j in open_ if costs and j not in costs and ratio.blocking(t, j)]


def _unbarring(run: Run, t: Tableau, costs: Equation, pairs: Mapping[int, int]) -> dict[int, int]:
    """At a stall, the neutral variables that push out the partner of one that would gain.

    Textbooks take such a pivot when C is singular. The next one gains, so the method stays finite.
    """
    found = {}
    for j in _neutral(t, costs, pairs):
        run.budget.check()
        tied = ratio.least(t, ratio.blocking(t, j), j, RHS)
        leaving = t.basis[ratio.settle(t, tied, j, run.tie_rule, None)]
        if leaving in pairs and costs.get(pairs[leaving], 0) > 0:
            found[j] = 1
    return found


def minimise(
    run: Run,
    t: Tableau,
    phase: str,
    objective: int,
    eligible: Container[int],
    *,
    to_zero: bool = False,
    pairs: Mapping[int, int] | None = None,
    wanted: Collection[int] = (),
) -> tuple[int, int] | None:
    """Lower a basic variable as far as it goes. Returns (variable, sign) if that is for ever.

    `to_zero` stops at 0. A variable may not enter while its partner in `pairs` is basic. The
    free variables in `wanted` enter first, whether or not they lower the objective.
    """
    pairs = pairs or {}
    while True:
        options, costs = {}, {}
        if not (to_zero and t.is_zero(objective)):
            # The row reads objective = value - Σ costs[j] x_j.
            costs = t.rows[t.row_of[objective]]
            options = {
                j: 1 if a > 0 else -1
                for j, a in sorted(costs.items())
                if j in eligible and j != objective and (j in t.free or a > 0)
                if pairs.get(j) not in t.row_of
            }
        pending: dict[int, int] = {}
        for j in [j for j in wanted if j not in t.row_of]:
            if pending and run.listener is None and run.pilot is None:
                break  # Only a person needs to know all the choices.
            run.budget.check()
            signs = [options[j]] if j in options else [1, -1]
            if blocked := [sign for sign in signs if ratio.blocking(t, j, sign)]:
                pending[j] = blocked[0]
        if pending:
            reason, entering = Reason.FREE, next(iter(pending))
        elif options:
            reason, entering = Reason.STEEPEST, max(options, key=lambda j: costs[j] * options[j])
        elif options := _unbarring(run, t, costs, pairs):
            reason, entering = Reason.UNBARRING, next(iter(options))
        else:
            return None
        options |= pending
        neutral = _neutral(t, costs, pairs) if run.pilot else []
        move = Move(phase, reason, options, entering, objective, objective, None, pairs, neutral)
        done = run.step(t, move)
        if done.leaving is None:
            return done.entering, options[done.entering]


class Primal:
    """The rows Ax ± y + w = b of Wolfe's (10) and (34): slacks y, and artificials w."""

    def __init__(self, form: Standard, slack_name: str) -> None:
        self.form = form
        self.names = Names(form)
        self.x = range(len(form.columns))
        self.y = {
            i: self.names.new(self.label(slack_name, i)) for i, r in enumerate(form.rows) if r.slack
        }
        self.w: dict[int, int] = {}
        self.own: dict[
            int, tuple[int, mpq]
        ] = {}  # row -> a variable of it alone, which starts basic

    def label(self, letter: str, i: int) -> str:
        return letter if len(self.form.rows) == 1 else f"{letter}{i + 1}"

    def _sign(self, i: int) -> int:
        """The coefficient of w_i, which starts at |b_i|."""
        return -1 if self.form.rows[i].rhs < 0 else 1

    def use_own_variables(self) -> Primal:
        """Spare an equality its artificial, if the problem states its slack itself."""
        rows = self.form.rows
        counts = Counter(k for row in rows for k, _ in row.terms)
        for i, row in enumerate(rows):
            for k, a in () if row.slack else row.terms:
                if counts[k] == 1 and k not in self.form.free and a * self._sign(i) == 1:
                    self.own[i] = k, a
        return self

    def constraint_equations(self) -> Equations:
        equations = []
        for i, row in enumerate(self.form.rows):
            equation = dict(row.terms) | {RHS: row.rhs}
            if row.slack:
                equation[self.y[i]] = mpq(row.slack)
            if i in self.own:
                equations.append((self.own[i][0], equation))
                continue
            if not row.slack or row.slack * row.rhs < 0:
                self.w[i] = self.names.new(self.label("w", i))
                equation[self.w[i]] = mpq(self._sign(i))
            equations.append((self.w[i] if i in self.w else self.y[i], equation))
        return equations

    def objective_equation(self, name: str, terms: Mapping[int, mpq]) -> tuple[int, Sparse]:
        """A new variable equal to Σ terms, where the term at RHS is a constant."""
        total = self.names.new(name)
        return total, {total: ONE} | {j: a if j == RHS else -a for j, a in terms.items()}

    def multipliers(self, t: Tableau, objective: int, in_phase_1: bool) -> Vector:
        """How much of each row the objective's has taken, read off a column of that row alone."""
        u = []
        for i, row in enumerate(self.form.rows):
            if row.slack:
                j, a, cost = self.y[i], row.slack, 0
            elif i in self.own:
                j, a = self.own[i]
                cost = 0 if in_phase_1 else self.form.p[j]
            else:
                j, a, cost = self.w[i], self._sign(i), int(in_phase_1)
            u.append(-(t.entry(t.row_of[objective], j) + cost) / a)
        return self.form.duals(u)

    def make_feasible(
        self,
        run: Run,
        t: Tableau,
        phase: str,
        total: int,
        helpers: Collection[int] = (),
        wanted: Collection[int] = (),
    ) -> Infeasible | None:
        """Minimise `total`, the sum of w, to 0, and take every w out of the basis."""
        eligible = {*self.x, *self.y.values(), *helpers}
        minimise(run, t, phase, total, eligible | {*wanted}, to_zero=True, wanted=wanted)
        if not t.is_zero(total):
            run.show(t, phase)
            return Infeasible(self.multipliers(t, total, in_phase_1=True))
        for w in [w for w in self.w.values() if w in t.row_of]:
            if options := sorted(eligible.intersection(t.rows[t.row_of[w]])):
                run.exchange(t, phase, w, options)
            else:  # This row is a combination of the others.
                t.drop_row(w)
        if self.w:
            run.show(t, phase)
        t.drop_row(total)
        t.hidden |= {*self.w.values()}
        t.restart_order()
        return None

    def point(self, t: Tableau) -> Vector:
        return self.form.point([t.value(k) for k in self.x])

    def edge(self, t: Tableau, entering: int, sign: int = 1) -> Vector:
        return self.form.direction([sign * t.rate(k, entering) for k in self.x])


def solve(run: Run, form: Standard) -> QPEvidence:
    system = Primal(form, "s").use_own_variables()
    equations = system.constraint_equations()
    cost = dict(enumerate(form.p)) | {RHS: objective_at(form.qp, form.origin)}
    equations.append(system.objective_equation("-f" if form.qp._negated else "f", cost))
    equations.append(system.objective_equation("Σw", dict.fromkeys(system.w.values(), ONE)))
    f, total = equations[-2][0], equations[-1][0]
    t = Tableau(system.names, equations, form.free, run.budget.check, totals=(f, total))
    t.hidden = frozenset([f] if system.w else [total])

    if infeasible := system.make_feasible(run, t, "phase 1", total):
        return infeasible
    t.hidden -= {f}
    t.discard(w for i, w in system.w.items() if i in system.y)  # Their slacks give the multipliers.
    phase = "phase 2" if system.w else "the simplex method"
    if ray := minimise(run, t, phase, f, {*system.x, *system.y.values()}):
        return Unbounded(system.point(t), system.edge(t, *ray))
    run.show(t, phase)
    return Optimal(system.point(t), system.multipliers(t, f, in_phase_1=False))
