"""Many audits at once, on any concurrent.futures.Executor."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from exactlcp.audit.certifying import certify
from exactlcp.audit.report import Audit
from exactlcp.errors import Error, InputError
from exactlcp.solving.batches import Task, in_order, listed, loaded

if TYPE_CHECKING:
    from concurrent.futures import Executor


def _certify(problem: Any, answer: Any, **options: Any) -> Audit:
    return certify(loaded(problem), answer, **options)


def certify_many(
    problems: Iterable[Any],
    answers: Iterable[Any] | None = None,
    executor: Executor | None = None,
    **options: Any,
) -> list[Audit | Error]:
    """Certify each answer against its problem, as `solve_many` solves."""
    problems = listed(problems, "problems")
    answers = [None] * len(problems) if answers is None else listed(answers, "answers")
    if len(problems) != len(answers):
        raise InputError(f"there are {len(problems)} problems, but {len(answers)} answers")
    tasks = (Task(_certify, *pair, **options) for pair in zip(problems, answers, strict=True))
    return list(in_order(tasks, executor))
