"""Reads a problem written as in a book. What could mean two things is refused, with the cure."""

from __future__ import annotations

from collections import Counter
from itertools import chain, pairwise

from exactlcp.base.names import natural_order
from exactlcp.base.rationals import ONE, ZERO
from exactlcp.errors import InputError
from exactlcp.formats.text import doubts, matrices
from exactlcp.formats.text.drafts import Clause, Draft
from exactlcp.formats.text.expressions import Arithmetic
from exactlcp.formats.text.names import INFINITY, Vocabulary
from exactlcp.formats.text.statements import Tokens, cut, statements, word_of
from exactlcp.formats.text.tokens import Token, at
from exactlcp.model import polynomials as poly
from exactlcp.model.assembly import Relation, assemble, relation
from exactlcp.model.kinds import Origin, with_origin
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.polynomials import Polynomial
from exactlcp.model.problems import Problem
from exactlcp.model.qp import QP


def _infinity(side: Tokens) -> int:
    if not 1 <= len(side) <= 2 or word_of(side[-1]) not in INFINITY:
        return 0
    return 1 if len(side) == 1 else {"+": 1, "-": -1}.get(side[0].kind, 0)


def _end(side: Tokens, open_sign: int, value: Arithmetic, near: Token) -> Polynomial | None:
    """The value of a comparison's first or last side. None for the infinity that is no limit."""
    return None if open_sign and _infinity(side) == open_sign else value(side, near)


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
    rising = {"<=": 1, "=": 0, ">=": -1}[kind]
    first = _end(sides[0], -rising, value, senses[0])
    last = _end(sides[-1], rising, value, senses[0])
    if len(sides) == 2:
        if first is None or last is None:
            return [Relation(None, first or last or {}, None, where)]
        return [relation(first, kind, last, where)]
    inner = [value(side, senses[0]) for side in sides[1:-1]]
    ends_are_numbers = all(end is None or poly.as_number(end) is not None for end in (first, last))
    if kinds == {"<="} and len(inner) == 1 and ends_are_numbers:
        low, high = (None if end is None else poly.as_number(end) for end in (first, last))
        return [Relation(low, inner[0], high, where, as_bound=True)]
    is_chain = len(kinds) == 1 and all(len(side) == 1 for side in sides[1:-1])
    if not is_chain or first is None or last is None:
        raise at(
            senses[1],
            "this has several comparisons: put a comma between constraints, and write a "
            "range as 0 <= x + y <= 4",
        )
    return [relation(left, kind, right, where) for left, right in pairwise([first, *inner, last])]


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
        item.name = f"{clause.name}_{k}" if clause.name and len(found) > 1 else clause.name
    return found


def _draft_of(text: str) -> Draft:
    draft = Draft()
    for section, tokens in statements(text):
        if section in ("min", "max"):
            draft.add_objective(section, tokens)
        elif tokens:
            draft.add_statement(section, tokens)
    if not draft.objective:
        raise InputError("there is no objective: write 'minimize' or 'maximize' and an expression")
    doubts.drop_remarks(draft)
    return draft


def _check_objective(draft: Draft, names: Vocabulary, used: set[str]) -> None:
    label, parameter = draft.label, draft.parameter
    if label and label.text in names.known:
        raise at(label, f"{label.text} names the objective, and is also a variable; rename one")
    if parameter and parameter.text not in used:
        raise at(parameter, f"the parameter {parameter.text} does not appear in the objective")


def _in_sums(relations: list[Relation]) -> set[str]:
    """The variables that stand beside another in some relation."""
    found: set[str] = set()
    for item in relations:
        names = [monomial[0] for monomial in item.body if monomial]
        if len(names) > 1:
            found.update(names)
    return found


def _left_free(problem: QP | ParametricQP, draft: Draft) -> tuple[str, ...]:
    """The variables that have no bound, though the text does not call them free."""
    qp = problem if isinstance(problem, QP) else problem.qp
    bounds = zip(qp.variables, qp.lb, qp.ub, strict=True)
    unbounded = (name for name, low, high in bounds if low is None and high is None)
    left_free = tuple(name for name in unbounded if name not in draft.free)
    if draft.end is not None and left_free:
        raise at(
            draft.end,
            f"'end' closes an LP file, in which {left_free[0]} would be nonnegative; here it is "
            "free. Bound it, or remove this line",
        )
    return left_free


def read(text: str) -> Problem:
    if matrices.opens(text):
        return matrices.read(text)
    draft = _draft_of(text)
    lam = None if draft.parameter is None else draft.parameter.text
    declared = {*draft.order, *draft.free, *([lam] if lam else [])}
    comparisons = [clause.listed + clause.tokens for clause in draft.clauses]
    names, value = Vocabulary(draft.objective, comparisons, declared), Arithmetic()
    resolved = names.resolve(draft.objective)
    objective = value(resolved, draft.objective[0])
    used = {token.text for token in resolved if token.kind in ("name", "quoted")}
    _check_objective(draft, names, used)

    counts = Counter(token.text for token in chain(resolved, *comparisons))
    lonely = {name for name, count in counts.items() if count == 1} - declared
    relations = []
    for clause in draft.clauses:
        doubts.refuse_units(clause.tokens, lonely)
        relations += _constraints(clause, names, value)
    doubts.refuse_vectors(names, used | _in_sums(relations))

    ordered = [*draft.order, *natural_order(names.variables() - draft.order.keys())]
    variables = [name for name in ordered if name != lam]
    if draft.all_nonnegative:
        signed = [name for name in variables if name not in draft.free]
        relations += [Relation(ZERO, {(name,): ONE}, None, "") for name in signed]
    problem = assemble(
        variables, objective, relations, maximize=draft.sense == "max", parameter=lam
    )
    left_free = _left_free(problem, draft)
    doubts.warn_of_strays(names, counts, left_free)
    return with_origin(problem, Origin(left_free=left_free))
