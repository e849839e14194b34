"""Polynomials of degree at most 2, and the problem that a list of them states."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Row, Sparse, dense, packed
from exactlcp.base.names import unused
from exactlcp.base.rationals import ZERO
from exactlcp.errors import InputError
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.qp import QP, make_qp

Monomial = tuple[str, ...]  # sorted names; () is 1
Polynomial = dict[Monomial, mpq]  # with no zero coefficient


class TooHigh(Exception):
    """A product has this term of degree 3 or more."""

    def __init__(self, monomial: Monomial) -> None:
        self.term = spelt(monomial)


def spelt(monomial: Monomial) -> str:
    powers = {name: monomial.count(name) for name in monomial}
    return "*".join(name + f"^{power}" * (power > 1) for name, power in powers.items())


def constant(value: mpq) -> Polynomial:
    return {(): value} if value else {}


def as_number(p: Polynomial) -> mpq | None:
    return ZERO if not p else p.get(()) if len(p) == 1 else None


def add_to(total: Polynomial, p: Polynomial, sign: int = 1) -> Polynomial:
    for monomial, a in p.items():
        a = a if sign > 0 else -a
        if monomial not in total:
            total[monomial] = a
        elif value := total[monomial] + a:
            total[monomial] = value
        else:
            del total[monomial]
    return total


def product(p: Polynomial, q: Polynomial) -> Polynomial:
    result: Polynomial = {}
    for s, a in p.items():
        terms = {(tuple(sorted(s + t)) if s and t else s or t): a * b for t, b in q.items()}
        if s and len(highest := max(terms, key=len, default=())) > 2:
            raise TooHigh(highest)
        add_to(result, terms)
    return result


@dataclass
class Relation:
    """low <= body <= high. `where` names the place for messages."""

    low: mpq | None
    body: Polynomial
    high: mpq | None
    where: str
    name: str | None = None
    as_bound: bool = False  # written as a bound, so not to be taken for a row


def relation(left: Polynomial, sense: str, right: Polynomial, where: str) -> Relation:
    """left <= right, left >= right or left = right, with the variables on the left."""
    if as_number(left) is not None and as_number(right) is None:
        left, right, sense = right, left, {"<=": ">=", ">=": "<="}.get(sense, sense)
    body = add_to(dict(left), right, -1)
    return Relation(None if sense == "<=" else ZERO, body, None if sense == ">=" else ZERO, where)


def _row(item: Relation, index: dict[str, int], parameter: str | None) -> Row:
    """The linear part. The constant moves into the limits."""
    if shift := item.body.pop((), ZERO):
        item.low, item.high = (None if v is None else v - shift for v in (item.low, item.high))
    for monomial in item.body:
        if parameter in monomial:
            raise InputError(
                f"{item.where}: the parameter {parameter} may appear only in the objective"
            )
        if len(monomial) > 1:
            raise InputError(
                f"{item.where}: the term {spelt(monomial)} makes a quadratic constraint. Write "
                "linear constraints; only the objective may be quadratic"
            )
    return tuple(sorted([(index[monomial[0]], a) for monomial, a in item.body.items()]))


def assemble(
    variables: Sequence[str],
    objective: Polynomial,
    maximize: bool,
    relations: Iterable[Relation],
    parameter: str | None = None,
) -> QP | ParametricQP:
    """An unnamed limit on one variable becomes its bound where a book would take it for one."""
    index = {name: j for j, name in enumerate(variables)}
    n = len(index)
    items = [r for r in relations if not _says_parameter_is_nonnegative(r, parameter)]
    rows = [_row(item, index, parameter) for item in items]
    lb: list[mpq | None] = [None] * n
    ub = lb[:]
    single = [
        k for k, (item, row) in enumerate(zip(items, rows, strict=True))
        if item.name is None and len(row) == 1 and row[0][1] == 1
    ]  # fmt: skip
    bounds = set()
    # First the evident bounds: x >= 0, x <= 0, 0 <= x <= 4 and lists. Then a lone x >= 1 or x <= 4.
    for evident in (True, False):
        for k in single if evident else sorted(single, key=lambda k: items[k].low is None):
            low, high, j = items[k].low, items[k].high, rows[k][0][0]
            one_sided = (low is None) != (high is None)
            if evident:
                vacant = (low is None or lb[j] is None) and (high is None or ub[j] is None)
                fits = vacant and (items[k].as_bound or (one_sided and not low and not high))
            else:
                fits = one_sided and lb[j] is None and ub[j] is None
            if fits:
                lb[j], ub[j] = lb[j] if low is None else low, ub[j] if high is None else high
                bounds.add(k)
    kept = [k for k in range(len(items)) if k not in bounds]
    taken: set[str] = set()
    for item in items:
        if item.name and unused(item.name, taken) != item.name:
            raise InputError(f"{item.where}: the name {item.name!r} is used for two constraints")

    P: list[Sparse] = [{} for _ in range(n)]
    q: Sparse = {}
    direction: Sparse = {}
    constants = [ZERO] * 3
    for monomial, a in objective.items():
        places = [index[name] for name in monomial if name != parameter]
        if not places:
            constants[len(monomial)] = a
        elif len(places) == 1:
            (q if len(monomial) == 1 else direction)[places[0]] = a
        else:
            i, j = places
            P[i][j] = P[j][i] = 2 * a if i == j else a
    qp = make_qp(
        q=dense(q.items(), n),
        rows=tuple(rows[k] for k in kept),
        lower=tuple(items[k].low for k in kept),
        upper=tuple(items[k].high for k in kept),
        variables=tuple(variables),
        constraints=tuple(items[k].name or unused(f"c{i}", taken) for i, k in enumerate(kept, 1)),
        P=tuple(map(packed, P)),
        constant=constants[0],
        maximize=maximize,
        lb=tuple(lb),
        ub=tuple(ub),
    )
    if parameter is None:
        return qp
    return ParametricQP(qp, dense(direction.items(), n), offset=constants[1:], parameter=parameter)


def _says_parameter_is_nonnegative(item: Relation, parameter: str | None) -> bool:
    return item.body == {(parameter,): 1} and item.low == 0 and item.high is None
