"""Reads a problem written as in a book. What could mean two things is refused, with the cure."""

from __future__ import annotations

from collections import Counter
from itertools import chain, pairwise
from typing import Any

from exactlcp.base.names import natural_order
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.errors import InputError
from exactlcp.formats.text import doubts, matrices
from exactlcp.formats.text.expressions import Arithmetic
from exactlcp.formats.text.names import INFINITY, Vocabulary
from exactlcp.formats.text.statements import Clause, Draft, Tokens, cut, statements, word_of
from exactlcp.formats.text.tokens import Token, at
from exactlcp.model import polynomials as poly
from exactlcp.model.assembly import Relation, assemble, relation
from exactlcp.model.kinds import Origin, with_origin
from exactlcp.model.problems import Problem
from exactlcp.model.qp import QP


def _infinity(side: Tokens) -> int:
    if not 1 <= len(side) <= 2 or word_of(side[-1]) not in INFINITY:
        return 0
    return 1 if len(side) == 1 else {"+": 1, "-": -1}.get(side[0].kind, 0)


def _relations(tokens: Tokens, value: Arithmetic) -> list[Relation]:
    senses = [token for token in tokens if token.kind == "sense"]
    sides, where = cut(tokens, ("sense",)), f"line {tokens[0].line}"
    if len(sides) != len(senses) + 1:
        raise at(senses[0], "a bracket is still open at this comparison")
    for sense in senses:
        if sense.text in "<>":
            raise at(sense, f"{sense.text!r} is a strict inequality; write {sense.text}= instead")
    kinds = {sense.text for sense in senses}
    if kinds == {">="} and len(sides) > 2:
        sides, kinds = sides[::-1], {"<="}
    kind = min(kinds)
    ends: list[Any] = []  # polynomials, or None for an infinite limit
    for side, sign in ((sides[0], -1), (sides[-1], 1)):
        open_end = kind != "=" and _infinity(side) == (sign if kind == "<=" else -sign)
        ends.append(None if open_end else value(side, senses[0]))
    if len(sides) == 2:
        if None in ends:
            return [Relation(None, next(filter(None, ends), {}), None, where)]
        return [relation(ends[0], kind, ends[1], where)]
    inner = [value(side, senses[0]) for side in sides[1:-1]]
    limits = [None if end is None else poly.as_number(end) for end in ends]
    if kinds == {"<="} and len(inner) == 1 and limits.count(None) == ends.count(None):
        return [Relation(limits[0], inner[0], limits[1], where, as_bound=True)]
    if len(kinds) > 1 or any(len(side) != 1 for side in sides[1:-1]) or None in ends:
        raise at(
            senses[1],
            "this has several comparisons: put a comma between constraints, and write a "
            "range as 0 <= x + y <= 4",
        )
    return [relation(a, kind, b, where) for a, b in pairwise([ends[0], *inner, ends[1]])]


def _listed(clause: Clause, names: Vocabulary) -> Tokens:
    """The variables of a list but its last, with x1, ..., x5 in full."""
    items, result = [*clause.listed, clause.tokens[0]], list[Token]()
    if len(items) > 1 and (
        items[-1].kind not in ("name", "quoted") or clause.tokens[1].kind != "sense"
    ):
        raise at(items[0], f"{items[0].text} has no <=, >= or =; write a list as x, y >= 0")
    for k, token in enumerate(clause.listed):
        if token.kind != "...":
            result.append(token)
            continue
        between = names.between(items[k - 1].text, items[k + 1].text) if k else None
        if between is None:
            raise at(token, "'...' needs a rising number on each side, as in x1, ..., x5")
        result += [token._replace(kind="quoted", text=name) for name in between]
    return names.resolve(result)


def _constraints(clause: Clause, names: Vocabulary, value: Arithmetic) -> list[Relation]:
    doubts.refuse_labels(clause.tokens)
    tokens, listed = names.resolve(clause.tokens), _listed(clause, names)
    found = []
    value.spend(tokens[0], len(listed) * (len(tokens) - 3))
    for first in listed:
        found += _relations([first, *tokens[1:]], value)
    found += _relations(tokens, value)
    for k, item in enumerate(found, 1):
        item.as_bound |= clause.in_bounds or bool(listed)
        item.name = clause.name and clause.name + f"_{k}" * (len(found) > 1)
    return found


def read(text: str) -> Problem:
    if matrices.opens(text):
        return matrices.read(text)
    draft = Draft()
    for section, tokens in statements(text):
        if section in ("min", "max"):
            draft.add_objective(section, tokens)
        elif tokens:
            draft.add_statement(section, tokens)
    if not draft.objective:
        raise InputError("there is no objective: write 'minimize' or 'maximize' and an expression")
    doubts.drop_remarks(draft)
    lam = draft.parameter and draft.parameter.text
    declared = {*draft.order, *draft.free, *([lam] if lam else [])}
    names = Vocabulary(draft.objective, [c.listed + c.tokens for c in draft.clauses], declared)
    value = Arithmetic()
    objective = value(resolved := names.resolve(draft.objective), draft.objective[0])
    used = {token.text for token in resolved if token.kind in ("name", "quoted")}
    if draft.label and draft.label.text in names.known:
        raise at(
            draft.label,
            f"{draft.label.text} names the objective, and is also a variable; rename one",
        )
    if draft.parameter and lam not in used:
        raise at(draft.parameter, f"the parameter {lam} does not appear in the objective")
    counts = Counter(t.text for t in chain(resolved, *(c.listed + c.tokens for c in draft.clauses)))
    lonely = {name for name, count in counts.items() if count == 1} - declared
    relations = []
    for clause in draft.clauses:
        doubts.refuse_units(clause.tokens, lonely)
        relations += _constraints(clause, names, value)
    for item in relations:
        if len(item.body) - (() in item.body) > 1:
            used.update(monomial[0] for monomial in item.body if monomial)
    doubts.refuse_vectors(names, used)
    variables = [*draft.order, *natural_order(names.variables() - draft.order.keys())]
    for name in variables if draft.all_nonnegative else ():
        relations += [Relation(ZERO, {(name,): ONE}, None, "")] * (name not in draft.free)
    problem = assemble(
        [v for v in variables if v != lam],
        objective,
        relations,
        maximize=draft.sense == "max",
        parameter=lam,
    )
    qp = problem if isinstance(problem, QP) else problem.qp
    unsaid = (
        v
        for v, low, high in zip(qp.variables, qp.lb, qp.ub, strict=True)
        if low is None and high is None
    )
    left_free = tuple(name for name in unsaid if name not in draft.free)
    if draft.end is not None and left_free:
        raise at(
            draft.end,
            f"'end' closes an LP file, in which {left_free[0]} would be "
            "nonnegative; here it is "
            "free. Bound it, or remove this line",
        )
    doubts.warn_of_strays(names, counts, left_free)
    return with_origin(problem, Origin(left_free=left_free))
