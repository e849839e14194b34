"""The work on one problem, which may run in another process, and what it sends back."""

from __future__ import annotations

import json
import os
import re
from argparse import Namespace
from dataclasses import dataclass
from typing import Any

import exactlcp as xl
from exactlcp.audit.answer_files import is_typed_out, parse_answer, read_answer
from exactlcp.audit.answers import status_word
from exactlcp.audit.subjects import Subject, subject_of
from exactlcp.base.rationals import parse_decimal
from exactlcp.cli import terminal
from exactlcp.formats import files
from exactlcp.model.kinds import origin_of, size_of
from exactlcp.model.problems import Problem
from exactlcp.present.document import printable
from exactlcp.solving.options import LIMITS

_SMALL = 40  # variables and constraints of a problem that is shown as it was understood


@dataclass(frozen=True)
class Report:
    text: str
    status: int


def at_parameter(problem: Problem, arguments: Namespace) -> Problem:
    if arguments.at is None:
        return problem
    if not isinstance(problem, xl.ParametricQP):
        raise xl.InputError("--at needs a parametric problem; declare one with 'parameter lam'")
    return problem.at(arguments.at)


def options_of(arguments: Namespace, progress: Any) -> dict[str, Any]:
    keys = ("method", "time_limit", "max_pivots", "tie_rule", "start", "allow_nonconvex")
    options = {key: getattr(arguments, key) for key in keys if hasattr(arguments, key)}
    options["progress"] = progress
    if getattr(arguments, "covering", None) is not None:
        options["covering"] = re.split(r"[\s,;]+", arguments.covering.strip("[]() "))
    return options


def free_note(problem: Problem) -> str:
    free = origin_of(problem).left_free
    if not free:
        return ""
    listed = printable(", ".join(free[:8])) + ", ..." * (len(free) > 8)
    verb, them = ("is", "it") if len(free) == 1 else ("are", "them")
    return (
        f"Note: {listed} {verb} free in sign. If the book takes {them} to be nonnegative, "
        f"add: {listed} >= 0"
    )


def understood(problem: Problem) -> list[str]:
    small = size_of(problem) <= _SMALL
    return [
        part
        for part in (problem.text() if small else repr(problem)[1:-1], free_note(problem))
        if part
    ]


def save_certificate(certificate: Any, path: str | None) -> None:
    if path is not None and certificate is None:
        terminal.say(f"note: there is no certificate to save in {path}")
    elif path is not None:
        files.write_whole(path, (json.dumps(certificate, separators=(",", ":")) + "\n").encode())


def solve(
    problem: Problem, arguments: Namespace, certificate_path: str | None, show: bool = True
) -> Report:
    problem = at_parameter(problem, arguments)
    with terminal.progress_line(getattr(arguments, "jobs", 1) == 1) as progress:
        options = options_of(arguments, progress)
        limits = {key: options[key] for key in LIMITS}
        outcome: Any
        result: Any
        if not arguments.all:
            outcome = result = xl.solve(problem, **options)
        elif isinstance(problem, xl.LCP):
            outcome = result = xl.all_solutions(problem, **limits)
        elif isinstance(problem, xl.QP):
            outcome = xl.optimal_set(problem, **options)
            result = outcome.result
        else:
            raise xl.InputError("--all needs one value of the parameter: add --at")
        extras: dict[str, Any] = {}
        if arguments.conflict and result.status == "infeasible":
            extras["conflict"] = xl.conflict(
                result.at(0) if isinstance(result, xl.Path) else result, **limits
            )
    save_certificate(result.certificate, certificate_path)
    if arguments.plot is not None:
        xl.plot(result, arguments.plot)
    decided = all(part.decided for part in (outcome, *extras.values()))
    status = terminal.PROVED if decided else terminal.UNDECIDED
    if arguments.json:
        data = outcome.to_dict() | {key: extra.to_dict() for key, extra in extras.items()}
        return Report(json.dumps(data | {"name": problem.name}), status)
    if arguments.proof and result.certificate and isinstance(result, xl.Result | xl.Path):
        extras["proof"] = xl.proof(result)
    parts = [
        *(understood(problem) if show else []),
        outcome.text(),
        *(e.text() for e in extras.values()),
    ]
    return Report("\n\n".join(parts), status)


def _answer(text: str, subject: Subject) -> object:
    if text == "-" or os.path.exists(text):
        return read_answer(text, subject)
    if is_typed_out(text):
        with files.naming("the answer"):
            return parse_answer(text, subject)
    is_number = all(parse_decimal(part.strip()) is not None for part in text.split("/"))
    return text if status_word(text) or is_number else read_answer(text, subject)


def certify(
    problem: Problem, answer: str, arguments: Namespace, certificate_path: str | None
) -> Report:
    problem = at_parameter(problem, arguments)
    given = _answer(answer, subject_of(problem))
    with terminal.progress_line(arguments.jobs == 1) as progress:
        options = options_of(arguments, progress) | {"conflict": arguments.conflict}
        audit = xl.certify(problem, given, arguments.tolerance, **options)
    save_certificate(audit.result.certificate, certificate_path)
    status = {"wrong": terminal.FAILED, "undecided": terminal.UNDECIDED}.get(
        audit.verdict, terminal.PROVED
    )
    if arguments.json:
        return Report(json.dumps(audit.to_dict() | {"name": problem.name}), status)
    return Report("\n\n".join(filter(None, (audit.text(), free_note(problem)))), status)
