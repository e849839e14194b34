"""Many problems at once, on any concurrent.futures.Executor."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from exactlcp.base.messages import quoted
from exactlcp.errors import Error, InputError, InternalError
from exactlcp.formats import read
from exactlcp.solving.options import Options
from exactlcp.solving.paths import Path
from exactlcp.solving.results import Result
from exactlcp.solving.solver import solve

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Task:
    """A call that returns its error. It is opaque, so that no scheduler rewrites its arguments."""

    def __init__(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> None:
        self.function, self.arguments, self.options = function, arguments, options

    def __call__(self) -> Any:
        try:
            return self.function(*self.arguments, **self.options)
        except Exception as error:
            return _as_error(error)


def _as_error(error: BaseException) -> Error:
    if isinstance(error, Error):
        return error
    wrapped = InternalError(f"{type(error).__name__}: {error}")
    wrapped.__cause__ = error
    return wrapped


def in_order(tasks: Iterable[Task], executor: Executor | None) -> Iterator[Any]:
    """Each task's value or Error.

    A task that cannot be sent, or whose worker dies, gives one too.
    """
    if executor is None:
        yield from (task() for task in tasks)
        return
    if not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {quoted(executor)}")
    futures: list[Any] = []
    try:
        futures.extend(Task(executor.submit, task)() for task in tasks)
        for future in futures:
            yield future if isinstance(future, Error) else Task(future.result)()
    finally:
        for future in futures:
            if not isinstance(future, Error):
                future.cancel()


def loaded(problem: Any) -> Any:
    return read(problem) if isinstance(problem, str | os.PathLike) else problem


def _solve(problem: Any, **options: Any) -> Any:
    return solve(loaded(problem), **options)


def listed(items: Any, what: str) -> list[Any]:
    if isinstance(items, str | os.PathLike) or not isinstance(items, Iterable):
        raise InputError(f"{what} must be a list, not {quoted(items)}")
    return list(items)


def solve_many(
    problems: Iterable[Any], executor: Executor | None = None, **options: Any
) -> list[Result | Path | Error]:
    """Solve problems, or files by their paths, in order. A bad one has its Error in its place.

    The options are those of `solve`, and apply to each problem alone.
    """
    Options.of(options)
    return list(
        in_order((Task(_solve, p, **options) for p in listed(problems, "problems")), executor)
    )
