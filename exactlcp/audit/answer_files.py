"""Answer files: HiGHS', Gurobi's and SCIP's, `x1 = 1/2` lines, JSON and CSV."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from exactlcp.audit.answers import Answer, from_mapping, status_word
from exactlcp.base.messages import quoted
from exactlcp.base.rationals import MINUS_SIGNS, parse_number
from exactlcp.errors import InputError
from exactlcp.formats import cells, files, json_format
from exactlcp.formats.files import Source, naming
from exactlcp.guided.candidates import AT_ZERO, INSIDE, LOWER, UPPER
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP

HIGHS_SIDES = {0: LOWER, 1: INSIDE, 2: UPPER, 3: AT_ZERO}
Lines = list[tuple[int, str]]
_NOT_FINITE = re.compile(r"[-+]?(nan|inf|infinity)", re.IGNORECASE)
_OBJECTIVE = re.compile(
    r"(?:#\s*)?objective(?: value)?\s*[:=]?\s*(\S+)(?: [=≈] \S+)?", re.IGNORECASE
)
_VECTORS = {"x": "x", "z": "x", "point": "x", "w": "duals", "duals": "duals"}
_VALUE = re.compile(r"(?:m(?:in|ax)\w*\.? )?[zf]\*?|objective", re.IGNORECASE)
_STATUS = re.compile(r"(?:solution )?status\s*[:=]\s*(.*)", re.IGNORECASE)


def claimed(words: str) -> str:
    """A solver's own words for its status, as a claim."""
    words = re.sub(r"^k(?=[A-Z])", "", words).lower()
    if re.search(r"\b(not?|non|sub)\b|suboptimal|limit|interrupt", words):
        return "unknown"
    if "infeasible" in words:
        return "infeasible_or_unbounded" if "unbounded" in words else "infeasible"
    return "unbounded" if "unbounded" in words else "optimal" if "optimal" in words else "unknown"


def _number(text: str, line: int) -> Any:
    if _NOT_FINITE.fullmatch(text):
        return text
    if re.fullmatch(r"[-+]?[0-9]+,[0-9]+", text):
        return cells.Numbers([text], ";")(text, f"line {line}")
    with naming(f"line {line}"):
        return parse_number(text)


def _put(values: dict[str, Any], name: str, value: Any, line: int) -> None:
    if name in values:
        raise InputError(f"line {line}: {quoted(name)} is given twice")
    values[name] = value


def _highs(lines: Lines, problem: LCP | QP) -> Answer:
    """Its lists are headed '# Columns n' or '# Rows n'; a negative n marks the sparse style."""
    lists: dict[tuple[str, str], dict[str, Any]] = {}
    part, objective, sparse, k = "", None, False, 2
    while k < len(lines):
        line, text = lines[k]
        k += 1
        if header := re.fullmatch(r"# (columns|rows) (-?)([0-9]{1,9})( sparse)?", text, re.I):
            sparse |= bool(header[2])
            values = lists.setdefault((part, header[1].lower()), {})
            entries, k = lines[k : k + int(header[3])], k + int(header[3])
            if len(entries) < int(header[3]):
                raise InputError(f"line {line}: the file ends within this list")
            if part == "basis" and any(not re.fullmatch(r".*\S\s+[0-4]", t) for _, t in entries):
                del lists[part, header[1].lower()]  # an older style of basis, which is only a hint
                break
            for line, text in entries:
                fields = text.rsplit(None, 2 if header[2] else 1)
                if len(fields) < 2:
                    raise InputError(f"line {line}: expected a name and a value")
                _put(values, fields[0], _number(fields[1], line), line)
        elif text.startswith("#"):
            part = text[1:].strip().lower().partition(" ")[0]
        elif found := _OBJECTIVE.fullmatch(text):
            objective = _number(found[1], line)
    x = lists.get(("primal", "columns"))
    answer = Answer(
        x, objective, claimed(lines[1][1] if lines[1:] else ""), _omitted_is_zero=sparse
    )
    if x is None or sparse or not isinstance(problem, QP):
        return answer
    unnamed = all(re.fullmatch(f"(HiGHS_)?[cC]{j}", name) for j, name in enumerate(x))
    positional = unnamed and not x.keys() & set(problem.variables)

    def ordered(part: str, kind: str, names: tuple[str, ...]) -> list[Any] | None:
        values = lists.get((part, kind), {})
        keys = [name.replace(" ", "_") if name not in values else name for name in names]
        if set(keys) == values.keys():
            return [values[key] for key in keys]
        return (
            list(values.values())
            if len(values) == len(names) and (positional or kind == "rows")
            else None
        )

    y, z, rows, columns = (
        ordered(part, kind, names)
        for part in ("dual", "basis")
        for kind, names in (("rows", problem.constraints), ("columns", problem.variables))
    )
    if y is not None and z is not None and ("dual", "columns") in lists:
        sign = 1 if problem.maximize else -1  # HiGHS' duals are the objective's rates of change.
        y, z = ([v if isinstance(v, str) else sign * v for v in values] for values in (y, z))
        answer = replace(answer, duals=y, bound_duals=z)
    if rows is not None and columns is not None:
        answer = replace(answer, _sides=tuple(HIGHS_SIDES.get(s, LOWER) for s in rows + columns))
    return replace(answer, x=list(x.values())) if positional else answer


