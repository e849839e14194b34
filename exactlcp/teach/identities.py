"""The identity that proves an optimum, from its certificate.

With d = x - x*, stationarity turns f(x) - f(x*) into d'Pd/2 plus multipliers times slacks, and
the proof of convexity turns d'Pd into squares plus multiples of the equalities.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Sparse, accumulate, common_denominator, packed
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.model.encoding import Json
from exactlcp.model.qp import QP, is_fixed, minimising
from exactlcp.present.document import Formula, Name, signed_sum
from exactlcp.present.statement import LAMBDA

MOST_TERMS = 400
Affine = Sparse  # over the variables, then λ at index n, and 1 at index n + 1
Term = tuple[mpq, Formula]


def numbers(texts: Iterable[str]) -> tuple[mpq, ...]:
    return tuple(map(mpq, texts))


def _terms(pairs: Iterable[Sequence[Any]]) -> Sparse:
    return {j: mpq(text) for j, text in pairs}


def _mixture(weights: Sparse, forms: Sequence[Affine]) -> Affine:
    total: Affine = {}
    for j, a in weights.items():
        accumulate(total, a, forms[j].items())
    return total


class Identity:
    """For one optimum, or for one piece of a path, whose x and multipliers are affine in λ."""

    def __init__(self, stated: QP, convexity: Json, claim: Json, inside: mpq = ZERO) -> None:
        """`inside` is a λ within the piece, at which the multipliers show their signs."""
        self.qp = qp = minimising(stated)
        n, m = len(qp.q), len(qp.rows)
        self.symbols = [*map(Name, qp.variables), LAMBDA, None]

        def affine(*keys: str) -> list[Affine]:
            starts = numbers(text for key in keys for text in claim[key])
            rates = numbers(
                text for key in keys for text in claim.get(key + "_rate", ["0"] * len(claim[key]))
            )
            return [
                dict(packed({n: rate, n + 1: start}))
                for start, rate in zip(starts, rates, strict=True)
            ]

        self.d = [
            {j: ONE} | {k: -a for k, a in value.items()} for j, value in enumerate(affine("x"))
        ]
        self.multipliers = affine("row_duals", "bound_duals")
        self.upward = [y.get(n + 1, ZERO) + inside * y.get(n, ZERO) > 0 for y in self.multipliers]
        Q = [dict(row) for row in qp.P]
        for entry in convexity["Y"]:
            i, Y = entry["row"], _terms(entry["terms"])
            accumulate(self.multipliers[i], 1, _mixture(Y, self.d).items())
            for j, a in qp.rows[i]:
                accumulate(Q[j], a, Y.items())
                for k, y in Y.items():
                    accumulate(Q[k], y, [(j, a)])
        # What Q has in the row of a fixed variable joins the multiplier of its bound.
        fixed = {j for j in range(n) if is_fixed(qp.lb[j], qp.ub[j])}
        for j in fixed:
            share = {k: -a / 2 if k in fixed else -a for k, a in Q[j].items()}
            accumulate(self.multipliers[m + j], 1, _mixture(share, self.d).items())
        self.squares = self._squares(Q, fixed, convexity)

    def _squares(
        self, E: list[Sparse], gone: set[int], convexity: Json
    ) -> list[tuple[mpq, Affine]]:
        d = [{} if j in gone else dict(form) for j, form in enumerate(self.d)]
        for entry in convexity["kernel"]:  # Moving along the kernel changes no square.
            pivot, v = entry["pivot"], _terms(entry["terms"])
            moved = list(d[pivot].items())
            for j, a in v.items():
                accumulate(d[j], -a / v[pivot], moved)
            gone = gone | {pivot}
        squares = [(mpq(entry["weight"]), _terms(entry["terms"])) for entry in convexity["squares"]]
        for weight, terms in squares:
            for i, a in terms.items():
                accumulate(E[i], -weight * a, terms.items())
        # A dominant matrix is a sum of squares too.
        for i, row in enumerate(E):
            others = {j: a for j, a in row.items() if j != i and j not in gone}
            if i not in gone:
                squares.append((row.get(i, ZERO) - sum(map(abs, others.values())), {i: ONE}))
                squares += [(abs(a), {i: ONE, j: a / abs(a)}) for j, a in others.items() if j > i]
        return [(weight / 2, _mixture(terms, d)) for weight, terms in squares if weight]

    def _formula(self, form: Affine, constant_first: bool = False) -> Formula:
        order = sorted(form, key=lambda j: (not (constant_first and self.symbols[j] is None), j))
        body = signed_sum(((form[j], self.symbols[j]) for j in order), MOST_TERMS)
        return body if len(body) == 1 else Formula("(", body, ")")

    def square_terms(self) -> list[Term]:
        terms = []
        for weight, form in self.squares:
            if form:  # with whole coefficients on the variables, if that is no longer
                scale = common_denominator(a for j, a in form.items() if j < len(self.d))
                scale = scale if scale < 100 else 1
                whole = {j: a * scale for j, a in form.items()}
                terms.append((weight / scale**2, Formula(self._formula(whole), "²")))
        return terms

    def slack_terms(self, equalities: bool) -> list[Term]:
        qp, n = self.qp, len(self.d)
        rows = [*qp.rows, *(((j, ONE),) for j in range(n))]
        terms = []
        for row, low, high, y, upward in zip(
            rows, qp.lower + qp.lb, qp.upper + qp.ub, self.multipliers, self.upward, strict=True
        ):
            if not y or is_fixed(low, high) != equalities:
                continue
            sign = 1 if upward and not equalities else -1
            limit: mpq = high if sign > 0 else low
            slack = {j: -sign * a for j, a in (*row, (n + 1, -limit)) if a}
            factor = self._formula(slack, constant_first=sign > 0)
            if y.keys() == {n + 1}:
                terms.append((sign * y[n + 1], factor))
            else:
                terms.append(
                    (ONE, Formula(self._formula({j: sign * a for j, a in y.items()}), " ", factor))
                )
        return terms

    def right_side(self) -> Formula:
        return signed_sum(
            [*self.square_terms(), *self.slack_terms(False), *self.slack_terms(True)], MOST_TERMS
        )

    def reasons(self) -> str:
        said = [
            "each square is nonnegative" * bool(self.square_terms()),
            "each slack of an inequality is nonnegative, as is its multiplier"
            * bool(self.slack_terms(False)),
            "each equality's term is 0" * bool(self.slack_terms(True)),
        ]
        return "; ".join(filter(None, said)) or "the difference is 0"
