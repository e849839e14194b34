"""One step of the engine in words: what enters and why, what is barred, what leaves and why."""

from __future__ import annotations

from exactlcp.engine import ratio
from exactlcp.engine.run import Move, Reason, Step
from exactlcp.engine.tableau import RHS, Tableau
from exactlcp.methods.wolfe_long import CLEARING
from exactlcp.present.document import Cell, Document, Inline, Lines, Paragraph, joined
from exactlcp.teach.tableaux import barred, entry, is_maximised, label, names, ratio_in, shown

_FORCED = {
    Reason.ARTIFICIAL: " enters, just far enough to make every value nonnegative.",
    Reason.PARAMETER: " enters: the parameter rises from 0.",
    Reason.FREE: " enters: it is unrestricted in sign, so it belongs in every basis.",
}


def why_it_enters(t: Tableau, move: Move, c: int) -> list[Inline]:
    name = label(t, c)
    if move.reason is Reason.COMPLEMENT:
        return [name, " enters, since its complement ", label(t, move.pairs[c]), " has just left."]
    if move.row is not None:
        leaves = label(t, t.basis[move.row])
        return [name, " enters in place of ", leaves, ", which must not stay in the basis."]
    if move.objective is None or (move.reason is Reason.FREE and c in t.free):
        return [name, _FORCED[move.reason]]
    total, r = label(t, move.objective), t.row_of[move.objective]
    if c not in t.rows[r]:
        gain = ", but it pushes out a variable whose complement will" * (c in move.options)
        return [name, " enters. It does not lower ", total, f"{gain}."]
    verb = "raises" if is_maximised(t, move.objective) else "lowers"
    words: list[Inline] = [
        name,
        " enters",
        ", falling from 0" * (move.sign(c) < 0),
        ": its entry in row ",
    ]
    words += [total, " is ", shown(entry(t, r, c)), f", so it {verb} ", total]
    if others := [j for j in move.options if j != c and j in t.rows[r]]:
        words += [". The other choice: " if len(others) == 1 else ". The other choices: "]
        words += [*names(t, others), ", at no greater rate" if c == move.entering else " instead"]
    return [*words, "."]


def _tie(t: Tableau, move: Move, c: int, tied: list[int], row: int, rule: str) -> Document:
    leaves = label(t, t.basis[row])
    opening = ["The least ratio is a tie among ", *names(t, (t.basis[i] for i in tied))]
    if rule == "hand":
        return [Paragraph(opening, "; we choose ", leaves, " to leave.")]
    if rule != "first-row" and t.basis[row] == move.prefer:
        return [Paragraph(opening, ". Of these, ", leaves, " leaves, since that ends the phase.")]
    if rule != "lexicographic":
        which = "is in the first row" if rule == "first-row" else "has the least index"
        return [Paragraph(opening, ". Of these, ", leaves, f" leaves, since it {which}.")]
    lines: list[Cell] = []
    for column, rows, survivors in ratio.comparisons(t, tied, c):
        values = ([shown(ratio_in(t, i, c, column)), " for ", label(t, t.basis[i])] for i in rows)
        source = ["the values"] if column == RHS else ["column ", label(t, column)]
        kept = names(t, (t.basis[i] for i in survivors))
        lines.append([*source, ": ", *joined(values), "; the least is at ", *kept])
    how = (
        ". The lexicographic rule divides the columns of the phase's first basis, in turn, by the "
        "size of the entry under "
    )
    return [
        Paragraph(opening, how, label(t, c), ":"),
        Lines(lines),
        Paragraph("So ", leaves, " leaves."),
    ]


def _ending(step: Step) -> Document:
    """Why a phase stops at this tableau."""
    t = step.tableau
    totals = [j for j in t.basis if j in t.totals and j not in t.hidden]
    if not totals or step.phase == CLEARING:
        return []
    total, value = label(t, totals[0]), shown(entry(t, t.row_of[totals[0]], RHS))
    if not total.startswith("Σ"):
        verb = "raise" if is_maximised(t, totals[0]) else "lower"
        return [Paragraph(f"No variable can {verb} ", total, ", so this basis is optimal.")]
    if t.is_zero(totals[0]):
        done = "this point meets the constraints" if "w" in total else "the conditions are met"
        return [Paragraph("Now ", total, f" is 0, so {done}, and the phase ends.")]
    verdict = ": no point meets the constraints." if "w" in total else "."
    return [Paragraph("No admissible variable can lower ", total, " from ", value, verdict)]


def commentary(step: Step, rule: str) -> Document:
    t, move, c = step.tableau, step.move, step.entering
    if move is None or c is None:
        return [] if step.repeated else _ending(step)
    words = why_it_enters(t, move, c)
    if blocked := barred(t, move):
        words += [" Complementarity bars ", *names(t, blocked), ", as "]
        words += [
            *names(t, (move.pairs[j] for j in blocked)),
            " are basic." if blocked[1:] else " is basic.",
        ]
    if step.row is None:
        return [Paragraph(words, " No basic variable limits it, so nothing leaves: this is a ray.")]
    tied = move.tied_rows(t, c)
    if len(tied) > 1:
        return [
            Paragraph(words),
            *_tie(t, move, c, tied, step.row, "hand" if step.by_hand else rule),
        ]
    if move.row is None:
        size = " (a value over the size of its entry)" * (move.sign(c) < 0)
        words += [f" The least ratio{size} is ", shown(ratio_in(t, step.row, c, t.order[0]))]
        words += [", so ", label(t, t.basis[step.row]), " leaves."]
    return [Paragraph(words)]
