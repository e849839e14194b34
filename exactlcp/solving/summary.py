"""Results and paths as documents for people."""

from __future__ import annotations

from exactlcp.base.decimals import decimal
from exactlcp.base.messages import counted
from exactlcp.present import document_of
from exactlcp.present.document import Cell, Document, Formula, Lines, Name, Paragraph
from exactlcp.present.statement import LAMBDA, MOST_LINES, contradiction, in_lambda, shortened
from exactlcp.present.values import MEANINGS, assignments, valued
from exactlcp.solving.paths import Path, Piece
from exactlcp.solving.results import Result


def _headline(outcome: Result | Path) -> Paragraph:
    meaning = f": {MEANINGS[outcome.status]}" if outcome.status in MEANINGS else ""
    checked = ", certificate checked" * (outcome.certificate is not None)
    how = f"{outcome.method}, {counted(outcome.pivots, 'pivot')}{checked}"
    return Paragraph(f"{outcome.status}{meaning} ({how})")


@document_of.register(Result)
def _of_result(result: Result) -> Document:
    names = result.problem.variables
    document: Document = [_headline(result)]
    lines: list[Cell] = [] if result.objective is None else [valued("objective", result.objective)]
    if result.x is not None:
        lines += assignments(names, result.x).lines
    if result.w is not None:
        lines += assignments([f"w{name[1:]}" for name in names], result.w).lines
    if result.duals is not None and len(names) + len(result.duals) <= MOST_LINES:
        # The optimum's rate of change with a right-hand side.
        sign = 1 if getattr(result.problem, "maximize", False) else -1
        lines += [["shadow price of ", *valued(Name(c), sign * y)] for c, y in result.duals.items()]
    document += [Lines(lines)] * bool(lines)
    if result.farkas is not None:
        document += contradiction(result.problem, result.farkas)  # type: ignore[arg-type]
    for lead, vector in (
        ("The ray starts at", result.point),
        ("and runs in the direction", result.ray),
        ("It curves the wrong way in the direction", result.direction),
    ):
        if vector is not None:
            document += [Paragraph(lead), assignments(names, vector)]
    return document + [Paragraph(result.message)] * bool(result.message)


def interval(piece: Piece, path: Path) -> Formula:
    """The piece's values of λ. An unbounded piece leaves its shared ends to its neighbours."""
    if piece.start == piece.end:
        return Formula(LAMBDA, " = ", piece.start)
    is_open = piece.status == "unbounded"
    left_open = is_open and piece is not path.pieces[0]
    if piece.end is None:
        return Formula(LAMBDA, " > " if left_open else " ≥ ", piece.start)
    left, right = " < " if left_open else " ≤ ", " < " if is_open else " ≤ "
    return Formula(piece.start, left, LAMBDA, right, piece.end)


@document_of.register(Path)
def _of_path(path: Path) -> Document:
    document: Document = [_headline(path)]
    for piece in path.pieces[:MOST_LINES]:
        ends = [end for end in (piece.start, piece.end) if end is not None]
        rounded = " to ".join(decimal(end, 6) for end in ends)
        note = f" ({rounded}{' on' * (piece.end is None)})" * any(e.denominator > 1 for e in ends)
        if piece.rate is None or piece.objective is None:
            document.append(Paragraph("For ", interval(piece, path), note, ": unbounded"))
            continue
        rows = list(zip(path.problem.variables, piece.x, piece.rate, strict=True))
        lines: list[Cell] = [Formula(Name("F"), " = ", in_lambda(piece.objective))]
        lines += shortened(
            [Formula(Name(name), " = ", in_lambda(line)) for name, *line in rows[:MOST_LINES]],
            len(rows),
        )
        document += [Paragraph("For ", interval(piece, path), note, ":"), Lines(lines)]
    if len(path.pieces) > MOST_LINES:
        document.append(Paragraph(f"… and {counted(len(path.pieces) - MOST_LINES, 'more piece')}"))
    return document + [Paragraph(path.message)] * bool(path.message)
