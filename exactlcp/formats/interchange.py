"""What the MPS and LP formats share: decimals only, restricted names, and 1e30 for infinity.

A name that the format cannot hold is replaced, and a two-sided row that it cannot hold is split.
A comment records each such change. Other programs skip it; our readers undo the change.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Sequence

from exactlcp.base.decimals import exact_decimal, short
from exactlcp.base.gmp import mpq, remove
from exactlcp.base.linear import common_denominator, scaled
from exactlcp.base.messages import quoted, warn
from exactlcp.base.names import unused
from exactlcp.errors import InputError
from exactlcp.model.problems import Problem
from exactlcp.model.qp import QP, changed

_NOTE = re.compile(
    r'(?m)^[*\\][ \t]*(?i:exactlcp (variable|constraint|split))[ \t]+(\S+)[ \t]+(".*")[ \t]*$'
)
_INFINITE_FROM, _INFINITE_TO = mpq(10) ** 30, mpq(2) ** 1024


def not_continuous(name: str) -> str:
    return f"{quoted(name)} is an integer or semi-continuous variable; all must be continuous"


def means_infinity(text: str, value: mpq) -> bool:
    """Whether a limit is the customary stand-in for infinity: a double from 1e30 up."""
    return "e" in text.lower() and _INFINITE_FROM <= abs(value) < _INFINITE_TO


def warn_of_infinity(line: int, text: str) -> None:
    warn(f"line {line}: limits such as {text} mean no limit; write out the digits for a finite one")


def decimal_of(value: mpq, what: str) -> str:
    text = exact_decimal(value)
    if text is None:
        raise InputError(
            f"{what} is {short(value)}, which has no exact decimal; write .txt or .json, which "
            "hold fractions"
        )
    return text


def prepare(problem: Problem, format: str, fits: Callable[[str], bool]) -> tuple[QP, list[str]]:
    """The problem with rows in decimals and names that fit, and the notes on its names."""
    if not isinstance(problem, QP):
        raise InputError(
            f"the {format} format holds neither an LCP nor a parameter; write .txt or .json"
        )
    rows, lower, upper = list(problem.rows), list(problem.lower), list(problem.upper)
    multiplied = []
    for i, row in enumerate(rows):
        numbers = [a for _, a in row] + [v for v in (lower[i], upper[i]) if v is not None]
        factor = remove(remove(common_denominator(numbers), 2)[0], 5)[0]
        if factor > 1:
            rows[i] = scaled(row, factor)
            lower[i], upper[i] = (None if v is None else v * factor for v in (lower[i], upper[i]))
            multiplied.append(f"{problem.constraints[i]} by {short(mpq(factor))}")
    if multiplied:
        listed = ", ".join(multiplied[:5]) + ", ..." * (len(multiplied) > 5)
        warn(f"the {format} format has no fractions, so rows were multiplied exactly: {listed}")
    notes: list[str] = []

    def renamed(names: Sequence[str], kind: str) -> tuple[str, ...]:
        taken, result = set(names), list(names)
        for k, name in enumerate(names):
            if not fits(name):
                result[k] = unused(f"{'x' if kind == 'variable' else 'c'}{k + 1}", taken)
                notes.append(note(kind, result[k], name))
        return tuple(result)

    names = {
        kind + "s": renamed(getattr(problem, kind + "s"), kind)
        for kind in ("variable", "constraint")
    }
    return changed(
        problem, rows=tuple(rows), lower=tuple(lower), upper=tuple(upper), **names
    ), notes


def note(kind: str, written: str, meant: str) -> str:
    return f"exactlcp {kind} {written} {json.dumps(meant)}"


def restore(qp: QP, text: str) -> QP:
    """Undo what the notes record, where the file still bears them out."""
    if "exactlcp " not in text and "EXACTLCP " not in text:
        return qp
    notes: dict[str, dict[str, str]] = {"variable": {}, "constraint": {}, "split": {}}
    for kind, written, meant in _NOTE.findall(text):
        try:
            notes[kind.lower()][written] = json.loads(meant) or written
        except ValueError:
            continue  # It is only a comment.
    kept: list[int] = []
    upper = list(qp.upper)
    for i, name in enumerate(qp.constraints):
        second = i > 0 and notes["split"].get(name) == qp.constraints[i - 1] and i - 1 in kept[-1:]
        if second and qp.rows[i] == qp.rows[i - 1] and qp.lower[i] is None and upper[i - 1] is None:
            upper[i - 1] = upper[i]
        else:
            kept.append(i)
    fields = {"rows": qp.rows, "lower": qp.lower, "upper": upper, "constraints": qp.constraints}
    qp = changed(qp, **{key: tuple(values[i] for i in kept) for key, values in fields.items()})
    for kind in ("variable", "constraint"):
        names = tuple(notes[kind].get(name, name) for name in getattr(qp, kind + "s"))
        if len(set(names)) == len(names):
            qp = changed(qp, **{kind + "s": names})
    return qp
