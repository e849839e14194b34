"""Other libraries' problems and answers, with a file for each library.

No library is imported to recognise an object: it is known by the package of its class.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping

from exactlcp.audit.adapters import highs, osqp, qpsolvers, quantecon, scipy
from exactlcp.audit.adapters.shared import Foreign, Imported
from exactlcp.audit.answer_files import is_typed_out, parse_answer, read_answer
from exactlcp.audit.answers import CLAIMS, Answer, status_word
from exactlcp.audit.mappings import from_mapping
from exactlcp.audit.subjects import Subject, subject_of
from exactlcp.base import arrays
from exactlcp.base.messages import quoted, suggestion
from exactlcp.base.rationals import ZERO, Floats, parse_number
from exactlcp.errors import InputError
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP
from exactlcp.solving.options import Options
from exactlcp.solving.results import Result


def _cvxpy_problem(problem: Foreign, answer: Foreign, floats: Floats, options: Options) -> Imported:
    from exactlcp.audit.adapters import cvxpy  # It needs the library, which is slow to load.

    return cvxpy.problem_of(problem, answer, floats, options)


# Each function gives None for an object of its library that is not of the right sort.
_PROBLEMS: dict[str, Callable[[Foreign, Foreign, Floats, Options], Imported | None]] = {
    "cvxpy": _cvxpy_problem,
    "highspy": highs.problem_of,
    "qpsolvers": qpsolvers.problem_of,
}
_ANSWERS: dict[str, Callable[[Foreign, LCP | QP], Answer | None]] = {
    "highspy": highs.answer_of,
    "qpsolvers": qpsolvers.answer_of,
    "quantecon": quantecon.answer_of,
    "scipy": scipy.answer_of,
}


def _library(value: object, known: Mapping[str, object]) -> str | None:
    packages = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    return next(filter(known.__contains__, packages), None)


def _from_words(text: str) -> Answer:
    if status_word(text):
        return Answer(status=text)
    try:
        return Answer(objective=parse_number(text))
    except InputError:
        raise InputError(
            f"the answer {quoted(text)} is neither a status nor a number; give a file as a "
            f"pathlib.Path.{suggestion(text, CLAIMS)}"
        ) from None


def _from_result(result: Result, subject: Subject) -> Answer:
    """By name, since the two problems may order their variables differently."""
    data = result.to_dict()
    constraints = getattr(subject.problem, "constraints", ())
    if result.duals is not None and set(result.duals) != set(constraints):
        data["duals"] = data["bound_duals"] = None
    if result.farkas is not None:
        data["ray"] = dict.fromkeys(constraints, ZERO)
        for name, limit, weight in result.farkas:
            if limit in ("lower", "upper") and name in data["ray"]:
                data["ray"][name] += weight if limit == "upper" else -weight
    return from_mapping(data, subject)


def _answer(given: Foreign, subject: Subject) -> Answer:
    if given is None:
        raise InputError(
            "there is no answer: give a point, an objective, a status or a solver's result"
        )
    if isinstance(given, Answer):
        return given
    if isinstance(given, Result):
        return _from_result(given, subject)
    if isinstance(given, os.PathLike):
        return read_answer(given, subject)
    if isinstance(given, str):
        return parse_answer(given, subject) if is_typed_out(given) else _from_words(given)
    library = _library(given, _ANSWERS)
    adapter = osqp.answer_of if library is None else _ANSWERS[library]
    answer = adapter(given, subject.problem)
    if answer is not None:
        return answer
    if isinstance(given, Mapping):
        return from_mapping(given, subject)
    return Answer(given) if arrays.is_sequence(given) else Answer(objective=given)


def adapt(
    problem: Foreign, answer: Foreign, floats: Floats, options: Options
) -> tuple[Subject, Answer, tuple[str, ...]]:
    """The problem and the answer in our terms, and what the audit must say of the problem."""
    library = _library(problem, _PROBLEMS)
    imported = None if library is None else _PROBLEMS[library](problem, answer, floats, options)
    if imported is None:
        subject = subject_of(problem)
        return subject, _answer(answer, subject), ()
    subject = subject_of(imported.problem)
    return subject, _answer(imported.answer, subject), (imported.note,)
