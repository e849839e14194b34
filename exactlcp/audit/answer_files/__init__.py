"""Answer files: HiGHS', Gurobi's and SCIP's, `x1 = 1/2` lines, JSON and CSV."""

from __future__ import annotations

import re

from exactlcp.audit.answer_files import highs, listing, table
from exactlcp.audit.answers import Answer
from exactlcp.audit.mappings import from_mapping
from exactlcp.audit.subjects import Subject
from exactlcp.errors import InputError
from exactlcp.formats import files, json_format

_CELLS = re.compile(r"[,;]|^[-+−.0-9/eE\s]+$")


def is_typed_out(text: str) -> bool:
    """Whether a string is a point, rather than a status, an objective or a file's name."""
    return "=" in text or text.startswith(("[", "{", "("))


def _is_row_of_a_table(line: str, subject: Subject) -> bool:
    first, *rest = line.split()
    is_assignment = "=" in line or line[0] == "(" or (rest and first in subject.problem.variables)
    return not is_assignment and _CELLS.search(line) is not None


def parse_answer(text: str, subject: Subject, tabular: bool = False) -> Answer:
    text = text.replace("\xa0", " ")
    lines = [(k, line.strip()) for k, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise InputError("there is no answer in it: it is empty")
    first, last = lines[0][1], lines[-1][1]
    if first.startswith(("{", "[")):
        data = json_format.loads(text)
        return from_mapping(data, subject) if isinstance(data, dict) else Answer(data)
    if first.lower() == "model status":
        return highs.read(lines, subject)
    if first == "Columns" and "Model status:" in text:
        raise InputError(
            "this is HiGHS' pretty style, which rounds to 6 digits; write its raw style"
        )
    if tabular or _is_row_of_a_table(last, subject):
        return table.read(text, subject)
    return listing.read(lines, subject)


def read_answer(path: files.Source, subject: Subject) -> Answer:
    name = files.path_of(path)
    with files.naming(files.label(name)):
        tabular = name.lower().endswith((".csv", ".tsv"))
        return parse_answer(files.read_text(name), subject, tabular)