def _assignments(text: str, line: int) -> list[tuple[str, str]]:
    """`x 1`, `x = 1, y = 2`, `(x, y) = (1, 2)`, or `(1, 2)` alone."""
    if both := re.fullmatch(r"(?:\(([^()]*)\)\s*=\s*)?(\(([^()]*)\))\.?", text):
        if both[1] is None:
            return [("x", both[2])]
        names, values = ([word.strip() for word in part.split(",")] for part in (both[1], both[3]))
        if len(names) != len(values):
            raise InputError(f"line {line}: there are {len(names)} names, but {len(values)} values")
        return list(zip(names, values, strict=True))
    pairs = []
    for piece in re.split(r"(?:[,;]| and )\s*(?=[^\W\d][^=,;]*=)", text) if "=" in text else [text]:
        fields = re.split("[=≈]", piece)[:2] if "=" in piece else piece.rsplit(None, 1)
        if len(fields) != 2:
            raise InputError(
                f"line {line}: expected 'name value' or 'name = value', not {quoted(piece)}"
            )
        pairs.append((fields[0].strip().rstrip(":"), fields[1].strip().rstrip(",;")))
    return pairs


def _listing(lines: Lines, problem: LCP | QP) -> Answer:
    """`name value` or `name = value`. SCIP leaves out zeros; Gurobi and everyone else list all."""
    values: dict[str, Any] = {}
    parts: dict[str, Any] = {}
    variables, scip = set(problem.variables), False
    for line, text in lines:
        if text.split()[0] not in variables:
            scip |= text.lower().startswith(("solution status:", "objective value:"))
            if found := _OBJECTIVE.fullmatch(text):
                _put(parts, "objective", _number(found[1], line), line)
                continue
            if status := _STATUS.fullmatch(text):
                _put(parts, "status", status_word(status[1]) or claimed(status[1]), line)
                continue
            if word := status_word(text):
                _put(parts, "status", word, line)
                continue
            if text.startswith("#") or text.lower() == "no solution available":
                continue
        text = re.sub(r"\(obj:[^()]*\)$|\s#.*", "", text).strip().translate(MINUS_SIGNS)
        for name, value in _assignments(text, line):
            listed = re.fullmatch(r"[(\[](.*)[)\]]", value)
            if (
                not listed
                and name not in variables
                and isinstance(problem, QP)
                and _VALUE.fullmatch(name)
            ):
                _put(parts, "objective", _number(value, line), line)
                continue
            if not listed:
                _put(values, name, _number(value, line), line)
                continue
            key = _VECTORS.get(name.rstrip("*").lower())
            if key is None:
                raise InputError(
                    f"line {line}: a list is named x, z, w or duals, not {quoted(name)}"
                )
            _put(parts, key, [_number(v.strip(), line) for v in listed[1].split(",")], line)
    if values and "x" in parts:
        raise InputError("the point is given twice, as a list and by name")
    if scip and (values or "objective" in parts):
        note = "Variables that the file leaves out are 0, as SCIP writes them."
        return Answer(values, **parts, _omitted_is_zero=True, _notes=(note,))
    return replace(from_mapping(values, problem), **parts) if values else Answer(**parts)


