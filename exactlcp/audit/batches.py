"""Many audits at once, on any concurrent.futures.Executor."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from exactlcp.audit.certifying import AuditOptions, certify
from exactlcp.audit.report import Audit
from exactlcp.base.arrays import Given
from exactlcp.errors import Error, InputError
from exactlcp.solving.batches import in_order, listed, loaded

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Unpack


class BatchOptions(AuditOptions, total=False):
    tolerance: Given


def _certify(problem: object, answer: object, options: BatchOptions) -> Audit:
    return certify(loaded(problem), answer, **options)


def certify_many(
    problems: Iterable[object],
    answers: Iterable[object] | None = None,
    executor: Executor | None = None,
    **options: Unpack[BatchOptions],
) -> list[Audit | Error]:
    """Certify each answer against its problem, as `solve_many` solves."""
    problems = listed(problems, "problems")
    answers = [None] * len(problems) if answers is None else listed(answers, "answers")
    if len(problems) != len(answers):
        raise InputError(f"there are {len(problems)} problems, but {len(answers)} answers")
    calls = [partial(_certify, *pair, options) for pair in zip(problems, answers, strict=True)]
    return list(in_order(calls, executor))
