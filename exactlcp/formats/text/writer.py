"""Writes the text format."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable

from exactlcp.base.decimals import exact_decimal
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import dense
from exactlcp.base.messages import quoted
from exactlcp.base.rationals import ONE
from exactlcp.errors import InputError
from exactlcp.formats.text.statements import KEYWORDS
from exactlcp.model.lcp import LCP
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.problems import Problem
from exactlcp.model.qp import QP

_PLAIN = re.compile(
    r"(?!min|max|bound|constraint|su[bc]|is$|in$|are$|sign$)[a-z][a-z0-9_]*", re.I | re.A
)


def _name(name: str) -> str:
    plain = _PLAIN.fullmatch(name) and name.lower() not in KEYWORDS
    return name if plain else json.dumps(name, ensure_ascii=not name.isprintable())


def _number(value: mpq) -> str:
    """The shorter of the fraction and the exact decimal."""
    return min(filter(None, (str(value), exact_decimal(value))), key=len)


def _sum(terms: Iterable[tuple[mpq, str]]) -> str:
    words = []
    for k, (a, factor) in enumerate(terms):
        size = "" if abs(a) == ONE and factor else _number(abs(a))
        gap = " " if k % 8 else "\n      "  # A line that ends in a sign carries on.
        sign = ("-" if a < 0 else "") if k == 0 else f" {'-' if a < 0 else '+'}{gap}"
        words.append(sign + f"{size} {factor}".strip())
    return "".join(words) or "0"


def _between(low: mpq | None, body: str, high: mpq | None) -> str:
    if low is None:
        return f"{body} <= {'inf' if high is None else _number(high)}"
    return (
        f"{body} >= {_number(low)}"
        if high is None
        else f"{_number(low)} <= {body} <= {_number(high)}"
    )


def _program(qp: QP, family: ParametricQP | None) -> list[str]:
    names = [_name(name) for name in qp.variables]
    terms = [
        (a / 2, f"{names[i]}^2") if i == j else (a, f"{names[i]}*{names[j]}")
        for i, row in enumerate(qp.P)
        for j, a in row
        if j >= i
    ]
    terms = [
        term for term in (*terms, *zip(qp.q, names, strict=True), (qp.constant, "")) if term[0]
    ]
    if family is not None:
        if family.parameter in qp.variables:
            raise InputError(
                f"the parameter and a variable are both named {quoted(family.parameter)}, which "
                "text cannot tell apart; rename one, or write .json"
            )
        lam = _name(family.parameter)
        moving = (
            *zip(family.direction, names, strict=True),
            *zip(family.offset, ("", lam), strict=True),
        )
        terms.append((ONE, f"{lam}*({_sum(term for term in moving if term[0])})"))
    lines = ["variables " + ", ".join(names[k : k + 12]) for k in range(0, len(names), 12)]
    lines += [f"{'maximize' if qp.maximize else 'minimize'} {_sum(terms)}"]
    lines += ["subject to"] * bool(qp.rows)
    for name, row, low, high in zip(qp.constraints, qp.rows, qp.lower, qp.upper, strict=True):
        body = _sum((a, names[j]) for j, a in row)
        equal = low is not None and low == high
        lines.append(
            f"  {_name(name)}: "
            + (f"{body} = {_number(low)}" if equal else _between(low, body, high))
        )
    lines += ["bounds"] * bool(names)
    for name, low, high in zip(names, qp.lb, qp.ub, strict=True):
        lines.append(
            f"  {name} free" if low is None and high is None else f"  {_between(low, name, high)}"
        )
    return lines + ([] if family is None else [f"parameter {_name(family.parameter)}"])


def write(problem: Problem) -> str:
    if isinstance(problem, LCP):
        n = len(problem.q)
        rows = ("[" + ", ".join(map(_number, dense(row, n))) + "]" for row in problem.M)
        lines = [
            "M = [" + ",\n     ".join(rows) + "]",
            f"q = [{', '.join(map(_number, problem.q))}]",
        ]
    elif isinstance(problem, QP):
        lines = _program(problem, None)
    else:
        lines = _program(problem.qp, problem)
    return "\n".join(lines) + "\n"