def _two_columns(rows: cells.Rows, variables: set[str]) -> cells.Rows:
    """Of a table with a column headed "value", that one and the column of names."""
    for k, (_, header) in enumerate(rows):
        titles, body = [cell.lower() for cell in header], rows[k + 1 :]
        if "value" in titles and "value" not in variables and body:
            name = next((j for j, cell in enumerate(body[0][1]) if cell in variables), 0)
            picks = (name, titles.index("value"))
            return [(line, [row[j] if j < len(row) else "" for j in picks]) for line, row in body]
    return rows


def _table(text: str, problem: LCP | QP) -> Answer:
    """Rows of name and value, a row of names over a row of values, or the values alone."""
    rows, separator = cells.split(text)
    variables = set(problem.variables)

    def numeric(cell: str) -> bool:
        return cells.looks_numeric(cell) or bool(_NOT_FINITE.fullmatch(cell))

    indent = min(
        (next(k for k, cell in enumerate(row) if cell) for _, row in rows if row[1:]), default=0
    )
    rows = [(line, row[indent:] or row) for line, row in rows]
    rows = _two_columns(rows, variables)
    top = next((k for k, (_, row) in enumerate(rows) if numeric(row[-1])), len(rows))
    names, body = rows[top - 1][1] if top else [], rows[top:]
    read = cells.Numbers((c for _, row in body for c in row if c not in variables), separator)

    def number(cell: str, line: int) -> Any:
        return cell if _NOT_FINITE.fullmatch(cell) else read(cell, f"line {line}")

    values: dict[str, Any] = {}
    across = len(body) == 1 and len(names) == len(body[0][1])
    if across and (variables & set(names) or (len(names) > 1 and numeric(body[0][1][0]))):
        pairs = [(body[0][0], pair) for pair in zip(names, body[0][1], strict=True) if pair[0]]
    elif (
        body
        and all(len(row) == 2 for _, row in body)
        and (len(body) > 1 or not numeric(body[0][1][0]))
    ):
        pairs = [(line, (row[0], row[1])) for line, row in body]
    elif len(body) == 1 or (body and all(len(row) == 1 for _, row in body)):
        return Answer([number(cell, line) for line, row in body for cell in row])
    else:
        line = next((line for line, row in body if len(row) != 2), 1)
        raise InputError(f"line {line}: expected a name and a value in each row")
    for line, (name, cell) in pairs:
        _put(values, name, number(cell, line), line)
    return from_mapping(values, problem)


def is_typed_out(text: str) -> bool:
    """Whether a string is a point, rather than a status, an objective or a file's name."""
    return "=" in text or text.startswith(("[", "{", "("))


def parse_answer(text: str, problem: LCP | QP, tabular: bool = False) -> Answer:
    text = text.replace("\xa0", " ")
    lines = [(k, line.strip()) for k, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise InputError("there is no answer in it: it is empty")
    first, last = lines[0][1], lines[-1][1]
    if first.startswith(("{", "[")):
        data = json_format.loads(text)
        return from_mapping(data, problem) if isinstance(data, dict) else Answer(data)
    if first.lower() == "model status":
        return _highs(lines, problem)
    if [text for _, text in lines[:1]] == ["Columns"] and "Model status:" in text:
        raise InputError(
            "this is HiGHS' pretty style, which rounds to 6 digits; write its raw style"
        )
    headed = last.split()[0] in problem.variables and len(last.split()) > 1 and not tabular
    separated = (
        "=" not in last
        and last[0] != "("
        and not headed
        and re.search(r"[,;]|^[-+−.0-9/eE\s]+$", last)
    )
    return _table(text, problem) if tabular or separated else _listing(lines, problem)


def read_answer(path: Source, problem: LCP | QP) -> Answer:
    name = files.path_of(path)
    with naming(files.label(name)):
        return parse_answer(files.read_text(name), problem, name.lower().endswith((".csv", ".tsv")))
