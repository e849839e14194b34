"""Which pictures a thing has. matplotlib is imported only to draw one."""

from __future__ import annotations

import io
from functools import partial
from importlib.util import find_spec
from typing import Any

from exactlcp.applications.portfolios import Frontier
from exactlcp.base.messages import missing_extra, one_of, quoted
from exactlcp.errors import InputError
from exactlcp.formats import Source, files
from exactlcp.model.qp import QP, is_fixed
from exactlcp.present.document import Document, Picture
from exactlcp.solving.paths import Path
from exactlcp.solving.results import Result

_CAPTIONS = {
    "region": (
        "The feasible region, the objective's contours, and the points that the method visits."
    ),
    "curves": "The solution and the optimal value against λ.",
    "frontier": "The efficient frontier and its corner portfolios.",
}


def plane_of(qp: QP) -> int | None:
    """For three variables, the one equality that leaves a plane; for two, -1; otherwise None."""
    equalities = [i for i, row in enumerate(qp.rows) if row and is_fixed(qp.lower[i], qp.upper[i])]
    if len(qp.q) == 3 and len(equalities) == 1:
        return equalities[0]
    return -1 if len(qp.q) == 2 else None


def _panels(subject: Any) -> list[str]:
    if isinstance(subject, Frontier):
        return ["frontier"] * bool(subject.corners)
    outcome = getattr(subject, "result", subject)
    if isinstance(outcome, Path):
        drawable = outcome.status == "optimal"
        return ["region"] * (drawable and plane_of(outcome.problem.qp) is not None) + [
            "curves"
        ] * drawable
    if isinstance(outcome, QP):
        return ["region"] * (plane_of(outcome) is not None)
    if not isinstance(outcome, Result):
        raise InputError(
            "plot takes a QP, a Result, a Path, an Explanation or a Frontier, not "
            f"{quoted(subject)}"
        )
    return ["region"] * (isinstance(outcome.problem, QP) and plane_of(outcome.problem) is not None)


def encoded(figure: Any, kind: str) -> bytes:
    import matplotlib

    stream = io.BytesIO()
    undated = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}.get(kind)
    with matplotlib.rc_context({"svg.hashsalt": "exactlcp"}):
        figure.savefig(stream, format=kind, dpi=110, metadata=undated)
    return stream.getvalue()


def _figure(subject: Any, panels: list[str]) -> Any:
    from exactlcp.teach import drawing

    try:
        return drawing.figure(subject, panels)
    except OverflowError:
        raise InputError("these numbers are beyond what a picture can show") from None


def plot(subject: Any, path: Source | None = None) -> Any:
    """A matplotlib Figure of a QP, a Result, a Path, an Explanation or a Frontier.

    With `path`, it is also saved as .png, .svg or .pdf.
    """
    panels = _panels(subject)
    if not panels:
        raise InputError(
            "there is nothing to draw: a picture needs two variables, three with one equality, "
            "or a path or a frontier that has an optimum"
        )
    if find_spec("matplotlib") is None:
        raise InputError(missing_extra("a picture", "plot"))
    figure = _figure(subject, panels)
    if path is not None:
        name = files.path_of(path)
        kind = one_of(name.rpartition(".")[2].lower(), "kind of picture", ("png", "svg", "pdf"))
        files.write_whole(name, encoded(figure, kind))
    return figure


def blocks(subject: Any) -> Document:
    def draw(panel: str) -> bytes | None:
        try:
            return encoded(_figure(subject, [panel]), "svg") if find_spec("matplotlib") else None
        except InputError:
            return None

    return [Picture(_CAPTIONS[panel], partial(draw, panel)) for panel in _panels(subject)]
