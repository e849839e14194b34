"""Messages, the progress line, and exit statuses."""

from __future__ import annotations

import codecs
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from exactlcp.base.budget import Progress
from exactlcp.errors import Error, InputError
from exactlcp.present.document import printable

PROVED, FAILED, BAD_INPUT, UNDECIDED, BUG, INTERRUPTED, PIPE_CLOSED = 0, 1, 2, 3, 4, 130, 141
_IN_ASCII = {
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "×": "*",
    "·": "*",
    "²": "^2",
    "¹": "^1",
    "′": "'",
    "λ": "lam",
    "μ": "mu",
    "ν": "nu",
    "δ": "delta",
    "Σ": "sum ",
    "ᵀ": "'",
    "∞": "inf",
}
_CLEAR = "\r\x1b[K"


def _transliterate(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = "".join(_IN_ASCII.get(c, c) for c in error.object[error.start : error.end])
    return unicodedata.normalize("NFKC", text).encode(
        "ascii", "backslashreplace"
    ).decode(), error.end


def tolerate_any_encoding() -> None:
    codecs.register_error("exactlcp", _transliterate)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="exactlcp")


def say(message: str) -> None:
    sys.stdout.flush()
    print(_CLEAR * sys.stderr.isatty() + printable(message), file=sys.stderr)


def report(error: Error) -> int:
    bad_input = isinstance(error, InputError)
    say(f"{'error' if bad_input else 'INTERNAL ERROR'}: {error}")
    return BAD_INPUT if bad_input else BUG


def _show(progress: Progress) -> None:
    if progress.seconds >= 0.5:
        line = f"{progress.phase}: {progress.pivots:,} pivots, {progress.seconds:.1f} s"
        print(_CLEAR + line, end="", file=sys.stderr, flush=True)


@contextmanager
def progress_line(wanted: bool = True) -> Iterator[Callable[[Progress], None] | None]:
    """A callback that keeps one line up to date on a terminal; None if the output is piped."""
    shown = wanted and sys.stderr.isatty()
    try:
        yield _show if shown else None
    finally:
        print(_CLEAR * shown, end="", file=sys.stderr, flush=True)
