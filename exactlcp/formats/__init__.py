"""Problem files: reading, recognising and writing them."""

from __future__ import annotations

import os
from importlib import import_module

from exactlcp.base.collector import collector_paused
from exactlcp.base.messages import one_of, quoted
from exactlcp.errors import InputError
from exactlcp.formats import files
from exactlcp.formats.files import Source, naming
from exactlcp.formats.recognition import recognise
from exactlcp.model.kinds import titled
from exactlcp.model.problems import Problem, require_problem

# Each format's reader module has read(text), and its writer module write(problem).
READERS = {
    "text": "text.reader",
    "json": "json_format",
    "mps": "mps.reader",
    "lp": "lp.reader",
    "csv": "table",
    "deck": "deck",
}
WRITERS = {"text": "text.writer", "json": "json_format", "mps": "mps.writer", "lp": "lp.writer"}
ALIASES = {"txt": "text", "qps": "mps", "tsv": "csv"}


def _format(name: object, known: dict[str, str]) -> str:
    if isinstance(name, str):
        name = ALIASES.get(name.lower(), name.lower())
    return one_of(name, "format", known)


def _by_extension(path: str) -> str | None:
    extension = os.path.splitext(path.lower().removesuffix(".gz"))[1][1:]
    extension = ALIASES.get(extension, extension)
    return extension if extension in READERS else None


@collector_paused()
def _read_as(format: str, text: str) -> Problem | list[Problem]:
    found: Problem | list[Problem] = import_module(f"{__name__}.{READERS[format]}").read(text)
    return found


def parse_all(text: str, format: str | None) -> list[Problem]:
    if not text.strip():
        raise InputError("there is no problem in it: it is empty")
    chosen = recognise(text) if format is None else _format(format, READERS)
    try:
        found = _read_as(chosen, text)
    except InputError as error:
        if format is not None or chosen != "lp":
            raise
        try:  # A book's problem may close with 'end' too.
            found = _read_as("text", text)
        except InputError:
            raise InputError(f"{error} (its End makes it the LP format)") from None
    return found if isinstance(found, list) else [found]


def _only(problems: list[Problem]) -> Problem:
    if len(problems) != 1:
        raise InputError(
            f"it holds {len(problems)} problems; read_all and 'exactlcp solve' take all"
        )
    return problems[0]


def parse(text: str, format: str | None = None) -> Problem:
    """The problem that this text states. The content decides the format, unless it is given."""
    if not isinstance(text, str):
        raise InputError(f"parse takes a string, not {quoted(text)}; read takes a file's path")
    return _only(parse_all(files.tidy(text), format))


def read_all(path: Source, format: str | None = None) -> list[Problem]:
    """Every problem in a file, which may be gzipped. "-" is standard input."""
    name = files.path_of(path)
    with naming(files.label(name)):
        problems = parse_all(files.read_text(name), format or _by_extension(name))
    stem = os.path.basename(name).partition(".")[0]
    titles = [stem] if len(problems) == 1 else [f"{stem} {k + 1}" for k in range(len(problems))]
    return [
        problem if problem.name or title == "-" else titled(problem, title)
        for problem, title in zip(problems, titles, strict=True)
    ]


def read(path: Source, format: str | None = None) -> Problem:
    """The problem in a file: text, JSON, MPS, LP, CSV or a deck."""
    problems = read_all(path, format)
    with naming(files.label(files.path_of(path))):
        return _only(problems)


def write(problem: Problem, path: Source, format: str | None = None) -> None:
    """Write a problem as text, JSON, MPS or LP, exactly or not at all. "-" is standard output."""
    require_problem(problem)
    name = files.path_of(path)
    with naming(name):
        format = format or ("text" if name == "-" else _by_extension(name))
        if format is None or _format(format, READERS) not in WRITERS:
            raise InputError("problems are written as .txt, .json, .mps or .lp; use one of these")
        text = import_module(f"{__name__}.{WRITERS[_format(format, WRITERS)]}").write(problem)
    files.write_whole(name, text.encode(errors="backslashreplace"))
