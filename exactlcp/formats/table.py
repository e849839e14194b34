"""Reads an LCP from CSV or TSV, as the table [M | q] with optional title, header and row labels."""

from __future__ import annotations

from exactlcp.errors import InputError
from exactlcp.formats import cells
from exactlcp.formats.cells import Rows, looks_numeric
from exactlcp.model.linear import sparse
from exactlcp.model.problems import LCP, make_lcp


def _counts_up(labels: list[str]) -> bool:
    return any(labels == [str(k + start) for k in range(len(labels))] for start in (0, 1))


def _is_heading(row: list[str], width: int) -> bool:
    """A title or a header. Columns may be numbered, if some cell shows that they are not data."""
    numbers = [cell for cell in row if looks_numeric(cell)]
    if not numbers:
        return True
    ends_in_q = row[-1].lower() == "q"
    return _counts_up(numbers) and (ends_in_q or (not row[0] and len(numbers) == width - 1 > 1))


def _without_labels(body: Rows, header: list[str]) -> tuple[Rows, int]:
    """The data, and the number of columns that were cut from its left."""
    cut = 0
    while all(len(row) > cut + 2 for _, row in body):
        column = [row[cut] for _, row in body]
        spare = all(len(row) - cut == len(body) + 2 for _, row in body)
        numbered = spare and _counts_up(column) and bool(header)
        if not numbered and any(map(looks_numeric, column)):
            break
        cut += 1
    return [(line, row[cut:]) for line, row in body], cut


def read(text: str) -> LCP:
    rows, separator = cells.split(text)
    # A column that is empty throughout only separates M from q.
    used = {j for _, row in rows for j, cell in enumerate(row) if cell}
    columns = sorted(used)
    rows = [(line, [cell for j, cell in enumerate(row) if j in used]) for line, row in rows]
    while rows and len(rows[-1][1]) == 1 and not looks_numeric(rows[-1][1][0]):
        rows.pop()  # a note under the table
    width = len(rows[-1][1]) if rows else 0
    shift = all(not row[0] for _, row in rows[-1:])  # The title alone is in the first column.
    top = next((k for k, (_, row) in enumerate(rows) if not _is_heading(row, width + shift)), None)
    if top is None:
        raise InputError("there are no numbers in it; expected the table [M | q]")
    header = rows[top - 1][1] if top else []
    if "q" in (names := [cell.lower() for cell in header if cell]) and names[-1] != "q":
        raise InputError(f"line {rows[top - 1][0]}: q must be the last column of the table [M | q]")
    body, cut = _without_labels(rows[top:], header)
    n = len(body)
    number = cells.Numbers((cell for _, row in body for cell in row), separator)
    table = []
    for line, row in body:
        table.append(
            [number(c, f"line {line}, column {columns[j + cut] + 1}") for j, c in enumerate(row)]
        )
    for (line, _), values in zip(body, table, strict=True):
        if len(values) != n + 1:
            raise InputError(
                f"line {line}: this row has {len(values)} numbers, but a table [M | q] of {n} rows "
                f"needs {n + 1} in each"
            )
    return make_lcp(tuple(sparse(values[:n]) for values in table), tuple(v[n] for v in table))
