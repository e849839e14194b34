"""One function a command. Each returns the exit status."""

from __future__ import annotations

import json
import os
import signal
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import exactlcp as xl
from exactlcp import checker, examples, formats
from exactlcp.audit import verification
from exactlcp.base.messages import one_of
from exactlcp.base.names import unused
from exactlcp.cli import jobs, terminal
from exactlcp.formats import files
from exactlcp.model.problems import Problem
from exactlcp.present.document import printable
from exactlcp.solving.batches import Task, in_order

_WORST_FIRST = (
    terminal.BUG,
    terminal.BAD_INPUT,
    terminal.FAILED,
    terminal.UNDECIDED,
    terminal.PROVED,
)


@contextmanager
def _pool(count: int) -> Iterator[Any]:
    if count == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    context, deaf = multiprocessing.get_context("spawn"), (signal.SIGINT, signal.SIG_IGN)
    pool = ProcessPoolExecutor(count, context, initializer=signal.signal, initargs=deaf)
    try:
        yield pool
    except BaseException:
        for worker in multiprocessing.active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _fail(error: xl.Error) -> None:
    raise error


def _certificate_paths(given: str | None, labels: list[str]) -> list[str | None]:
    if given is None or len(labels) == 1:
        return [given] * len(labels)
    try:
        os.makedirs(given, exist_ok=True)
    except OSError as error:
        raise xl.InputError(
            f"{given}: for several problems this must be a folder: {error.strerror}"
        ) from None
    taken: set[str] = set()
    stems = (os.path.basename(label).replace(" ", "_") for label in labels)
    return [os.path.join(given, unused(stem, taken) + ".json") for stem in stems]


def _run_all(
    arguments: Namespace, items: list[tuple[str, Any]], task: Callable[[int, str | None], Task]
) -> int:
    """Each item is a label with a problem, or with the error that reading it gave."""
    labels, several = [label for label, _ in items], len(items) > 1
    if several and getattr(arguments, "plot", None):
        raise xl.InputError("--plot takes one problem")
    paths = _certificate_paths(arguments.certificate, labels)
    tasks = (
        Task(_fail, item) if isinstance(item, xl.Error) else task(k, paths[k])
        for k, (_, item) in enumerate(items)
    )
    statuses = []
    with _pool(min(arguments.jobs, len(items))) as pool:
        for k, report in enumerate(in_order(tasks, pool)):
            if several and not arguments.json:
                print("\n" * bool(k) + f"== {labels[k]} ==")
            if isinstance(report, xl.Error):
                statuses.append(terminal.report(report))
                if several and arguments.json:
                    print(
                        json.dumps({"status": "error", "message": str(report), "name": labels[k]})
                    )
            else:
                statuses.append(report.status)
                print(report.text, flush=True)
    return min(statuses, key=_WORST_FIRST.index)


def solve(arguments: Namespace) -> int:
    items: list[tuple[str, Any]] = []
    for path in arguments.files:
        found, label = Task(xl.read_all, path, arguments.format)(), files.label(path)
        if isinstance(found, list) and len(found) > 1:
            items += [(f"{label} {k}", problem) for k, problem in enumerate(found, 1)]
        else:
            items.append((label, found[0] if isinstance(found, list) else found))
    return _run_all(
        arguments, items, lambda k, path: Task(jobs.solve, items[k][1], arguments, path)
    )


def certify(arguments: Namespace) -> int:
    words = [arguments.file, arguments.answer, *arguments.more]
    if len(words) % 2:
        raise xl.InputError(f"{words[-1]} has no answer: give pairs, FILE ANSWER")
    items = [(files.label(path), Task(xl.read, path, arguments.format)()) for path in words[::2]]
    return _run_all(
        arguments,
        items,
        lambda k, path: Task(jobs.certify, items[k][1], words[2 * k + 1], arguments, path),
    )


def _problem(path: str, arguments: Namespace) -> Problem:
    return jobs.at_parameter(xl.read(path, arguments.format), arguments)


def verify(arguments: Namespace) -> int:
    certificate = verification.load(arguments.certificate)
    problem = None if arguments.problem is None else _problem(arguments.problem, arguments)
    try:
        verification.check(certificate, problem)
    except xl.InvalidCertificate as error:
        print(printable(f"invalid: {error}"))
        return terminal.FAILED
    print(checker.verdict(certificate))
    return terminal.PROVED


def explain(arguments: Namespace) -> int:
    path = arguments.output or "-"
    kind = "txt" if path == "-" else os.path.splitext(path)[1][1:].lower()
    one_of(kind, "kind of output", ("txt", "md", "tex", "html", "htm"))
    problem = _problem(arguments.file, arguments)
    if note := jobs.free_note(problem):
        terminal.say(note)
    with terminal.progress_line() as progress:
        options = jobs.options_of(arguments, progress)
        explanation = xl.explain(problem, max_steps=arguments.max_steps, **options)
    if arguments.plot is not None:
        xl.plot(explanation, arguments.plot)
    jobs.save_certificate(explanation.result.certificate, arguments.certificate)
    if path == "-":
        print(explanation.text())
    else:
        whole = not arguments.fragment
        views: dict[str, Callable[[], str]] = {
            "txt": lambda: explanation.text() + "\n",
            "md": explanation.markdown,
            "tex": lambda: explanation.latex(whole),
        }
        files.write_whole(path, views.get(kind, lambda: explanation.html(whole))().encode())
    return terminal.PROVED if explanation.result.decided else terminal.UNDECIDED


def convert(arguments: Namespace) -> int:
    problem = _problem(arguments.file, arguments)
    if note := jobs.free_note(problem):
        terminal.say(note)
    formats.write(problem, arguments.output, arguments.to)
    return terminal.PROVED


def example(arguments: Namespace) -> int:
    if arguments.name is None:
        print("\n".join(f"{name:14} {examples.lesson(name)}" for name in examples.NAMES))
        return terminal.PROVED
    text = examples.source(arguments.name)
    if arguments.source:
        print(text, end="")
        return terminal.PROVED
    problem = xl.example(arguments.name)
    on_path = isinstance(problem, xl.ParametricQP) and arguments.at is None
    if on_path and (arguments.all or arguments.method not in ("auto", "wolfe-long")):
        arguments.at, on_path = "1", False
    report = jobs.solve(problem, arguments, arguments.certificate, show=False)
    if arguments.json:
        print(report.text)
        return report.status
    print(text, *[f"At lam = {arguments.at}:"] * (arguments.at is not None), report.text, sep="\n")
    if on_path and isinstance(problem, xl.ParametricQP):
        print("\nAt lam = 1:", xl.solve(problem).at(1), sep="\n")
    return report.status


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    function.__name__: function for function in (solve, verify, certify, explain, convert, example)
}
