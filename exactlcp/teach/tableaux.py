"""One step of the engine, in the words and the table of a textbook."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from gmpy2 import mpq

from exactlcp.engine import ratio
from exactlcp.engine.infinitesimal import Poly, Quotient
from exactlcp.engine.run import Move, Reason, Step
from exactlcp.engine.tableau import RHS, Tableau
from exactlcp.views.document import (
    Cell,
    Document,
    Formula,
    Inline,
    Lines,
    Name,
    Paragraph,
    Table,
    joined,
    signed_sum,
)

DELTA = Name("δ")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _polynomial(p: Poly, divisor: Any = 1) -> Formula:
    powers = (
        None if not k else Formula(DELTA, str(k).translate(_RAISED) * (k > 1))
        for k in range(len(p.c))
    )
    return signed_sum(zip((mpq(a, divisor) for a in p.c), powers, strict=True))


def shown(value: Any) -> Inline:
    """A number, or a rational function of δ in lowest terms."""
    if not isinstance(value, Quotient):
        return value
    value = value.lowest_terms()
    if len(value.bottom.c) == 1:
        return _polynomial(value.top, value.bottom.c[0])
    top, bottom = (
        Formula("(", _polynomial(p), ")")
        if sum(map(bool, p.c)) > 1 or (below and p.c[-1] != 1)
        else _polynomial(p)
        for p, below in ((value.top, False), (value.bottom, True))
    )
    return Formula(top, "/", bottom)


def names(t: Tableau, variables: Iterable[int]) -> list[Inline]:
    return joined(Name(t.names[j]) for j in variables)


def ratio_in(t: Tableau, i: int, c: int, column: int) -> Any:
    row = t.rows[i]
    return t.quotient(row.get(column, 0), row[c] if row[c] > 0 else -row[c])


def barred(t: Tableau, move: Move) -> list[int]:
    return [j for j in sorted(move.pairs) if j not in t.row_of and move.pairs[j] in t.row_of]


def table(step: Step) -> Table:
    t, move, c = step.tableau, step.move, step.entering
    columns = [j for j in range(len(t.names)) if j not in t.hidden and j not in t.totals]
    rows = sorted(
        (i for i, j in enumerate(t.basis) if j not in t.hidden),
        key=lambda i: t.basis[i] in t.totals,
    )
    header: list[Cell] = ["basis", *(Name(t.names[j]) for j in columns), "value"]
    cells: list[list[Cell]] = [
        [Name(t.names[t.basis[i]]), *(shown(t.entry(i, j)) for j in (*columns, RHS))] for i in rows
    ]
    if move is None or c is None:
        return Table(header, cells)
    if move.row is None and (blocking := ratio.blocking(t, c, move.options[c])):
        header.append("ratio")
        for i, row in zip(rows, cells, strict=True):
            row.append(shown(ratio_in(t, i, c, t.order[0])) if i in blocking else "")
    marked = (rows.index(step.row), columns.index(c) + 1) if step.row in rows else None
    return Table(header, cells, marked)


def why_it_enters(t: Tableau, move: Move, c: int) -> list[Inline]:
    name, falling = Name(t.names[c]), ", falling from 0" * (move.options[c] < 0)
    if move.reason is Reason.ARTIFICIAL:
        return [
            "The artificial ",
            name,
            " enters, just far enough to make every value nonnegative.",
        ]
    if move.reason is Reason.COMPLEMENT:
        return [
            name,
            " enters, since its complement ",
            Name(t.names[move.pairs[c]]),
            " has just left.",
        ]
    if move.reason is Reason.PARAMETER:
        return ["The parameter ", name, " enters, and rises from 0."]
    if move.reason is Reason.EXCHANGE and move.row is not None:
        return [
            name,
            " enters in place of ",
            Name(t.names[t.basis[move.row]]),
            ", which must not stay in the basis.",
        ]
    if move.reason is Reason.FREE and c in t.free:
        return [
            name,
            f" enters{falling}: it is unrestricted in sign, so it belongs in every basis.",
        ]
    assert move.objective is not None
    rate = shown(ratio_in(t, t.row_of[move.objective], move.objective, c))
    best = ", the most of any candidate" * (c == move.entering and len(move.options) > 1)
    return [
        name,
        f" enters{falling}: its entry in the row of ",
        Name(t.names[move.objective]),
        " is ",
        rate,
        f"{best}, so it lowers that form.",
    ]


def _tie(t: Tableau, move: Move, c: int, tied: list[int], row: int, rule: str) -> Document:
    leaves = Name(t.names[t.basis[row]])
    opening = [*names(t, (t.basis[i] for i in tied)), " tie for the least ratio. "]
    if rule == "hand":
        return [Paragraph(opening, leaves, " is chosen to leave.")]
    if rule != "first-row" and t.basis[row] == move.prefer:
        return [Paragraph(opening, leaves, " leaves, since that ends the phase.")]
    if rule != "lexicographic":
        which = "is in the first row" if rule == "first-row" else "has the least index"
        return [Paragraph(opening, leaves, f" leaves, since it {which}.")]
    lines: list[Cell] = []
    for column, rows, survivors in ratio.comparisons(t, tied, c):
        values = (
            [shown(ratio_in(t, i, c, column)), " for ", Name(t.names[t.basis[i]])] for i in rows
        )
        label = ["the values"] if column == RHS else ["column ", Name(t.names[column])]
        kept = names(t, (t.basis[i] for i in survivors))
        lines.append([*label, ": ", *joined(values), "; the least is at ", *kept])
    how = (
        "The lexicographic rule divides the columns of the phase's first basis, in turn, by "
        "the size of the entry under "
    )
    return [
        Paragraph(opening, how, Name(t.names[c]), ":"),
        Lines(lines),
        Paragraph("So ", leaves, " leaves."),
    ]


def commentary(step: Step, rule: str) -> Document:
    """What enters and why, what is barred, and what leaves and why."""
    t, move, c = step.tableau, step.move, step.entering
    if move is None or c is None:
        return []
    words = why_it_enters(t, move, c)
    if others := [j for j in move.options if j != c]:
        words += [" The other candidates: ", *names(t, others), "."]
    if blocked := barred(t, move):
        pairs = ([Name(t.names[j]), " by ", Name(t.names[move.pairs[j]])] for j in blocked)
        words += [" Barred by a basic complement: ", *joined(pairs), "."]
    if step.row is None:
        return [
            Paragraph(
                words, " No basic variable falls as it moves, so nothing leaves: this is a ray."
            )
        ]
    tied = move.tied_rows(t, c)
    if len(tied) > 1:
        return [
            Paragraph(words),
            *_tie(t, move, c, tied, step.row, "hand" if step.by_hand else rule),
        ]
    if move.row is None:
        least = shown(ratio_in(t, step.row, c, t.order[0]))
        words += [
            " ",
            Name(t.names[t.basis[step.row]]),
            " leaves, with the most negative ratio, "
            if move.reason is Reason.ARTIFICIAL
            else " leaves, with the least ratio, ",
            least,
            ".",
        ]
    return [Paragraph(words)]


def basic_values(t: Tableau) -> dict[int, Any]:
    return {j: t.value(j) for j in sorted(t.basis) if j not in t.hidden}
