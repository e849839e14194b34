"""An answer to be judged: as it is given, and in exact numbers."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from exactlcp.base import arrays
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector
from exactlcp.base.messages import one_of, quoted, suggestion
from exactlcp.base.names import numbered
from exactlcp.base.rationals import NumberReader, infinity_sign
from exactlcp.errors import InputError
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP

# What each claim allows the true status to be. "unknown" is a solver that gave up.
CLAIMS = {
    "optimal": ("optimal", "solved"),
    "solved": ("optimal", "solved"),
    "infeasible": ("infeasible", "no_solution"),
    "no_solution": ("infeasible", "no_solution"),
    "unbounded": ("unbounded",),
    "infeasible_or_unbounded": ("infeasible", "no_solution", "unbounded"),
    "unknown": (),
}
_GAVE_UP = ("limit", "ray", "cycled", "nonconvex", "kkt_point")


def status_word(text: str) -> str | None:
    word = re.sub(r"[\s-]+", "_", text.strip().rstrip(".").lower())
    return word if word in CLAIMS else "unknown" if word in _GAVE_UP else None


@dataclass(frozen=True)
class Answer:
    """What a solver or a book claims. Any part may be left out.

    x, duals and bound_duals are sequences, or mappings by name. Multipliers are signed as in
    `Result.duals`. For an LCP, x is z and duals is w.
    """

    x: Any = None
    objective: Any = None
    status: str | None = None
    duals: Any = None
    bound_duals: Any = None
    _sides: tuple[int, ...] | None = field(default=None, repr=False)  # an LP's basis
    _omitted_is_zero: bool = field(default=False, repr=False)
    _notes: tuple[str, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Claim:
    status: str
    x: Vector | None
    objective: mpq | None
    duals: Vector | None
    bound_duals: Vector | None
    sides: tuple[int, ...] | None
    not_numbers: tuple[str, ...]  # the places that hold NaN or an infinity
    notes: tuple[str, ...]


class _Exact:
    def __init__(self) -> None:
        self.read = NumberReader("binary")
        self.not_numbers: list[str] = []

    def number(self, value: Any, where: str) -> mpq | None:
        try:
            return self.read.at(value, where)
        except InputError:
            if infinity_sign(value) or str(value).strip().lower().lstrip("+-") == "nan":
                self.not_numbers.append(f"{where} is {value}")
                return None
            raise

    def vector(self, given: Any, names: Sequence[str], what: str, sparse: bool) -> Vector | None:
        if given is None:
            return None
        kind = "constraint" if what == "duals" else "variable"
        if isinstance(given, Mapping) or arrays.labels(given):
            items = _by_name(dict(given.items()), names, kind, sparse)
        else:
            items = arrays.entries(
                given, f"the answer's {what}", len(names), f"one for each {kind}"
            )
        prefix = "" if what == "x" else "the multiplier of "
        values = [self.number(item, prefix + name) for name, item in zip(names, items, strict=True)]
        return None if any(value is None for value in values) else tuple(values)


def _by_name(given: Mapping[Any, Any], names: Sequence[str], kind: str, sparse: bool) -> list[Any]:
    known, found = set(names), {}
    # HiGHS writes _ for a space in a name.
    spaced = {name.replace(" ", "_"): name for name in names if " " in name}
    for key, value in given.items():
        name = str(key) if str(key) in known else spaced.get(str(key))
        if name is None:
            hint = suggestion(str(key), names[:2000])
            raise InputError(f"the answer names {quoted(str(key))}, which is no {kind} here.{hint}")
        if name in found:
            raise InputError(f"the answer gives {quoted(name)} twice")
        found[name] = value
    missing = [name for name in names if name not in found]
    if missing and not sparse:
        others = f", nor for {len(missing) - 1} more" * (len(missing) > 1)
        raise InputError(
            f"the answer has no value for {quoted(missing[0])}{others}; write 0 for zero"
        )
    return [found.get(name, 0) for name in names]


def exact(answer: Answer, problem: LCP | QP) -> Claim:
    status = "optimal" if answer.status is None else status_word(str(answer.status))
    status = status or one_of(answer.status, "status", CLAIMS)
    if all(part is None for part in (answer.x, answer.objective, answer.status)):
        raise InputError("the answer is empty: give a point, an objective or a status")
    if status not in (
        "optimal",
        "solved",
        "unknown",
    ):  # Whatever point comes with these is no claim.
        return Claim(status, None, None, None, None, None, (), answer._notes)
    reader = _Exact()
    x = reader.vector(answer.x, problem.variables, "x", answer._omitted_is_zero)
    objective = duals = bound_duals = None
    if isinstance(problem, QP):
        if answer.objective is not None:
            objective = reader.number(answer.objective, "the objective")
        duals = reader.vector(answer.duals, problem.constraints, "duals", False)
        bound_duals = reader.vector(answer.bound_duals, problem.variables, "bound_duals", False)
        if duals is None and bound_duals is not None and problem.rows and not reader.not_numbers:
            raise InputError("the answer has bound_duals without duals; give both")
    elif answer.objective is not None:
        raise InputError("an LCP has no objective; give z as a list, or a status")
    else:
        duals = reader.vector(answer.duals, _slacks(problem), "duals", False)
    notes = list(answer._notes)
    if reader.read.saw_float:
        notes.append("The answer's floats were read at their exact binary values.")
    elif x is not None or objective is not None:
        notes.append("The answer's numbers were read exactly as written.")
    fits = isinstance(problem, QP) and len(answer._sides or ()) == len(problem.rows + problem.P)
    sides = answer._sides if fits else None
    return Claim(status, x, objective, duals, bound_duals, sides, (*reader.not_numbers,), (*notes,))


def from_mapping(given: Mapping[Any, Any], problem: LCP | QP) -> Answer:
    """Values by name; or the parts of an answer, as `solve --json` prints them."""
    variables, keys = set(problem.variables), {str(key) for key in given}
    nested = any(arrays.is_sequence(v) or isinstance(v, Mapping) for v in given.values())
    if not nested and (keys & variables or not keys & {"status", "objective", "x", "z"}):
        parts = {key: given[key] for key in ("objective", "status") if key in keys - variables}
        point = {key: value for key, value in given.items() if key not in parts}
        slacks = set(_slacks(problem)) if isinstance(problem, LCP) else set()
        w = {key: point.pop(key) for key in slacks & point.keys()}
        return Answer(point, duals=w or None, **parts)
    ours = ("x", "objective", "status", "duals", "bound_duals")
    unused = "method pivots message farkas point ray direction shift name".split()
    for key in given:
        one_of(key, "key in the answer", (*ours, "z", "w", *unused))
    if given.keys() & {"z", "w"} and not isinstance(problem, LCP):
        raise InputError(
            "z and w are for an LCP; give a QP's point as x, and its multipliers as duals"
        )
    renamed = {"z": "x", "w": "duals"}
    return Answer(**{renamed.get(k, k): v for k, v in given.items() if k not in unused})


def _slacks(lcp: LCP) -> tuple[str, ...]:
    return numbered("w", len(lcp.q))
